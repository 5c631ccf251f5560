// The guide of a run with unknowns.
#pragma once

#include "smt/running/resources.h"

namespace rslc::smt {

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
  /// While an assumption is being evaluated: its conditions, which are part of what it says.
  std::vector<Term> implied;

  size_t hear(eval::Condition condition) override;
  Ran run(const core::Expr& expr, const core::Place* at, const Arguments& arguments) override;
  List<eval::RewriteRule> rulesFor(core::Ref definition) override { return resources_.rulesFor(definition); }
  bool hasAxiomsOn(core::Ref variable) override {
    return !resources_.knowledge.axioms.about(variable, resources_.inquiry.viewpoint()).empty();
  }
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
std::string explanationOf(const eval::Cutoff& bound, size_t unroll);

}  // namespace rslc::smt
