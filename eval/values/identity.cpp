#include "eval/values/identity.h"

#include <algorithm>

#include "base/hash.h"
#include "base/stack.h"
#include "eval/values/collections.h"
#include "eval/values/numbers.h"
#include "eval/values/store.h"

namespace rslc::eval {
namespace {

/// The views of a list or a set count as the collection itself.
Kind kindOf(const Value& value) {
  const Kind kind = value.object()->kind;
  return kind == Kind::Suffix ? Kind::List : kind == Kind::Domain ? Kind::Set : kind;
}

bool isCollection(Kind kind) { return kind >= Kind::List && kind <= Kind::Map; }

bool identicalCollections(const Value& a, const Value& b) {
  if (sizeOf(a) != sizeOf(b)) return false;
  Cursor right(b);
  for (Cursor left(a); left; ++left, ++right) {
    if (!identical(*left, *right) || (a.is(Kind::Map) && !identical(left.result(), right.result())))
      return false;
  }
  return true;
}

uint64_t hashOfNumber(const mpz_class& number) { return mpz_get_ui(number.get_mpz_t()); }

uint64_t hashOfParts(const Value& value) {
  const Kind kind = kindOf(value);
  if (kind == Kind::Integer) return hashOfNumber(value.as<BigInteger>().number);
  if (kind == Kind::Real) {
    const mpq_class& number = value.as<Real>().number;
    return hashOf(hashOfNumber(number.get_num()), hashOfNumber(number.get_den()));
  }
  if (kind == Kind::Store) return hashOf(value.as<Store>().layout, value.as<Store>().name);
  if (!isCollection(kind)) {
    uint64_t hash = value.object()->tag;
    for (const Value& slot : value.slots()) hash = hashOf(hash, hashOfValue(slot));
    return hash;
  }
  uint64_t hash = 1;
  for (Cursor cursor(value); cursor; ++cursor)
    hash = hashOf(hash, hashOfValue(*cursor), kind == Kind::Map ? hashOfValue(cursor.result()) : 0);
  return hash;
}

bool identicalParts(const Value& a, const Value& b) {
  const Kind kind = kindOf(a);
  if (kind != kindOf(b)) return false;
  if (kind == Kind::Integer) return a.as<BigInteger>().number == b.as<BigInteger>().number;
  if (kind == Kind::Real)
    return a.as<Real>().number == b.as<Real>().number && a.as<Real>().error == b.as<Real>().error;
  if (kind == Kind::Store) {
    const auto& first = a.as<Store>();
    const auto& second = b.as<Store>();
    return first.layout == second.layout && first.name == second.name &&
           (first.name != 0 || !first.layout->hasState) &&
           std::ranges::equal(first.captured(), second.captured(), identical);
  }
  if (isCollection(kind)) return identicalCollections(a, b);
  // The first slot of a frame is all the frames below it.
  return a.object()->tag == b.object()->tag &&
         std::equal(a.slots().rbegin(), a.slots().rend(), b.slots().rbegin(), b.slots().rend(), identical);
}

}  // namespace

bool identicalObjects(const Value& a, const Value& b) {
  spend();
  return withStack([&] { return identicalParts(a, b); });
}

uint64_t hashOfObject(const Value& value) {
  spend();
  return withStack([&] { return hashOfParts(value); });
}

}  // namespace rslc::eval
