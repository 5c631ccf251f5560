#include "smt/running/navigator.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "core/print.h"
#include "smt/generator.h"

namespace rslc::smt {
namespace {

using core::Ref;
using Zeal = Attempts::Zeal;

/// In one run.
constexpr size_t mostQuestions = 2000;

}  // namespace

Resources::Resources(core::Program& program, Symbols& symbols, std::unique_ptr<Solver> solver,
                     eval::Model& model, const SessionOptions& given)
    : options(given),
      knowledge(program, symbols),
      calculator(knowledge.terms, model, given.limits),
      simplifier(knowledge.terms, knowledge.natures,
                 [this](Term term) { return calculator.valueOf(term, simplifier.makesChoices); }),
      solver_(std::move(solver)),
      inquiry(knowledge, *solver_, given.proof, simplifier) {}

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
  if (!options.chooses || definition.decl->as<core::Definition>().isSignature()) return {};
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

Navigator::Navigator(Resources& resources, const Route* route)
    : Guide(resources.simplifier,
            resources.options.unroll.value_or(route != nullptr ? SessionOptions::unrolledForPaths
                                                               : SessionOptions::unrolledWhenMerging),
            resources.options.mostRewrites, route != nullptr),
      resources_(resources),
      route_(route != nullptr ? *route : Route()) {}

bool Navigator::holds(const Sequent& sequent, Zeal zeal) {
  if (resources_.options.limits.interrupted()) throw eval::Unsupported{{}, "the run was interrupted"};
  if (++questions_ > mostQuestions)
    throw eval::Unsupported{{}, fmt::format("the run has asked the solver {} questions", mostQuestions)};
  return resources_.inquiry.holds(sequent, zeal);
}

Sequent Navigator::opposite(Sequent sequent) {
  sequent.goal = simplifier.negated(sequent.goal);
  return sequent;
}

size_t Navigator::hear(eval::Condition condition) {
  if (holds(condition.sequent, Zeal::Glance)) return Step::certain;
  Sequent failing = condition.sequent;
  failing.path.push_back({.kind = Step::Kind::Assume, .term = simplifier.negated(failing.goal)});
  failing.goal = resources_.knowledge.terms.unit();
  const bool isFirst = doubts.empty();
  std::optional<Example> example = isFirst ? resources_.inquiry.exampleOf(failing, false) : std::nullopt;
  if (isFirst && !example && holds(condition.sequent, Zeal::Utmost)) return Step::certain;
  if (condition.isExact &&
      holds(opposite(condition.sequent),
            isFirst && (!example || example->values.empty()) ? Zeal::Utmost : Zeal::Glance))
    throw eval::Failure{std::move(condition)};
  if (isFirst && !example) example = resources_.inquiry.exampleOf(failing, true);
  const std::string requirement =
      condition.kind == eval::Condition::Kind::Run ? condition.subject : requirementOf(condition);
  doubt({condition.span,
         fmt::format("it may fault: {}{}", requirement,
                     example && !example->values.empty() ? ", which fails for " + example->shown() : "")});
  return Step::certain;
}

eval::Guide::Ran Navigator::run(const core::Expr& expr, const core::Place* at, const Arguments& arguments) {
  return resources_.calculator.run(expr, at, arguments, simplifier.makesChoices);
}

eval::Guide::Way Navigator::fork(const Sequent& branch) {
  if (taken_ == route_.ways.size()) {
    const bool mustHold = holds(branch, Zeal::Glance);
    const bool mustFail = !mustHold && holds(opposite(branch), Zeal::Glance);
    if (!mustHold && !mustFail) others.emplace_back(route_).ways.push_back({false, false});
    route_.ways.push_back({!mustFail, mustHold || mustFail});
  }
  return route_.ways[taken_++];
}

std::string explanationOf(const eval::Failure& failure) {
  const eval::Condition& condition = failure.condition;
  if (condition.kind == eval::Condition::Kind::Run) return condition.subject;
  if (condition.kind == eval::Condition::Kind::Unreached)
    return fmt::format("`{}` is reached", condition.subject);
  return "a condition is false: " + requirementOf(condition);
}

std::string explanationOf(const eval::Bound& bound, size_t unroll) {
  return fmt::format("this {} may go on past the bound of {}, which `--unroll` sets",
                     bound.isLoop ? "loop" : "recursion", counted(unroll, bound.isLoop ? "turn" : "level"));
}

}  // namespace rslc::smt
