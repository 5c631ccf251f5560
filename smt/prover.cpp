#include "smt/prover.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "core/print.h"
#include "eval/machine.h"
#include "smt/encoder.h"
#include "smt/model.h"
#include "smt/obligations.h"

namespace rslc::smt {
namespace {

using core::Definition;
using core::ExprKind;
using core::Ref;
using eval::Outcome;
using eval::Term;
using eval::Unsupported;

/// For confirming one counterexample.
constexpr eval::Limits confirmationLimits{.steps = 5'000'000};

bool isImplicit(const Definition& definition) {
  return definition.post != nullptr || definition.restriction != nullptr;
}

/// Values from a model of the solver's, which may not be a model of the specification.
class Candidate {
public:
  Candidate(core::Program& program, Symbols& symbols, std::string_view reply)
      : program_(program),
        symbolic_(program, symbols, program.top()),
        model_(program, reply),
        machine_(program, confirmationLimits) {}

  /// The formula with the values in place of the quantifiers that Encoder::assertFalse made constants of.
  /// Null if the model has no such values.
  Term instantiate(Term formula) {
    if (formula->kind != ExprKind::All && formula->kind != ExprKind::Let &&
        formula->kind != ExprKind::Implies)
      return formula;
    const List<core::Typing> typings =
        formula->kind == ExprKind::All ? formula->as<core::Binder>().typings : List<core::Typing>();
    std::vector<Term> chosen;
    for (const core::Typing& typing : typings) {
      chosen.push_back(model_.take(typing.type));
      if (chosen.back() == nullptr) return nullptr;
      record(*typing.binding, *chosen.back());
    }
    Term rest = withStack([&] { return instantiate(formula->operands.back()); });
    if (rest == nullptr) return nullptr;
    if (formula->kind == ExprKind::Implies) return symbolic_.terms.implies(formula->operands[0], rest);
    if (formula->kind == ExprKind::Let)
      return program_.make.let({}, formula->as<core::Match>().patterns[0], formula->operands[0], rest);
    for (size_t i = typings.size(); i-- > 0;) {
      Term inRange = symbolic_.membership(chosen[i], typings[i].type);
      rest = symbolic_.terms.implies(inRange, program_.make.let({}, typings[i].binding, chosen[i], rest));
    }
    return rest;
  }

  /// Gives a constant the next value of the model. A counterexample must then also meet its contract.
  bool choose(Ref constant, const std::string& name, Term contract) {
    Term value = model_.take(program_.typeOf(constant));
    const Outcome outcome =
        value != nullptr ? machine_.run(*value, program_.top()) : Outcome{Outcome::Kind::Open};
    if (outcome.kind != Outcome::Kind::Value) return false;
    machine_.assign(constant, outcome.value);
    values.emplace_back(name, show(outcome.value, value->type));
    contracts_ = symbolic_.terms.both(contracts_, contract);
    return true;
  }

  /// Why the evaluator does not confirm that the instance is false, or empty if it does.
  std::string objection(Term instance) {
    const Outcome outcome = machine_.run(*symbolic_.terms.implies(contracts_, instance), program_.top());
    if (outcome.kind != Outcome::Kind::Value) return outcome.explanation;
    if (outcome.approximate) return "it rests on a power with no rational value";
    return outcome.value.isTrue() ? "the obligation holds for those values" : "";
  }

  std::vector<std::pair<std::string, std::string>> values;

private:
  void record(const core::Pattern& binding, const core::Expr& value) {
    for (size_t i = 0; i < binding.parts.size(); ++i) withStack([&] { record(*binding.parts[i], value[i]); });
    if (binding.local == nullptr) return;
    const Outcome outcome = machine_.run(value, program_.top());
    values.emplace_back(binding.local->name.text(),
                        outcome.kind == Outcome::Kind::Value
                            ? show(outcome.value, value.type)
                            : core::Printer(program_, program_.top()).expr(value));
  }

  core::Program& program_;
  eval::Symbolic symbolic_;
  Model model_;
  eval::Machine machine_;
  Term contracts_ = symbolic_.terms.truth(true);
};

class Prover {
public:
  Prover(core::Program& program, Symbols& symbols, Solver& solver)
      : recursion(program), program_(program), symbols_(symbols), solver_(solver) {}

  Decision decide(const Obligation& obligation) {
    Decision decision{
        obligation.id,    obligation.kind, obligation.span, obligation.requirement, "", Verdict::Unknown, {},
        obligation.reason};
    if (obligation.formula == nullptr) return decision;
    decision.text = core::Printer(program_, obligation.source->home).expr(*obligation.formula);
    try {
      if (obligation.mayBeAssumption && reachesUnderspecified(*obligation.formula)) {
        decision.kind = "consistency";
        decision.requirement =
            "this axiom, which is taken as an assumption, must be consistent with the others";
        decision.reason = "rslc does not check or use assumptions yet";
      } else {
        attempt(obligation.formula, obligation.source->home, decision);
      }
    } catch (const Unsupported& problem) {
      decision.reason = problem.reason;
    }
    return decision;
  }

  Recursion recursion;

private:
  bool reachesUnderspecified(const core::Expr& formula) {
    Encoder encoder(program_, symbols_);
    encoder.assertTrue(formula);
    return !encoder.underspecified().empty();
  }

  /// An axiom that cannot be looked into may be an assumption.
  bool hasAssumptions() {
    if (!hasAssumptions_) {
      hasAssumptions_ = std::ranges::any_of(axiomsOf(program_), [&](const core::Statement* axiom) {
        try {
          return reachesUnderspecified(
              *eval::Symbolic(program_, symbols_, axiom->home).quietly(*axiom->expr));
        } catch (const Unsupported&) {
          return true;
        }
      });
    }
    return *hasAssumptions_;
  }

