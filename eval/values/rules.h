// Sets and maps that rslc cannot list, because they are infinite or have no range that it can find. They are
// kept as the rule that made them, which can still say what is a member and what a key's result is.
#pragma once

#include <functional>

#include "core/builtins.h"
#include "eval/values/value.h"

namespace rslc::eval {

/// The tag of a Rule. Beside each: its two slots.
enum class RuleKind : uint8_t {
  /// A closure, and a text that says why it has no range. The closure gives a key's result, and anything for
  /// a member; for what is not there it gives Mark::Absent.
  Comprehension,
  Interval,      // the least and greatest member
  Union,         // left, right, as for the next three; for maps, the right one overrides
  Intersection,  // for a map, this restricts it to a set
  Difference,
  Composition,
  MapUnion,
  Results,  // the map of which this is the `rng`
};

Value makeRule(RuleKind kind, Value first, Value second);

/// Ends the evaluation as open, with the reason why the rule cannot be listed.
[[noreturn]] void refuseToList(const Value& rule,
                               std::string_view need = "a comprehension has to be listed here, but ");

/// Calls a closure on one value.
using Caller = std::function<Value(const Value& closure, const Value& argument)>;

/// For a map of any form, the key's result. For a set, anything if it is a member. Otherwise Mark::Absent.
Value consult(const Value& collection, const Value& key, const Caller& call);

/// Applies an operator of which one operand or both are rules. The result is finite wherever one finite
/// operand bounds it.
Value applyToRules(core::Builtin builtin, const Value& left, const Value& right, const Caller& call);

/// `outer # inner`, where the inner map is finite.
Value composeMaps(const Value& outer, const Value& inner, const Caller& call);

}  // namespace rslc::eval
