#include "smt/sampler.h"

#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/values/numbers.h"
#include "eval/values/order.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::TypeKind;
using eval::Value;

constexpr size_t deepestValue = 60;
constexpr size_t largestPool = 64;
constexpr size_t triesForSubtype = 24;
constexpr size_t numberBits = 4096;

Value fraction(int64_t numerator, int64_t denominator) {
  mpq_class number(numerator, denominator);
  number.canonicalize();
  return eval::makeReal(number);
}

}  // namespace

void Sampler::add(Pool& pool, const Value& value, const Type* type) {
  if (type->is(TypeKind::Function) || type->is(TypeKind::Bool) || value.is(eval::Kind::Rule)) return;
  std::vector<Value>& values = pool[type->shape];
  const auto isSame = [&](const Value& other) { return value.word() == other.word(); };
  if (values.size() == largestPool || std::ranges::any_of(values, isSame)) return;
  values.push_back(value);
  for (const Part& part : partsOf(program_, value, type))
    withStack([&] { add(pool, part.value, part.type); });
}

const Value* Sampler::pick(const Pool& pool, const Type* type) {
  const auto found = pool.find(type->shape);
  return found != pool.end() ? &found->second[below(found->second.size())] : nullptr;
}

Value Sampler::shifted(const Value& number, const Type* type) {
  const int64_t step = oneIn(2) ? 1 : -1;
  const bool isReal = type->is(TypeKind::Real);
  eval::Computed sum =
      eval::compute(isReal ? Builtin::RealAdd : Builtin::IntAdd, number,
                    isReal ? fraction(step, oneIn(2) ? 1 : 2) : Value::small(step), numberBits);
  return sum.outcome == eval::Computed::Outcome::Defined ? sum.value : number;
}

Value Sampler::sampleNumber(const Type* type, size_t size) {
  if (const Value* known = oneIn(4) ? pick(oneIn(3) ? recent_ : offered_, type) : nullptr)
    return shifted(*known, type);
  constexpr size_t largeSize = 4;
  const size_t bound = size >= largeSize && oneIn(8) ? (oneIn(3) ? 1000 : 40) : size + 2;
  const auto magnitude = static_cast<int64_t>(below(bound));
  const int64_t number = oneIn(4) ? -magnitude : magnitude;
  return type->is(TypeKind::Real) ? fraction(number, oneIn(2) ? 1 : 2 + 2 * static_cast<int64_t>(below(2)))
                                  : Value::small(number);
}

Value Sampler::sampleVariant(const Type* type, size_t size) {
  const List<core::Constructor> constructors = type->ref.decl->as<core::Sort>().constructors;
  size_t chosen = below(constructors.size());
  // When the size is used up, the constructor with fewer fields wins.
  for (size_t tries = 0; size == 0 && depth_ > 2 && tries < depth_; ++tries) {
    if (const size_t other = below(constructors.size());
        constructors[other].fields.size() < constructors[chosen].fields.size())
      chosen = other;
  }
  Parts fields;
  for (const core::Field& field : constructors[chosen].fields) {
    const Type* own = program_.view(type->ref.place, field.type);
    fields.push_back(
        {sample(own, constructors.size() > 1 && own->is(TypeKind::Sort) ? size / 2 : size), own});
  }
  return assemble(type, chosen, std::move(fields));
}

Value Sampler::sampleStructure(const Type* type, size_t size) {
  if (const Value* known = oneIn(3) ? pick(oneIn(2) ? recent_ : offered_, type) : nullptr) return *known;
  switch (type->kind) {
    case TypeKind::Unit:
    case TypeKind::Any: return {};
    case TypeKind::Bool: return Value::truth(oneIn(2));
    case TypeKind::Int:
    case TypeKind::Real: return sampleNumber(type, size);
    case TypeKind::Char: return Value::size('a' + below(std::min<size_t>(size + 1, 3)));
    case TypeKind::Sort:
      return core::isAbstract(type) ? Value::size(below(std::min(sortSize_, size + 1)))
                                    : sampleVariant(type, size);
    case TypeKind::Function: return hooks_.function(type);
    case TypeKind::Product:
    case TypeKind::Set:
    case TypeKind::List:
    case TypeKind::Map: break;
    default: eval::stopAsOpen("rslc makes up no arrays");
  }
  Parts parts;
  const bool isProduct = type->kind == TypeKind::Product;
  for (size_t count = isProduct ? 1 : below(size + 1); count > 0; --count) {
    for (const Type* part : type->parts)
      parts.push_back({sample(part, isProduct || part->isScalar() || core::isAbstract(part)
                                        ? size
                                        : (size + 1) * 2 / 3 - (depth_ > 4 ? 1 : 0)),
                       part});
  }
  return assemble(type, 0, std::move(parts));
}

