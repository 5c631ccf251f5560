// Searches that one step of an evaluation makes, to see all that a process can do.
#pragma once

#include "eval/process/state_space.h"

namespace rslc::eval {

/// Searches with the environment's events labelled so, and throws the limit if it meets one.
void searchOpen(StateSpace& space, System& system, std::function<uint32_t(const Event&)> labelOf);

/// Ends the evaluation as open, because something that `is` or `post` looks at has this outcome.
[[noreturn]] void refuseToExamine(Outcome outcome);

/// For `post`: the result of a closure that never communicates, and ends in only one way.
Value observe(Machine& machine, const Value& closure);

/// The same for a closed process, whose writes are then made.
Value runToSoleEnding(Machine& machine, const Value& process);

}  // namespace rslc::eval
