// Code that says why a Boolean is false: it goes down to the conjunct that failed, through the calls of
// predicates, and notes the witnesses and the sides of comparisons on its way.
#pragma once

#include "eval/compile/compiler.h"

namespace rslc::eval {

/// To be run in the state in which the expression has turned out false.
const Code& compileExplanation(Library& library, const Expr& expr, const core::Place* at,
                               const std::string& name);

/// Notes why the expression has this value, which it is known to have, and returns.
void explainReturning(Compiler& c, const Expr& expr, bool value);

}  // namespace rslc::eval
