// Solves the condition of an implicit definition. The machine searches where it can find a range; otherwise
// the form of the condition, or the solver, suggests values, and the machine tries those.
#pragma once

#include "smt/running/calculator.h"
#include "smt/running/inquiry.h"

namespace rslc::smt {

struct Solution {
  /// One for each of the leading quantifiers. Empty if none was found.
  std::vector<Term> values;
  /// It is proved that there is no other.
  bool isOnly;
};

/// `exists` is closed. `assumed` is a path without a goal.
Solution solve(Knowledge& knowledge, Inquiry& inquiry, Calculator& calculator, const Sequent& assumed,
               Term exists);

}  // namespace rslc::smt
