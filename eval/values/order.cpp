#include "eval/values/order.h"

#include <algorithm>

#include "base/stack.h"
#include "eval/values/collections.h"
#include "eval/values/numbers.h"

namespace rslc::eval {
namespace {

int compareSizes(size_t a, size_t b) { return a < b ? -1 : a > b ? 1 : 0; }

/// With `Ordered` false, a result that is not 0 says only that the two differ, which can be quicker to see.
template <bool Ordered>
int differ(const Value& a, const Value& b);

template <bool Ordered>
inline int differParts(const Value& a, const Value& b) {
  if (a.word() == b.word()) return 0;
  if (!a.isObject() && !b.isObject()) return a.word() < b.word() ? -1 : 1;
  return withStack([&] { return differ<Ordered>(a, b); });
}

template <bool Ordered>
int differSlots(const Value& a, const Value& b) {
  const size_t count = std::min(a.object()->count, b.object()->count);
  for (size_t i = 0; i < count; ++i) {
    if (const int order = differParts<Ordered>(a[i], b[i])) return order;
  }
  return compareSizes(a.object()->count, b.object()->count);
}

template <bool Ordered>
int differCollections(const Value& a, const Value& b) {
  const bool isList = a.is(Kind::List) || a.is(Kind::Suffix);
  const int bySize = compareSizes(sizeOf(a), sizeOf(b));
  if (bySize != 0 && !(Ordered && isList)) return bySize;
  const Object& first = *a.object();
  const Object& second = *b.object();
  const bool flat = first.isNode() ? first.height == 0 && second.height == 0 : first.kind == Kind::Range;
  if (flat && first.kind == second.kind) return differSlots<Ordered>(a, b);
  Cursor right(b);
  for (Cursor left(a); left && right; ++left, ++right) {
    if (const int order = differParts<Ordered>(*left, *right)) return order;
    if (first.kind != Kind::Map) continue;
    if (const int order = differParts<Ordered>(left.result(), right.result())) return order;
  }
  return bySize;
}

template <bool Ordered>
int differ(const Value& a, const Value& b) {
  spend();
  switch ((a.isObject() ? a : b).object()->kind) {
    case Kind::Compound:
      if (a.constructor() != b.constructor()) return compareSizes(a.constructor(), b.constructor());
      return differSlots<Ordered>(a, b);
    case Kind::Integer:
    case Kind::Real: return compareNumbers(a, b);
    case Kind::Closure:
    case Kind::Store:
      // The same code on the same captured values is the same function. Others may be too.
      if (a.is(Kind::Closure) && a[0].word() == b[0].word() && differSlots<false>(a, b) == 0) return 0;
      stopAsOpen("rslc cannot tell whether two functions are equal");
    default: return differCollections<Ordered>(a, b);
  }
}

}  // namespace

int compareObjects(const Value& a, const Value& b) {
  // Texts are the most usual keys after integers.
  const bool areShortLists =
      a.is(Kind::List) && b.is(Kind::List) && a.object()->height + b.object()->height == 0;
  return areShortLists ? differSlots<true>(a, b) : differ<true>(a, b);
}

bool equalObjects(const Value& a, const Value& b) {
  // Most texts and records that differ do so in their size or their first slot.
  const Object& first = *a.object();
  const Object& second = *b.object();
  if (first.kind == second.kind && first.kind <= Kind::Map && first.height + second.height == 0 &&
      first.kind != Kind::Closure) {
    if (first.count != second.count) return false;
    if (first.count > 0 && !a[0].isObject() && a[0].word() != b[0].word()) return false;
  }
  return differ<false>(a, b) == 0;
}

}  // namespace rslc::eval
