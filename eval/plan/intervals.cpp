// Planner: ranges from bounds on numbers, and from inclusions of sets.
#include "eval/plan/planning.h"

namespace rslc::eval {
namespace {

using core::ExprKind;

}  // namespace

bool Planner::isSafe(const Bound& bound) {
  return std::ranges::all_of(bound.addends,
                             [&](const auto& addend) { return problem_.isSafe(addend.first); });
}

bool Planner::isWritten(const Bound& bound) const {
  return std::ranges::any_of(bound.goals, [&](size_t goal) { return goals_[goal].origin != Origin::Type; });
}

bool Planner::followsCondition(const Bound& bound, const Variable& variable) {
  const size_t source = bound.goals.front();
  return goals_[source].sides[0].expr != nullptr &&
         std::any_of(goals_.begin(), goals_.begin() + static_cast<std::ptrdiff_t>(source),
                     [&](const Goal& goal) {
                       return !goal.done && goal.origin != Origin::Type &&
                              std::ranges::count(problem_.mentionedBy(goal), &variable) > 0;
                     });
}

bool Planner::takeBounds(const Variable& variable, const Inequalities& inequalities, Source source) {
  std::vector<Bound> bounds = inequalities.on(variable);
  for (const bool upper : {false, true}) {
    const auto front = bounds.begin() + (upper ? 1 : 0);
    auto found =
        std::find_if(front, bounds.end(), [&](const Bound& bound) { return bound.isUpper == upper; });
    if (found == bounds.end() || (upper && source == Source::Conditions && !isWritten(*found))) return false;
    // A bound that may fault must not be worked out before the conditions that guard it.
    if (!isSafe(*found) && followsCondition(*found, variable)) {
      const auto safe = std::find_if(
          found, bounds.end(), [&](const Bound& bound) { return bound.isUpper == upper && isSafe(bound); });
      if (safe != bounds.end()) found = safe;
    }

    std::rotate(front, found, found + 1);
  }
  if (takeListing(0, goals_.size(), source == Source::WholeTypes ? Source::Restrictions : source, &variable))
    return true;
  std::vector<size_t> used;
  for (size_t i = 0; i < 2; ++i) {
    if (isWritten(bounds[i]))
      std::ranges::copy_if(bounds[i].goals, std::back_inserter(used),
                           [&](size_t goal) { return goals_[goal].origin != Origin::Type; });
  }
  const bool speculative = guard(used, isSafe(bounds[0]) && isSafe(bounds[1]));
  // A further bound must neither hide a fault of the goals before it, nor have one that they would prevent.
  for (auto bound = bounds.begin() + 2; bound != bounds.end();) {
    const bool isPlain = std::ranges::all_of(
        bound->addends, [](const auto& addend) { return addend.first.expr->kind == ExprKind::Local; });
    bool guarded = false;
    for (size_t i = 0; isWritten(*bound) && i < bound->goals.back(); ++i)
      guarded = guarded || (!goals_[i].done && std::ranges::count(used, i) == 0 &&
                            !(isPlain && problem_.isSafe(goals_[i])));
    if (!guarded) used.insert(used.end(), bound->goals.begin(), bound->goals.end());
    bound = guarded ? bounds.erase(bound) : bound + 1;
  }
  std::vector<size_t> ensured;
  for (size_t goal = 0; goal < goals_.size(); ++goal) {
    const auto exact = std::ranges::count_if(
        bounds, [&](const Bound& bound) { return bound.exact && bound.goals == std::vector{goal}; });
    if (exact > 0 && static_cast<size_t>(exact) == inequalities.countIn(goal)) ensured.push_back(goal);
  }
  return addStep(steps::Between{&variable, std::move(bounds)}, {&variable}, speculative, ensured);
}

std::optional<std::array<Phrase, 2>> Planner::inclusionIn(const Goal& goal) {
  const Phrase term = goal.term;
  std::array<Phrase, 2> sides = goal.sides;
  if (sides[0].expr != nullptr) {
    if (isReady(sides[0])) std::swap(sides[0], sides[1]);
  } else if (goal.positive && (term.is(Builtin::Subset) || term.is(Builtin::ProperSubset))) {
    sides = {term[0], term[1]};
  } else if (goal.positive && (term.is(Builtin::Superset) || term.is(Builtin::ProperSuperset))) {
    sides = {term[1], term[0]};
  }
  return sides[0].expr != nullptr && isReady(sides[1]) ? std::optional(sides) : std::nullopt;
}

std::optional<Bound> Planner::largestSize(const Variable& collection, const Inequalities& inequalities) {
  const std::vector<Bound> bounds =
      collection.size != nullptr ? inequalities.on(*collection.size) : std::vector<Bound>();
  const auto largest = std::ranges::find_if(bounds, &Bound::isUpper);
  return largest != bounds.end() ? std::optional(*largest) : std::nullopt;
}

bool Planner::takeSubsets(size_t goal, const Inequalities& inequalities, Source source) {
  const auto sides = goals_[goal].sides[0].expr == nullptr ? inclusionIn(goals_[goal]) : std::nullopt;
  const Variable* variable = sides ? problem_.variableOf((*sides)[0]) : nullptr;
  if (variable == nullptr || hasValue(variable) ||
      (source != Source::WholeTypes && mayBeInfinite((*sides)[1])))
    return false;
  if (takeListing(0, goals_.size(), source, variable)) return true;
  const bool proper =
      goals_[goal].term.is(Builtin::ProperSubset) || goals_[goal].term.is(Builtin::ProperSuperset);
  const bool speculative = guard({goal}, problem_.isSafe((*sides)[1]));
  std::optional<Bound> largest = largestSize(*variable, inequalities);
  if (largest && !isSafe(*largest)) largest.reset();
  if (largest) passOver(largest->goals.back());
  return addStep(steps::Subsets{variable, (*sides)[1], largest}, {variable}, speculative,
                 proper ? std::vector<size_t>() : std::vector{goal});
}

}  // namespace rslc::eval
