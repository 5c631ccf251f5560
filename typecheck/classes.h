// Class expressions: enters the names of their definitions, and builds their signatures. No type is looked at
// yet, because a definition may use one that comes later.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// A scheme or object whose class is still to be read. It joins the current unit.
core::Module& declareModule(Context& cx, const Scope& scope, const ast::Definition& syntax, DeclKind kind);

/// The signature of a scheme or object, in the terms of its home. The first call reads its class.
const Signature* signatureOf(Context& cx, const core::Module& module);

/// Reads a class whose declarations become members of `owner`.
const Signature* declareClass(Context& cx, const Scope& scope, core::Module& owner, const ast::Class& syntax);

/// Reads the declarations of a basic class or a `local`, and returns the scope that they make.
const Scope& declareAll(Context& cx, const Scope& outer, core::Module& owner,
                        List<const ast::Declaration*> syntax);

/// Reports an item of `hide`, `use` or a fitting that the class of the Offered scope does not offer.
/// `partner` is the other side of its `for`.
void checkItem(Context& cx, const Scope& offered, const ast::Item& item, const ast::Item* partner = nullptr);

}  // namespace rslc::check
