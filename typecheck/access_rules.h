// The context conditions on static accesses, checked on expressions whose overloading is resolved.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// Checks the parts of an expression that must be read-only, such as the members of a set.
void checkReadOnlyParts(Context& cx, const Expr& expr);

/// These check its parts too. `what` names the construct that makes the demand.
void requirePure(Context& cx, const Expr& expr, Note what);
void requireReadOnly(Context& cx, const Expr& expr, Note what);

/// The body, or else a condition, of a function may make only the accesses in its signature.
void requireDeclared(Context& cx, const Expr& expr, const core::Accesses* allowed, const core::Decl& function,
                     bool isCondition);

}  // namespace rslc::check
