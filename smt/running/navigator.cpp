#include "smt/running/navigator.h"

#include <fmt/core.h>

#include "base/text.h"
#include "smt/generator.h"

namespace rslc::smt {
namespace {

using Zeal = Attempts::Zeal;

/// In one run.
constexpr size_t mostQuestions = 2000;

}  // namespace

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
  if (resources_.isAssuming && condition.isExact) implied.push_back(condition.sequent.goal);
  if (resources_.isAssuming || holds(condition.sequent, Zeal::Glance)) return Step::certain;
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

std::string explanationOf(const eval::Cutoff& bound, size_t unroll) {
  return fmt::format("this {} may go on past the bound of {}, which `--unroll` sets",
                     bound.isLoop ? "loop" : "recursion", counted(unroll, bound.isLoop ? "turn" : "level"));
}

}  // namespace rslc::smt
