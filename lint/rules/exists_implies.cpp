// `exists x : T :- A => B`, which any x outside A makes true.
#include "lint/rules.h"

namespace rslc::lint {
namespace {

bool isLooserThanAnd(const Expr& expr) { return expr.kind == ExprKind::Or || expr.kind == ExprKind::Implies; }

}  // namespace

void findExistsImplies(Subject& subject) {
  for (const ExprKind kind : {ExprKind::Exists, ExprKind::ExistsUnique}) {
    for (const Node* node : subject.nodes(kind)) {
      const Expr& body = node->expr[0];
      if (body.kind != ExprKind::Implies || !mentionsBound(body[0], node->expr)) continue;
      const Span arrow = subject.tokensBetween(body[0].span, body[1].span, Tok::Implies).at(0);
      Diagnostic& warning = subject.report(arrow, Message::ExistsImplies, subject.quote(body[0].span))
                                .advise(Note::OtherConnective, spelling(Tok::And), spelling(Tok::Implies));
      if (!isLooserThanAnd(body[0]) && !isLooserThanAnd(body[1]))
        warning.fix = {subject.respelled(arrow, Tok::And)};
    }
  }
}

}  // namespace rslc::lint
