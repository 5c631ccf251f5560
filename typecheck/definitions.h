// The phases of checking a group of declarations, and the last of them: the bodies of the definitions.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// Checks all that `declare` declares: gives each its type, makes the checks that waited for the types, and
/// then checks the bodies.
void checkUnit(Context& cx, const std::function<void()>& declare);

/// An axiom, or a claim of a theory.
const Expr* checkTestCase(Context& cx, const Scope& scope, const ast::Expr& syntax);

const Expr* checkAxiom(Context& cx, const Scope& scope, const ast::Expr& syntax,
                       List<const ast::Typing*> forall = {});

}  // namespace rslc::check