  /// An implicit definition binds the models only if it has a solution. One that rests on another implicit
  /// definition which is being tried cannot use that one, so a cycle of them proves nothing.
  bool isSolvable(Ref definition) {
    if (const auto known = solvable_.find(definition); known != solvable_.end()) return known->second;
    constexpr size_t deepest = 100;
    if (trying_ >= deepest) return false;
    solvable_[definition] = false;
    ++trying_;
    try {
      Encoder encoder(program_, symbols_);
      encoder.assertFalse(*solutionExists(program_, symbols_, definition));
      addContracts(encoder);
      const bool circular =
          std::ranges::count(encoder.underspecified(), definition, &Encoder::Underspecified::definition) > 0;
      solvable_[definition] = !circular && encoder.recursive().empty() &&
                              solver_.check(encoder.script(), {}).kind == Answer::Kind::Unsat;
    } catch (const Unsupported&) {
      solvable_[definition] = false;
    }
    --trying_;
    return solvable_[definition];
  }

  // A contract may reach further definitions, so the list grows while it is read.
  void addContracts(Encoder& encoder) {
    for (size_t i = 0; i < encoder.underspecified().size(); ++i) {
      const Ref definition = encoder.underspecified()[i].definition;
      if (!isImplicit(definition.decl->as<Definition>()) || isSolvable(definition)) {
        encoder.assertTrue(*contractOf(program_, symbols_, definition));
      }
    }
    for (const Ref function : encoder.recursive()) {
      if (!recursion.isRecursive(function))
        throw Unsupported{{}, "it rests on a function that is used in its own parameter type"};
    }
  }

  void attempt(Term formula, const core::Place* home, Decision& decision) {
    Encoder encoder(program_, symbols_);
    Encoder::Scalars wanted = encoder.assertFalse(*formula);
    addContracts(encoder);
    std::vector<Ref> constants;
    for (const Encoder::Underspecified& unknown : encoder.underspecified()) {
      if (program_.typeOf(unknown.definition)->is(core::TypeKind::Function) || hasAssumptions()) continue;
      constants.push_back(unknown.definition);
      wanted.insert(wanted.end(), unknown.symbols.begin(), unknown.symbols.end());
    }
    const Answer answer = solver_.check(encoder.script(), wanted);
    const bool unconditional = answer.kind == Answer::Kind::Unsat && encoder.recursive().empty();
    if (unconditional || isTrueByEvaluation(*formula)) {
      decision.verdict = Verdict::Proved;
      return;
    }
    if (answer.kind == Answer::Kind::Sat)
      return confirm(formula, home, answer.text, constants, encoder.recursive(), decision);
    decision.reason = answer.text;
    if (answer.kind == Answer::Kind::Unknown) return;
    decision.verdict = Verdict::Proved;
    for (const Ref function : encoder.recursive())
      decision.assumes.push_back(pathOf(*function.decl) + ".termination.1");
  }

  /// The machine gives a value only if it needs nothing underspecified and has tried all of each range.
  bool isTrueByEvaluation(const core::Expr& formula) {
    const Outcome outcome = eval::Machine(program_, confirmationLimits).run(formula, program_.top());
    return outcome.kind == Outcome::Kind::Value && !outcome.approximate && outcome.value.isTrue();
  }

  std::string whyUnconfirmed(const core::Expr& formula, const std::vector<Ref>& recursive,
                             const std::string& objection) {
    if (hasAssumptions() && reachesUnderspecified(formula))
      return "it rests on underspecified values, and rslc does not use the axioms about them yet";
    if (!recursive.empty())
      return fmt::format("it rests on the recursive `{}`, and rslc does not do induction yet",
                         recursive[0].decl->name.text());
    return "Z3 suggests a counterexample that the evaluator does not confirm: " + objection;
  }

  /// `sat` alone refutes nothing. The evaluator must agree, or else the instance be false in every model.
  void confirm(Term formula, const core::Place* home, std::string_view reply,
               const std::vector<Ref>& constants, const std::vector<Ref>& recursive, Decision& decision) {
    Candidate candidate(program_, symbols_, reply);
    Term instance = candidate.instantiate(formula);
    const size_t variables = candidate.values.size();
    const auto choose = [&](Ref constant) {
      return candidate.choose(constant, core::Printer(program_, home).name(constant),
                              contractOf(program_, symbols_, constant));
    };
    if (instance == nullptr || !std::ranges::all_of(constants, choose)) {
      decision.reason = "Z3 suggests a counterexample, but not one of rational numbers";
      return;
    }
    const std::string objection = candidate.objection(instance);
    if (!objection.empty()) {
      if (!isAlwaysFalse(*instance)) {
        decision.reason = whyUnconfirmed(*formula, recursive, objection);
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
    addContracts(encoder);
    return encoder.recursive().empty() && solver_.check(encoder.script(), {}).kind == Answer::Kind::Unsat;
  }

  core::Program& program_;
  Symbols& symbols_;
  Solver& solver_;
  std::optional<bool> hasAssumptions_;
  std::unordered_map<Ref, bool> solvable_;
  size_t trying_ = 0;
};

}  // namespace

std::vector<Decision> prove(core::Program& program, Symbols& symbols, Solver& solver, bool all) {
  Prover prover(program, symbols, solver);
  std::vector<Decision> decisions;
  for (const Obligation& obligation : obligationsOf(program, symbols, prover.recursion, all))
    decisions.push_back(prover.decide(obligation));
  return decisions;
}

}  // namespace rslc::smt
