// Ways to prove a sequent by induction.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

/// Each is a hypothesis that may be added to the path: that the sequent holds of smaller values. `measures`
/// are further terms of its variables to go down by.
std::vector<Term> inductionHypotheses(Knowledge& knowledge, const Sequent& sequent, List<Term> measures);

}  // namespace rslc::smt
