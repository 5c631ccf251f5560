// Theories and development relations.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// Its claims become members of `theory`, or of the nameless objects that `in class |-` makes there.
void checkTheory(Context& cx, const Scope& outer, core::Module& theory, const ast::Theory& syntax);

}  // namespace rslc::check
