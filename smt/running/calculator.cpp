#include "smt/running/calculator.h"

#include "base/temporarily.h"
#include "smt/value_parts.h"

namespace rslc::smt {
namespace {

using eval::Machine;
using eval::Outcome;
using eval::Term;
using eval::Value;

constexpr size_t mostMachines = 50;
constexpr uint64_t stepsOfAMoment = 3'000'000;
/// Each step writes one part of a value.
constexpr uint64_t stepsOfWriting = 200'000;

}  // namespace

Outcome Calculator::attempt(const eval::Limits& limits, const std::function<Value(Machine&)>& work) {
  if (busy_ == mostMachines) return {Outcome::Kind::Open};
  if (busy_ == machines_.size())
    machines_.push_back(std::make_unique<Machine>(terms_.program, limits_, nullptr, &model_));
  Machine& machine = *machines_[busy_];
  const Temporarily busy(busy_, busy_ + 1);
  machine.limitTo(limits);
  return machine.attempt([&] { return work(machine); });
}

Outcome Calculator::evaluate(const core::Expr& expr, const core::Place* at,
                             const eval::Guide::Arguments& arguments, const eval::Limits& limits,
                             bool makesChoices) {
  return attempt(limits, [&](Machine& machine) {
    std::vector<const core::Local*> locals;
    std::vector<Value> values;
    for (const auto& [local, value] : arguments) {
      locals.push_back(local);
      values.push_back(machine.call(machine.prepare(*value, terms_.program.top(), {}), {}));
    }
    const auto call = [&](const core::Expr& text) {
      const eval::Code& code = machine.prepare(text, at, locals);
      machine.lookFrom(viewpoint);
      return machine.call(code, values);
    };
    Term own = const_cast<Term>(&expr);
    if (!makesChoices)
      call(*terms_.make.match(core::ExprKind::Post, {}, terms_.types.boolean,
                              terms_.make.pattern(core::PatternKind::Wildcard, {}),
                              {terms_.truth(true), own, terms_.truth(true)}));
    return call(expr);
  });
}

Term Calculator::termOf(const Value& value, const core::Type* type) {
  Term term = nullptr;
  eval::Limits limits = limits_;
  limits.steps = stepsOfWriting;
  attempt(limits, [&](Machine& /*machine*/) {
    term = ValueWriter(terms_).termOf(value, type);
    return Value();
  });
  return term;
}

eval::Guide::Ran Calculator::run(const core::Expr& expr, const core::Place* at,
                                 const eval::Guide::Arguments& arguments, bool makesChoices) {
  const Outcome outcome = evaluate(expr, at, arguments, limits_, makesChoices);
  const Span span =
      outcome.stack.empty() || !outcome.stack[0].span.known() ? expr.span : outcome.stack[0].span;
  if (outcome.kind == Outcome::Kind::Fault) return {nullptr, eval::Finding{span, outcome.explanation}};
  if (outcome.cause == eval::Cause::Limit) throw eval::Unsupported{span, outcome.explanation};
  const bool isExact = outcome.kind == Outcome::Kind::Value && !outcome.approximate;
  return {isExact ? termOf(outcome.value, terms_.program.view(at, expr.type)) : nullptr};
}

Term Calculator::valueOf(Term term, bool makesChoices) {
  eval::Limits limits = limits_;
  limits.steps = std::min(limits.steps, stepsOfAMoment);
  const Outcome outcome = evaluate(*term, terms_.program.top(), {}, limits, makesChoices);
  return outcome.kind == Outcome::Kind::Value && !outcome.approximate ? termOf(outcome.value, term->type)
                                                                      : nullptr;
}

void Calculator::forget() {
  for (const std::unique_ptr<Machine>& machine : machines_) machine->forget();
}

}  // namespace rslc::smt
