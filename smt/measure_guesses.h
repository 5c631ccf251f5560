// The measures that are worth trying for a recursion or a loop.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

/// The parts of its hint if it has one; and otherwise its numbers, sizes and structures, and the gaps that
/// the conditions on the way to its descents compare.
std::vector<Term> guessMeasures(Knowledge& knowledge, const Unit& unit, size_t cycle);

}  // namespace rslc::smt
