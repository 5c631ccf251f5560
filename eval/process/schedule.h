// Runs a process that nothing outside it answers.
#pragma once

#include "eval/values/value.h"

namespace rslc::eval {

class Machine;

/// Gives its value and makes its writes, or throws Stop. It takes one schedule; but where every choice
/// counts, all have to end alike.
Value runClosed(Machine& machine, const Value& process);

}  // namespace rslc::eval
