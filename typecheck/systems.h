// Transition systems and the assertions about them. They are checked, but core has no form for them.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

void checkSystem(Context& cx, const Scope& outer, const ast::System& syntax);
void checkAssertion(Context& cx, const Scope& outer, const ast::Statement& syntax);

}  // namespace rslc::check
