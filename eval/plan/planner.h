// Turns the variables and conditions of a quantifier, comprehension or implicit `let` into nested loops. A
// range may hold values that fail the conditions, since those are tested, but it misses none, and repeats
// none.
#pragma once

#include <variant>

#include "eval/plan/bounds.h"

namespace rslc::eval {

struct Stage;

struct Plan {
  std::vector<Stage> steps;
  /// No values can meet the conditions.
  bool isEmpty = false;
};

/// A pattern over the variables' own locals.
struct Target {
  const core::Pattern* pattern;
  /// Of the values that it compares with.
  const Environment* environment;
  std::vector<const Variable*> variables;
};

namespace steps {

struct Test {
  Goal goal;
};

/// Matches the target against one value.
struct Equate {
  Target target;
  Phrase source;
};

/// The same for each member of a set, key of a map or element of a list, in ascending order.
struct Each {
  Target target;
  Phrase source;
};

/// The first two bounds are a lower and an upper one.
struct Between {
  const Variable* variable;
  std::vector<Bound> bounds;
};

struct Subsets {
  const Variable* variable;
  Phrase whole;
  /// Of their sizes.
  std::optional<Bound> largest;
};

/// Makes `set` that of the values, or their products, that any of the branches gives the variables.
struct Gather {
  const Variable* set;
  std::vector<Variable*> variables;
  std::vector<Plan> branches;
};

/// Makes `set` that of the lists over the elements, up to a length.
struct Lists {
  const Variable* set;
  Phrase elements;
  Bound longest;
};

struct Maps {
  const Variable* set;
  Phrase keys;
  Phrase results;
  bool total;
};

}  // namespace steps

struct Stage {
  std::variant<steps::Test, steps::Equate, steps::Each, steps::Between, steps::Subsets, steps::Gather,
               steps::Lists, steps::Maps>
      action;
  /// What it evaluates would be reached only after conditions that have not been tested yet.
  bool speculative;
  /// The conjuncts that it stands for.
  Goals ensured;
};

struct Planned {
  std::optional<Plan> plan;
  /// If there is no plan: a variable for which no range was found.
  const Variable* unbounded;
};

Planned planSearch(Problem& problem, const std::vector<Variable*>& variables, Goals goals);

}  // namespace rslc::eval
