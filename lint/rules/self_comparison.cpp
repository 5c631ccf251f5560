// `x = x`, where one side was to be something else. A test case, or a comparison of literals, is meant so.
#include "lint/likeness.h"
#include "lint/rules.h"

namespace rslc::lint {

void findSelfComparison(Subject& subject) {
  for (const Node* node : subject.nodes(ExprKind::Builtin)) {
    const Expr& expr = node->expr;
    const bool isTest = node->owner != nullptr && node->owner->kind == core::DeclKind::TestCase;
    const core::BuiltinInfo& info = infoOf(expr.builtin);
    if (!isTest && expr[0].kind != ExprKind::Literal && info.result == core::Form::Bool &&
        info.left == info.right && areAlike(expr[0], expr[1]))
      subject.report(expr.span, Message::SelfComparison, subject.quote(expr[0].span));
  }
}

}  // namespace rslc::lint
