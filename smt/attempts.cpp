// Attempts: to prove.
#include "smt/attempts.h"

#include <fmt/core.h>

#include <algorithm>

#include "smt/induction.h"
#include "smt/termination.h"
#include "smt/unfolding.h"
#include "smt/witnesses.h"

namespace rslc::smt {
namespace {

using core::ExprKind;
using core::Ref;
using Origin = eval::Condition::Kind;
using Promise = Knowledge::Promise;

constexpr eval::Limits limitsOfEvaluation{
    .steps = 3'000'000, .depth = 100'000, .bits = 1'000'000, .megabytes = 256};
/// Z3 can crash on one script and prove the next.
constexpr size_t mostFailures = 3;
constexpr ScriptOptions plain{};
constexpr ScriptOptions rich{.rich = true};

}  // namespace

// What a recursive call promises rests on the obligations that say so, which are discharged with the unit.
std::optional<Support> Attempts::supportOf(size_t source) {
  if (source == Step::certain) return Support{};
  if (source < Step::hypothesis) {
    const Obligation& earlier = unit_.obligations[source];
    return earlier.result.isProved() ? earlier.result.support : Support{{&earlier}};
  }
  if (!unit_.trustsRecursion) return std::nullopt;
  const Origin origin = source == Step::resultOfRecursion ? Origin::Result
                        : source == Step::formOfRecursion ? Origin::Form
                                                          : Origin::Postcondition;
  Support support;
  for (const Obligation& other : unit_.obligations) {
    const bool isEnding =
        other.kind == kinds::termination && other.definition.decl != nullptr && !other.origin;
    if (other.origin == origin || isEnding)
      support.add(other.result.isProved() ? other.result.support : Support{{&other}});
  }
  return support;
}

Attempts::Attempts(Worker& worker, Unit& unit, const Sequent& sequent, Doubts doubts)
    : worker_(worker),
      knowledge_(worker.knowledge),
      terms_(worker.knowledge.terms),
      unit_(unit),
      sequent_(sequent),
      doubts_(doubts),
      isAbstract_(sequent.abstract) {
  for (Ref callee : sequent.callees) {
    const bool isUnnamed = callee.decl->as<core::Definition>().body == nullptr &&
                           (knowledge_.natures.isImpure(callee) || !contextOf(callee.place).arrays.empty());
    isAbstract_ =
        isAbstract_ || (isUnnamed && !knowledge_.axioms.assumptionsOn({&callee, 1}, unit.viewpoint).empty());
  }
  Support ofPath = unit.support;
  for (const Ref definition : sequent.contracts) {
    const bool isOwn =
        contextOf(definition.place).block != nullptr || &knowledge_.unitOf(definition) == &unit;
    const Unit* callee = isOwn ? &unit : worker.decided(definition, unit);
    const bool isExplicit = definition.decl->as<core::Definition>().body != nullptr;
    isCircular_ = isCircular_ || callee == nullptr || (isOwn && isExplicit && !unit.trustsRecursion);
    for (const Promise promise : {Promise::Type, Promise::Postcondition, Promise::Solution}) {
      if (callee != nullptr) ofPath.add(worker.supportFor(*callee, definition, promise));
    }
  }
  for (Premises* premises : {&sure_, &doubtful_}) {
    premises->support = ofPath;
    premises->sequent = pruned(sequent, knowledge_.natures.freeLocals, [&](size_t source) {
      const std::optional<Support> support = supportOf(source);
      const bool isKept = support && (premises == &doubtful_ || support->assumes.empty());
      if (isKept) premises->support.add(*support);
      return isKept;
    });
  }
}

bool Attempts::ask(const Premises& premises, const Question& question,
                   const std::function<void(Encoder&)>& afterwards) {
  if (failures_ == mostFailures) return false;
  const Basis basis = worker_.basisFor(unit_, knowledge_.usedBy(premises.sequent), question.reach);
  opaque_ = basis.opaque;
  hasRecursion_ = basis.hasRecursion;
  basisHasDoubts_ = basisHasDoubts_ || basis.hasDoubts;
  try {
    Encoder encoder(terms_, knowledge_.natures, basis, question.options);
    std::string text = encoder.refutationOf(premises.sequent);
    constexpr uint64_t shares = 10;
    const Answer answer =
        worker_.solver.check(text, {worker_.options.budget * question.share / shares + 1, question.byModels});
    if (answer.kind == Answer::Kind::Failure) {
      ++failures_;
      result_.reason = answer.reason;
    }
    hasModel_ = answer.kind == Answer::Kind::Sat && encoder.script.isExact() && basis.opaque.empty();
    if (answer.kind == Answer::Kind::Sat || answer.kind == Answer::Kind::Unknown) {
      if (afterwards) afterwards(encoder);
    }
    if (answer.kind != Answer::Kind::Unsat || afterwards) return false;
    result_ = {Verdict::Proved, premises.support};
    result_.support.add(basis.support);
    if (worker_.options.keepsScripts) result_.script = std::move(text);
    return true;
  } catch (const eval::Unsupported& problem) {
    unsupported_ = problem.reason;
    return false;
  }
}

std::string Attempts::script() {
  try {
    const Basis basis = worker_.basisFor(unit_, knowledge_.usedBy(doubtful_.sequent), far);
    return Encoder(terms_, knowledge_.natures, basis, rich).refutationOf(doubtful_.sequent);
  } catch (const eval::Unsupported&) {
    return "";
  }
}

bool Attempts::glance() {
  if (isTrue(*sequent_.goal)) {
    result_.verdict = Verdict::Proved;
    return true;
  }
  if (isCircular_) return false;
  const bool mayDoubt = doubts_ == Doubts::Allowed;
  if ((mayDoubt || sure_.support.assumes.empty()) && ask(sure_, {near, plain, 2})) return true;
  if (!mayDoubt) doubtful_ = sure_;
  return doubtful_.sequent.path.size() > sure_.sequent.path.size() && ask(doubtful_, {near, plain, 2});
}

bool Attempts::insist() {
  if (isCircular_ || hasModel_ || (doubts_ == Doubts::Avoided && hasDoubts())) return false;
  return tryUnfolding() || ask(doubtful_, {far, rich, 5}) || tryWitnesses() || tryExtremes() ||
         ask(doubtful_, {far, plain, 5, true});
}

// Under `is`, the machine tries every branch of each choice, and all of each range.
bool Attempts::runsToTrue(const core::Expr& formula, const core::Place* at, bool isText) {
  Term always = terms_.make.make(ExprKind::Equivalence, {}, formula.type,
                                 {terms_.truth(true), const_cast<Term>(&formula), terms_.truth(true)});
  const eval::Outcome outcome = eval::Machine(knowledge_.program, limitsOfEvaluation).run(*always, at);
  return outcome.kind == eval::Outcome::Kind::Value && !outcome.approximate && outcome.value.isTrue() &&
         !(isText && outcome.hidesFaults);
}

bool Attempts::evaluate() {
  if (isCircular_ ||
      !runsToTrue(*enclose(terms_, pruned(sequent_, knowledge_.natures.freeLocals).path, sequent_.goal),
                  knowledge_.program.top(), false))
    return false;
  result_ = {Verdict::Proved, sure_.support};
  return true;
}

bool Attempts::tryUnfolding() {
  Premises premises = doubtful_;
  premises.sequent.goal = unfoldedGoal(worker_, unit_, doubtful_.sequent, premises.support);
  if (premises.sequent.goal == nullptr) return false;
  // A model of this says nothing of the goal itself.
  const bool isProved = ask(premises, {far, plain, 5});
  hasModel_ = false;
  return isProved;
}

bool Attempts::tryWitnesses() {
  Premises premises = doubtful_;
  std::vector<Term> examples;
  if (sequent_.goal->kind == ExprKind::Exists || sequent_.goal->kind == ExprKind::ExistsUnique) {
    // An example that does for some arguments often does for all.
    Sequent opened = pruned(sequent_, knowledge_.natures.freeLocals);
    const auto first = static_cast<size_t>(std::ranges::count_if(opened.path, &Step::isVariable));
    for (; opened.goal->kind == ExprKind::Exists; opened.goal = opened.goal->operands[0]) {
      for (const core::Typing& typing : opened.goal->as<core::Binder>().typings)
        opened.path.push_back({.kind = Step::Kind::Given, .pattern = typing.binding, .type = typing.type});
    }
    opened.goal = terms_.negation(opened.goal);
    for (const size_t sortSize : {1, 4}) {
      constexpr size_t trials = 1500;
      const std::optional<Instance> found =
          examples.empty() ? Search(knowledge_, {opened, {}, unit_.viewpoint}, sortSize).run(trials)
                           : std::nullopt;
      if (!found) continue;
      std::ranges::copy_if(found->setting, std::back_inserter(premises.sequent.path), &Step::isVariable);
      for (const Step& element : premises.sequent.path) {
        if (&element >= premises.sequent.path.data() + doubtful_.sequent.path.size())
          examples.push_back(terms_.use(element.pattern->local));
      }
      for (Term value : List<Term>(found->values).subspan(first)) {
        if (value == nullptr) continue;
        examples.push_back(value);
        if (value->kind == ExprKind::Product)
          std::ranges::copy(value->operands, std::back_inserter(examples));
      }
    }
  }
  premises.sequent.goal = withWitnesses(knowledge_, premises.sequent, examples);
  if (premises.sequent.goal == nullptr) return false;
  if (ask(premises, {far, rich, 5})) return true;
  const bool isProved = Attempts(worker_, unit_, premises.sequent, doubts_).evaluate();
  if (isProved) result_ = {Verdict::Proved, premises.support};
  return isProved;
}

bool Attempts::tryExtremes() {
  Term extremes = extremesFor(knowledge_, sequent_.goal);
  if (extremes == nullptr) return false;
  Premises premises = doubtful_;
  premises.sequent.path.push_back({.kind = Step::Kind::Fact, .term = extremes, .source = Step::certain});
  return ask(premises, {far, plain, 3}) || ask(premises, {far, plain, 3, true});
}

/// The measures of the recursive functions that the goal applies to its variables.
std::vector<Term> Attempts::measuresOfCalls() {
  std::vector<Term> measures;
  std::vector<const core::Local*> variables;
  for (const Step& step : sequent_.path) {
    if (step.isVariable())
      forEachLocal(*step.pattern, [&](const core::Local* local) { variables.push_back(local); });
  }
  forEachSubexpression(*sequent_.goal, [&](const core::Expr& call) {
    const Ref callee = call.kind == ExprKind::Call && call[0].kind == ExprKind::Value
                           ? ownerOf(call[0].as<core::Reference>().ref)
                           : Ref{};
    const bool isRecursive = callee.decl != nullptr && callee.decl->kind == core::DeclKind::Definition &&
                             knowledge_.natures.calls.isCyclic(callee);
    const Unit* unit = isRecursive && measures.empty() ? worker_.decided(callee, unit_) : nullptr;
    for (const Unit::Cycle& cycle : unit != nullptr ? List<Unit::Cycle>(unit->cycles) : List<Unit::Cycle>()) {
      Term measure = cycle.head.function == callee && cycle.measure != nullptr
                         ? measureAt(terms_, cycle.head, cycle.measure, {{call.operands[1]}})
                         : nullptr;
      const auto isVariable = [&](const core::Local* local) {
        return std::ranges::count(variables, local) > 0;
      };
      if (measure != nullptr && std::ranges::all_of(knowledge_.natures.freeLocals.of(*measure), isVariable))
        measures.push_back(measure);
    }
  });
  return measures;
}

bool Attempts::tryInduction() {
  if (isCircular_ || hasModel_) return false;
  bool isWorthIt = hasRecursion_;
  for (const Step& step : doubtful_.sequent.path) {
    isWorthIt = isWorthIt || (step.isVariable() && step.type->is(core::TypeKind::Sort) &&
                              knowledge_.reachesRecursiveVariant(step.type->structure->ref));
  }
  forEachSubexpression(*sequent_.goal, [&](const core::Expr& part) {
    const bool isUnderspecified =
        part.kind == ExprKind::Value &&
        !part.as<core::Reference>().ref.decl->as<core::Value>().isOfVariant() &&
        part.type->is(core::TypeKind::Function) &&
        ownerOf(part.as<core::Reference>().ref).decl->as<core::Definition>().isSignature();
    isWorthIt = isWorthIt || isUnderspecified ||
                (part.kind == ExprKind::Builtin &&
                 (part.builtin == core::Builtin::Card || part.builtin == core::Builtin::IntPower));
  });
  if (!isWorthIt) return false;
  Premises premises = doubtful_;
  // A fact that is proved follows from the path, so that the hypothesis need not ask for it.
  const Sequent stated = hasDoubts() ? premises.sequent : pruned(sequent_, knowledge_.natures.freeLocals);
  premises.sequent.path.push_back({.kind = Step::Kind::Fact, .source = Step::hypothesis});
  return std::ranges::any_of(inductionHypotheses(knowledge_, stated, measuresOfCalls()),
                             [&](Term hypothesis) {
                               premises.sequent.path.back().term = hypothesis;
                               return ask(premises, {far, rich, 3});
                             });
}

Result Attempts::prove(Zeal zeal) {
  if (glance() || zeal == Zeal::Glance) return result_;
  if (!(zeal == Zeal::Utmost && !hasModel_ && evaluate()) && !insist() && zeal == Zeal::Utmost)
    tryInduction();
  return result_;
}

bool Attempts::endsAnyway(const Obligation& obligation) {
  const Unit* callee = obligation.definition.decl != nullptr &&
                               obligation.definition.decl->as<core::Definition>().body != nullptr &&
                               contextOf(obligation.definition.place).block == nullptr
                           ? worker_.decided(obligation.definition, unit_)
                           : nullptr;
  const Support support = callee != nullptr ? worker_.supportFor(*callee, {}, std::nullopt) : Support{};
  if (callee != nullptr && support.assumes.empty()) result_ = {Verdict::Proved, support};
  return result_.isProved();
}

void Attempts::tryEverything(const Obligation& obligation) {
  const bool mayRefute = obligation.kind != kinds::invariant;
  // The solver would have to unfold, step by step, what the machine can just run.
  const bool isComputation = std::ranges::none_of(sequent_.path, &Step::isVariable) &&
                             !knowledge_.thatMayNotEnd(knowledge_.usedBy(sequent_)).empty();
  const bool isDecided = (isComputation && evaluate()) || glance() ||
                         (mayRefute && searchBriefly(&obligation)) || (!hasModel_ && evaluate()) ||
                         insist() || tryInduction() || (mayRefute && searchAtLength(&obligation)) ||
                         (basisHasDoubts_ && !isCircular_ &&
                          (ask(doubtful_, {doubting, plain, 3}) || ask(doubtful_, {doubting, rich, 5})));
  if (result_.verdict == Verdict::Refuted) addReplay(obligation);
  if (!isDecided && result_.reason.empty()) result_.reason = whyUnknown(obligation);
}

Result Attempts::decide(const Obligation& obligation) {
  if (obligation.origin == Origin::Convergence && endsAnyway(obligation)) return result_;
  if (obligation.origin == Origin::Solution && knowledge_.isCircular(obligation.definition)) {
    result_.reason = "its condition depends on what it defines";
    return result_;
  }
  if (!obligation.listed) {
    if (obligation.kind == kinds::termination) return prove(Zeal::Glance);
    return prove(Zeal::Firm);
  }
  // What implements a partial function must only have its results in their type.
  if (obligation.kind == kinds::claim ||
      (obligation.kind == kinds::implementation && obligation.origin != Origin::Result))
    return decideClaim(obligation);
  tryEverything(obligation);
  return result_;
}

std::string Attempts::whyUnknown(const Obligation& obligation) {
  if (!unsupported_.empty()) return unsupported_;
  if (obligation.origin == Origin::Convergence)
    return "nothing says for which arguments the callee returns; a total arrow or a precondition for it "
           "would. If it may really not return, give the caller a partial arrow and no contract";
  if (obligation.origin == Origin::Precondition && obligation.definition.decl == nullptr)
    return "a function that is used as a value may be applied to anything; call it by name, or in a lambda "
           "whose type keeps to the precondition";
  if (isCircular_) return "it rests on a recursive call that is not known to end";
  if (obligation.kind == kinds::invariant)
    return "it was not proved, so the loop is taken without it; it may be false, or need a further invariant "
           "beside it";
  for (const Ref opaque : opaque_) {
    if (opaque.decl->kind == core::DeclKind::Axiom)
      return fmt::format("it may rest on the axiom {}, which rslc cannot state as a formula",
                         pathOf(*opaque.decl));
    if (opaque.decl->as<core::Definition>().body == nullptr)
      return fmt::format("it rests on `{}`, which is not known to have a solution", nameOf(opaque));
    if (knowledge_.natures.calls.isCyclic(opaque))
      return fmt::format("it rests on `{}`, whose recursion is not known to end", nameOf(opaque));
    if (knowledge_.equationOf(opaque) == nullptr)
      return fmt::format(
          "it rests on `{}`, whose body is no formula; a postcondition would say what it gives",
          nameOf(opaque));
  }
  if (isAbstract_)
    return "no run was found that fails here, and the formula forgets what a loop, a call, a choice or a "
           "parallel process does; an `--@ invariant` or a postcondition may help";
  if (hasModel_) return "Z3 suggests a counterexample, which the evaluator could not confirm";
  return hasRecursion_ ? "no proof and no counterexample was found; a postcondition on the recursive "
                         "function, or an axiom before this as a lemma, may help"
                       : "no proof and no counterexample was found; a larger `--budget` may help";
}

}  // namespace rslc::smt
