// The downward half of overload resolution. `infer` leaves a draft wherever an expression has several
// readings or a type that is partly unknown; settling hands it the type that its context expects, which picks
// the reading, and makes any coercion explicit.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// What an expression is to its context, for the message if it does not fit.
struct Role {
  Note what;
  Symbol name;
  size_t position;
};

Expr* settle(Context& cx, Expr* expr, const Type* target, const Role& role);

/// Where the context expects nothing. What has no value to give it a type may keep the type Any.
Expr* settleAlone(Context& cx, Expr* expr);

/// In a resolving context, whose type names are bound to.
Expr* settleFully(Context& cx, Expr* expr);

/// The least upper bound of every `stride`th expression's type. If that is decided, they are settled to it.
/// `hint` is what the context is known to expect, if anything.
const Type* join(Context& cx, const Scope& scope, std::span<Expr*> exprs, size_t stride, const Type* hint,
                 Note what);

/// Marks the expression as a draft if its type is undecided, or if it takes its type from a draft.
Expr* drafted(Expr* expr);

/// Returns an erroneous expression.
Expr* reportMismatch(Context& cx, const Expr& expr, const Type* target, const Role& role);

}  // namespace rslc::check
