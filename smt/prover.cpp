#include "smt/prover.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "base/text.h"
#include "core/print.h"
#include "smt/attempts.h"
#include "smt/consistency.h"
#include "smt/crew.h"
#include "smt/process_claims.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::Ref;

/// Assumptions that bear on each other.
struct Component {
  const core::Place* viewpoint;
  std::vector<Ref> assumptions;
  Consistency consistency;
  Duration took;
};

class Prover {
public:
  Prover(core::Program& program, Symbols& symbols, const ProofOptions& options)
      : knowledge_(program, symbols), options_(options) {
    for (const core::Program::TopModule& top : program.modules) {
      if (top.named || options.all) addModule(*top.module);
    }
  }

  Proofs run(const SolverFactory& makeSolver, Diagnostics& diagnostics) {
    runStages(
        knowledge_, makeSolver, options_,
        {{[&] { return units_.size(); }, [&](Worker& worker, size_t i) { worker.generate(*units_[i]); }},
         {[&] { return chooseUnits(); }, [&](Worker& worker, size_t i) { decide(worker, *units_[i]); }},
         {[&] { return findComponents(); },
          [&](Worker& worker, size_t i) {
            const Stopwatch stopwatch(components_[i].took);
            components_[i].consistency =
                checkConsistency(worker, components_[i].viewpoint, components_[i].assumptions);
          }}});
    return report(diagnostics);
  }

private:
  void addModule(const core::Module& module) {
    for (const core::Module* formal : module.formals) addModule(*formal);
    if (module.index != nullptr) addMember(*module.index);
    for (const core::Decl* member : module.members)
      withStack([&] { member->isModule() ? addModule(member->as<core::Module>()) : addMember(*member); });
  }

  void addMember(const core::Decl& member) {
    if (member.kind == DeclKind::Axiom) axioms_.push_back(member.self());
    if (member.kind == DeclKind::TestCase) return;
    listed_.insert(member.self());
    if (Unit& unit = knowledge_.unitOf(member.self()); added_.insert(&unit).second) units_.push_back(&unit);
  }

  std::string newId(const core::Decl& owner, const Kind& kind) {
    const std::string stem = fmt::format("{}.{}", pathOf(owner), kind.inId);
    return fmt::format("{}.{}", stem, ++counts_[stem]);
  }

  bool isWanted(const std::string& id) const {
    return !id.empty() && (!options_.isWanted || options_.isWanted(id));
  }
  size_t countWanted(const Unit& unit) const {
    return std::ranges::count_if(unit.obligations,
                                 [&](const Obligation& obligation) { return isWanted(obligation.id); });
  }

  size_t chooseUnits() {
    for (Unit* unit : units_) {
      for (Obligation& obligation : unit->obligations) {
        if (obligation.listed && listed_.contains(obligation.owner))
          obligation.id = newId(*obligation.owner.decl, obligation.kind);
      }
      if (const Ref first = unit->members[0];
          first.decl->kind == DeclKind::Axiom && !knowledge_.axioms.isClaim(first))
        assumptionIds_[first] = newId(*first.decl, kinds::consistency);
      total_ += countWanted(*unit);
    }
    if (options_.isWanted) std::erase_if(units_, [&](const Unit* unit) { return countWanted(*unit) == 0; });
    return units_.size();
  }

  void decide(Worker& worker, Unit& unit) {
    options_.keepsScripts ? worker.decide(unit) : worker.list(unit);
    for (Obligation& obligation : unit.obligations) {
      if (options_.keepsScripts && obligation.sequent.goal != nullptr &&
          (obligation.result.script.empty() || obligation.result.verdict == Verdict::Refuted))
        obligation.result.script =
            Attempts(worker, unit, obligation.sequent, Attempts::Doubts::Allowed).script();
    }
    done_ += countWanted(unit);
    if (options_.progress) options_.progress(done_, total_);
  }

  size_t findComponents() {
    std::unordered_set<Ref> placed;
    const auto add = [&](Ref axiom, const core::Place* viewpoint) {
      if (!options_.decides || placed.contains(axiom)) return;
      std::vector<Ref> assumptions = knowledge_.axioms.assumptionsOn({&axiom, 1}, viewpoint);
      if (assumptions.empty()) assumptions = {axiom};
      placed.insert(assumptions.begin(), assumptions.end());
      components_.push_back({viewpoint, std::move(assumptions)});
    };
    for (const Ref axiom : axioms_) {
      if (assumptionIds_.contains(axiom) && isWanted(assumptionIds_[axiom])) add(axiom, axiom.place);
    }
    for (const Unit* unit : units_) {
      for (const Obligation& obligation : unit->obligations) {
        for (const Ref axiom : obligation.result.support.assumptions) add(axiom, unit->viewpoint);
      }
    }
    return components_.size();
  }

  std::string textOf(const Sequent& sequent, const core::Place* viewpoint) {
    std::unordered_map<const core::Local*, Symbol> names;
    Term formula =
        enclose(knowledge_.terms, pruned(sequent, knowledge_.natures.freeLocals).path, sequent.goal);
    return core::Printer(knowledge_.program, viewpoint).expr(*knowledge_.terms.tidied(formula, names));
  }

  std::string textOf(Ref axiom, const core::Place* viewpoint) {
    return core::Printer(knowledge_.program, viewpoint)
        .viewedAt(axiom.place)
        .expr(*axiom.decl->as<core::Statement>().expr);
  }

