#include "smt/running/inquiry.h"

#include <algorithm>

#include "base/text.h"

namespace rslc::smt {

using core::Ref;
using Zeal = Attempts::Zeal;

std::string Example::shown() const {
  return joined(values, ", ", [](const auto& pair) { return pair.first + " = " + pair.second; });
}

void Inquiry::lookFrom(const core::Place* viewpoint) {
  unit_.members = {{viewpoint->parent, viewpoint->site}};
  unit_.viewpoint = viewpoint;
}

Sequent Inquiry::narrowed(Sequent sequent) const {
  for (Term choice : choices)
    sequent.path.insert(sequent.path.begin(), {.kind = Step::Kind::Assume, .term = choice});
  return sequent;
}

bool Inquiry::holds(const Sequent& sequent, Zeal zeal) {
  const Sequent whole = narrowed(sequent);
  Attempts attempts(worker_, unit_, whole, Attempts::Doubts::Avoided);
  const Result result = attempts.prove(zeal);
  if (!result.isProved() && !result.reason.empty()) failure = result.reason;
  return result.isSure();
}

bool Inquiry::isVague(const Sequent& sequent) {
  return sequent.abstract ||
         std::ranges::any_of(pruned(sequent, knowledge_.natures.freeLocals).path, [&](const Step& step) {
           return step.isVariable() && placeholders.contains(step.pattern->local);
         });
}

Sequent Inquiry::observing(const Sequent& sequent) {
  Sequent whole = narrowed(sequent);
  whole.goal = terms_.make.let({}, terms_.make.bind(terms_.local("result", sequent.goal->type)), sequent.goal,
                               terms_.truth(false));
  whole.abstract = isVague(sequent);
  return whole;
}

std::optional<Example> Inquiry::exampleOf(const Sequent& sequent, bool atLength) {
  const Sequent whole = observing(sequent);
  Attempts attempts(worker_, unit_, whole, Attempts::Doubts::Avoided);
  const std::optional<Instance> found = attempts.findInstance(sequent.goal, atLength);
  if (!found) return std::nullopt;
  Example example{
      {},
      found->observed != nullptr && simplifier_.isValue(found->observed) ? found->observed : nullptr,
      found->shownObserved};
  for (const auto& [local, value] : found->shown) example.values.emplace_back(local->name.text(), value);
  std::ranges::copy(found->model, std::back_inserter(example.values));
  return example;
}

std::vector<Term> Inquiry::guessesFor(const Sequent& sequent) {
  if (sequent.goal->type->is(core::TypeKind::Bool)) return {terms_.truth(true), terms_.truth(false)};
  const Sequent whole = observing(sequent);
  std::vector<Term> guesses;
  for (Term guess : Attempts(worker_, unit_, whole, Attempts::Doubts::Avoided).guessValues(sequent.goal)) {
    if (guess != nullptr && simplifier_.isValue(guess) &&
        std::ranges::none_of(guesses, [&](Term other) { return eval::areSame(*guess, *other); }))
      guesses.push_back(guess);
  }
  return guesses;
}

Sequent Inquiry::differing(const Sequent& sequent, Term value) {
  Sequent other = sequent;
  other.path.push_back(
      {.kind = Step::Kind::Assume, .term = terms_.negation(terms_.equal(sequent.goal, value))});
  return other;
}

// The machine is quick to show that two models differ, so it goes first.
Inquiry::Determination Inquiry::determine(const Sequent& sequent, Zeal zeal) {
  const core::Type* type = sequent.goal->type;
  if (simplifier_.isValue(sequent.goal)) return {sequent.goal};
  if (core::isAbstract(type) || type->is(core::TypeKind::Function) || type->is(core::TypeKind::Array))
    return {};
  const auto isAlways = [&](Term value, Zeal effort) {
    Sequent claim = sequent;
    claim.goal = terms_.equal(sequent.goal, value);
    return holds(claim, effort);
  };
  for (const bool atLength : {false, true}) {
    const std::optional<Example> first =
        atLength && zeal == Zeal::Glance ? std::nullopt : exampleOf(sequent, atLength);
    if (first && first->result == nullptr) return {};
    if (first) {
      std::optional<Example> second = exampleOf(differing(sequent, first->result), false);
      if (!second && isAlways(first->result, zeal)) return {first->result};
      if (!second && zeal == Zeal::Utmost) second = exampleOf(differing(sequent, first->result), true);
      return {nullptr, second ? std::vector{*first, *second} : std::vector<Example>()};
    }
    const std::vector<Term> guesses = atLength ? std::vector<Term>() : guessesFor(sequent);
    for (const Zeal effort :
         zeal == Zeal::Utmost ? std::vector{Zeal::Glance, Zeal::Utmost} : std::vector{zeal}) {
      const auto found = std::ranges::find_if(guesses, [&](Term guess) { return isAlways(guess, effort); });
      if (found != guesses.end()) return {*found};
    }
  }
  return {};
}

bool Inquiry::isSafe(Ref definition) {
  return std::ranges::all_of(knowledge_.definitionsFrom({&definition, 1}), [&](Ref node) {
    const Unit* unit = worker_.decided(node, unit_);
    return unit != nullptr && std::ranges::all_of(unit->obligations, [](const Obligation& obligation) {
             return obligation.result.isSure() ||
                    (!obligation.listed && obligation.kind != kinds::termination);
           });
  });
}

const std::vector<Ref>& Inquiry::contradictionOn(List<Ref> declarations) {
  static const std::vector<Ref> none;
  std::unordered_set<Ref> placed;
  for (const Ref axiom : knowledge_.axioms.assumptionsOn(declarations, unit_.viewpoint)) {
    if (placed.contains(axiom)) continue;
    const std::vector<Ref> together = knowledge_.axioms.assumptionsOn({&axiom, 1}, unit_.viewpoint);
    placed.insert(together.begin(), together.end());
    const auto [entry, isNew] = consistencies_.try_emplace({axiom, unit_.viewpoint});
    if (isNew) entry->second = checkConsistency(worker_, unit_.viewpoint, together);
    if (entry->second.verdict == Verdict::Refuted) return entry->second.culprits;
  }
  return none;
}

}  // namespace rslc::smt
