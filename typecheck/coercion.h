// Makes implicit coercions explicit: a union's constructor is applied, through products, collections and
// functions if need be.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// The expression's type must be decided, and fit `target` in exactly one way.
Expr* coerce(Context& cx, Expr* expr, const Type* target);

/// The same for a pattern whose own type is `from`. Null if the coercion is not just a chain of constructors.
const core::Pattern* coerce(Context& cx, const core::Pattern* pattern, const Type* from, const Type* target);

}  // namespace rslc::check
