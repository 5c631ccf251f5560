// Applies definitions to the constructors that are written in a goal. The solver unfolds a recursion only
// twice, and has to read every branch that is not taken.
#pragma once

#include "smt/worker.h"

namespace rslc::smt {

/// A goal that implies that of the sequent, or null if nothing unfolds. What it rests on is added to
/// `support`.
Term unfoldedGoal(Worker& worker, const Unit& unit, const Sequent& sequent, Support& support);

}  // namespace rslc::smt
