// Planner: ranges from equations and membership.
#include "base/stack.h"
#include "eval/plan/planning.h"

namespace rslc::eval {
namespace {

using core::ExprKind;
using core::PatternKind;
using core::TypeKind;

}  // namespace

bool Planner::mayBeInfinite(Phrase set) {
  const auto operand = [&](size_t index) { return withStack([&] { return mayBeInfinite(set[index]); }); };
  if (set.is(Builtin::SetUnion)) return operand(0) || operand(1);
  if (set.is(Builtin::Intersection)) return operand(0) && operand(1);
  if (set.is(Builtin::Difference) || set.is(Builtin::Dom) || set.is(Builtin::Rng)) return operand(0);
  const ExprKind kind = set.expr->kind;
  const bool declared =
      kind == ExprKind::Value || kind == ExprKind::Local || kind == ExprKind::Read || kind == ExprKind::Call;
  return kind == ExprKind::SetComprehension ||
         (declared && !set.expr->type->structure->narrow && !set.expr->type->is(TypeKind::List));
}

const core::Pattern* Planner::patternFor(Phrase term, Target& target, Alternative& rest) {
  core::ExprFactory& make = problem_.program.make;
  const core::Expr& expr = *term.expr;
  const auto partsOf = [&](Phrase whole) {
    std::vector<const Pattern*> parts;
    for (size_t i = 0; i < whole.expr->operands.size(); ++i)
      parts.push_back(withStack([&] { return patternFor(whole[i], target, rest); }));
    return parts;
  };
  if (isReady(term)) return make.pattern(PatternKind::Equal, expr.span, {}, &expr);
  Variable* variable = problem_.variableOf(term);
  if (variable != nullptr && (hasValue(variable) || std::ranges::count(target.variables, variable) > 0))
    return make.pattern(PatternKind::Equal, expr.span, {}, problem_.use(*variable).expr);
  if (variable == nullptr && (expr.kind == ExprKind::Product || expr.kind == ExprKind::List))
    return make.pattern(expr.kind == ExprKind::List ? PatternKind::Enumeration : PatternKind::Product,
                        expr.span, partsOf(term));
  if (problem_.constructorOf(term) != nullptr)
    return make.pattern(PatternKind::Record, expr.span,
                        std::array{withStack([&] { return patternFor(term[1], target, rest); })},
                        expr.operands[0]);
  if (term.is(Builtin::Concatenate) && expr[0].kind == ExprKind::List) {
    std::vector<const Pattern*> parts = partsOf(term[0]);
    parts.push_back(withStack([&] { return patternFor(term[1], target, rest); }));
    return make.pattern(PatternKind::Concatenation, expr.span, parts);
  }
  if (variable == nullptr) {
    variable =
        &problem_.variable({}, expr.span, problem_.program.view(term.environment->at, expr.type)->maximal);
    rest.variables.push_back(variable);
    rest.goals.push_back(Problem::equation(term, problem_.use(*variable), Origin::Written));
  }
  target.variables.push_back(variable);
  return make.bind(variable->local);
}

std::optional<Planner::Match> Planner::matchIn(const Goal& goal) {
  std::array<Phrase, 2> sides = goal.sides;
  const bool isEquation = sides[0].expr != nullptr;
  if (!isEquation) {
    const auto is = [&](Builtin holds, Builtin fails) { return goal.term.is(goal.positive ? holds : fails); };
    if (!is(Builtin::InSet, Builtin::NotInSet) && !is(Builtin::InList, Builtin::NotInList) &&
        !is(Builtin::InMap, Builtin::NotInMap))
      return std::nullopt;
    sides = {goal.term[0], goal.term[1]};
    // These are bounds, which can be joined with others.
    if (sides[1].expr->kind == ExprKind::SetRange || sides[1].is(Builtin::Inds)) return std::nullopt;
  } else if (isReady(sides[0])) {
    std::swap(sides[0], sides[1]);
  }
  if (!isReady(sides[1]) || isReady(sides[0])) return std::nullopt;
  Match match{{nullptr, sides[0].environment}, sides[1], {}, isEquation};
  match.target.pattern = patternFor(sides[0], match.target, match.rest);
  const bool getsNowhere =
      match.target.variables.empty() ||
      (isEquation && match.target.pattern->local != nullptr && !match.rest.goals.empty());
  return getsNowhere ? std::nullopt : std::optional(std::move(match));
}

bool Planner::take(size_t goal, const Match& match) {
  const bool speculative = guard({goal}, problem_.isSafe(goals_[goal]));
  if (match.isEquation) {
    addStep(steps::Equate{match.target, match.source}, match.target.variables, speculative, {goal});
  } else {
    addStep(steps::Each{match.target, match.source}, match.target.variables, speculative, {goal});
  }
  include(match.rest, goal + 1);
  return true;
}

bool Planner::solveSafeEquation() {
  for (size_t i = 0; i < goals_.size(); ++i) {
    if (goals_[i].done || goals_[i].sides[0].expr == nullptr) continue;
    const std::optional<Match> match = matchIn(goals_[i]);
    const bool matters = goals_[i].isLink || unbounded() != nullptr;
    if (match && matters && problem_.isSafe(goals_[i])) return take(i, *match);
  }
  return false;
}

bool Planner::takeListing(size_t first, size_t end, Source source, const Variable* variable) {
  for (size_t i = first; i < end; ++i) {
    const std::optional<Match> match = mayLead(i, source) ? matchIn(goals_[i]) : std::nullopt;
    if (!match || (variable != nullptr && std::ranges::count(match->target.variables, variable) == 0))
      continue;
    // It is to take the place of a range that is written earlier, which may be what guards it.
    if (variable != nullptr && !problem_.isSafe(goals_[i])) continue;
    if (match->isEquation || source == Source::WholeTypes || !mayBeInfinite(match->source))
      return take(i, *match);
  }
  return false;
}

}  // namespace rslc::eval
