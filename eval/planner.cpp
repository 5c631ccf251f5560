#include "eval/planner.h"

#include <algorithm>

#include "base/stack.h"
#include "eval/numbers.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::Expr;
using core::ExprKind;

class Planner {
public:
  Planner(Range& range, const core::Place* at, const core::Local* variable,
          const std::function<bool(const core::Local*)>& known)
      : range_(range), at_(at), variable_(variable), known_(known) {}

  /// A value that makes `condition` false is of no interest.
  void assume(const Expr& condition) {
    for (std::vector<const Expr*> pending = {&condition}; !pending.empty();) {
      const Expr& conjunct = *pending.back();
      pending.pop_back();
      if (conjunct.kind == ExprKind::And) {
        pending.insert(pending.end(), conjunct.operands.rbegin(), conjunct.operands.rend());
        continue;
      }
      const size_t before = range_.lower.size() + range_.upper.size();
      if (conjunct.kind == ExprKind::Builtin && conjunct.operands.size() == 2) relate(conjunct);
      guarded_ = guarded_ || range_.lower.size() + range_.upper.size() == before;
    }
  }

private:
  bool isVariable(const Expr& expr) const {
    return expr.kind == ExprKind::Local && expr.as<core::LocalUse>().local == variable_;
  }

  /// A limit is computed ahead of the conjuncts before it, so it must not be able to fault. A constant or a
  /// power might, and behind a guard is used only if `needed`.
  bool isSafe(const Expr& expr, bool needed) const {
    const bool risky =
        expr.kind == ExprKind::Value || (expr.kind == ExprKind::Builtin && expr.builtin == Builtin::IntPower);
    if (risky && guarded_ && !needed) return false;
    if (expr.kind == ExprKind::Local) return !isVariable(expr) && known_(expr.as<core::LocalUse>().local);
    if (expr.kind == ExprKind::Literal || expr.kind == ExprKind::Value) return true;
    if (expr.kind != ExprKind::Builtin || !isArithmetic(expr.builtin)) return false;
    const bool positiveRight = expr.operands.back()->kind == ExprKind::Literal &&
                               !expr.operands.back()->as<core::Literal>().text.starts_with('0');
    const bool total = infoOf(expr.builtin).precondition == core::Precondition::None ||
                       (positiveRight && expr.builtin != Builtin::RealPower);
    return total && std::ranges::all_of(expr.operands, [&](const Expr* operand) {
             return withStack([&] { return isSafe(*operand, needed); });
           });
  }

  void bound(std::vector<Bound>& bounds, const std::vector<const Expr*>& limits, int offset) {
    const auto safe = [&](const Expr* limit) { return isSafe(*limit, bounds.empty()); };
    if (std::ranges::all_of(limits, safe)) bounds.push_back({limits, at_, offset});
  }

  /// `low + gap <= high`.
  void order(const Expr& low, const Expr& high, int gap) {
    if (isVariable(low)) bound(range_.upper, {&high}, -gap);
    if (isVariable(high)) bound(range_.lower, {&low}, gap);
  }

  void relate(const Expr& relation) {
    const Expr& left = relation[0];
    const Expr& right = relation[1];
    switch (relation.builtin) {
      case Builtin::IntLess: return order(left, right, 1);
      case Builtin::IntAtMost: return order(left, right, 0);
      case Builtin::IntGreater: return order(right, left, 1);
      case Builtin::IntAtLeast: return order(right, left, 0);
      case Builtin::Equal: order(left, right, 0); return order(right, left, 0);
      case Builtin::InSet:
        if (right.kind == ExprKind::Set && isVariable(left)) {
          for (auto* side : {&range_.lower, &range_.upper})
            bound(*side, {right.operands.begin(), right.operands.end()}, 0);
        }
        if (right.kind != ExprKind::SetRange) return;
        order(right[0], left, 0);
        return order(left, right[1], 0);
      default: return;
    }
  }

  Range& range_;
  const core::Place* at_;
  const core::Local* variable_;
  const std::function<bool(const core::Local*)>& known_;
  bool guarded_ = false;  // by a conjunct that gives no bound
};

}  // namespace

Range planRange(const core::Binder& quantifier, const core::Place* at, const core::Local* variable,
                const core::Type* type, const std::function<bool(const core::Local*)>& known) {
  Range range;
  for (; type != type->structure; type = type->parts[0]) {
    if (type->kind == core::TypeKind::Nat) range.lower.push_back({{}, at, 0});
    if (type->kind != core::TypeKind::Subtype) continue;
    const auto& restriction = type->ref.decl->as<core::Restriction>();
    Planner(range, type->ref.place, restriction.binding->local, known).assume(*restriction.predicate);
  }
  Planner planner(range, at, variable, known);
  const Expr* body = quantifier.operands[0];
  if (quantifier.kind != ExprKind::All) planner.assume(*body);
  for (; quantifier.kind == ExprKind::All && body->kind == ExprKind::Implies; body = body->operands[1])
    planner.assume((*body)[0]);
  return range;
}

}  // namespace rslc::eval
