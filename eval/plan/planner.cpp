#include "eval/plan/planner.h"

#include <algorithm>
#include <unordered_set>

#include "base/stack.h"
#include "base/temporarily.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::ExprKind;
using core::Pattern;
using core::PatternKind;
using core::Type;
using core::TypeKind;
using Origin = Goal::Origin;

/// The searches within one search that may be tried. Disjunctions can multiply them without end.
constexpr int mostAttempts = 2000;
constexpr size_t mostVariables = 200;

/// What may give a range. Each is tried only where those before it give none.
enum class Source : uint8_t {
  Conditions,
  Restrictions,  // of the variables' types
  WholeTypes,
};

/// What the searches within one search share.
struct Shared {
  Problem& problem;
  int attempts = mostAttempts;
  std::vector<const Type*> enumerating;
};

bool mayBeInfinite(Phrase set) {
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

class Planner {
public:
  Planner(Shared& shared, std::vector<Variable*> wanted, Goals goals)
      : shared_(shared),
        problem_(shared.problem),
        wanted_(std::move(wanted)),
        alive_(wanted_),
        goals_(std::move(goals)) {}

  std::optional<Plan> solve(Source last) {
    while (true) {
      takeInNewVariables();

      if (solveSafeEquation()) continue;
      if (unbounded() == nullptr) break;
      bool progress = false;
      for (const Source source : {Source::Conditions, Source::Restrictions, Source::WholeTypes})
        progress = progress || (source <= last && findRange(source));
      if (!progress && !takeInNewVariables())
        return isHopeless() ? std::optional(Plan{{}, true}) : std::nullopt;
    }
    for (size_t i = 0; i < goals_.size(); ++i) {
      if (!goals_[i].done && goals_[i].origin == Origin::Written && isReady(goals_[i])) test(i, false);
    }
    return std::move(plan_);
  }

  const Variable* unbounded() const {
    const auto found =
        std::ranges::find_if(wanted_, [&](const Variable* variable) { return !hasValue(variable); });
    return found != wanted_.end() ? *found : nullptr;
  }

private:
  // ---- The state of the search

  bool hasValue(const Variable* variable) const { return bound_.contains(variable); }
  template <class Item>
  bool isReady(const Item& item) {
    return std::ranges::all_of(problem_.mentionedBy(item),
                               [&](const Variable* variable) { return hasValue(variable); });
  }
  bool mayLead(size_t goal, Source source) const {
    return !goals_[goal].done && (source != Source::Conditions || goals_[goal].origin != Origin::Type);
  }

  /// Adds the goals that come with variables that have turned up. Returns whether there were any.
  bool takeInNewVariables() {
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

  void include(const Alternative& more, size_t at) {
    goals_.insert(goals_.begin() + static_cast<std::ptrdiff_t>(at), more.goals.begin(), more.goals.end());
    alive_.insert(alive_.end(), more.variables.begin(), more.variables.end());
  }

  /// Whether a goal is `false` itself, as in the branch of a predicate.
  bool isHopeless() const {
    return std::ranges::any_of(goals_, [](const Goal& goal) {
      return goal.term.expr != nullptr && goal.term.expr->kind == ExprKind::Literal &&
             isTrue(*goal.term.expr) != goal.positive;
    });
  }

  void test(size_t goal, bool speculative) {
    goals_[goal].done = true;
    plan_.steps.push_back({steps::Test{goals_[goal]}, speculative});
  }

  /// Tests what it can of the goals before the last of `used`, which may guard the range that those give.
  /// Returns whether that range is still speculative.
  bool guard(const std::vector<size_t>& used, bool safe) {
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
    return skipped && !safe;
  }

  template <class Action>
  bool addStep(Action action, const std::vector<const Variable*>& bound, bool speculative = false,
               const std::vector<size_t>& ensured = {}) {
    plan_.steps.push_back({std::move(action), speculative});
    for (const size_t goal : ensured) {
      goals_[goal].done = true;
      plan_.steps.back().ensured.push_back(goals_[goal]);
    }
    bound_.insert(bound.begin(), bound.end());
    return true;
  }

  // ---- Equations and membership

  /// The pattern that takes apart a value that equals the term. What cannot be taken apart gets a variable of
  /// its own, and an equation in `rest`.
  const Pattern* patternFor(Phrase term, Target& target, Alternative& rest) {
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

  struct Match {
    Target target;
    Phrase source;
    Alternative rest;
    bool isEquation;
  };

  /// How the goal gives values, if it is an equation or a membership with one side that can be evaluated.
  std::optional<Match> matchIn(const Goal& goal) {
    std::array<Phrase, 2> sides = goal.sides;
    const bool isEquation = sides[0].expr != nullptr;
    if (!isEquation) {
      const auto is = [&](Builtin holds, Builtin fails) {
        return goal.term.is(goal.positive ? holds : fails);
      };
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

  bool take(size_t goal, const Match& match) {
    const bool speculative = guard({goal}, problem_.isSafe(goals_[goal]));
    if (match.isEquation) {
      addStep(steps::Equate{match.target, match.source}, match.target.variables, speculative, {goal});
    } else {
      addStep(steps::Each{match.target, match.source}, match.target.variables, speculative, {goal});
    }
    include(match.rest, goal + 1);
    return true;
  }

  bool solveSafeEquation() {
    for (size_t i = 0; i < goals_.size(); ++i) {
      if (goals_[i].done || goals_[i].sides[0].expr == nullptr) continue;
      const std::optional<Match> match = matchIn(goals_[i]);
      const bool matters = goals_[i].isLink || unbounded() != nullptr;
      if (match && matters && problem_.isSafe(goals_[i])) return take(i, *match);
    }
    return false;
  }

  /// Takes the first goal from `first` on that lists values, for this variable if one is given.
  bool takeListing(size_t first, size_t end, Source source, const Variable* variable) {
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

  // ---- Bounds and subsets

  bool isSafe(const Bound& bound) {
    return std::ranges::all_of(bound.addends,
                               [&](const auto& addend) { return problem_.isSafe(addend.first); });
  }
  bool isWritten(const Bound& bound) const {
    return std::ranges::any_of(bound.goals, [&](size_t goal) { return goals_[goal].origin != Origin::Type; });
  }

  /// Whether the bound comes from an equation that is written after another condition on the variable.
  bool followsCondition(const Bound& bound, const Variable& variable) {
    const size_t source = bound.goals.front();
    return goals_[source].sides[0].expr != nullptr &&
           std::any_of(goals_.begin(), goals_.begin() + static_cast<std::ptrdiff_t>(source),
                       [&](const Goal& goal) {
                         return !goal.done && goal.origin != Origin::Type &&
                                std::ranges::count(problem_.mentionedBy(goal), &variable) > 0;
                       });
  }

  bool takeBounds(const Variable& variable, const Inequalities& inequalities, Source source) {
    std::vector<Bound> bounds = inequalities.on(variable);
    for (const bool upper : {false, true}) {
      const auto front = bounds.begin() + (upper ? 1 : 0);
      auto found =
          std::find_if(front, bounds.end(), [&](const Bound& bound) { return bound.isUpper == upper; });
      if (found == bounds.end() || (upper && source == Source::Conditions && !isWritten(*found)))
        return false;
      // A bound that may fault must not be worked out before the conditions that guard it.
      if (!isSafe(*found) && followsCondition(*found, variable)) {
        const auto safe = std::find_if(
            found, bounds.end(), [&](const Bound& bound) { return bound.isUpper == upper && isSafe(bound); });
        if (safe != bounds.end()) found = safe;
      }

      std::rotate(front, found, found + 1);
    }
    if (takeListing(0, goals_.size(), source == Source::WholeTypes ? Source::Restrictions : source,
                    &variable))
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

  /// The sides of a goal that says that one set lies within another that can be evaluated.
  std::optional<std::array<Phrase, 2>> inclusionIn(const Goal& goal) {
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

  static std::optional<Bound> largestSize(const Variable& collection, const Inequalities& inequalities) {
    const std::vector<Bound> bounds =
        collection.size != nullptr ? inequalities.on(*collection.size) : std::vector<Bound>();
    const auto largest = std::ranges::find_if(bounds, &Bound::isUpper);
    return largest != bounds.end() ? std::optional(*largest) : std::nullopt;
  }

  bool takeSubsets(size_t goal, const Inequalities& inequalities, Source source) {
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
    return addStep(steps::Subsets{variable, (*sides)[1], largest}, {variable}, speculative,
                   proper ? std::vector<size_t>() : std::vector{goal});
  }

  // ---- Searches within the search

  /// A search that starts where this one is, and needs no goal tested that this one will test.
  Planner inner(std::vector<Variable*> wanted) const {
    Planner planner = *this;
    planner.wanted_ = std::move(wanted);
    planner.plan_ = {};

    for (Goal& goal : planner.goals_) {
      if (goal.origin == Origin::Written && !goal.isLink) goal.origin = Origin::Implied;
    }
    return planner;
  }

  static bool addBranch(Planner planner, Source last, steps::Gather& gather) {
    std::optional<Plan> plan =
        --planner.shared_.attempts >= 0 ? withStack([&] { return planner.solve(last); }) : std::nullopt;
    if (plan) gather.branches.push_back(std::move(*plan));
    return plan.has_value();
  }

  Variable& setOf(const Type* member) {
    return problem_.variable({}, {}, problem_.program.types.of(TypeKind::Set, member));
  }

  bool takeEach(const Variable& set, const std::vector<Variable*>& variables) {
    std::vector<const Pattern*> parts;
    parts.reserve(variables.size());
    for (const Variable* variable : variables) parts.push_back(problem_.program.make.bind(variable->local));
    const Phrase source = problem_.use(set);
    Target target{problem_.program.make.tuplePattern({}, parts),
                  source.environment,
                  {variables.begin(), variables.end()}};
    return addStep(steps::Each{target, source}, target.variables);
  }

  /// The values that each alternative of a compound goal gives are gathered into a set, which orders them and
  /// drops repetitions.
  bool takeAlternatives(size_t goal, Source source) {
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

  // ---- Whole types

  /// The set of all values of the type, if it is finite.
  std::optional<Phrase> allOf(const Type* type, const Variable& owner) {
    Variable& each = problem_.variable(owner.local->name, owner.local->span, type);
    steps::Gather gather{&setOf(type), {&each}};
    if (!addBranch(Planner(shared_, {&each}, {}), Source::WholeTypes, gather)) return std::nullopt;
    const Variable& set = *gather.set;
    addStep(std::move(gather), {&set});
    return problem_.use(set);
  }

  /// A set that holds `elems`, `dom` or `rng` of the collection: one that a goal names, or all of the type.
  std::optional<Phrase> supersetOf(Builtin part, const Variable& collection) {
    for (const Goal& goal : goals_) {
      const auto sides = inclusionIn(goal);
      if (sides && (*sides)[0].is(part) && problem_.variableOf((*sides)[0][0]) == &collection)
        return (*sides)[1];
    }
    return allOf(collection.type->part(part == Builtin::Rng ? 1 : 0), collection);
  }

  bool takeConstructors(Variable& variable, const core::Sort& variant) {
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

  bool takeCollections(Variable& variable, const Inequalities& inequalities) {
    const Type* type = variable.type;
    if (type->is(TypeKind::Set)) {
      const std::optional<Phrase> members = allOf(type->part(0), variable);
      return members && addStep(steps::Subsets{&variable, *members}, {&variable});
    }
    const Variable& set = setOf(type->maximal);
    if (type->is(TypeKind::List)) {
      const std::optional<Bound> longest = largestSize(variable, inequalities);
      const std::optional<Phrase> elements = longest ? supersetOf(Builtin::Elems, variable) : std::nullopt;
      return longest && elements && addStep(steps::Lists{&set, *elements, *longest}, {&set}, true) &&
             takeEach(set, {&variable});
    }
    const std::optional<Phrase> keys = supersetOf(Builtin::Dom, variable);
    const std::optional<Phrase> results = keys ? supersetOf(Builtin::Rng, variable) : std::nullopt;
    return results && addStep(steps::Maps{&set, *keys, *results, type->is(TypeKind::Array)}, {&set}, true) &&
           takeEach(set, {&variable});
  }

  bool takeWholeType(Variable& variable, const Inequalities& inequalities) {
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
    if (!found)
      plan_.steps.erase(plan_.steps.begin() + static_cast<std::ptrdiff_t>(before), plan_.steps.end());
    return found;
  }

  // ---- The order in which ranges are tried

  template <class Take>
  bool takeForSomeVariable(Take takeFor) {
    return std::ranges::any_of(std::vector(alive_),
                               [&](Variable* variable) { return !hasValue(variable) && takeFor(*variable); });
  }

  bool findRange(Source source) {
    const Inequalities inequalities(problem_, goals_,
                                    [&](const Variable* variable) { return hasValue(variable); });
    if (takeInNewVariables()) return true;
    if (source == Source::WholeTypes &&
        takeForSomeVariable([&](Variable& variable) { return takeWholeType(variable, inequalities); }))
      return true;
    for (size_t goal = 0; goal < goals_.size(); ++goal) {
      if (!mayLead(goal, source)) continue;
      if (takeListing(goal, goal + 1, source, nullptr) || takeSubsets(goal, inequalities, source))
        return true;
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

  Shared& shared_;
  Problem& problem_;
  std::vector<Variable*> wanted_;
  /// Those, and the others that the goals speak of.
  std::vector<Variable*> alive_;
  Goals goals_;
  std::unordered_set<const Variable*> bound_;
  /// The variables whose restrictions, and whose links to their parts, are among the goals.
  std::unordered_set<const Variable*> restricted_;
  std::unordered_set<const Variable*> linked_;
  Plan plan_;
};

}  // namespace

Planned planSearch(Problem& problem, const std::vector<Variable*>& variables, Goals goals) {
  Shared shared{problem};
  Planner planner(shared, variables, std::move(goals));
  std::optional<Plan> plan = planner.solve(Source::WholeTypes);
  return {std::move(plan), planner.unbounded()};
}

}  // namespace rslc::eval
