// Two savings for inner loops: a small function is written out in place of its call, and a variable is kept
// in a register.
#pragma once

#include "eval/compile/expressions.h"

namespace rslc::eval {

/// If the callee is small and cannot fault, so that no call stack would show it, this binds its parameters
/// and gives its body to `body`. Otherwise it writes nothing, and returns false.
bool writeOutCall(Compiler& c, const Expr& call, const Branch& body);

/// Copies into registers the numbers and Booleans that the loop reads, if only its own statements can change
/// them. Assignments go to both places, so that the store is right wherever the run stops.
void mirrorVariables(Compiler& c, const Expr& loop);
/// The register that mirrors the variable which the expression reads or assigns to, if one does.
std::optional<Register> mirrorOf(Compiler& c, const Expr& access);

}  // namespace rslc::eval
