// Attempts: to refute. Either the evaluator shows the failure in a model, or the solver proves the negation.
#include <algorithm>

#include "base/stack.h"
#include "core/print.h"
#include "smt/attempts.h"
#include "smt/suggestion.h"

namespace rslc::smt {
namespace {

using core::ExprKind;
using core::Ref;
using eval::Cause;
using eval::Outcome;
using Origin = eval::Condition::Kind;

constexpr size_t briefTrials = 300;
constexpr size_t longTrials = 2500;
constexpr size_t usualSortSize = 3;
constexpr size_t mostFacets = 6;
constexpr size_t mostSuspects = 6;

/// Whether a run has ended in just the failure that the obligation is to rule out.
bool isBlamed(const Obligation& obligation, const Outcome& outcome) {
  if (obligation.kind == kinds::claim) return outcome.kind == Outcome::Kind::Value && !outcome.value.isTrue();
  if (outcome.kind != Outcome::Kind::Fault || !obligation.origin) return false;
  const auto isAt = [&](Cause cause, size_t frame) {
    return outcome.cause == cause && frame < outcome.stack.size() &&
           outcome.stack[frame].span == obligation.span;
  };
  switch (*obligation.origin) {
    case Origin::Argument: return isAt(Cause::Argument, 0) || isAt(Cause::Parameter, 1);
    case Origin::Precondition: return isAt(Cause::Precondition, 1);
    case Origin::Result:
      return outcome.cause == Cause::Result && obligation.span.contains(outcome.stack[0].span);
    case Origin::Postcondition: return isAt(Cause::Postcondition, 0);
    case Origin::Choice: return isAt(Cause::Swap, 0);
    case Origin::Unreached: return lacksValue(outcome.cause) && isAt(outcome.cause, 0);
    case Origin::Convergence:
      return lacksValue(outcome.cause) &&
             std::ranges::count(outcome.stack, obligation.span, &eval::Activation::span) > 0;
    default: return isAt(Cause::Operation, 0);
  }
}

/// The conjuncts of a goal, each with its quantifiers and premises on the path. The evaluator can then try
/// values for what it could find no range for.
void addFacets(Sequent sequent, std::vector<Sequent>& facets, bool isOpened) {
  for (Term goal = sequent.goal; facets.size() < mostFacets; sequent.goal = goal = goal->operands.back()) {
    if (goal->kind == ExprKind::And) {
      Sequent left = sequent;
      left.goal = goal->operands[0];
      withStack([&] { addFacets(std::move(left), facets, isOpened); });
    } else if (goal->kind == ExprKind::All) {
      for (const core::Typing& typing : goal->as<core::Binder>().typings)
        sequent.path.push_back({.kind = Step::Kind::Given, .pattern = typing.binding, .type = typing.type});
      isOpened = true;
    } else if (goal->kind == ExprKind::Implies) {
      sequent.path.push_back({.kind = Step::Kind::Assume, .term = goal->operands[0]});
    } else if (goal->kind == ExprKind::Let) {
      sequent.path.push_back({.kind = Step::Kind::Let,
                              .pattern = goal->as<core::Match>().patterns[0],
                              .term = goal->operands[0]});
    } else {
      if (isOpened) facets.push_back(std::move(sequent));
      return;
    }
  }
}

/// Gives nothing a meaning, so that a run which needs none shows what `rslc eval` would.
class NoModel final : public eval::Model {
public:
  NoModel() : Model(0) {}
  eval::Value valueOf(eval::Machine& /*asking*/, Ref /*definition*/) override {
    eval::stopAsOpen("it is underspecified");
  }
  eval::Value resultOf(eval::Machine& /*asking*/, const eval::Value& /*key*/,
                       eval::Value /*argument*/) override {
    eval::stopAsOpen("it is underspecified");
  }
};

}  // namespace

Experiment Attempts::experimentOn(Sequent sequent) {
  Experiment experiment{std::move(sequent), {}, unit_.viewpoint, {}, observed_};
  for (const Ref axiom :
       knowledge_.axioms.assumptionsOn(knowledge_.usedBy(experiment.sequent), unit_.viewpoint)) {
    const Fact* fact = knowledge_.axioms.factOf(axiom);
    experiment.assumptions.push_back(fact != nullptr ? fact->formula : nullptr);
  }
  return experiment;
}

// An input that fails an earlier obligation is no counterexample to this one.
Sequent Attempts::formula() {
  return pruned(sequent_, knowledge_.natures.freeLocals, [&](size_t source) {
    return source < Step::hypothesis && unit_.obligations[source].result.verdict == Verdict::Refuted;
  });
}

std::optional<Experiment> Attempts::runOf(const Obligation* obligation) {
  const auto run = obligation != nullptr && obligation->owner.place->instance == nullptr
                       ? unit_.runs.find(obligation->owner)
                       : unit_.runs.end();
  if (run == unit_.runs.end()) return std::nullopt;
  Sequent sequent = run->second;
  std::erase_if(sequent.path, [](const Step& step) { return step.kind == Step::Kind::Fact; });
  Experiment experiment = experimentOn(std::move(sequent));
  experiment.isFailure = [this, obligation](const Outcome& outcome) {
    return isBlamed(*obligation, outcome) && !(mayDiverge_ && outcome.hidesFaults);
  };
  return experiment;
}

void Attempts::record(const Sequent& sequent, const Instance& instance) {
  result_ = {Verdict::Refuted, result_.support};
  instance_ = instance;
  std::unordered_map<const core::Local*, Symbol> names;
  terms_.tidied(enclose(terms_, sequent.path,
                        sequent.goal->stateful || isTrue(*sequent.goal) ? terms_.truth(false) : sequent.goal),
                names);
  for (const auto& [local, value] : instance.shown)
    result_.counterexample.values.emplace_back((names.contains(local) ? names[local] : local->name).text(),
                                               value);
  std::ranges::copy(instance.model, std::back_inserter(result_.counterexample.values));
  result_.counterexample.failure = instance.fault;
  const Term* value = instance.values.data();
  for (const Step& step : instance.values.empty() ? List<Step>() : List<Step>(sequent.path)) {
    if (step.isVariable() && *value++ != nullptr) values_.emplace_back(step.pattern, value[-1]);
  }
}

bool Attempts::search(const Experiment& experiment, size_t sortSize, size_t trials, Suggestion* suggestion) {
  try {
    Search search(knowledge_, experiment, sortSize);
    const std::optional<Instance> found = search.run(trials, suggestion);
    if (found) record(experiment.sequent, *found);
    for (Instance& suspect : search.suspects) {
      if (!experiment.isFailure)
        suspects_.emplace(suggestion != nullptr ? suspects_.begin() : suspects_.end(), experiment.sequent,
                          std::move(suspect));
    }
    return found.has_value();
  } catch (const eval::Unsupported&) {
    return false;
  }
}

bool Attempts::followSolver(const Experiment& experiment, size_t sortSize) {
  bool found = false;
  for (const bool byModels : {true, false}) {
    bool isSat = false;
    ask({experiment.sequent}, {far, {.sortSize = sortSize}, 3, byModels}, [&](Encoder& encoder) {
      Suggestion suggestion(encoder, worker_.solver);
      isSat = worker_.solver.valueOf("true").has_value();
      found = isSat && search(experiment, sortSize, briefTrials, &suggestion);
    });
    if (isSat) break;
  }
  return found;
}

bool Attempts::proveFalse(const Sequent& sequent, const Instance* instance, size_t sortSize) {
  if (mayDiverge_) return false;
  Premises negated{{instance != nullptr ? instance->setting : eval::Path()}, unit_.support};
  negated.sequent.goal = terms_.negation(enclose(
      terms_, instance != nullptr ? instance->appliedTo(terms_, sequent.path) : sequent.path, sequent.goal));
  const ScriptOptions options{sortSize, true};
  if (!ask(negated, {far, options, 2}) && !ask(negated, {far, options, 2, true})) return false;
  record(sequent, instance != nullptr ? *instance : Instance());
  if (result_.counterexample.values.empty()) result_.counterexample.failure = "Z3 proves its negation";
  if (sortSize == ScriptOptions::endless)
    result_.counterexample.failure = "it is false if the sorts have infinitely many values";
  return true;
}

bool Attempts::searchBriefly(const Obligation* obligation) {
  if (!isAbstract_) return search(experimentOn(formula()), usualSortSize, briefTrials);
  const std::optional<Experiment> run = runOf(obligation);
  return run && search(*run, usualSortSize, briefTrials);
}

bool Attempts::searchBySortSize(const Experiment& experiment) {
  const bool hasSorts = knowledge_.axioms.reachesSort(knowledge_.usedBy(experiment.sequent));
  const std::vector<size_t> sortSizes =
      hasSorts ? std::vector<size_t>{1, 2, 3, 4} : std::vector<size_t>{usualSortSize};
  return std::ranges::any_of(sortSizes, [&](size_t sortSize) {
    return (!isAbstract_ && followSolver(experiment, sortSize)) ||
           search(experiment, sortSize, longTrials / sortSizes.size());
  });
}

bool Attempts::searchAtLength(const Obligation* obligation) {
  const std::optional<Experiment> experiment = isAbstract_ ? runOf(obligation) : experimentOn(formula());
  if (!experiment) return false;
  if (searchBySortSize(*experiment)) return true;
  if (isAbstract_) return false;
  std::vector<Sequent> facets;
  if (!suspects_.empty()) addFacets(experiment->sequent, facets, false);
  for (const Sequent& facet : facets) {
    const Experiment opened = experimentOn(facet);
    if (search(opened, usualSortSize, briefTrials * 2) || followSolver(opened, usualSortSize)) return true;
  }
  for (const auto& [sequent, suspect] :
       std::span(suspects_).first(std::min(suspects_.size(), mostSuspects))) {
    if (proveFalse(sequent, &suspect, 0)) return true;
  }
  if (proveFalse(experiment->sequent, nullptr, 0)) return true;
  if (!knowledge_.axioms.reachesSort(knowledge_.usedBy(experiment->sequent)) ||
      !experiment->assumptions.empty())
    return false;
  return proveFalse(experiment->sequent, suspects_.empty() ? nullptr : &suspects_[0].second,
                    ScriptOptions::endless);
}

Result Attempts::refute() {
  if (isAbstract_ ||
      (!searchBriefly(nullptr) && (prove(Zeal::Glance).isProved() || !searchAtLength(nullptr))))
    return {};
  return result_;
}

void Attempts::addReplay(const Obligation& obligation) {
  const std::optional<Experiment> run = runOf(&obligation);
  if (!run) return;
  eval::Substitution values;
  for (const auto& [binding, value] : values_) terms_.unify(terms_.make.valueOf(*binding), value, values);
  Term replay = nullptr;
  if (obligation.owner.decl->kind == core::DeclKind::Axiom) {
    // The variables of the text stand in the same order as those of the formula.
    std::vector<Term> given;
    for (const auto& [binding, value] : values_)
      forEachLocal(*binding, [&](const core::Local* local) { given.push_back(values[local]); });
    replay = run->sequent.goal;
    if (replay->stateful) return;
    std::vector<const core::Pattern*> bindings;
    for (const Step& step : run->sequent.path)
      forEachLocal(*step.pattern,
                   [&](const core::Local* local) { bindings.push_back(terms_.make.bind(local)); });
    if (given.size() < bindings.size()) return;
    for (size_t i = bindings.size(); i-- > 0;) {
      if (given[i] == nullptr ||
          (given[i]->type->shape != bindings[i]->local->type->shape && obligation.kind != kinds::claim))
        return;
      replay = terms_.make.let({}, bindings[i], given[i], replay);
    }
  } else {
    replay = terms_.substitute(run->sequent.goal, values);
    for (const Step& step : run->sequent.path) {
      const auto found = step.variable.decl != nullptr ? values.find(step.pattern->local) : values.end();
      if (found == values.end()) continue;
      Term assignment =
          terms_.make.reference(ExprKind::Assign, {}, terms_.types.unit, step.variable, {}, {found->second});
      replay = terms_.make.make(ExprKind::Sequence, {}, replay->type, {assignment, replay});
    }
  }
  NoModel none;
  constexpr eval::Limits limits{.steps = 1'000'000, .depth = 100'000, .bits = 1'000'000, .megabytes = 256};
  const Outcome outcome =
      eval::Machine(knowledge_.program, limits, nullptr, &none).run(*replay, unit_.viewpoint);
  if (!isBlamed(obligation, outcome)) return;
  const core::Place* module = unit_.viewpoint;
  while (module->depth > 1) module = module->parent;
  bool isPrintable = true;
  forEachSubexpression(*replay, [&](const core::Expr& part) { isPrintable &= part.kind != ExprKind::Block; });
  if (isPrintable) result_.counterexample.replay = core::Printer(knowledge_.program, module).expr(*replay);
  if (outcome.kind == Outcome::Kind::Fault) result_.counterexample.failure = outcome.explanation;
}

}  // namespace rslc::smt
