// The tools of runs with unknowns, and what they have found out of the underspecified definitions.
#pragma once

#include "smt/running/options.h"
#include "smt/running/solutions.h"

namespace rslc::smt {

/// What all the runs in one module share.
class Resources {
public:
  Resources(core::Program& program, Symbols& symbols, std::unique_ptr<Solver> solver, eval::Model& model,
            const SessionOptions& given);

  const SessionOptions& options;
  Knowledge knowledge;
  Calculator calculator;
  eval::Simplifier simplifier;

private:
  std::unique_ptr<Solver> solver_;

public:
  Inquiry inquiry;

  /// What `--assume` says. It has no goal.
  Sequent assumed{};
  /// Then nothing is chosen, since a choice might go against what is about to be assumed.
  bool isAssuming = false;
  /// The definitions for which one solution of several has been taken, and what was said of it.
  std::vector<std::pair<core::Ref, std::string>> chosen;

  void startModule();
  /// Narrows the models, from now on.
  void assume(Sequent path);

  List<eval::RewriteRule> rulesFor(core::Ref definition);
  Term valueOf(Term constant);
  std::vector<Term> solve(Term exists, Term subject, core::Ref definition);

private:
  bool isConstrained(core::Ref definition);

  std::unordered_map<std::pair<core::Ref, const core::Place*>, std::vector<eval::RewriteRule>, PairHash>
      rules_;
  /// These last for a module, all of whose places see the same axioms but for those of embedded schemes.
  std::unordered_map<core::Ref, Term> constants_;
  /// By the text of the call.
  std::unordered_map<std::pair<core::Ref, std::string>, std::vector<Term>, PairHash> solutions_;
};

}  // namespace rslc::smt
