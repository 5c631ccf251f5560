// The hints for the prover, which are checked in the scope of the loop or the equation that follows them.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

/// Checks those that stand just before `start`, and records them for the loop or Definition at `owner`.
void checkHints(Context& cx, const Scope& scope, Span start, Span owner, bool isLoop);

/// Warns of those in the current file that nothing has taken.
void reportStrayHints(Context& cx);

}  // namespace rslc::check
