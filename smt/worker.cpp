// Worker: the order of work within a unit.
#include "smt/worker.h"

#include <algorithm>

#include "base/stack.h"
#include "smt/attempts.h"
#include "smt/generator.h"
#include "smt/process_claims.h"
#include "smt/termination.h"

namespace rslc::smt {
namespace {

using Origin = eval::Condition::Kind;
using State = Unit::State;

class Advisor final : public eval::Oracle {
public:
  Advisor(Worker& worker, Unit& unit) : worker_(worker), unit_(unit) {}

  bool holds(const Sequent& sequent, bool isGuess) override {
    const Result result = Attempts(worker_, unit_, sequent, Attempts::Doubts::Avoided)
                              .prove(isGuess ? Attempts::Zeal::Glance : Attempts::Zeal::Firm);
    if (result.isSure()) unit_.support.add(result.support);
    return result.isSure();
  }

  bool keepsContract(core::Ref definition) override {
    const Unit* callee = worker_.decided(definition, unit_);
    const Support support = callee != nullptr
                                ? worker_.supportFor(*callee, definition, Knowledge::Promise::Postcondition)
                                : Support{};
    const bool isKept = callee != nullptr && support.assumes.empty();
    if (isKept) unit_.support.add(support);
    return isKept;
  }

private:
  Worker& worker_;
  Unit& unit_;
};

/// An obligation of the unit that is proved need not be assumed. If some assume each other, that is through a
/// call with a smaller measure, so it is an induction.
void dischargeAssumptions(Unit& unit) {
  for (Obligation& obligation : unit.obligations) {
    Support& support = obligation.result.support;
    for (size_t i = 0; i < support.assumes.size(); ++i) {
      if (support.assumes[i] != &obligation && support.assumes[i]->result.isProved())
        support.add(support.assumes[i]->result.support);
    }
    std::erase_if(support.assumes, [](const Obligation* assumed) { return assumed->result.isProved(); });
  }
}

}  // namespace

void Worker::await(const Unit& unit, State state) {
  baton_.changed.wait(baton_.mutex, [&] { return unit.state != state || baton_.dropped; });
  if (baton_.dropped) throw std::runtime_error("another thread has failed");
}

void Worker::generate(Unit& unit) {
  if (unit.state != State::New) return await(unit, State::Generating);
  unit.state = State::Generating;
  Advisor advisor(*this, unit);
  withStack([&] { smt::generate(knowledge, unit, advisor); });
  unit.state = State::Generated;
  baton_.changed.notify_all();
}

void Worker::list(Unit& unit) {
  if (options.decides || !unit.cycles.empty()) decide(unit);
}

void Worker::decide(Unit& unit) {
  generate(unit);
  if (unit.state != State::Generated) return await(unit, State::Deciding);
  unit.state = State::Deciding;
  withStack([&] {
    if (!unit.cycles.empty()) decideTermination(unit);
    decideObligations(unit);
  });
  unit.state = State::Decided;
  baton_.changed.notify_all();
}

Unit* Worker::decided(core::Ref declaration, const Unit& user) {
  Unit& unit = knowledge.unitOf(declaration);
  if (!knowledge.precedes(unit, user)) return nullptr;
  decide(unit);
  return &unit;
}

// The first search uses only what can be proved without knowing that the recursion ends. The second may
// assume the rest, and the contracts of the calls before, which leaves the equations out of use.
void Worker::decideTermination(Unit& unit) {
  for (Obligation& obligation : unit.obligations) {
    const bool isNoFact = obligation.kind == kinds::solution || obligation.kind == kinds::claim ||
                          obligation.origin == Origin::Convergence || obligation.origin == Origin::Form;
    if (obligation.sequent.goal == nullptr || isNoFact) continue;
    const Stopwatch stopwatch(obligation.took);
    Result result =
        Attempts(*this, unit, obligation.sequent, Attempts::Doubts::Avoided).prove(Attempts::Zeal::Glance);
    if (result.isProved()) obligation.result = std::move(result);
  }
  const Stopwatch stopwatch(unit.cycles[0].ending->took);
  for (const Attempts::Doubts doubts : {Attempts::Doubts::Avoided, Attempts::Doubts::Allowed}) {
    const auto attempts = [&](const Sequent& sequent) { return Attempts(*this, unit, sequent, doubts); };
    const bool isFirst = doubts == Attempts::Doubts::Avoided;
    unit.trustsRecursion = !isFirst;
    if (!isFirst && std::ranges::none_of(unit.descents, [&](const eval::Descent& descent) {
          return attempts(descent.sequent).hasDoubts();
        }))
      break;
    Judge judge{[&](const Sequent& sequent, bool isGuess) {
      return attempts(sequent).prove(isGuess ? Attempts::Zeal::Glance : Attempts::Zeal::Firm);
    }};
    if (isFirst) judge.refute = [&](const Sequent& sequent) { return attempts(sequent).refute(); };
    if (options.keepsScripts)
      judge.state = [&](const Sequent& sequent) { return attempts(sequent).script(); };
    smt::decideTermination(knowledge, unit, judge);
    if (isFirst)
      unit.unfolds = std::ranges::all_of(
          unit.cycles, [](const Unit::Cycle& cycle) { return cycle.ending->result.isSure(); });
  }
  unit.trustsRecursion = std::ranges::all_of(unit.cycles, [](const Unit::Cycle& cycle) {
    return cycle.head.function.decl == nullptr || cycle.ending->result.isProved();
  });
}

// What a path has forgotten of a variable, it takes to be in its type.
void Worker::addAssumedAssignments(Unit& unit) {
  for (Obligation& obligation : unit.obligations) {
    if (!obligation.result.isProved() || !obligation.sequent.abstract) continue;
    std::vector<const Unit*> units = {&unit};
    for (const core::Ref callee : obligation.sequent.callees) {
      if (contextOf(callee.place).block == nullptr && knowledge.natures.isImpure(callee))
        units.push_back(decided(callee, unit));
    }
    std::erase(units, nullptr);
    for (const Unit* writer : units) {
      for (const Obligation& other : writer->obligations) {
        if (other.origin == Origin::Assignment && !other.result.isProved())
          obligation.result.support.add({{&other}});
      }
    }
  }
}

void Worker::decideObligation(Unit& unit, Obligation& obligation) {
  const Stopwatch stopwatch(obligation.took);
  const bool isEnding = obligation.kind == kinds::termination && !obligation.origin;
  if (obligation.result.isProved() || isEnding) return;
  const bool mayExplore = obligation.kind == kinds::claim && isAboutProcesses(knowledge, obligation.owner);
  // A formula knows nothing of the deadlocks that even a local channel can cause.
  const bool isFormula =
      obligation.sequent.goal != nullptr && !(mayExplore && knowledge.natures.communicates(obligation.owner));
  if (isFormula)
    obligation.result =
        Attempts(*this, unit, obligation.sequent, Attempts::Doubts::Allowed).decide(obligation);
  if (!mayExplore || obligation.result.isProved()) return;
  // A run says more than the formula of what choices and parallel processes do.
  const bool prefersRun = !isFormula || hasCombinators(knowledge, obligation.owner);
  if (!prefersRun && obligation.result.verdict == Verdict::Refuted) return;
  Result explored = decideByExploring(knowledge, obligation.owner);
  if (explored.verdict != Verdict::Unknown || (prefersRun && obligation.result.verdict == Verdict::Unknown))
    obligation.result = std::move(explored);
}

// Those that are not listed serve only to let others use a recursion or a partial function, and none is of
// use unless all its calls return.
void Worker::decideObligations(Unit& unit) {
  const auto servesReturn = [](const Obligation& obligation) {
    return !obligation.listed && obligation.kind == kinds::termination &&
           obligation.owner.decl->kind == core::DeclKind::Definition;
  };
  const bool returns = std::ranges::all_of(unit.obligations, [&](Obligation& obligation) {
    if (!servesReturn(obligation)) return true;
    decideObligation(unit, obligation);
    const core::Decl* callee = obligation.definition.decl;
    return obligation.result.isProved() ||
           (callee != nullptr && callee->as<core::Definition>().body == nullptr);
  });
  for (Obligation& obligation : unit.obligations) {
    if (!servesReturn(obligation) && (returns || obligation.origin != Origin::Form))
      decideObligation(unit, obligation);
  }
  addAssumedAssignments(unit);
  dischargeAssumptions(unit);
  for (const core::Ref member : unit.members) {
    const auto run = unit.runs.find(member);
    if (run == unit.runs.end() || member.decl->kind != core::DeclKind::Definition ||
        member.decl->as<core::Definition>().pre == nullptr)
      continue;
    Sequent impossible = run->second;
    impossible.goal = knowledge.terms.truth(false);
    if (const Result result =
            Attempts(*this, unit, impossible, Attempts::Doubts::Avoided).prove(Attempts::Zeal::Glance);
        result.isSure())
      unit.vacuous.emplace_back(member, result.support);
  }
}

}  // namespace rslc::smt
