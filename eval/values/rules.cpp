#include "eval/values/rules.h"

#include "base/stack.h"
#include "base/text.h"
#include "eval/values/maps.h"
#include "eval/values/order.h"
#include "eval/values/sets.h"

namespace rslc::eval {
namespace {

using core::Builtin;

RuleKind kindOf(const Value& rule) { return static_cast<RuleKind>(rule.object()->tag); }

Value consultRule(const Value& rule, const Value& key, const Caller& call) {
  const auto ask = [&](size_t side) { return consult(rule[side], key, call); };
  switch (kindOf(rule)) {
    case RuleKind::Comprehension: return call(rule[0], key);
    case RuleKind::Interval:
      return compare(rule[0], key) <= 0 && compare(key, rule[1]) <= 0 ? Value() : Value::absent();
    case RuleKind::Union: {
      Value right = ask(1);
      return right.isMark() ? ask(0) : right;
    }
    case RuleKind::Intersection: return ask(1).isMark() ? Value::absent() : ask(0);
    case RuleKind::Difference: return ask(1).isMark() ? ask(0) : Value::absent();
    case RuleKind::Composition: {
      Value inner = ask(1);
      return inner.isMark() ? inner : consult(rule[0], inner, call);
    }
    case RuleKind::MapUnion: {
      Value left = ask(0);
      Value right = ask(1);
      if (!left.isMark() && !right.isMark() && !equal(left, right))
        stopAtFault("the operands of `union` give one key two results");
      return left.isMark() ? right : left;
    }
    case RuleKind::Results: break;
  }
  refuseToList(rule);
}

/// `collection / keys`, where the keys are finite.
Value entriesFor(const Value& map, const Value& keys, const Caller& call) {
  tree::Builder builder(Kind::Map);
  for (Cursor cursor(keys); cursor; ++cursor) {
    if (Value result = consult(map, *cursor, call); !result.isMark()) {
      builder.add(*cursor);
      builder.add(std::move(result));
    }
  }
  return builder.finish();
}

}  // namespace

Value makeRule(RuleKind kind, Value first, Value second) {
  Value rule = objectOf(Kind::Rule, std::move(first), std::move(second));
  rule.object()->tag = static_cast<uint16_t>(kind);
  return rule;
}

void refuseToList(const Value& rule, std::string_view need) {
  const Value* part = &rule;
  while (kindOf(*part) > RuleKind::Interval) part = &(*part)[(*part)[0].is(Kind::Rule) ? 0 : 1];
  if (kindOf(*part) == RuleKind::Interval) Budget::exceedMemory();
  std::string reason(need);
  for (Cursor cursor((*part)[1]); cursor; ++cursor) appendCharacter(reason, (*cursor).asSize());
  stopAsOpen(reason);
}

Value consult(const Value& collection, const Value& key, const Caller& call) {
  spend();
  if (collection.is(Kind::Rule)) return withStack([&] { return consultRule(collection, key, call); });
  if (!collection.is(Kind::Map)) return contains(collection, key) ? Value() : Value::absent();
  const Value* result = resultOf(collection, key);
  return result != nullptr ? *result : Value::absent();
}

Value composeMaps(const Value& outer, const Value& inner, const Caller& call) {
  tree::Builder builder(Kind::Map);
  for (Cursor cursor(inner); cursor; ++cursor) {
    if (Value result = consult(outer, cursor.result(), call); !result.isMark()) {
      builder.add(*cursor);
      builder.add(std::move(result));
    }
  }
  return builder.finish();
}

// A map rule serves as its own domain, since only the absence of a result matters to a set.
Value applyToRules(Builtin builtin, const Value& left, const Value& right, const Caller& call) {
  const bool leftFinite = !left.is(Kind::Rule);
  const bool rightFinite = !right.is(Kind::Rule);
  const auto outside = [&](const Value& key) { return consult(right, key, call).isMark(); };
  const auto inside = [&](const Value& key) { return !outside(key); };
  switch (builtin) {
    case Builtin::Dom: return left;
    case Builtin::Rng: return makeRule(RuleKind::Results, left, {});
    case Builtin::InSet:
    case Builtin::InMap: return Value::truth(inside(left));
    case Builtin::NotInSet:
    case Builtin::NotInMap: return Value::truth(outside(left));
    case Builtin::Subset: return Value::truth(sizeOf(filtered(left, outside)) == 0);
    case Builtin::ProperSubset:
      if (sizeOf(filtered(left, outside)) > 0) return Value::truth(false);
      break;
    case Builtin::Superset: return applyToRules(Builtin::Subset, right, left, call);
    case Builtin::ProperSuperset: return applyToRules(Builtin::ProperSubset, right, left, call);
    case Builtin::SetUnion:
    case Builtin::Override: return makeRule(RuleKind::Union, left, right);
    case Builtin::MapUnion: return makeRule(RuleKind::MapUnion, left, right);
    case Builtin::Difference:
    case Builtin::RestrictBy:
      return leftFinite ? filtered(left, outside) : makeRule(RuleKind::Difference, left, right);
    case Builtin::Intersection:
      if (rightFinite) return applyToRules(builtin, right, left, call);
      [[fallthrough]];
    case Builtin::RestrictTo:
      if (rightFinite) return entriesFor(left, right, call);
      return leftFinite ? filtered(left, inside) : makeRule(RuleKind::Intersection, left, right);
    case Builtin::ComposeMaps:
      return rightFinite ? composeMaps(left, right, call) : makeRule(RuleKind::Composition, left, right);
    default: break;
  }
  refuseToList(leftFinite ? right : left);
}

}  // namespace rslc::eval
