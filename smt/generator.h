// The obligations of a unit, from what the symbolic evaluator reports of its members.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

void generate(Knowledge& knowledge, Unit& unit, eval::Oracle& oracle);

/// What must hold, in words.
std::string requirementOf(const eval::Condition& condition);

}  // namespace rslc::smt
