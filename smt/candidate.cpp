#include "smt/candidate.h"

#include "base/stack.h"
#include "core/print.h"
#include "eval/values/show.h"
#include "smt/encoder.h"

namespace rslc::smt {

using core::ExprKind;
using eval::Outcome;
using eval::Term;

Term Candidate::instantiate(Term formula) {
  if (!isLeading(*formula)) return formula;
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

bool Candidate::choose(core::Ref constant, const std::string& name, Term contract) {
  Term value = model_.take(program_.typeOf(constant));
  const Outcome outcome =
      value != nullptr ? machine_.run(*value, program_.top()) : Outcome{Outcome::Kind::Open};
  if (outcome.kind != Outcome::Kind::Value) return false;
  machine_.assign(constant, outcome.value);
  values.emplace_back(name, show(program_, program_.top(), outcome.value, value->type));
  contracts_ = symbolic_.terms.both(contracts_, contract);
  return true;
}

std::string Candidate::objection(Term instance) {
  const Outcome outcome = machine_.run(*symbolic_.terms.implies(contracts_, instance), program_.top());
  if (outcome.kind != Outcome::Kind::Value) return outcome.explanation;
  if (outcome.approximate) return "it rests on a power with no rational value";
  return outcome.value.isTrue() ? "the obligation holds for those values" : "";
}

void Candidate::record(const core::Pattern& binding, const core::Expr& value) {
  for (size_t i = 0; i < binding.parts.size(); ++i) withStack([&] { record(*binding.parts[i], value[i]); });
  if (binding.local == nullptr) return;
  const Outcome outcome = machine_.run(value, program_.top());
  values.emplace_back(binding.local->name.text(),
                      outcome.kind == Outcome::Kind::Value
                          ? show(program_, program_.top(), outcome.value, value.type)
                          : core::Printer(program_, program_.top()).expr(value));
}

}  // namespace rslc::smt
