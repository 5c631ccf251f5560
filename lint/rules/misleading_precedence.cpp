// Where RSL groups operators otherwise than arithmetic and most programming languages do: the remainder binds
// as loosely as `+`, and a sign more tightly than `**`.
#include <algorithm>

#include "base/text.h"
#include "lint/rules.h"

namespace rslc::lint {
namespace {

bool isOperation(const Expr& expr, std::initializer_list<Builtin> operators) {
  return expr.kind == ExprKind::Builtin && std::ranges::count(operators, expr.builtin) > 0;
}

/// An operand in brackets starts later than the whole, or ends earlier.
const Expr* surprisingGroupIn(const Expr& expr) {
  const Expr& left = expr[0];
  const Expr& right = *expr.operands.back();
  const bool isLeftBare = left.span.begin == expr.span.begin;
  if (isOperation(expr, {Builtin::IntPower, Builtin::RealPower}))
    return isLeftBare && isOperation(left, {Builtin::IntNegate, Builtin::RealNegate}) ? &left : nullptr;
  if (expr.builtin != Builtin::Remainder) return nullptr;
  if (isLeftBare && isOperation(left, {Builtin::IntAdd, Builtin::IntSubtract})) return &left;
  return right.span.end == expr.span.end && isOperation(right, {Builtin::IntMultiply, Builtin::IntDivide})
             ? &right
             : nullptr;
}

}  // namespace

void findMisleadingPrecedence(Subject& subject) {
  for (const Node* node : subject.nodes(ExprKind::Builtin)) {
    const Expr& expr = node->expr;
    const Expr* group = surprisingGroupIn(expr);
    if (group == nullptr) continue;
    const Span inner = group->span;
    const Sources& sources = subject.specification.sources();
    const std::string reading = fmt::format("{}({}){}", sources.text({expr.span.begin, inner.begin}),
                                            sources.text(inner), sources.text({inner.end, expr.span.end}));
    subject.report(expr.span, Message::MisleadingPrecedence, abridged(reading, 80))
        .advise(Note::AddBrackets)
        .fix = {{{inner.begin, inner.begin}, "("}, {{inner.end, inner.end}, ")"}};
  }
}

}  // namespace rslc::lint
