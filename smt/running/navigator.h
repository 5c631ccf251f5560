// The guide of a run with unknowns.
#pragma once

#include "smt/running/options.h"
#include "smt/running/solutions.h"

namespace rslc::smt {

/// What all the runs in one module share.
class Resources {
public:
  Resources(core::Program& program, Symbols& symbols, std::unique_ptr<Solver> solver, eval::Model& model,
            const SessionOptions& chosen);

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
  std::unordered_map<core::Ref, Term> constants_;
  /// By the text of the call.
  std::unordered_map<std::pair<core::Ref, std::string>, std::vector<Term>, PairHash> solutions_;
};

class Navigator final : public eval::Guide {
public:
  /// The ways to take at the first branches. At each further one it takes the first that may be feasible.
  struct Route {
    std::vector<Way> ways;
  };

  /// With a route, it forks.
  Navigator(Resources& resources, const Route* route);

  std::vector<eval::Finding> doubts;
  std::vector<eval::Finding> remarks;
  /// The routes that leave this one.
  std::vector<Route> others;

  size_t hear(eval::Condition condition) override;
  Ran run(const core::Expr& expr, const core::Place* at, const Arguments& arguments) override;
  List<eval::RewriteRule> rulesFor(core::Ref definition) override { return resources_.rulesFor(definition); }
  Term valueOf(Term constant) override { return resources_.valueOf(constant); }
  std::vector<Term> solve(Term exists, Term subject, core::Ref definition) override {
    return resources_.solve(exists, subject, definition);
  }
  bool holds(const Sequent& sequent) override { return holds(sequent, Attempts::Zeal::Glance); }
  Way fork(const Sequent& branch) override;
  bool isSafe(core::Ref definition) override { return resources_.inquiry.isSafe(definition); }
  void doubt(eval::Finding finding) override { doubts.push_back(std::move(finding)); }
  void remark(eval::Finding finding) override { remarks.push_back(std::move(finding)); }

private:
  bool holds(const Sequent& sequent, Attempts::Zeal zeal);
  Sequent opposite(Sequent sequent);

  Resources& resources_;
  Route route_;
  size_t taken_ = 0;
  size_t questions_ = 0;
};

/// What has gone wrong, in words.
std::string explanationOf(const eval::Failure& failure);
std::string explanationOf(const eval::Bound& bound, size_t unroll);

}  // namespace rslc::smt
