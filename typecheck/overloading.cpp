#include "typecheck/overloading.h"

#include <algorithm>
#include <array>

#include "base/text.h"
#include "typecheck/operators.h"
#include "typecheck/type_order.h"

namespace rslc::check {
namespace {

using Choices = SmallVector<const Alternative*, 8>;

Expr* commit(Context& cx, Span span, ast::Name name, List<Expr*> operands, const Alternative& chosen) {
  if (chosen.doubtful != nullptr) reportDoubt(cx, *chosen.doubtful, name);
  if (operands.empty()) {
    return chosen.value != nullptr ? chosen.value
                                   : builtinAsFunction(cx, *chosen.builtin, name, chosen.result);
  }
  const Role role{Note::RoleArgument, name.symbol};
  Expr* left = settle(cx, operands[0], chosen.left, role);
  Expr* right = operands.size() > 1 ? settle(cx, operands[1], chosen.right, role) : nullptr;
  if (chosen.builtin != nullptr) {
    return right != nullptr ? cx.make.builtin(chosen.builtin->id, span, chosen.result, {left, right})
                            : cx.make.builtin(chosen.builtin->id, span, chosen.result, {left});
  }
  Expr* call = chosen.value == nullptr
                   ? cx.make.call(span, left, right)
                   : cx.make.call(span, chosen.value,
                                  right != nullptr ? cx.make.tuple(span, std::array{left, right}) : left);
  if (!call->type->is(TypeKind::Error)) call->type = cx.program.unfold(call->type);
  return call;
}

/// Readings with the same type can never be told apart, so none of them is legal.
void dropIndistinguishable(Choices& choices) {
  std::unordered_map<const Type*, size_t> count;
  for (const Alternative* choice : choices) ++count[choice->result->shape];
  Choices distinct;
  std::ranges::copy_if(choices, std::back_inserter(distinct),
                       [&](const Alternative* choice) { return count[choice->result->shape] == 1; });
  if (!distinct.empty()) choices = distinct;
}

const Overloaded* firstOverloadedIn(List<Expr*> drafts) {
  for (std::vector<const Expr*> pending(drafts.rbegin(), drafts.rend()); !pending.empty();) {
    const Expr* expr = pending.back();
    pending.pop_back();
    if (!expr->draft) continue;
    if (isOverloaded(*expr) && expr->as<Overloaded>().alternatives.size() > 1) return &expr->as<Overloaded>();
    pending.insert(pending.end(), expr->operands.rbegin(), expr->operands.rend());
  }
  return nullptr;
}

void reportAmbiguous(Context& cx, const Overloaded& expr, const Choices& choices) {
  Diagnostic& error = cx.report(expr.name.span, Message::Ambiguous, expr.name.symbol, choices.size());
  for (size_t i = 0; i < std::min(choices.size(), listedCandidates); ++i) {
    error.note(definitionOf(*choices[i]), Note::CouldBe, describe(cx, expr.name.symbol, *choices[i]));
  }
  error.advise(Note::Disambiguate);
}

Expr* reportNoneFits(Context& cx, const Overloaded& expr, const Type* target, const Role& role) {
  if (expr.alternatives.size() == 1) return reportMismatch(cx, expr, target, role);
  Diagnostic& error =
      cx.report(expr.span, Message::NoMeaningOfType, worded(role.what, role.name, role.position),
                cx.show(target), expr.name.symbol);
  for (const Alternative& alternative :
       expr.alternatives.first(std::min(expr.alternatives.size(), listedCandidates))) {
    error.note(definitionOf(alternative), Note::LostByResult, describe(cx, expr.name.symbol, alternative),
               cx.show(alternative.result));
  }
  return cx.errorExpr(expr.span);
}

bool hasEffects(const Overloaded& expr, const Alternative& alternative) {
  if (expr.operands.empty() || alternative.builtin != nullptr) return false;
  const Type* function = alternative.value != nullptr ? alternative.value->type : alternative.left;
  return std::ranges::any_of(itemsOf(function->structure->accesses),
                             [](const core::Access& access) { return access.mode != core::Mode::Read; });
}

}  // namespace

Expr* overloaded(Context& cx, Span span, ast::Name name, List<Expr*> operands,
                 List<Alternative> alternatives) {
  if (alternatives.size() == 1 && !isUndecided(alternatives[0].result))
    return commit(cx, span, name, operands, alternatives[0]);
  SmallVector<const Type*, 8> results;
  for (const Alternative& alternative : alternatives) results.push_back(alternative.result);
  Expr* expr = cx.make.with<Overloaded>(ExprKind::Unresolved, span, oneOf(cx, asList(results)), operands,
                                        name, List<Alternative>(cx.arena.copy(alternatives)));
  expr->draft = true;
  return expr;
}

Expr* choose(Context& cx, const Overloaded& expr, const Type* target, const Role& role) {
  Choices choices;
  for (const Alternative& alternative : expr.alternatives) {
    if (fits(cx, alternative.result, target)) choices.push_back(&alternative);
  }
  if (choices.empty()) return reportNoneFits(cx, expr, target, role);
  if (choices.size() > 1) dropIndistinguishable(choices);
  if (choices.size() > 1) {
    // One operator over operands that are not overloaded is left with a choice only between unions.
    const auto sameOperator = [&](const Alternative* choice) {
      return choice->builtin != nullptr && choice->builtin == choices[0]->builtin;
    };
    if (!std::ranges::all_of(choices, sameOperator) || firstOverloadedIn(expr.operands) != nullptr) {
      reportAmbiguous(cx, expr, choices);
      return cx.errorExpr(expr.span);
    }
    if (std::ranges::none_of(expr.operands,
                             [](const Expr* operand) { return operand->type->has(Type::HasOneOf); })) {
      cx.report(expr.name.span, Message::NoLeastBound, cx.show(choices[0]->left), cx.show(choices[1]->left));
    }
  }
  Alternative chosen = *choices[0];
  if (chosen.result->has(Type::HasAny)) {
    chosen.result = narrowed(cx, chosen.result, target);
    if (chosen.builtin != nullptr && !expr.operands.empty()) fitOperandsToResult(cx, chosen);
  }
  Expr* result = commit(cx, expr.span, expr.name, expr.operands, chosen);
  if (result->type->has(Type::HasAny)) result->type = chosen.result;
  return settle(cx, result, target, role);
}

bool reportAmbiguityIn(Context& cx, const Expr& draft) {
  const Overloaded* culprit = firstOverloadedIn(draft.operands);
  if (culprit == nullptr) return false;
  Choices choices;
  for (const Alternative& alternative : culprit->alternatives) choices.push_back(&alternative);
  reportAmbiguous(cx, *culprit, choices);
  return true;
}

Expr* preferReadOnly(Context& cx, Expr* expr) {
  if (!isOverloaded(*expr)) return expr;
  const auto& all = expr->as<Overloaded>();
  SmallVector<Alternative> kept;
  std::ranges::copy_if(all.alternatives, std::back_inserter(kept),
                       [&](const Alternative& item) { return !hasEffects(all, item); });
  if (kept.empty() || kept.size() == all.alternatives.size()) return expr;
  return overloaded(cx, all.span, all.name, all.operands, asList(kept));
}

std::string describe(Context& cx, Symbol name, const Alternative& alternative) {
  const Type* type = alternative.value != nullptr ? alternative.value->type : alternative.result;
  if (alternative.value == nullptr && alternative.left != nullptr) {
    const bool applied = alternative.builtin == nullptr || alternative.builtin->spelling.empty();
    const Type* operands = alternative.right != nullptr
                               ? cx.types.product(std::array{alternative.left, alternative.right})
                               : alternative.left;
    type = applied ? alternative.left : cx.types.function(operands, alternative.result, nullptr, true);
  }
  return fmt::format("{} : {}", name, cx.show(type));
}

Span definitionOf(const Alternative& alternative) {
  const Expr* value = alternative.value;
  if (value == nullptr) return {};
  if (value->kind == ExprKind::Local) return value->as<core::LocalUse>().local->span;
  return value->kind == ExprKind::Unresolved ? Span{} : value->as<core::Reference>().ref.decl->span;
}

}  // namespace rslc::check
