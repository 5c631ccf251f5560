#include "typecheck/hints.h"

#include <algorithm>

#include "typecheck/access_rules.h"
#include "typecheck/expressions.h"

namespace rslc::check {
namespace {

const Expr* checkMeasure(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  Expr* measure = settleFully(cx, infer(cx, scope, syntax));
  for (const Expr* part :
       measure->kind == ExprKind::Product ? List<Expr*>(measure->operands) : List<Expr*>(&measure, 1)) {
    const Type* type = part->type;
    if (!type->is(TypeKind::Int) && !type->is(TypeKind::Sort) && !type->is(TypeKind::Error) &&
        (!type->isCollection() || type->is(TypeKind::Array)))
      cx.report(part->span, Message::MeasureType, cx.show(type));
  }
  return measure;
}

}  // namespace

void checkHints(Context& cx, const Scope& scope, Span start, Span owner, bool isLoop) {
  const auto& all = cx.modules.current().syntax.hints;
  const auto first = std::ranges::lower_bound(all, start.begin, {}, &ast::Hint::before);
  for (const ast::Hint& hint :
       std::span(first, std::ranges::upper_bound(all, start.begin, {}, &ast::Hint::before))) {
    core::Hints& hints = cx.program.hints[owner.begin];
    const bool fits = hint.isMeasure ? hints.measure == nullptr : isLoop;
    if (!fits || !cx.takenHints.insert(&hint).second) continue;
    const Expr* expr =
        hint.isMeasure ? checkMeasure(cx, scope, *hint.expr) : expectBool(cx, scope, *hint.expr, Note::AHint);
    requireReadOnly(cx, *expr, Note::AHint);
    hint.isMeasure ? void(hints.measure = expr) : hints.invariants.push_back(expr);
  }
}

void reportStrayHints(Context& cx) {
  for (const ast::Hint& hint : cx.modules.current().syntax.hints) {
    if (!cx.takenHints.contains(&hint))
      cx.report(hint.span, hint.isMeasure ? Message::StrayMeasure : Message::StrayInvariant);
  }
}

}  // namespace rslc::check
