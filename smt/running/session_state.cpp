// Session: the variables, as they pass between the machine and the evaluator, and what is assumed of them.
#include <algorithm>

#include "base/temporarily.h"
#include "core/accesses.h"
#include "eval/values/collections.h"
#include "smt/running/evaluators.h"

namespace rslc::smt {

using core::ExprKind;
using core::Ref;
using eval::Mark;
using eval::Symbolic;
using eval::Value;
using Zeal = Attempts::Zeal;

// The machine has a map for a variable of an object array, with the elements that have been used.
Term Session::termOf(Symbolic& symbolic, Ref variable, const Value& held) {
  Calculator& calculator = resources().calculator;
  const core::Type* type = program_.typeOf(variable);
  if (!held.isMark() && contextOf(variable.place).arrays.empty()) return calculator.termOf(held, type);
  Term value = variable.decl->as<core::Variable>().initial != nullptr ? symbolic.initialValueOf(variable)
                                                                      : symbolic.firstValueOf(variable);
  if (value == nullptr) value = symbolic.anyValueOf(variable);
  if (held.isMark()) return value;
  for (eval::Cursor cursor(held); cursor; ++cursor) {
    Term index = calculator.termOf(*cursor, value->type->part(0));
    Term element = cursor.result().isMark() ? nullptr : calculator.termOf(cursor.result(), type);
    if (index == nullptr || element == nullptr) return nullptr;
    value = symbolic.terms.updated(value, index, element);
  }
  return value;
}

std::vector<Ref> Session::load(Symbolic& symbolic, const core::Expr& expr, eval::Machine& machine) {
  if (!expr.stateful) return {};
  Resources& shared = resources();
  std::vector<Ref> used;
  shared.knowledge.natures.uses.collect(at_, &expr, used);
  // An `initialise` reaches variables without naming them.
  for (const core::Access& access : itemsOf(accessesOf(program_.types, expr))) {
    if (access.mode == core::Mode::Write && access.target.decl == nullptr)
      shared.knowledge.natures.effects.addVariablesOf(objectAround(program_.view(at_, access.target).place),
                                                      used);
  }
  if (std::ranges::count(used, Ref{}) > 0)
    throw eval::Unsupported{expr.span, "it may write too many variables to follow with unknowns"};
  std::vector<Ref> variables = shared.knowledge.natures.variablesOf(used);
  std::erase_if(variables, [](Ref variable) { return contextOf(variable.place).block != nullptr; });
  for (const Ref variable : variables) {
    const Value held = machine.held(variable);
    if (held.is(Mark::Unknown) &&
        std::ranges::count(symbolic.state(), variable, &eval::State::value_type::first) > 0)
      continue;
    Term value = held.is(Mark::Unknown) ? nullptr : termOf(symbolic, variable, held);
    if (value == nullptr) {
      value = symbolic.anyValueOf(variable);
      shared.inquiry.placeholders.insert(value->as<core::LocalUse>().local);
    }
    symbolic.hold(variable, value);
  }
  return variables;
}

// The machine gets back what is a value. A placeholder that is still in its place stands for what the machine
// has.
void Session::store(const Symbolic& symbolic, List<Ref> variables, eval::Machine& machine) {
  evaluators_->latest.emplace(symbolic);
  for (const auto& [variable, term] : symbolic.state()) {
    const core::Local* local = term->kind == ExprKind::Local ? term->as<core::LocalUse>().local : nullptr;
    const auto isOwn = [&, own = variable](const Step& step) {
      return step.variable == own && step.isVariable() && step.pattern->local == local;
    };
    if (std::ranges::count(variables, variable) == 0 ||
        (resources_->inquiry.placeholders.contains(local) &&
         std::ranges::any_of(symbolic.sequent(nullptr).path, isOwn)))
      continue;
    const eval::Outcome outcome = resources_->simplifier.isValue(term)
                                      ? machine.run(*term, program_.top())
                                      : eval::Outcome{eval::Outcome::Kind::Open};
    machine.assign(variable,
                   outcome.kind == eval::Outcome::Kind::Value ? outcome.value : Value::mark(Mark::Unknown));
  }
}

void Session::forgetWrites(const core::Expr& expr) {
  if (evaluators_) evaluators_->latest->dropWrites(expr, at_);
}

bool Session::assume(const core::Expr& expr, const core::Place* at, eval::Machine& machine,
                     Diagnostics& diagnostics) {
  enter(at);
  hasAssumptions_ = true;
  Resources& shared = resources();
  const auto refuse = [&](const std::string& reason) {
    diagnostics.report(expr.span, Message::UnusableAssumption, reason);
    return false;
  };
  if (!expr.type->is(core::TypeKind::Bool)) return refuse("it is not a Boolean");
  if (std::ranges::any_of(itemsOf(accessesOf(program_.types, expr)),
                          [](const core::Access& access) { return access.mode != core::Mode::Read; }))
    return refuse("it may do more than read variables");
  if (contradictionIn(expr)) return reportContradictions(diagnostics), false;
  try {
    Navigator navigator(shared, nullptr);
    Symbolic symbolic = *evaluators_->latest;
    symbolic.follow(&navigator, at);
    const std::vector<Ref> variables = load(symbolic, expr, machine);
    const Temporarily assuming(shared.isAssuming, true);
    Term assumption = symbolic.evaluate(expr);
    for (Term condition : navigator.implied) symbolic.assume(condition);
    symbolic.assume(assumption);
    if (shared.inquiry.holds(symbolic.sequent(shared.knowledge.terms.truth(false)), Zeal::Glance) ||
        (!shared.inquiry.exampleOf(symbolic.sequent(shared.knowledge.terms.unit()), false) &&
         shared.inquiry.holds(symbolic.sequent(shared.knowledge.terms.truth(false)), Zeal::Utmost))) {
      diagnostics.report(expr.span, Message::ContradictoryAssumption);
      return false;
    }
    for (const auto& [variable, term] : eval::State(symbolic.state())) {
      if (Term value = shared.inquiry.determine(symbolic.sequent(term), Zeal::Glance).value)
        symbolic.hold(variable, value);
    }
    shared.assume(symbolic.sequent(nullptr));
    evaluators_->first.emplace(symbolic);
    evaluators_->answers.clear();
    store(symbolic, variables, machine);
    return true;
  } catch (const eval::Failure& failure) {
    return refuse(explanationOf(failure));
  } catch (const eval::Cutoff&) {
    return refuse("a loop or a recursion in it cannot be followed to its end");
  } catch (const eval::Unsupported& problem) {
    return refuse(problem.reason);
  }
}

}  // namespace rslc::smt
