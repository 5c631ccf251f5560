// What a run with unknowns asks of the prover. Every answer is about all the models that are in force at one
// place.
#pragma once

#include "eval/symbolic/simplifier.h"
#include "smt/attempts.h"
#include "smt/consistency.h"

namespace rslc::smt {

/// A model that the machine has confirmed, and what a term is in it.
struct Example {
  /// Names, or calls of underspecified functions, and their values.
  std::vector<std::pair<std::string, std::string>> values;
  /// Null if it cannot be written.
  Term result;
  std::string shownResult;

  /// `x = 1, y = 2`.
  std::string shown() const;
};

class Inquiry {
public:
  Inquiry(Knowledge& knowledge, Solver& solver, const ProofOptions& options, eval::Simplifier& simplifier)
      : knowledge_(knowledge),
        terms_(knowledge.terms),
        worker_(knowledge, solver, baton_, options),
        simplifier_(simplifier) {}

  void lookFrom(const core::Place* viewpoint);
  const core::Place* viewpoint() const { return unit_.viewpoint; }

  /// Closed formulas, which narrow the models from now on.
  std::vector<Term> choices;
  /// Locals that stand for values which are known, but which no term can write.
  std::unordered_set<const core::Local*> placeholders;
  /// What was wrong with the solver, if anything was.
  std::string failure;

  /// Whether its goal or its assumptions speak of a placeholder, or of something else that the path has
  /// forgotten.
  bool isVague(const Sequent& sequent);
  bool holds(const Sequent& sequent, Attempts::Zeal zeal);
  /// The goal may be of any type. If this is `atLength`, the solver helps.
  std::optional<Example> exampleOf(const Sequent& sequent, bool atLength);
  /// Values that the goal may have, none of them confirmed.
  std::vector<Term> guessesFor(const Sequent& sequent);

  struct Determination {
    /// Null unless every model gives it.
    Term value;
    /// Otherwise, if any were found, two that give different values.
    std::vector<Example> examples;
  };
  Determination determine(const Sequent& sequent, Attempts::Zeal zeal);

  /// Whether all the obligations of the definition, and of those that it calls, are proved.
  bool isSafe(core::Ref definition);
  /// A minimal set of contradictory assumptions among those that bear on the declarations, or none.
  const std::vector<core::Ref>& contradictionOn(List<core::Ref> declarations);

private:
  Sequent narrowed(Sequent sequent) const;
  /// The path, with a goal that evaluates the term and is false.
  Sequent observing(const Sequent& sequent);
  Sequent differing(const Sequent& sequent, Term value);

  Knowledge& knowledge_;
  eval::Terms& terms_;
  Baton baton_;
  Worker worker_;
  eval::Simplifier& simplifier_;
  /// It comes after all others, so it may use all that is decided.
  Unit unit_{};
  std::unordered_map<std::pair<core::Ref, const core::Place*>, Consistency, PairHash> consistencies_;
};

}  // namespace rslc::smt
