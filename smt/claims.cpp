// Attempts: claims. To the solver every call has a value, so a claim also takes that its parts have theirs.
#include <fmt/core.h>

#include <algorithm>

#include "smt/attempts.h"

namespace rslc::smt {
namespace {

using core::Ref;
using Origin = eval::Condition::Kind;

/// Of a partial function that is a parameter, or is held in one. Any other is reached by its name, and if it
/// has no body, is taken to return wherever an axiom speaks of its result.
bool isOfUnknownCallee(const Obligation& obligation) {
  return obligation.origin == Origin::Convergence && obligation.definition.decl == nullptr;
}

bool isAboutFault(const Obligation& obligation) {
  constexpr std::array faults = {kinds::argument,    kinds::index,      kinds::precondition,
                                 kinds::operands,    kinds::destructor, kinds::coverage,
                                 kinds::determinism, kinds::initial,    kinds::rest};
  return std::ranges::count(faults, obligation.kind) > 0;
}

/// Whether the claim can be true because a part of it has no value, which its formula may have dropped.
bool observesDivergence(const core::Expr& claim) {
  const core::Expr* body = &claim;
  while (body->kind == core::ExprKind::All) body = body->operands[0];
  bool found = false;
  forEachSubexpression(*body, [&](const core::Expr& part) {
    found = found || isBinder(part.kind) || part.kind == core::ExprKind::Equivalence ||
            part.kind == core::ExprKind::Post || part.kind == core::ExprKind::Always;
  });
  return found;
}

std::string mayNotReturn(Ref definition) {
  return fmt::format("it rests on `{}`, which may not return", nameOf(definition));
}

}  // namespace

std::variant<Support, std::string> Attempts::convergenceOf(const Obligation& claim) {
  const auto mayLackValue = [&](const Obligation& part) {
    if (part.owner != claim.owner || part.kind == claim.kind) return false;
    const bool isEnding = part.origin == Origin::Convergence
                              ? isOfUnknownCallee(part)
                              : part.kind == kinds::termination || part.origin == Origin::Choice;
    return isEnding ? !part.result.isProved() : part.result.verdict == Verdict::Refuted;
  };
  if (std::ranges::any_of(unit_.obligations, mayLackValue)) return "a part of it may have no value";
  if (claim.kind == kinds::claim && eval::makesChoice(*claim.owner.decl->as<core::Statement>().expr, false))
    return "a part of it may have more than one value";
  Support all;
  std::vector<Ref> used = knowledge_.usedBy(sure_.sequent);
  used.insert(used.end(), sequent_.callees.begin(), sequent_.callees.end());
  const std::vector<Ref> risky = knowledge_.thatMayNotEnd(used);
  for (const Ref definition : knowledge_.definitionsFrom(used)) {
    if (definition.decl->as<core::Definition>().body == nullptr) continue;
    const bool isRisky = std::ranges::count(risky, definition) > 0;
    const Unit* callee = worker_.decided(definition, unit_);
    if (callee == nullptr && isRisky) return mayNotReturn(definition);
    if (callee == nullptr) continue;
    Support support = isRisky ? worker_.supportFor(*callee, {}, Knowledge::Promise::Form) : Support{};
    for (const Obligation& part : callee->obligations) {
      if ((part.origin == Origin::Choice || isOfUnknownCallee(part)) && !part.result.isProved())
        support.add({{&part}});
    }
    if (std::ranges::any_of(support.assumes, [](const Obligation* assumed) {
          return !assumed->listed || assumed->result.verdict == Verdict::Refuted;
        }))
      return mayNotReturn(definition);
    all.add(support);
  }
  return all;
}

Support Attempts::faultsOf(const Obligation& claim) {
  std::vector<Ref> used = sequent_.callees;
  if (claim.kind == kinds::claim) used.push_back(claim.owner);
  Support support;
  const auto addFrom = [&](const Unit& unit) {
    for (const Obligation& part : unit.obligations) {
      if (isAboutFault(part) && !part.result.isProved()) support.add({{&part}});
    }
  };
  if (claim.kind == kinds::claim) addFrom(unit_);
  for (const Ref definition : knowledge_.definitionsFrom(used)) {
    if (const Unit* callee = worker_.decided(definition, unit_)) addFrom(*callee);
  }
  return support;
}

Result Attempts::decideClaim(const Obligation& claim) {
  const std::variant<Support, std::string> convergence = convergenceOf(claim);
  const core::Expr* text =
      claim.kind == kinds::claim ? claim.owner.decl->as<core::Statement>().expr : nullptr;
  const auto runs = [&] {
    return text != nullptr && !text->stateful && runsToTrue(*text, claim.owner.place, true);
  };
  Result byRunning{.verdict = Verdict::Proved, .isByRunning = true};
  mayDiverge_ = std::holds_alternative<std::string>(convergence);
  if (mayDiverge_ && runs()) return byRunning;
  const bool needsRun = mayDiverge_ && text != nullptr && observesDivergence(*text);
  isAbstract_ = isAbstract_ || needsRun;
  tryEverything(claim);
  if (result_.isProved() ? mayDiverge_ : needsRun && result_.verdict == Verdict::Unknown)
    return {.reason = std::get<std::string>(convergence)};
  if (!result_.isProved()) return result_;
  Support needs = std::get<Support>(convergence);
  needs.add(faultsOf(claim));
  if (!needs.assumes.empty() && runs()) return byRunning;
  result_.support.add(needs);
  return result_;
}

}  // namespace rslc::smt
