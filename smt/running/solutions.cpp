#include "smt/running/solutions.h"

#include <algorithm>

#include "smt/witnesses.h"

namespace rslc::smt {
namespace {

using core::ExprKind;
using Zeal = Attempts::Zeal;

class Problem {
public:
  Problem(Knowledge& knowledge, Inquiry& inquiry, Calculator& calculator, Sequent assumed, Term exists)
      : knowledge_(knowledge),
        terms_(knowledge.terms),
        inquiry_(inquiry),
        calculator_(calculator),
        assumed_(std::move(assumed)),
        condition_(exists) {
    std::vector<Term> unknowns;
    for (; condition_->kind == ExprKind::Exists &&
           eval::subjectOfIsOf(*condition_, knowledge.natures.freeLocals) == nullptr;
         condition_ = condition_->operands[0]) {
      for (const core::Typing& typing : condition_->as<core::Binder>().typings) {
        typings_.push_back(typing);
        unknowns.push_back(terms_.make.valueOf(*typing.binding));
      }
    }
    unknown_ = terms_.make.tuple({}, unknowns);
  }

  Solution solve() {
    Term value = typings_.empty() ? nullptr : find();
    if (value == nullptr) return {};
    return {typings_.size() == 1 ? std::vector{value}
                                 : std::vector(value->operands.begin(), value->operands.end()),
            isOnly(value)};
  }

private:
  /// Each solution, in turn.
  Sequent opened(Term goal) const {
    Sequent sequent = assumed_;
    for (const core::Typing& typing : typings_)
      sequent.path.push_back({.kind = Step::Kind::Given, .pattern = typing.binding, .type = typing.type});
    sequent.path.push_back({.kind = Step::Kind::Assume, .term = condition_});
    sequent.goal = goal;
    return sequent;
  }

  /// By the machine if it can tell, and otherwise by the solver.
  bool isTrueThat(Term closed) {
    if (Term truth = calculator_.valueOf(closed)) return isTrue(*truth);
    Sequent sequent = assumed_;
    sequent.goal = closed;
    return inquiry_.holds(sequent, Zeal::Utmost);
  }

  bool solves(Term value) {
    if (value == nullptr) return false;
    Term all = condition_;
    for (const core::Typing& typing : typings_)
      all = terms_.both(terms_.isOf(terms_.make.valueOf(*typing.binding), typing.type), all);
    return isTrueThat(
        terms_.substitute(terms_.make.let({}, terms_.make.patternOf(*unknown_), value, all), {}));
  }

  Term find() {
    Term exists = terms_.quantified(ExprKind::Exists, typings_, condition_);
    if (Term truth = calculator_.valueOf(exists))
      return isTrue(*truth) ? calculator_.valueOf(terms_.make.binder(ExprKind::Choose, {}, unknown_->type,
                                                                     typings_, {condition_, unknown_}))
                            : nullptr;
    for (Term witness :
         typings_.size() == 1 ? witnessesFor(knowledge_, unknown_, condition_) : std::vector<Term>()) {
      if (Term value = calculator_.valueOf(witness); solves(value)) return value;
    }
    if (const std::optional<Example> example = inquiry_.exampleOf(opened(unknown_), true))
      return solves(example->result) ? example->result : nullptr;
    const std::vector<Term> guesses = inquiry_.guessesFor(opened(unknown_));
    const auto found = std::ranges::find_if(guesses, [&](Term guess) { return solves(guess); });
    return found != guesses.end() ? *found : nullptr;
  }

  bool isOnly(Term value) {
    Term same = terms_.equal(unknown_, value);
    Term another =
        terms_.quantified(ExprKind::Exists, typings_, terms_.both(condition_, terms_.negation(same)));
    if (Term truth = calculator_.valueOf(another, false)) return !isTrue(*truth);
    return inquiry_.holds(opened(same), Zeal::Glance) ||
           (!inquiry_.exampleOf(opened(unknown_, same), false) && inquiry_.holds(opened(same), Zeal::Utmost));
  }

  /// Those of which `unless` is false.
  Sequent opened(Term goal, Term unless) const {
    Sequent sequent = opened(goal);
    sequent.path.push_back({.kind = Step::Kind::Assume, .term = terms_.negation(unless)});
    return sequent;
  }

  Knowledge& knowledge_;
  eval::Terms& terms_;
  Inquiry& inquiry_;
  Calculator& calculator_;
  Sequent assumed_;
  std::vector<core::Typing> typings_;
  Term unknown_;
  Term condition_;
};

}  // namespace

Solution solve(Knowledge& knowledge, Inquiry& inquiry, Calculator& calculator, const Sequent& assumed,
               Term exists) {
  return Problem(knowledge, inquiry, calculator, assumed, exists).solve();
}

}  // namespace rslc::smt
