// The planner's work on one search: it takes, goal by goal, whatever gives a variable a range.
#pragma once

#include <algorithm>
#include <unordered_set>

#include "eval/plan/planner.h"

namespace rslc::eval {

class Planner {
public:
  /// What may give a range. Each is tried only where those before it give none.
  enum class Source : uint8_t {
    Conditions,
    Restrictions,  // of the variables' types
    WholeTypes,
  };

  /// What the searches within one search share.
  struct Shared {
    /// Of searches that may be tried. Disjunctions can multiply them without end.
    static constexpr int mostAttempts = 2000;

    Problem& problem;
    int attempts = mostAttempts;
    std::vector<const core::Type*> enumerating;
  };

  Planner(Shared& shared, std::vector<Variable*> wanted, Goals goals)
      : shared_(shared),
        problem_(shared.problem),
        wanted_(std::move(wanted)),
        alive_(wanted_),
        goals_(std::move(goals)) {}

  std::optional<Plan> solve(Source last);
  const Variable* unbounded() const;

private:
  using Builtin = core::Builtin;
  using Origin = Goal::Origin;
  using Pattern = core::Pattern;
  using Type = core::Type;

  // ---- planner.cpp: the state of the search, and the order in which ranges are tried
  bool hasValue(const Variable* variable) const { return bound_.contains(variable); }
  template <class Item>
  bool isReady(const Item& item) {
    return std::ranges::all_of(problem_.mentionedBy(item),
                               [&](const Variable* variable) { return hasValue(variable); });
  }
  bool mayLead(size_t goal, Source source) const;
  /// Adds the goals that come with variables that have turned up. Returns whether there were any.
  bool takeInNewVariables();
  void include(const Alternative& more, size_t at);
  /// Whether a goal is `false` itself, as in the branch of a predicate.
  bool isHopeless() const;
  /// Notes that values are left out without a test of the goals before this one.
  void passOver(size_t end);
  void test(size_t goal, bool speculative);
  /// Tests what it can of the goals before the last of `used`, which may guard the range that those give.
  /// Returns whether that range is still speculative.
  bool guard(const std::vector<size_t>& used, bool safe);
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
  template <class Take>
  bool takeForSomeVariable(Take takeFor) {
    return std::ranges::any_of(std::vector(alive_),
                               [&](Variable* variable) { return !hasValue(variable) && takeFor(*variable); });
  }
  bool findRange(Source source);

  // ---- equations.cpp
  static bool mayBeInfinite(Phrase set);
  /// The pattern that takes apart a value that equals the term. What cannot be taken apart gets a variable of
  /// its own, and an equation in `rest`.
  const Pattern* patternFor(Phrase term, Target& target, Alternative& rest);
  struct Match {
    Target target;
    Phrase source;
    Alternative rest;
    bool isEquation;
  };
  /// How the goal gives values, if it is an equation or a membership with one side that can be evaluated.
  std::optional<Match> matchIn(const Goal& goal);
  bool take(size_t goal, const Match& match);
  bool solveSafeEquation();
  /// Takes the first goal from `first` on that lists values, for this variable if one is given.
  bool takeListing(size_t first, size_t end, Source source, const Variable* variable);

  // ---- intervals.cpp
  bool isSafe(const Bound& bound);
  bool isWritten(const Bound& bound) const;
  /// Whether the bound comes from an equation that is written after another condition on the variable.
  bool followsCondition(const Bound& bound, const Variable& variable);
  bool takeBounds(const Variable& variable, const Inequalities& inequalities, Source source);
  /// The sides of a goal that says that one set lies within another that can be evaluated.
  std::optional<std::array<Phrase, 2>> inclusionIn(const Goal& goal);
  static std::optional<Bound> largestSize(const Variable& collection, const Inequalities& inequalities);
  bool takeSubsets(size_t goal, const Inequalities& inequalities, Source source);

  // ---- inner_searches.cpp
  /// A search that starts where this one is, and needs no goal tested that this one will test.
  Planner inner(std::vector<Variable*> wanted) const;
  static bool addBranch(Planner planner, Source last, steps::Gather& gather);
  Variable& setOf(const Type* member);
  bool takeEach(const Variable& set, const std::vector<Variable*>& variables);
  /// The values that each alternative of a compound goal gives are gathered into a set, which orders them and
  /// drops repetitions.
  bool takeAlternatives(size_t goal, Source source);
  /// The set of all values of the type, if it is finite.
  std::optional<Phrase> allOf(const Type* type, const Variable& owner);
  /// A set that holds `elems`, `dom` or `rng` of the collection: one that a goal names, or all of the type.
  std::optional<Phrase> supersetOf(Builtin part, const Variable& collection);
  bool takeConstructors(Variable& variable, const core::Sort& variant);
  bool takeCollections(Variable& variable, const Inequalities& inequalities);
  bool takeWholeType(Variable& variable, const Inequalities& inequalities);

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

}  // namespace rslc::eval
