// Ways to prove a sequent by induction.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

/// Each is a hypothesis that may be added to the path: that the sequent holds of smaller values. `measures`
/// are further terms of its variables to go down by.
std::vector<Term> inductionHypotheses(Knowledge& knowledge, const Sequent& sequent, List<Term> measures);

/// For a goal that asks for an integer: that there is a least and a greatest one that meets its conjuncts
/// without quantifiers, if there is any and they are bounded. Null for other goals.
Term extremesFor(Knowledge& knowledge, Term goal);

}  // namespace rslc::smt
