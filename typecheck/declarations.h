// The declarations that a definition makes: first their names, and then, when asked, their types.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// Enters what the definition declares in the scope's table, in `owner` and in the current unit.
void declareDefinition(Context& cx, const Scope& scope, core::Module& owner, const ast::Definition& syntax,
                       List<const ast::Typing*> forall);

/// Enters the index values of an object array in the scope's table.
void declareIndices(Context& cx, const Scope& scope, core::Module& object,
                    const ast::ObjectDefinition& syntax);

/// Works out Decl::type, if the declaration has one and that has not been done.
const Type* elaborate(Context& cx, const core::Decl& decl);

}  // namespace rslc::check
