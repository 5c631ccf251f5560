// A branch of a `case` that those before it leave nothing to.
#include "lint/matching.h"
#include "lint/rules.h"

namespace rslc::lint {

void findUnreachableBranch(Subject& subject) {
  for (const Node* node : subject.nodes(ExprKind::Case)) {
    const auto& expr = node->expr.as<core::Match>();
    Matching matching(subject.program, expr);
    for (size_t i = 1; i < expr.patterns.size(); ++i) {
      if (matching.isUnreachable(i)) subject.report(expr.patterns[i]->span, Message::UnreachableBranch);
    }
  }
}

}  // namespace rslc::lint
