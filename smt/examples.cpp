// Attempts: to find a model in which the path is taken, and what a term is there.
#include "smt/attempts.h"
#include "smt/suggestion.h"

namespace rslc::smt {
namespace {

constexpr size_t sortSizeOfGuesses = 3;
constexpr size_t trialsForGuesses = 60;

}  // namespace

std::optional<Instance> Attempts::findInstance(Term observed, bool atLength) {
  observed_ = observed;
  if (!isAbstract_ && !searchBriefly(nullptr) && atLength) searchBySortSize(experimentOn(formula()));
  return std::move(instance_);
}

std::vector<Term> Attempts::guessValues(Term observed) {
  observed_ = observed;
  std::vector<Term> guesses;
  const core::Type* type = terms_.widest(observed->type, eval::Infinity::Nowhere);
  const core::Pattern* binding = terms_.make.bind(terms_.local("result", type));
  Premises premises = sure_;
  premises.sequent.path.push_back({.kind = Step::Kind::Let, .pattern = binding, .term = observed});
  premises.sequent.goal = terms_.truth(false);
  ask(premises, {far, {}, 2}, [&](Encoder& encoder) {
    TrialModel model(knowledge_, sortSizeOfGuesses);
    model.machine.attempt([&] {
      guesses.push_back(ValueWriter(terms_).termOf(
          Suggestion(encoder, worker_.solver).valueOf(*binding, type, model.sampler), type));
      return eval::Value();
    });
  });
  // A value that needs no axiom shows in what is no model, too.
  Experiment experiment = experimentOn(formula());
  experiment.assumptions = {nullptr};
  search(experiment, sortSizeOfGuesses, trialsForGuesses);
  if (!suspects_.empty()) guesses.push_back(suspects_[0].second.observed);
  return guesses;
}

}  // namespace rslc::smt
