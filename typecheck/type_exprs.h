// Type expressions and access descriptions.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// The expressions inside it, such as the restrictions of subtypes, are checked `later`.
const Type* checkType(Context& cx, const Scope& scope, const ast::Type& syntax);

/// With indices, this is the type of an RSL* generic: an array over them.
const Type* checkGenericType(Context& cx, const Scope& scope, List<const ast::Typing*> indices,
                             const ast::Type& syntax);

}  // namespace rslc::check
