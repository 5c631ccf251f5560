#include "smt/generator.h"

#include <fmt/core.h>

#include <algorithm>

#include "eval/symbolic/symbolic.h"
#include "smt/implementation.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::Definition;
using core::ExprKind;
using core::Ref;
using eval::Condition;
using eval::Symbolic;
using Origin = Condition::Kind;

std::string_view wordsForOperator(std::string_view subject) {
  if (subject == "list" || subject == "array") return "the index must be one of the {}";
  if (subject == "map") return "the key must be in the domain of the {}";
  if (subject == "hd" || subject == "tl") return "the operand of `{}` must not be empty";
  if (subject == "/" || subject == "\\") return "the divisor of `{}` must not be zero";
  return subject == "**" ? "the operands of `{}` must have a power" : "the operand of `{}` must be finite";
}

/// The words have a blank for the subject.
std::pair<Kind, std::string_view> describe(const Condition& condition) {
  switch (condition.kind) {
    case Origin::Argument:
      return {kinds::argument, condition.subject.empty() ? "the argument must be in its type"
                                                         : "the argument of `{}` must be in its type"};
    case Origin::Index: return {kinds::index, "the index of `{}` must be in its type"};
    case Origin::Precondition: return {kinds::precondition, "the precondition of `{}` must hold"};
    case Origin::Operator: return {kinds::operands, wordsForOperator(condition.subject)};
    case Origin::Destructor: return {kinds::destructor, "the argument of `{}` must have that field"};
    case Origin::Coverage:
      return {kinds::coverage, condition.subject == "let" ? "the pattern of this `{}` must match"
                                                          : "a branch of this `{}` must match"};
    case Origin::Determinism: return {kinds::determinism, "this map must have only one result for each key"};
    case Origin::Assignment: return {kinds::assignment, "the value assigned to `{}` must be in its type"};
    case Origin::Output: return {kinds::output, "the value output on `{}` must be in its type"};
    case Origin::Choice: return {kinds::solution, "there must be something to choose"};
    case Origin::Run:
    case Origin::Unreached: return {kinds::termination, "this `{}` must not be reached"};
    case Origin::Convergence:
      return {kinds::termination, condition.subject.empty() ? "this call of a partial function must end"
                                                            : "this call of the partial `{}` must end"};
    case Origin::Result:
    case Origin::Form: return {kinds::result, "the result must be in `{}`"};
    case Origin::Constant: return {kinds::constant, "the value must be in `{}`"};
    case Origin::Initial: return {kinds::initial, "the initial value must be in `{}`"};
    case Origin::Postcondition: return {kinds::postcondition, "the postcondition must hold"};
    case Origin::Solution:
      return {kinds::solution, condition.subject.empty() ? "this implicit definition must have a solution"
                                                         : "there must be a value of this type"};
    case Origin::Inhabited: return {kinds::inhabited, "this subtype must not be empty"};
    case Origin::InvariantOnEntry: return {kinds::invariant, "this invariant must hold when the loop starts"};
    case Origin::InvariantKept: break;
  }
  return {kinds::invariant, "each turn of the loop must keep this invariant"};
}

uint32_t endOf(const core::Decl& decl) {
  uint32_t end = decl.span.end;
  for (const core::Expr* text : textOf(decl)) end = std::max(end, text->span.end);
  return end;
}

/// Such a function makes no recursive call itself, and whatever applies those values has to show that they
/// return.
bool onlyHoldsPartialOnes(Knowledge& knowledge, const Unit& unit, size_t cycle) {
  const auto isHeld = [&](const eval::Descent& descent) {
    return descent.callee.decl != nullptr && descent.point.arguments.empty() &&
           !descent.callee.decl->as<Definition>().parameters.empty() &&
           eval::mayDiverge(knowledge.program, descent.callee.decl->as<Definition>());
  };
  return std::ranges::count(unit.descents, cycle, &eval::Descent::from) > 0 &&
         std::ranges::all_of(unit.descents, [&](const eval::Descent& descent) {
           return descent.from != cycle || isHeld(descent);
         });
}

class Generator final : public eval::Observer {
public:
  Generator(Knowledge& knowledge, Unit& unit, Ref member)
      : knowledge_(knowledge), unit_(unit), member_(member) {}

