// A goal, with the path of quantifiers, definitions and assumptions under which it has to hold.
#pragma once

#include "core/free_locals.h"
#include "eval/symbolic/terms.h"

namespace rslc::eval {

struct Step {
  enum class Kind : uint8_t {
    Given,    // pattern, type: a parameter, the first value of a variable, or what a quantifier binds
    Unknown,  // pattern, type: a value that the path does not determine
    Let,      // pattern, term
    Match,    // pattern, term, where the path goes on only if they match
    Assume,   // term
    /// A term that is no part of the formula, but may help to prove it if its `source` can be trusted.
    Fact,
  };

  /// The sources of a fact that are not the number of an earlier condition.
  static constexpr size_t certain = SIZE_MAX;
  static constexpr size_t resultOfRecursion = SIZE_MAX - 1;
  static constexpr size_t formOfRecursion = SIZE_MAX - 2;
  static constexpr size_t postOfRecursion = SIZE_MAX - 3;
  static constexpr size_t hypothesis = SIZE_MAX - 4;  // of an induction

  Kind kind;
  const core::Pattern* pattern;
  const core::Type* type;
  Term term;
  size_t source;
  /// The variable whose first value is given, or the constant whose contract the fact is.
  core::Ref variable;

  bool isVariable() const { return kind == Kind::Given || kind == Kind::Unknown; }
};

using Path = std::vector<Step>;

struct Sequent {
  Path path;
  Term goal;
  /// The path has forgotten something, such as what a loop does, so that the formula can be false of right
  /// code.
  bool abstract;
  /// The path assumes the contracts of these definitions.
  std::vector<core::Ref> contracts;
  /// All that have been called on the way, whether the terms still name them or not.
  std::vector<core::Ref> callees;
};

/// `body` under the steps, for all values or for some. Facts count as assumptions.
Term enclose(Terms& terms, List<Step> steps, Term body, core::ExprKind quantifier = core::ExprKind::All);

/// The same sequent with only the facts that `keep` holds of, and without the names that nothing then uses.
/// Parameters stay.
Sequent pruned(const Sequent& sequent, core::FreeLocals& freeLocals,
               const std::function<bool(size_t source)>& keep = {});

}  // namespace rslc::eval
