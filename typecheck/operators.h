// Operators: their predefined meanings beside those that the user gives them.
#pragma once

#include "typecheck/overloading.h"

namespace rslc::check {

/// An operator applied to one or two operands, which may be drafts.
Expr* applyOperator(Context& cx, const Scope& scope, Span span, ast::Name name, List<Expr*> operands);

/// The type of a predefined meaning as a function, with Any for its type variables.
const Type* genericTypeOf(Context& cx, const core::BuiltinInfo& builtin);

/// The predefined meaning of the name that has this type, if any.
const core::BuiltinInfo* builtinOfType(Context& cx, Symbol name, const Type* type);

/// A lambda that applies the operator.
Expr* builtinAsFunction(Context& cx, const core::BuiltinInfo& builtin, ast::Name name, const Type* type);
/// A value with that lambda as its definition, for a formal parameter's operator to be bound to.
Ref builtinAsDefinition(Context& cx, const core::BuiltinInfo& builtin, Symbol name, const Type* type,
                        Span span);

/// Passes what has become known of the result's type on to the operands.
void fitOperandsToResult(Context& cx, Alternative& alternative);

/// The conditions on defining or binding a name, if it is an operator.
void checkOperatorType(Context& cx, ast::Name name, const Type* type);

}  // namespace rslc::check
