// The upward half of checking an expression: its possible types, and its core form or a draft of that. Each
// group of constructs has a file of its own.
#pragma once

#include <optional>

#include "typecheck/overloading.h"

namespace rslc::check {

/// The result may be a draft, which must be settled. `hint` is the type that it will be settled to, if that
/// is known; it helps to place errors.
Expr* infer(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint = nullptr);

Expr* expect(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* type, const Role& role);
Expr* expectBool(Context& cx, const Scope& scope, const ast::Expr& syntax, Note what);
/// `true` if there is no syntax.
Expr* optionalCondition(Context& cx, const Scope& scope, const ast::Expr* syntax, Span span, Note what);

// ---- references.cpp

/// `indexed` says that indices follow, which an RSL* generic needs.
Expr* inferName(Context& cx, const Scope& scope, const ast::Named& syntax, bool indexed = false);
/// Adds a reading for each candidate. False if an earlier error makes them unreliable.
bool meaningsOf(Context& cx, const Found& found, Span span, List<core::Subscript> subscripts,
                SmallVector<Alternative>& into);
std::optional<Entity> resolveVariable(Context& cx, const Scope& scope, const ast::Expr& name);
Expr* inferPreName(Context& cx, const Scope& scope, const ast::Expr& syntax);
Expr* inferAssignment(Context& cx, const Scope& scope, const ast::Expr& syntax);
Expr* inferCommunication(Context& cx, const Scope& scope, const ast::Expr& syntax);
Expr* inferInitialise(Context& cx, const Scope& scope, const ast::Expr& syntax);

// ---- applications.cpp

Expr* inferApplication(Context& cx, const Scope& scope, const ast::Expr& syntax);
/// The arguments or indices of `syntax`, as one value of the given type.
Expr* checkArguments(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* type,
                     const Role& role);

// ---- collections.cpp

Expr* inferProduct(Context& cx, const Scope& scope, Span span, List<const ast::Expr*> components,
                   const Type* hint);
Expr* inferEnumeration(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint);
Expr* inferRange(Context& cx, const Scope& scope, const ast::Expr& syntax);
Expr* inferComprehension(Context& cx, const Scope& scope, const ast::Binder& syntax, const Type* hint);
/// A list comprehension or a `for`.
Expr* inferOverList(Context& cx, const Scope& scope, const ast::Match& syntax, const Type* hint);

// ---- binders.cpp

Expr* inferLambda(Context& cx, const Scope& scope, const ast::Binder& syntax, const Type* hint);
Expr* inferQuantified(Context& cx, const Scope& scope, const ast::Binder& syntax);
Expr* inferPost(Context& cx, const Scope& scope, const ast::Match& syntax);
Expr* inferLet(Context& cx, const Scope& scope, const ast::Let& syntax, const Type* hint);
Expr* inferLocal(Context& cx, const Scope& scope, const ast::Local& syntax, const Type* hint);

// ---- statements.cpp

Expr* inferIf(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint);
Expr* inferCase(Context& cx, const Scope& scope, const ast::Match& syntax, const Type* hint);
Expr* inferLoop(Context& cx, const Scope& scope, const ast::Expr& syntax);
Expr* inferCombinator(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint);
Expr* inferComprehended(Context& cx, const Scope& scope, const ast::Binder& syntax, const Type* hint);

/// The hint for one part of a value, if the hint for the whole is of the kind that has such a part.
const Type* partOfHint(const Type* hint, TypeKind kind, size_t part);

}  // namespace rslc::check
