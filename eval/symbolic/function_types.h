// The type of a term says on which arguments the functions in it may be called, and whether they return. So
// it has to be that of its parts, which the checker's type for the text need not be.
#pragma once

#include "core/expr.h"

namespace rslc::eval {

/// Whether the type has a partial function where the other promises a total one.
bool isLessTotal(const core::Type* type, const core::Type* other);

/// The type for a term that is one of two. Null if their functions take different arguments.
const core::Type* commonType(core::Types& types, const core::Type* first, const core::Type* second);
/// The same for any number, of which there is at least one. It throws Unsupported in place of null.
const core::Type* commonType(core::Types& types, Span span, List<const core::Type*> all);

/// Of a display or a built-in operator, to which the checker gave the type `declared`.
const core::Type* typeOfOperation(core::Types& types, const core::Expr& text, const core::Type* declared,
                                  List<core::Expr*> operands);
/// The collection type with other members, or other results if it is a map.
const core::Type* holding(core::Types& types, const core::Type* collection, const core::Type* member);

/// Empty unless it is a name.
std::string nameOfFunction(const core::Expr& function);

}  // namespace rslc::eval
