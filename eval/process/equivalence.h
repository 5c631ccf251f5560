// Decides `e1 is e2` as equality of failures and divergences, in which to end with a result and a final state
// is an event.
#pragma once

#include <string>

#include "core/type.h"
#include "eval/values/value.h"

namespace rslc::eval {

class Machine;

struct Comparison {
  bool areEquivalent;
  /// A shortest trace that tells them apart, and how. Empty if both are simply values.
  std::string difference;
};

/// The two are closures with results of this type. Throws Stop if it cannot tell.
Comparison compareProcesses(Machine& machine, const Value& left, const Value& right,
                            const core::Type* result);

}  // namespace rslc::eval
