// Planner: ranges that take a search of their own, through alternatives or all of a type.
#include "base/stack.h"
#include "eval/plan/planning.h"

namespace rslc::eval {
namespace {

using core::TypeKind;

}  // namespace

Planner Planner::inner(std::vector<Variable*> wanted) const {
  Planner planner = *this;
  planner.wanted_ = std::move(wanted);
  planner.plan_ = {};

  for (Goal& goal : planner.goals_) {
    if (goal.origin == Origin::Written && !goal.isLink) goal.origin = Origin::Implied;
  }
  return planner;
}

bool Planner::addBranch(Planner planner, Source last, steps::Gather& gather) {
  std::optional<Plan> plan =
      --planner.shared_.attempts >= 0 ? withStack([&] { return planner.solve(last); }) : std::nullopt;
  if (plan) gather.branches.push_back(std::move(*plan));
  return plan.has_value();
}

Variable& Planner::setOf(const Type* member) {
  return problem_.variable({}, {}, problem_.program.types.of(TypeKind::Set, member));
}

bool Planner::takeEach(const Variable& set, const std::vector<Variable*>& variables) {
  std::vector<const Pattern*> parts;
  parts.reserve(variables.size());
  for (const Variable* variable : variables) parts.push_back(problem_.program.make.bind(variable->local));
  const Phrase source = problem_.use(set);
  Target target{problem_.program.make.tuplePattern({}, parts),
                source.environment,
                {variables.begin(), variables.end()}};
  return addStep(steps::Each{target, source}, target.variables);
}

bool Planner::takeAlternatives(size_t goal, Source source) {
  std::vector<Variable*> variables;
  for (Variable* variable : problem_.mentionedBy(goals_[goal])) {
    if (!hasValue(variable) && std::ranges::count(variables, variable) == 0) variables.push_back(variable);
  }
  const std::vector<Alternative> alternatives =
      variables.empty() ? std::vector<Alternative>() : problem_.open(inner({}).goals_[goal]);
  steps::Gather gather{&setOf(problem_.program.types.any), variables};
  for (const Alternative& alternative : alternatives) {
    Planner planner = inner(variables);
    planner.goals_[goal].done = true;
    planner.include(alternative, goal);
    if (!addBranch(std::move(planner), source, gather)) return false;
  }
  const Variable& set = *gather.set;
  return !alternatives.empty() && addStep(std::move(gather), {&set}) && takeEach(set, variables);
}

std::optional<Phrase> Planner::allOf(const Type* type, const Variable& owner) {
  Variable& each = problem_.variable(owner.local->name, owner.local->span, type);
  steps::Gather gather{&setOf(type), {&each}};
  if (!addBranch(Planner(shared_, {&each}, {}), Source::WholeTypes, gather)) return std::nullopt;
  const Variable& set = *gather.set;
  addStep(std::move(gather), {&set});
  return problem_.use(set);
}

std::optional<Phrase> Planner::supersetOf(Builtin part, const Variable& collection) {
  for (size_t goal = 0; goal < goals_.size(); ++goal) {
    const auto sides = inclusionIn(goals_[goal]);
    if (!sides || !(*sides)[0].is(part) || problem_.variableOf((*sides)[0][0]) != &collection) continue;
    passOver(goal);
    return (*sides)[1];
  }
  return allOf(collection.type->part(part == Builtin::Rng ? 1 : 0), collection);
}

bool Planner::takeConstructors(Variable& variable, const core::Sort& variant) {
  steps::Gather gather{&setOf(variable.type), {&variable}};
  for (size_t constructor = 0; constructor < variant.constructors.size(); ++constructor) {
    const std::vector<Variable*> fields = problem_.fieldsOf(variable, constructor);
    Planner planner(shared_, {&variable}, {});
    planner.restricted_.insert(&variable);
    planner.include({{problem_.link(variable, constructor, fields)}, fields}, 0);
    if (!addBranch(std::move(planner), Source::WholeTypes, gather)) return false;
  }
  const Variable& set = *gather.set;
  return addStep(std::move(gather), {&set}) && takeEach(set, {&variable});
}

bool Planner::takeCollections(Variable& variable, const Inequalities& inequalities) {
  const Type* type = variable.type;
  if (type->is(TypeKind::Set)) {
    const std::optional<Phrase> members = allOf(type->part(0), variable);
    return members && addStep(steps::Subsets{&variable, *members}, {&variable});
  }
  const Variable& set = setOf(type->maximal);
  if (type->is(TypeKind::List)) {
    const std::optional<Bound> longest = largestSize(variable, inequalities);
    if (longest) passOver(longest->goals.back());
    const std::optional<Phrase> elements = longest ? supersetOf(Builtin::Elems, variable) : std::nullopt;
    return longest && elements && addStep(steps::Lists{&set, *elements, *longest}, {&set}, true) &&
           takeEach(set, {&variable});
  }
  const std::optional<Phrase> keys = supersetOf(Builtin::Dom, variable);
  const std::optional<Phrase> results = keys ? supersetOf(Builtin::Rng, variable) : std::nullopt;
  return results && addStep(steps::Maps{&set, *keys, *results, type->is(TypeKind::Array)}, {&set}, true) &&
         takeEach(set, {&variable});
}

bool Planner::takeWholeType(Variable& variable, const Inequalities& inequalities) {
  const Type* type = variable.type->structure;
  const bool isCollection = type->isCollection();
  const core::Sort* variant = variantOf(type);
  if ((!isCollection && (variant == nullptr || !variable.parts.empty())) ||
      std::ranges::count(shared_.enumerating, type) > 0)
    return false;
  const size_t before = plan_.steps.size();
  shared_.enumerating.push_back(type);
  const bool found =
      isCollection ? takeCollections(variable, inequalities) : takeConstructors(variable, *variant);
  shared_.enumerating.pop_back();
  if (!found) plan_.steps.erase(plan_.steps.begin() + static_cast<std::ptrdiff_t>(before), plan_.steps.end());
  return found;
}

}  // namespace rslc::eval
