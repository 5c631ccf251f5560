// Session: test cases, and what is said of one that stays open.
#include "smt/running/session.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "core/print.h"
#include "smt/running/evaluators.h"

namespace rslc::smt {
namespace {

using core::Ref;
using eval::Mark;
using eval::Status;
using eval::Symbolic;
using Zeal = Attempts::Zeal;

constexpr size_t longestText = 20'000;
constexpr size_t mostNamed = 4;

}  // namespace

Session::Session(core::Program& program, Symbols& symbols, SolverFactory makeSolver, SessionOptions options)
    : program_(program),
      symbols_(symbols),
      makeSolver_(std::move(makeSolver)),
      options_(std::move(options)) {}

Session::~Session() = default;

Resources& Session::resources() {
  if (!resources_)
    resources_ = std::make_unique<Resources>(program_, symbols_, makeSolver_(), *this, options_);
  if (!evaluators_) {
    evaluators_ = std::make_unique<Evaluators>();
    evaluators_->latest.emplace(
        evaluators_->first.emplace(resources_->knowledge.terms, resources_->knowledge.natures, at_));
  }
  resources_->inquiry.lookFrom(at_);
  resources_->calculator.viewpoint = at_;
  return *resources_;
}

void Session::startModule(eval::Machine& machine) {
  if (hasAssumptions_) return;
  machine.reset();
  if (!evaluators_) return;
  machine.forget();
  evaluators_.reset();
  resources_->startModule();
}

void Session::enter(const core::Place* at) {
  at_ = at;
  if (resources_) resources_->inquiry.failure.clear();
}

std::optional<std::string> Session::contradictionIn(const core::Expr& expr) {
  std::vector<Ref> used;
  resources().knowledge.natures.uses.collect(at_, &expr, used);
  eval::Natures& natures = resources().knowledge.natures;
  for (const Ref variable : natures.variablesOf(used)) {
    if (!resources().knowledge.axioms.about(variable, at_).empty())
      used.push_back(ownerOf(natures.effects.firstValueOf(variable)));
  }
  const std::vector<Ref>& culprits = resources().inquiry.contradictionOn(used);
  if (culprits.empty()) return std::nullopt;
  if (std::ranges::count(contradictions_, culprits) == 0) contradictions_.push_back(culprits);
  return "it rests on axioms that contradict each other";
}

void Session::reportContradictions(Diagnostics& diagnostics) {
  for (; reported_ < contradictions_.size(); ++reported_) {
    const std::vector<Ref>& culprits = contradictions_[reported_];
    Diagnostic& diagnostic = diagnostics.report(culprits.back().decl->span, Message::ContradictoryAxiom,
                                                culprits.size() == 1 ? "the definitions" : "other axioms");
    for (const Ref other : List<Ref>(culprits).first(culprits.size() - 1))
      diagnostic.note(other.decl->span, Note::OtherAxiom);
  }
}

std::string Session::textOf(const Sequent& sequent) {
  Knowledge& knowledge = resources().knowledge;
  Sequent named{{}, sequent.goal};
  std::ranges::copy_if(sequent.path, std::back_inserter(named.path),
                       [](const Step& step) { return step.kind == Step::Kind::Let; });
  named = pruned(named, knowledge.natures.freeLocals);
  // `--for` may hide a constant that a function has brought into the term.
  std::unordered_map<std::string, Ref> constants;
  for (const Ref used : knowledge.usedBy(named)) {
    const bool isConstant =
        used.decl->kind == core::DeclKind::Definition && !used.decl->type->is(core::TypeKind::Function);
    for (const core::Value* value :
         isConstant ? used.decl->as<core::Definition>().values : List<const core::Value*>()) {
      if (constants.try_emplace(core::Printer(program_, at_).name({used.place, value}), used).first->second !=
          used)
        return "";
    }
    if (knowledge.natures.effects.isMadeUp(used)) return "";
  }
  std::unordered_map<const core::Local*, Symbol> names;
  return core::Printer(program_, at_)
      .limitTo(longestText)
      .expr(*knowledge.terms.tidied(enclose(knowledge.terms, named.path, named.goal), names));
}

std::string Session::whyOpen(const Sequent& sequent, bool modelsDiffer) {
  Knowledge& knowledge = resources().knowledge;
  Sequent own{sequent.path, sequent.goal};
  std::erase_if(own.path, [](const Step& step) { return step.kind == Step::Kind::Assume; });
  own = pruned(own, knowledge.natures.freeLocals);
  std::vector<std::string> names;
  const auto add = [&](std::string name) {
    if (name = '`' + name + '`'; std::ranges::count(names, name) == 0) names.push_back(std::move(name));
  };
  for (const Step& step : own.path) {
    if (step.isVariable() && step.pattern->local != nullptr)
      add(std::string(step.pattern->local->name.text()));
  }
  for (const Ref used : knowledge.usedBy(own)) {
    const Ref origin = knowledge.natures.effects.originOf(used);
    if (origin.decl->kind == core::DeclKind::Variable) add(core::Printer(program_, at_).name(origin));
    const auto* definition =
        origin.decl->kind == core::DeclKind::Definition ? &origin.decl->as<core::Definition>() : nullptr;
    if (definition != nullptr && definition->body == nullptr && !knowledge.natures.effects.isMadeUp(origin))
      add(core::Printer(program_, at_).name({origin.place, definition->values[0]}));
  }
  std::ranges::sort(names);
  const std::string listed =
      joined(List<std::string>(names).first(std::min(names.size(), mostNamed)), ", ", std::identity()) +
      (names.size() > mostNamed ? " and more" : "");
  if (names.empty()) return "";
  return modelsDiffer ? "its value depends on " + listed
                      : fmt::format("it rests on {}, and no one value was shown to follow", listed);
}

bool Session::reachesUnknown(const core::Expr& expr, eval::Machine& machine) {
  core::Dependencies& uses = resources().knowledge.natures.uses;
  std::vector<Ref> used;
  uses.collect(at_, &expr, used);
  core::Dependencies::Memo memo;
  return !uses.findFrom(used, memo,
                        [&](Ref node) {
                          if (node.decl->kind == core::DeclKind::Definition)
                            return node.decl->as<core::Definition>().body == nullptr;
                          if (node.decl->kind != core::DeclKind::Variable) return false;
                          const bool isLocal = contextOf(node.place).block != nullptr;
                          return node.decl->as<core::Variable>().initial == nullptr ||
                                 (!isLocal && machine.held(node).is(Mark::Unknown));
                        })
              .empty();
}

bool Session::settle(const core::Expr& expr, eval::Machine& machine, eval::TestResult& result) {
  Resources& shared = resources();
  // Without unknowns, what the machine has said is the better reason for an open result.
  const bool hasUnknowns = reachesUnknown(expr, machine);
  const auto blame = [&](const eval::Finding& finding) {
    result.explanation = finding.text;
    result.stack = {{result.name, finding.span.known() ? finding.span : expr.span}};
  };
  const auto explain = [&](eval::Finding finding) {
    if (hasUnknowns && finding.text != result.explanation)
      result.reasons.push_back({finding.span.known() ? finding.span : expr.span, std::move(finding.text)});
  };
  if (const std::optional<std::string> reason = contradictionIn(expr))
    return blame({expr.span, *reason}), false;
  Navigator navigator(shared, nullptr);
  try {
    Symbolic symbolic = *evaluators_->latest;
    symbolic.follow(&navigator, at_);
    const std::vector<Ref> variables = load(symbolic, expr, machine);
    Term value = symbolic.evaluate(expr);
    const Sequent sequent =
        symbolic.sequent(expr.type->is(core::TypeKind::Unit) ? shared.knowledge.terms.unit() : value);
    const bool isSure = navigator.doubts.empty();
    const Inquiry::Determination determination =
        isSure ? shared.inquiry.determine(sequent, Zeal::Utmost) : Inquiry::Determination{};
    if (isSure) store(symbolic, variables, machine);
    if (determination.value != nullptr) {
      result = eval::resultOf(program_, machine.run(*determination.value, at_), expr, at_, options_.limits,
                              result.name);
      return true;
    }
    const bool isReadable = hasUnknowns && !shared.inquiry.isVague(sequent);
    if (std::string text = isReadable && !shared.simplifier.isValue(sequent.goal) ? textOf(sequent) : "";
        !text.empty()) {
      result.isReduced = true;
      result.value = std::move(text);
    }
    if (hasUnknowns && !isSure) blame(navigator.doubts[0]);
    if (const std::string reason =
            isReadable && isSure ? whyOpen(sequent, !determination.examples.empty()) : "";
        !reason.empty()) {
      blame({expr.span, reason});
      for (const Example& example : result.isReduced ? determination.examples : std::vector<Example>())
        result.models.push_back({example.values, example.shownResult});
    }
    for (eval::Finding& remark : navigator.remarks) explain(std::move(remark));
    if (!shared.inquiry.failure.empty()) explain({expr.span, shared.inquiry.failure});
    return isSure;
  } catch (const eval::Failure& failure) {
    result.status = Status::Fault;
    blame({failure.condition.span, explanationOf(failure)});
  } catch (const eval::Cutoff& bound) {
    blame({bound.span, explanationOf(bound, navigator.unroll)});
  } catch (const eval::Unsupported& problem) {
    explain({problem.span, problem.reason});
  }
  return false;
}

void Session::annotate(const core::Expr& expr, eval::TestResult& result, Diagnostics& diagnostics) {
  reportContradictions(diagnostics);
  // What was given up for an interrupt may yet be found.
  if (evaluators_ && options_.limits.interrupted()) {
    evaluators_->answers.clear();
    resources_->assume(resources_->assumed);
  }
  if (!resources_ || resources_->chosen.empty()) return;
  core::Dependencies& uses = resources_->knowledge.natures.uses;
  std::vector<Ref> used;
  uses.collect(at_, &expr, used);
  // The state may hold what an earlier run made of a choice, and an axiom may tie one to anything.
  const bool mayMatter = expr.stateful || !resources_->knowledge.axioms.assumptionsOn(used, at_).empty();
  for (const auto& [definition, text] : resources_->chosen) {
    core::Dependencies::Memo memo;
    const auto isChosen = [chosen = definition](Ref node) { return node == chosen; };
    if (mayMatter || !uses.findFrom(used, memo, isChosen).empty()) result.chosen.push_back(text);
  }
}

}  // namespace rslc::smt