Value Sampler::sample(const Type* type, size_t size) {
  const Temporarily deeper(depth_, depth_ + 1);
  eval::spend();
  if (depth_ > deepestValue) eval::stopAsOpen("no small value of this type was found");
  type = withoutNames(type);
  if (type->kind != TypeKind::Nat && type->kind != TypeKind::Subtype) {
    Value value = sampleStructure(type, size);
    if (type->kind != TypeKind::Function && type->kind != TypeKind::Bool &&
        recent_[type->shape].size() < largestPool)
      recent_[type->shape].push_back(value);
    return value;
  }
  Value value;
  for (size_t tries = 0; tries < triesForSubtype; ++tries) {
    value = sample(type->parts[0], size + tries / 4);
    if (type->kind == TypeKind::Nat ? compare(value, Value()) >= 0 : isIn(value, type)) break;
  }
  return value;
}

Value Sampler::mutated(const Value& value, const Type* type, size_t size) {
  if (type->is(TypeKind::Int) || type->is(TypeKind::Real))
    return oneIn(2) ? shifted(value, type) : sample(type, size);
  Parts parts = type->is(TypeKind::Function) ? Parts() : partsOf(program_, value, type);
  if ((parts.empty() && !type->isCollection()) || oneIn(8)) return sample(type, size);
  const size_t width = type->isCollection() ? type->structure->parts.size() : 0;
  const auto somewhere = [&](size_t slack) {
    return parts.begin() + static_cast<std::ptrdiff_t>(below(parts.size() / width + slack) * width);
  };
  if (width > 0 && (parts.empty() || oneIn(3))) {
    Parts added;
    for (const Type* part : type->structure->parts) added.push_back({sample(part, size), part});
    parts.insert(somewhere(1), added.begin(), added.end());
  } else if (width > 0 && oneIn(3)) {
    const auto first = somewhere(0);
    parts.erase(first, first + static_cast<std::ptrdiff_t>(width));
  } else {
    Part& part = parts[below(parts.size())];
    part.value = withStack([&] { return mutated(part.value, part.type, size); });
  }
  return assemble(type, type->is(TypeKind::Sort) ? value.constructor() : 0, std::move(parts));
}

std::vector<Value> Sampler::simpler(const Value& value, const Type* type) {
  std::vector<Value> values;
  if (type->is(TypeKind::Function) || type->is(TypeKind::Array)) return values;
  if (type->is(TypeKind::Real)) {
    const mpq_class& number = value.as<eval::Real>().number;
    if (number != 0) values.push_back(fraction(0, 1));
    if (number.get_den() != 1 || abs(number) > 1) values.push_back(fraction(sgn(number), 1));
    return values;
  }
  if (!value.isObject()) {
    const int64_t least = type->is(TypeKind::Char) ? 'a' : 0;
    const int64_t number = value.number() - least;
    if (type->is(TypeKind::Sort) && !core::isAbstract(type)) return values;
    for (const int64_t nearer : {int64_t{0}, number / 2, -number, number - (number > 0 ? 1 : -1)}) {
      if (std::abs(nearer) < std::abs(number) || (number < 0 && nearer == -number))
        values.push_back(Value::small(least + nearer));
    }
    return values;
  }
  const Parts parts = partsOf(program_, value, type);
  const size_t constructor = type->is(TypeKind::Sort) ? value.constructor() : 0;
  const size_t width = type->isCollection() ? type->structure->parts.size() : 0;
  for (size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].type->shape == type->shape) values.push_back(parts[i].value);
    if (width == 0 || i % width != 0) continue;
    Parts fewer = parts;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i),
                fewer.begin() + static_cast<std::ptrdiff_t>(i + width));
    values.push_back(assemble(type, 0, std::move(fewer)));
  }
  for (size_t i = 0; i < parts.size(); ++i) {
    for (Value& part : withStack([&] { return simpler(parts[i].value, parts[i].type); })) {
      Parts changed = parts;
      changed[i].value = std::move(part);
      values.push_back(assemble(type, constructor, std::move(changed)));
    }
  }
  return values;
}

bool Sampler::isIn(const Value& value, const Type* type) {
  type = withoutNames(type);
  if (type->kind == TypeKind::Nat) return compare(value, Value()) >= 0;
  if (type->kind == TypeKind::Subtype)
    return withStack([&] { return isIn(value, type->parts[0]); }) && hooks_.meets(value, type);
  if (core::isAbstract(type)) return value.asSize() < sortSize_;
  return std::ranges::all_of(partsOf(program_, value, type), [&](const Part& part) {
    return withStack([&] { return isIn(part.value, part.type); });
  });
}

}  // namespace rslc::smt