  void run(eval::Oracle& oracle) {
    const core::Decl& decl = *member_.decl;
    Symbolic symbolic(knowledge_.terms, knowledge_.natures, member_.place, this, &oracle);
    try {
      if (decl.kind == DeclKind::System)
        throw eval::Unsupported{decl.span, "rslc proves nothing about transition systems"};
      symbolic.startFrom({&member_, 1});
      decl.kind == DeclKind::Axiom ? examineAxiom(symbolic) : symbolic.examine(decl);
    } catch (const eval::Unsupported& problem) {
      // A construct that lies in another definition is no place for this one's obligation.
      const bool own = problem.span.begin >= decl.span.begin && problem.span.end <= endOf(decl);
      const bool isClaim = decl.kind == DeclKind::Axiom && knowledge_.axioms.isClaim(member_);
      add(isClaim ? kinds::claim : kinds::rest, own ? problem.span : decl.span,
          isClaim ? "this axiom must hold"
                  : fmt::format("this {} must keep to its types and preconditions",
                                decl.kind == DeclKind::Axiom ? "axiom" : "definition"),
          {})
          .result.reason = problem.reason;
    }
  }

  size_t hear(Condition condition) override {
    const Kind kind = describe(condition).first;
    Obligation& obligation = add(kind, condition.span, requirementOf(condition), condition.sequent);
    obligation.origin = condition.kind;
    obligation.definition = condition.definition;
    obligation.listed = condition.kind != Origin::Form && (kind != kinds::termination || mustEnd());
    if (condition.kind == Origin::Solution && !condition.subject.empty()) {
      const core::Type* type = knowledge_.program.typeOf(condition.definition);
      obligation.listed =
          knowledge_.terms.unrestricted(type) != type &&
          condition.definition.decl->as<Definition>().values[0]->role != core::Value::Role::Index;
      if (!knowledge_.reachesRestriction(condition.definition))
        obligation.sequent.goal = knowledge_.terms.truth(true);
    }
    return unit_.obligations.size() - 1;
  }

  size_t begin(const eval::Head& head) override {
    const core::Decl* function = head.function.decl;
    Obligation& ending = add(
        kinds::termination, head.span,
        function != nullptr
            ? fmt::format("the recursion of `{}` must end", function->as<Definition>().values[0]->name.text())
            : "this loop must end",
        {});
    ending.listed = mustEnd() && (function == nullptr ||
                                  !eval::mayDiverge(knowledge_.program, function->as<Definition>()));
    ending.definition = head.function;
    unit_.cycles.push_back({head, &ending});
    return unit_.cycles.size() - 1;
  }

  void descend(const eval::Descent& descent) override { unit_.descents.push_back(descent); }
  void enter(const Sequent& run) override { unit_.runs.try_emplace(member_, run); }

private:
  Obligation& add(Kind kind, Span span, std::string requirement, Sequent sequent) {
    return unit_.obligations.emplace_back(
        Obligation{kind, {}, span, std::move(requirement), member_, {}, std::move(sequent), true});
  }

  /// A process may be meant to go on for ever.
  bool mustEnd() {
    return member_.decl->kind != DeclKind::Axiom &&
           (member_.decl->kind != DeclKind::Definition ||
            (!eval::mayDiverge(knowledge_.program, member_.decl->as<Definition>()) &&
             !knowledge_.natures.communicates(member_)));
  }

  void examineAxiom(Symbolic& symbolic) {
    const core::Expr* text = member_.decl->as<core::Statement>().expr;
    Sequent run = symbolic.sequent(nullptr);
    Term goal = symbolic.claim(*text);
    if (!knowledge_.axioms.isClaim(member_)) return;
    add(kinds::claim, member_.decl->span, "this axiom must follow from the definitions",
        symbolic.sequent(goal));
    for (; text->kind == ExprKind::All; text = text->operands[0]) {
      for (const core::Typing& typing : text->as<core::Binder>().typings) {
        if (!knowledge_.natures.freeLocals.of(typing.type).empty()) return;
        run.path.push_back({.kind = Step::Kind::Given, .pattern = typing.binding, .type = typing.type});
      }
    }
    run.goal = const_cast<Term>(text);
    enter(run);
  }

  Knowledge& knowledge_;
  Unit& unit_;
  Ref member_;
};

}  // namespace

std::string requirementOf(const Condition& condition) {
  return fmt::format(fmt::runtime(describe(condition).second), condition.subject);
}

void generate(Knowledge& knowledge, Unit& unit, eval::Oracle& oracle) {
  for (const Ref member : unit.members) {
    if (member.decl->kind == DeclKind::Instance || member.decl->kind == DeclKind::Relation) {
      addImplementationConditions(knowledge, unit, oracle);
    } else {
      Generator(knowledge, unit, member).run(oracle);
    }
  }
  for (size_t cycle = 0; cycle < unit.cycles.size(); ++cycle) {
    if (onlyHoldsPartialOnes(knowledge, unit, cycle)) unit.cycles[cycle].ending->listed = false;
  }
}

}  // namespace rslc::smt
