// All the outcomes of a closed expression.
#pragma once

#include <optional>

#include "core/expr.h"
#include "eval/machine/outcome.h"

namespace rslc::eval {

class Machine;

struct Outcomes {
  /// Distinct, and in ascending order.
  std::vector<Value> values;
  bool approximate;
  /// Each with a shortest trace: a fault, or else a cycle; a deadlock; and for a Boolean, the value false.
  std::optional<Outcome> chaos;
  std::optional<Outcome> deadlock;
  std::optional<Trace> falsehood;
  /// Why there may be further outcomes.
  std::optional<Outcome> open;
  size_t states;
};

/// The variables stay as they are. The expression was written at the place of which `at` is an instance.
/// Unless it `reduces`, it tries every order of all uses of variables and channels.
Outcomes outcomesOf(Machine& machine, const core::Expr& expr, const core::Place* at, const std::string& name,
                    bool reduces);

}  // namespace rslc::eval
