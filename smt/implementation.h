// The implementation conditions of an instantiation or a relation: all that the old side says, read in the
// new side.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

void addImplementationConditions(Knowledge& knowledge, Unit& unit, eval::Oracle& oracle);

}  // namespace rslc::smt
