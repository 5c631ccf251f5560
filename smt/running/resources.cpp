#include "smt/running/resources.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/print.h"

namespace rslc::smt {

using core::Ref;
using Zeal = Attempts::Zeal;

Resources::Resources(core::Program& program, Symbols& symbols, std::unique_ptr<Solver> solver,
                     eval::Model& model, const SessionOptions& given)
    : options(given),
      knowledge(program, symbols),
      calculator(knowledge.terms, model, given.limits),
      simplifier(knowledge.terms, knowledge.natures,
                 [this](Term term) { return calculator.valueOf(term, simplifier.makesChoices); }),
      solver_(std::move(solver)),
      inquiry(knowledge, *solver_, given.proof, simplifier) {
  simplifier.makesChoices = !given.choosing.explores;
}

void Resources::startModule() {
  inquiry.choices.clear();
  chosen.clear();
  assume({});
}

void Resources::assume(Sequent path) {
  assumed = std::move(path);
  rules_.clear();
  constants_.clear();
  if (chosen.empty()) solutions_.clear();
  calculator.forget();
}

List<eval::RewriteRule> Resources::rulesFor(Ref definition) {
  const auto [entry, isNew] = rules_.try_emplace({definition, inquiry.viewpoint()});
  std::vector<eval::RewriteRule>& rules = entry->second;
  if (!isNew) return rules;
  const auto read = [&](Term formula) {
    std::ranges::copy_if(eval::rulesIn(knowledge.terms, knowledge.natures, formula),
                         std::back_inserter(rules),
                         [&](const eval::RewriteRule& rule) { return rule.definition == definition; });
  };
  for (const Step& step : assumed.path) {
    if (step.kind == Step::Kind::Assume && knowledge.natures.freeLocals.of(*step.term).empty())
      read(step.term);
  }
  for (const Ref axiom : knowledge.axioms.about(definition, inquiry.viewpoint())) {
    if (const Fact* fact = knowledge.axioms.isClaim(axiom) ? nullptr : knowledge.axioms.factOf(axiom))
      read(fact->formula);
  }
  return rules;
}

bool Resources::isConstrained(Ref definition) {
  return !assumed.path.empty() ||
         !knowledge.axioms.assumptionsOn({&definition, 1}, inquiry.viewpoint()).empty();
}

Term Resources::valueOf(Term constant) {
  const Ref ref = constant->as<core::Reference>().ref;
  if (!constants_.contains(ref)) {
    Sequent sequent = assumed;
    sequent.goal = constant;
    Term value = isConstrained(ownerOf(ref)) && !knowledge.natures.effects.isMadeUp(ownerOf(ref))
                     ? inquiry.determine(sequent, Zeal::Glance).value
                     : nullptr;
    constants_[ref] = value;
  }
  return constants_[ref] != nullptr ? constants_[ref] : constant;
}

std::vector<Term> Resources::solve(Term exists, Term subject, Ref definition) {
  core::Printer printer(knowledge.program, inquiry.viewpoint());
  const std::pair key(definition, printer.limitTo(SIZE_MAX).expr(subject != nullptr ? *subject : *exists));
  // While it is being solved, its own condition learns nothing of it.
  if (const auto [entry, isNew] = solutions_.try_emplace(key); !isNew) return entry->second;
  Solution solution = smt::solve(knowledge, inquiry, calculator, assumed, exists);
  if (solution.values.empty() || solution.isOnly) return solutions_[key] = solution.values;
  if (!options.chooses || isAssuming || definition.decl->as<core::Definition>().isSignature()) return {};
  Term value = knowledge.terms.make.tuple({}, solution.values);
  if (isConstrained(definition)) {
    // The choice must be that of a model of the axioms too.
    Sequent sequent = assumed;
    sequent.goal = subject;
    const std::optional<Example> example =
        subject != nullptr ? inquiry.exampleOf(sequent, true) : std::nullopt;
    if (!example || example->result == nullptr) return {};
    solution.values = {value = example->result};
  }
  if (subject != nullptr) inquiry.choices.push_back(knowledge.terms.equal(subject, value));
  chosen.emplace_back(definition, fmt::format("{} = {}",
                                              subject != nullptr ? key.second
                                                                 : fmt::format("the outcome of `{}`",
                                                                               definition.decl->name.text()),
                                              printer.expr(*value)));
  constants_.clear();
  return solutions_[key] = solution.values;
}

}  // namespace rslc::smt
