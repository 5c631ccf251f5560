// Whether two expressions say the same, but for layout and brackets.
#pragma once

#include "core/expr.h"

namespace rslc::lint {

/// It is false of what binds names or has an effect, even compared with itself.
bool areAlike(const core::Expr& a, const core::Expr& b);

/// The same for two that are alike.
size_t hashOfText(const core::Expr& expr);

}  // namespace rslc::lint
