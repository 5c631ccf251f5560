#include "eval/plan/planner.h"

#include "eval/plan/planning.h"

namespace rslc::eval {
namespace {

using core::ExprKind;
using core::Type;
using core::TypeKind;

constexpr size_t mostVariables = 200;

bool hasBinder(const core::Expr& expr) {
  bool found = false;
  forEachSubexpression(expr, [&](const core::Expr& part) { found = found || isBinder(part.kind); });
  return found;
}

/// The number of values of a type whose values are the small integers from 0 on, or else 0.
size_t constantsIn(const Type* type, size_t sortSize) {
  if (core::isAbstract(type)) return sortSize;
  if (type->is(TypeKind::Bool) || type->is(TypeKind::Unit)) return type->is(TypeKind::Bool) ? 2 : 1;
  const core::Sort* variant = variantOf(type);
  const auto isConstant = [](const core::Constructor& constructor) { return constructor.fields.empty(); };
  return variant != nullptr && std::ranges::all_of(variant->constructors, isConstant)
             ? variant->constructors.size()
             : 0;
}

}  // namespace

std::optional<Plan> Planner::solve(Source last) {
  while (true) {
    takeInNewVariables();

    if (solveSafeEquation()) continue;
    if (unbounded() == nullptr) break;
    bool progress = false;
    for (const Source source : {Source::Conditions, Source::Restrictions, Source::WholeTypes})
      progress = progress || (source <= last && findRange(source));
    if (progress || takeInNewVariables()) continue;
    if (!isHopeless()) return std::nullopt;
    passOver(goals_.size());
    return Plan{{}, true};
  }
  for (size_t i = 0; i < goals_.size(); ++i) {
    if (!goals_[i].done && goals_[i].origin == Origin::Written && isReady(goals_[i])) test(i, false);
  }
  return std::move(plan_);
}

const Variable* Planner::unbounded() const {
  const auto found =
      std::ranges::find_if(wanted_, [&](const Variable* variable) { return !hasValue(variable); });
  return found != wanted_.end() ? *found : nullptr;
}

bool Planner::mayLead(size_t goal, Source source) const {
  return !goals_[goal].done && (source != Source::Conditions || goals_[goal].origin != Origin::Type);
}

bool Planner::takeInNewVariables() {
  const size_t before = goals_.size();
  for (size_t i = 0; i < alive_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
    Variable& variable = *alive_[i];
    if (!hasValue(&variable) && restricted_.insert(&variable).second) {
      Alternative restrictions;
      problem_.addRestrictions(variable, restrictions);
      include(restrictions, goals_.size());
    }
    if (!variable.parts.empty() && linked_.insert(&variable).second)
      include({{problem_.link(variable, 0, variable.parts)}, variable.parts}, goals_.size());
  }
  return goals_.size() > before;
}

void Planner::include(const Alternative& more, size_t at) {
  goals_.insert(goals_.begin() + static_cast<std::ptrdiff_t>(at), more.goals.begin(), more.goals.end());
  alive_.insert(alive_.end(), more.variables.begin(), more.variables.end());
}

bool Planner::isHopeless() const {
  return std::ranges::any_of(goals_, [](const Goal& goal) {
    return goal.term.expr != nullptr && goal.term.expr->kind == ExprKind::Literal &&
           isTrue(*goal.term.expr) != goal.positive;
  });
}

void Planner::passOver(size_t end) {
  for (const Goal& goal : List<Goal>(goals_).first(end))
    problem_.hidesFaults =
        problem_.hidesFaults || (!goal.done && goal.origin != Origin::Type && !problem_.isSafe(goal));
}

void Planner::test(size_t goal, bool speculative) {
  goals_[goal].done = true;
  plan_.steps.push_back({steps::Test{goals_[goal]}, speculative});
}

bool Planner::guard(const std::vector<size_t>& used, bool safe) {
  const size_t last = used.empty() ? 0 : *std::ranges::max_element(used);
  // The restriction of a product comes before any condition on its parts.
  bool skipped = std::ranges::any_of(wanted_, [&](const Variable* whole) {
    return !hasValue(whole) && whole->type->has(Type::HasSubtype) &&
           std::ranges::any_of(whole->parts, [&](const Variable* part) { return hasValue(part); });
  });
  for (size_t i = 0; i < last; ++i) {
    const Goal& goal = goals_[i];
    if (goal.done || std::ranges::count(used, i) > 0 ||
        (goal.origin == Origin::Type) != (goals_[last].origin == Origin::Type))
      continue;
    const bool risky = skipped && !problem_.isSafe(goal);
    // To test a quantifier here as well as where it is written would double its code at each level of a
    // nest.
    const bool costly =
        goal.origin != Origin::Written && goal.term.expr != nullptr && hasBinder(*goal.term.expr);
    if (isReady(goal) && !(risky && safe) && !costly) {
      test(i, risky);
    } else {
      skipped = true;
    }
  }
  passOver(last);
  return skipped && !safe;
}

bool Planner::findRange(Source source) {
  const Inequalities inequalities(problem_, goals_,
                                  [&](const Variable* variable) { return hasValue(variable); });
  if (takeInNewVariables()) return true;
  if (source == Source::WholeTypes &&
      takeForSomeVariable([&](Variable& variable) { return takeWholeType(variable, inequalities); }))
    return true;
  for (size_t goal = 0; goal < goals_.size(); ++goal) {
    if (!mayLead(goal, source)) continue;
    if (takeListing(goal, goal + 1, source, nullptr) || takeSubsets(goal, inequalities, source)) return true;
    for (const Variable* variable : inequalities.comparedBy(goal)) {
      if (std::ranges::count(alive_, variable) > 0 && takeBounds(*variable, inequalities, source))
        return true;
    }
  }
  const auto takeConstants = [&](const Variable& variable) {
    const auto count = static_cast<int64_t>(constantsIn(variable.type, problem_.sortSize));
    return count > 0 &&
           addStep(steps::Between{&variable, {{{}, 0, 1, false}, {{}, count - 1, 1, true}}}, {&variable});
  };
  // A record that holds itself could be taken apart for ever.
  const auto takeApart = [&](Variable& variable) {
    return variable.parts.empty() && alive_.size() < mostVariables && !problem_.partsOf(variable).empty();
  };
  if (takeForSomeVariable(takeConstants) ||
      (source == Source::Restrictions && takeForSomeVariable(takeApart)))
    return true;
  for (size_t goal = 0; goal < goals_.size(); ++goal) {
    if (mayLead(goal, source) && takeAlternatives(goal, source)) return true;
  }
  return false;
}

Planned planSearch(Problem& problem, const std::vector<Variable*>& variables, Goals goals) {
  Planner::Shared shared{problem};
  Planner planner(shared, variables, std::move(goals));
  std::optional<Plan> plan = planner.solve(Planner::Source::WholeTypes);
  return {std::move(plan), planner.unbounded()};
}

}  // namespace rslc::eval
