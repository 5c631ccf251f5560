#include "smt/prover.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/print.h"
#include "smt/candidate.h"
#include "smt/contracts.h"
#include "smt/obligations.h"

namespace rslc::smt {
namespace {

using core::Ref;
using eval::Outcome;
using eval::Term;
using eval::Unsupported;

class Prover {
public:
  Prover(core::Program& program, Symbols& symbols, Solver& solver, bool all)
      : program_(program),
        symbols_(symbols),
        solver_(solver),
        calls_(program, Dependencies::Through::Calls),
        uses_(program, Dependencies::Through::Everything),
        contracts_(program, symbols, solver, uses_),
        obligations_(obligationsOf(program, symbols, calls_, uses_, all)) {}

  std::vector<Decision> decideAll() {
    std::vector<Decision> decisions;
    decisions.reserve(obligations_.size());
    for (const Obligation& obligation : obligations_) decisions.push_back(decide(obligation));
    return decisions;
  }

private:
  Decision decide(const Obligation& obligation) {
    Decision decision{.id = obligation.id,
                      .kind = obligation.kind,
                      .span = obligation.span,
                      .requirement = obligation.requirement,
                      .verdict = Verdict::Unknown,
                      .reason = obligation.reason};
    if (obligation.formula == nullptr) return decision;
    decision.text = core::Printer(program_, obligation.source->home).expr(*obligation.formula);
    try {
      Encoder encoder(program_, symbols_);
      const Encoder::Scalars variables = encoder.assertFalse(*obligation.formula);
      if (obligation.mayBeAssumption && !encoder.underspecified().empty()) {
        decision.kind = "consistency";
        decision.requirement =
            "this axiom, which is taken as an assumption, must be consistent with the others";
        decision.reason = "rslc does not check or use assumptions yet";
      } else {
        attempt(obligation, encoder, variables, decision);
      }
    } catch (const Unsupported& problem) {
      decision.reason = problem.reason;
    }
    return decision;
  }

  void attempt(const Obligation& obligation, Encoder& encoder, Encoder::Scalars wanted, Decision& decision) {
    contracts_.addTo(encoder);
    std::vector<Ref> free;
    for (const auto& [definition, symbols] : encoder.underspecified()) {
      if (program_.typeOf(definition)->is(core::TypeKind::Function) || contracts_.isConstrained(definition))
        continue;
      free.push_back(definition);
      wanted.insert(wanted.end(), symbols.begin(), symbols.end());
    }
    const Answer answer = solver_.check(encoder.script(), wanted);
    const bool unsat = answer.kind == Answer::Kind::Unsat;
    if ((unsat && encoder.recursive().empty()) || isTrueByEvaluation(*obligation.formula)) {
      decision.verdict = Verdict::Proved;
    } else if (unsat) {
      for (const Ref function : encoder.recursive()) decision.assumes.push_back(terminationOf(function));
      decision.verdict = Verdict::Proved;
    } else if (answer.kind == Answer::Kind::Sat) {
      confirm(obligation, encoder, answer.text, free, decision);
    } else {
      decision.reason = answer.text;
    }
  }

  /// The id of its termination obligation, which is not listed if the function is in a context.
  std::string terminationOf(Ref function) {
    if (!calls_.isCyclic(function))
      throw Unsupported{{}, "it rests on a function that is used in a type of its own"};
    const auto listed = std::ranges::find_if(obligations_, [&](const Obligation& obligation) {
      return obligation.source == function.decl && obligation.kind == "termination";
    });
    return listed != obligations_.end() ? listed->id : pathOf(*function.decl) + ".termination";
  }

  /// The machine gives a value only if it needs nothing underspecified and has tried all of each range.
  bool isTrueByEvaluation(const core::Expr& formula) {
    const Outcome outcome = eval::Machine(program_, trialLimits).run(formula, program_.top());
    return outcome.kind == Outcome::Kind::Value && !outcome.approximate && outcome.value.isTrue();
  }

  /// `sat` alone refutes nothing. The machine must agree, or else the instance be false in every model.
  void confirm(const Obligation& obligation, const Encoder& encoder, std::string_view reply,
               const std::vector<Ref>& free, Decision& decision) {
    Candidate candidate(program_, symbols_, reply);
    Term instance = candidate.instantiate(obligation.formula);
    const size_t variables = candidate.values.size();
    const auto choose = [&](Ref constant) {
      return candidate.choose(constant, core::Printer(program_, obligation.source->home).name(constant),
                              contractOf(program_, symbols_, constant));
    };
    if (instance == nullptr || !std::ranges::all_of(free, choose)) {
      decision.reason = "Z3 suggests a counterexample, but not one of rational numbers";
      return;
    }
    if (const std::string objection = candidate.objection(instance); !objection.empty()) {
      if (!isAlwaysFalse(*instance)) {
        decision.reason = whyUnconfirmed(encoder, objection);
        return;
      }
      candidate.values.resize(variables);
    }
    decision.verdict = Verdict::Refuted;
    decision.counterexample = std::move(candidate.values);
  }

  bool isAlwaysFalse(const core::Expr& formula) {
    Encoder encoder(program_, symbols_);
    encoder.assertTrue(formula);
    contracts_.addTo(encoder);
    return encoder.recursive().empty() && solver_.check(encoder.script(), {}).kind == Answer::Kind::Unsat;
  }

  std::string whyUnconfirmed(const Encoder& encoder, const std::string& objection) {
    for (const Encoder::Underspecified& unknown : encoder.underspecified()) {
      if (!contracts_.isConstrained(unknown.definition)) continue;
      return fmt::format("it rests on `{}`, and rslc does not use the axioms about that yet",
                         unknown.definition.decl->name.text());
    }
    if (!encoder.recursive().empty()) {
      return fmt::format("it rests on the recursive `{}`, and rslc does not do induction yet",
                         encoder.recursive()[0].decl->name.text());
    }
    return "Z3 suggests a counterexample that the evaluator does not confirm: " + objection;
  }

  core::Program& program_;
  Symbols& symbols_;
  Solver& solver_;
  Dependencies calls_;
  Dependencies uses_;
  Contracts contracts_;
  std::vector<Obligation> obligations_;
};

}  // namespace

std::vector<Decision> prove(core::Program& program, Symbols& symbols, Solver& solver, bool all) {
  return Prover(program, symbols, solver, all).decideAll();
}

}  // namespace rslc::smt
