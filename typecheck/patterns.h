// Patterns, bindings and typings, which bind locals.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// Checks a pattern or binding against the type of the value that it will meet, and binds its names.
const core::Pattern* checkPattern(Context& cx, BinderScope& scope, const ast::Pattern& syntax,
                                  const Type* type);

/// The types that the parts of a product pattern meet, which are errors if `type` is no such product.
List<const Type*> componentTypes(Context& cx, const ast::Pattern& product, const Type* type);

/// One typing for each binding. The types are read in `outer`.
List<core::Typing> bindTypings(Context& cx, const Scope& outer, BinderScope& inner,
                               List<const ast::Typing*> syntax);

/// The single typing that a list of them is short for.
core::Typing joinTypings(Context& cx, Span span, List<core::Typing> typings);

/// The restriction on a binder's typings, which may be absent, after what `distinct` in them demands.
Expr* checkLimitation(Context& cx, const Scope& scope, const ast::Binder& binder, List<core::Typing> typings,
                      const ast::Expr* restriction);

/// `checkPattern` for a branch of a `case`.
const core::Pattern* checkBranchPattern(Context& cx, BinderScope& scope, const ast::Pattern& syntax,
                                        const Type* type);

}  // namespace rslc::check
