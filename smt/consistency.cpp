#include "smt/consistency.h"

#include <algorithm>

#include "smt/search.h"

namespace rslc::smt {
namespace {

using core::Ref;

constexpr size_t trialsForModel = 400;
constexpr size_t trialsForInstances = 120;
constexpr size_t mostMinimised = 60;

class Checker {
public:
  Checker(Worker& worker, const core::Place* viewpoint, const std::vector<Ref>& assumptions)
      : worker_(worker),
        knowledge_(worker.knowledge),
        terms_(worker.knowledge.terms),
        assumptions_(assumptions) {
    unit_.members = {{viewpoint->parent, viewpoint->site}};
    unit_.viewpoint = viewpoint;
  }

  Consistency check() {
    if (findsModel()) return {Verdict::Proved};
    Answer::Kind answer = ask(assumptions_);
    if (answer == Answer::Kind::Unknown) {
      std::ranges::for_each(assumptions_, [&](Ref axiom) { addInstances(axiom); });
      if (!instances_.empty()) answer = ask(assumptions_);
    }
    if (answer != Answer::Kind::Unsat)
      return {answer == Answer::Kind::Sat ? Verdict::Proved : Verdict::Unknown};
    std::vector<Ref> culprits = assumptions_;
    for (size_t i = culprits.size(); i-- > 0 && culprits.size() > 1 && culprits.size() - i < mostMinimised;) {
      std::vector<Ref> fewer = culprits;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
      if (ask(fewer) == Answer::Kind::Unsat) culprits = std::move(fewer);
    }
    return {Verdict::Refuted, std::move(culprits), std::move(script_)};
  }

private:
  bool findsModel() {
    Experiment experiment{{{}, terms_.truth(false)}, {}, unit_.viewpoint};
    for (const Ref axiom : assumptions_) {
      const Fact* fact = knowledge_.axioms.factOf(axiom);
      if (fact == nullptr) return false;
      experiment.assumptions.push_back(fact->formula);
    }
    const size_t largest = knowledge_.axioms.reachesSort(assumptions_) ? 3 : 1;
    for (size_t sortSize = 1; sortSize <= largest; ++sortSize) {
      if (Search(knowledge_, experiment, sortSize).run(trialsForModel)) return true;
    }
    return false;
  }

  /// The solver may find no terms to put into an axiom, so it gets those at which a trial model has failed.
  void addInstances(Ref axiom) {
    const Fact* fact = knowledge_.axioms.factOf(axiom);
    if (fact == nullptr || fact->formula->kind != core::ExprKind::All) return;
    Sequent opened{{}, fact->formula->operands[0]};
    for (const core::Typing& typing : fact->formula->as<core::Binder>().typings)
      opened.path.push_back({.kind = Step::Kind::Given, .pattern = typing.binding, .type = typing.type});
    try {
      Search search(knowledge_, {opened, {nullptr}, unit_.viewpoint}, 3);
      search.run(trialsForInstances);
      for (const Instance& instance : search.suspects) {
        eval::Path& steps = instances_[axiom];
        std::ranges::copy(instance.setting, std::back_inserter(steps));
        steps.push_back({.kind = Step::Kind::Assume,
                         .term = terms_.substitute(
                             enclose(terms_, instance.appliedTo(terms_, opened.path), opened.goal), {})});
      }
    } catch (const eval::Unsupported&) {
      instances_.erase(axiom);
    }
  }

  /// Sat only if the solver's model is one of RSL.
  Answer::Kind ask(const std::vector<Ref>& axioms) {
    Sequent sequent{{}, terms_.truth(false)};
    for (const Ref axiom : axioms) {
      if (const auto found = instances_.find(axiom); found != instances_.end())
        std::ranges::copy(found->second, std::back_inserter(sequent.path));
    }
    Reach reach = far;
    reach.assumptions = &axioms;
    const Basis basis = worker_.basisFor(unit_, knowledge_.usedBy(sequent), reach);
    try {
      for (const bool byModels : {false, true}) {
        Encoder encoder(terms_, knowledge_.natures, basis, {.rich = !byModels});
        std::string script = encoder.refutationOf(sequent);
        const Answer::Kind answer =
            worker_.solver.check(script, {worker_.options.budget / 2 + 1, byModels}).kind;
        if (answer == Answer::Kind::Unsat) script_ = std::move(script);
        if (answer == Answer::Kind::Unsat || answer == Answer::Kind::Failure ||
            (answer == Answer::Kind::Sat && encoder.script.isExact() && basis.opaque.empty()))
          return answer;
      }
    } catch (const eval::Unsupported&) {
      return Answer::Kind::Failure;
    }
    return Answer::Kind::Unknown;
  }

  Worker& worker_;
  Knowledge& knowledge_;
  eval::Terms& terms_;
  const std::vector<Ref>& assumptions_;
  /// It comes after all others, so it may use all that is decided.
  Unit unit_{};
  std::unordered_map<Ref, eval::Path> instances_;
  std::string script_;
};

}  // namespace

Consistency checkConsistency(Worker& worker, const core::Place* viewpoint,
                             const std::vector<Ref>& assumptions) {
  return Checker(worker, viewpoint, assumptions).check();
}

}  // namespace rslc::smt