  /// One of a context, or of an instance, has no id of its own here.
  static std::string idOf(const Obligation& assumed) {
    return !assumed.id.empty() ? assumed.id
                               : fmt::format("{}.{}", pathOf(*assumed.owner.decl), assumed.kind.inId);
  }

  bool restsOnContradiction(const Support& support) const {
    return std::ranges::any_of(support.assumptions,
                               [&](Ref axiom) { return contradictory_.contains(axiom); });
  }

  Decision decisionOn(const Obligation& obligation, const Unit& unit) {
    const Result& result = obligation.result;
    Decision decision{obligation.id,
                      obligation.kind.name,
                      obligation.span,
                      obligation.requirement,
                      "",
                      result.verdict,
                      result.counterexample,
                      result.reason,
                      {},
                      result.script,
                      obligation.took};
    if (obligation.kind == kinds::claim && isAboutProcesses(knowledge_, obligation.owner) &&
        (obligation.sequent.goal == nullptr || hasCombinators(knowledge_, obligation.owner))) {
      decision.text = textOf(obligation.owner, unit.viewpoint);
    } else if (obligation.sequent.goal != nullptr) {
      decision.text = textOf(obligation.sequent, unit.viewpoint);
    }
    if (result.verdict != Verdict::Unknown && restsOnContradiction(result.support)) {
      decision.verdict = Verdict::Unknown;
      decision.counterexample = {};
      decision.reason = "it rests on assumptions that contradict each other";
    }
    for (const Obligation* assumed :
         decision.verdict == Verdict::Proved ? result.support.assumes : std::vector<const Obligation*>()) {
      // Nothing follows `chaos`, and in a partial function that is no mistake.
      const bool isSilent = !assumed->listed && assumed->origin == eval::Condition::Kind::Unreached &&
                            assumed->owner == obligation.owner;
      if (!isSilent && std::ranges::count(decision.assumes, idOf(*assumed)) == 0)
        decision.assumes.push_back(idOf(*assumed));
    }
    return decision;
  }

  void addConsistency(const Component& component, Proofs& proofs) {
    const Consistency& consistency = component.consistency;
    for (const Ref axiom : component.assumptions) {
      const bool isBlamed = consistency.verdict == Verdict::Refuted && axiom == consistency.culprits.back();
      if (!consistencies_.emplace(axiom, consistency.verdict).second && !isBlamed) continue;
      const std::string id = assumptionIds_.contains(axiom) ? assumptionIds_[axiom]
                             : isBlamed                     ? newId(*axiom.decl, kinds::consistency)
                                                            : "";
      if (!isBlamed && (consistency.verdict != Verdict::Proved || !isWanted(id))) continue;

      Decision& decision = proofs.obligations.emplace_back(
          Decision{id, kinds::consistency.name, axiom.decl->span,
                   "this axiom, which is taken as an assumption, must be consistent with the others",
                   textOf(axiom, component.viewpoint), consistency.verdict});
      decision.took = component.took / component.assumptions.size();
      if (!isBlamed) continue;
      const List<Ref> others = List<Ref>(consistency.culprits).first(consistency.culprits.size() - 1);
      decision.counterexample.failure =
          others.empty()
              ? "it contradicts the definitions"
              : "it contradicts " + joined(others, ", ", [](Ref other) { return pathOf(*other.decl); });
      decision.script = consistency.script;
    }
  }

  Proofs report(Diagnostics& diagnostics) {
    Proofs proofs;
    for (const Component& component : components_) {
      if (component.consistency.verdict == Verdict::Refuted)
        contradictory_.insert(component.assumptions.begin(), component.assumptions.end());
      addConsistency(component, proofs);
    }
    for (const Unit* unit : units_) {
      for (const Obligation& obligation : unit->obligations) {
        if (isWanted(obligation.id)) proofs.obligations.push_back(decisionOn(obligation, *unit));
      }
      for (const auto& [function, support] : unit->vacuous) {
        const auto& definition = function.decl->as<core::Definition>();
        if (options_.decides && !restsOnContradiction(support))
          diagnostics.report(definition.pre->span, Message::UnsatisfiablePrecondition,
                             definition.values[0]->name);
      }
    }
    for (const Ref axiom : options_.isWanted ? std::vector<Ref>() : axioms_)
      proofs.axioms.push_back({pathOf(*axiom.decl), axiom.decl->span, knowledge_.axioms.isClaim(axiom),
                               consistencies_.contains(axiom) ? consistencies_[axiom] : Verdict::Unknown});
    std::ranges::stable_sort(proofs.obligations, {},
                             [](const Decision& decision) { return decision.span.begin; });
    std::ranges::stable_sort(proofs.axioms, {}, [](const Reading& reading) { return reading.span.begin; });
    return proofs;
  }

  Knowledge knowledge_;
  const ProofOptions& options_;
  /// In source order.
  std::vector<Unit*> units_;
  std::vector<Ref> axioms_;
  std::unordered_set<const Unit*> added_;
  std::unordered_set<Ref> listed_;

  std::unordered_map<std::string, size_t> counts_;
  std::unordered_map<Ref, std::string> assumptionIds_;
  size_t total_ = 0;
  size_t done_ = 0;

  std::vector<Component> components_;
  std::unordered_map<Ref, Verdict> consistencies_;
  std::unordered_set<Ref> contradictory_;
};

}  // namespace

Proofs prove(core::Program& program, Symbols& symbols, const SolverFactory& makeSolver,
             const ProofOptions& options, Diagnostics& diagnostics) {
  return Prover(program, symbols, options).run(makeSolver, diagnostics);
}

}  // namespace rslc::smt
