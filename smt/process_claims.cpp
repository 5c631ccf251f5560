#include "smt/process_claims.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "core/print.h"
#include "eval/machine/machine.h"
#include "eval/values/collections.h"

namespace rslc::smt {
namespace {

using core::ExprKind;
using core::Ref;
using eval::Outcome;
using eval::Value;

constexpr eval::Limits limitsOfClaim{
    .steps = 100'000'000, .depth = 100'000, .bits = 1'000'000, .states = 500'000};
constexpr eval::Limits limitsOfListing{.steps = 100'000, .depth = 1000, .bits = 10'000};
constexpr size_t mostFirstStates = 20'000;

bool hasPart(const core::Expr& expr, bool (*isWanted)(ExprKind)) {
  bool found = false;
  forEachSubexpression(expr, [&](const core::Expr& part) { found = found || isWanted(part.kind); });
  return found;
}

bool isCombinator(ExprKind kind) {
  switch (kind) {
    case ExprKind::ExternalChoice:
    case ExprKind::InternalChoice:
    case ExprKind::Parallel:
    case ExprKind::Interlock:
    case ExprKind::ExternalChoiceOver:
    case ExprKind::InternalChoiceOver:
    case ExprKind::ParallelOver: return true;
    default: return false;
  }
}

/// Whether it may have no outcome, or several.
bool eludesFormulas(ExprKind kind) {
  switch (kind) {
    case ExprKind::Chaos:
    case ExprKind::Stop:
    case ExprKind::Swap:
    case ExprKind::Input:
    case ExprKind::Output:
    case ExprKind::Choose:
    case ExprKind::While:
    case ExprKind::Until: return true;
    default: return isCombinator(kind);
  }
}

bool hasPart(Ref node, bool (*isWanted)(ExprKind)) {
  return std::ranges::any_of(textOf(*node.decl),
                             [&](const core::Expr* text) { return hasPart(*text, isWanted); });
}

class Explorer {
public:
  Explorer(Knowledge& knowledge, Ref axiom)
      : knowledge_(knowledge),
        axiom_(axiom),
        claim_(axiom.decl->as<core::Statement>().expr),
        machine_(knowledge.program, limitsOfListing) {
    // An axiom holds in every state, and that is what is tried.
    while (claim_->kind == ExprKind::Always) claim_ = claim_->operands[0];
    for (const Ref variable : knowledge.natures.variablesOf({&axiom_, 1})) {
      if (contextOf(variable.place).block == nullptr) variables_.push_back({variable, valuesOf(variable)});
    }
    machine_.limitTo(limitsOfClaim);
  }

  // A run that never needs what the variables hold at first speaks for all states. Failing that, those of
  // finite types get every value. What is left gets its initial value, which can only refute.
  Result decide() {
    Result result = tryIn([](const Variable& /*variable*/) { return unknown(); });
    if (result.verdict != Verdict::Unknown || variables_.empty() || isAtLimit_) return result;
    result = tryFiniteStates(unknown());
    if (result.verdict != Verdict::Unknown || isAtLimit_) return result;
    const Result initially = tryFiniteStates(Value::absent());
    return initially.verdict == Verdict::Refuted ? initially : result;
  }

private:
  struct Variable {
    Ref ref;
    /// None if they cannot be listed.
    std::vector<Value> values;
  };

  static Value unknown() { return Value::mark(eval::Mark::Unknown); }

  std::vector<Value> valuesOf(Ref variable) {
    core::Program& program = knowledge_.program;
    const core::Type* type = program.typeOf(variable);
    const core::Local* each = knowledge_.terms.local("value", type);
    Term all =
        program.make.binder(ExprKind::SetComprehension, {}, program.types.of(core::TypeKind::Set, type),
                            std::array{core::Typing{program.make.bind(each), type}},
                            {knowledge_.terms.truth(true), knowledge_.terms.use(each)});
    std::vector<Value> values;
    if (!contextOf(variable.place).empty()) return values;
    const eval::Code& code = machine_.prepare(*all, program.top(), {});
    const Outcome outcome = machine_.attempt([&] {
      const Value set = machine_.call(code, {});
      for (eval::Cursor value(set); value; ++value) values.push_back(*value);
      return Value();
    });
    return outcome.kind == Outcome::Kind::Value ? values : std::vector<Value>();
  }

  Result tryFiniteStates(const Value& otherwise) {
    size_t count = 1;
    for (const Variable& variable : variables_) {
      count *= std::max<size_t>(variable.values.size(), 1);
      if (count > mostFirstStates)
        return {.reason = fmt::format("its variables have more than {} states", mostFirstStates)};
    }
    eval::Limits limits = limitsOfClaim;
    limits.steps = std::max(limits.steps / count, limitsOfListing.steps);
    machine_.limitTo(limits);
    for (size_t state = 0; state < count; ++state) {
      size_t digits = state;
      Result result = tryIn([&](const Variable& variable) {
        const size_t base = variable.values.size();
        return base == 0 ? otherwise : variable.values[std::exchange(digits, digits / base) % base];
      });
      if (!result.isProved()) return result;
    }
    return {Verdict::Proved};
  }

  Result tryIn(const std::function<Value(const Variable&)>& valueOf) {
    std::vector<Value> state;
    for (const Variable& variable : variables_)
      machine_.assign(variable.ref, state.emplace_back(valueOf(variable)));
    machine_.mode.choices = eval::Machine::Choices::Examined;
    const Outcome outcome = machine_.runExplained(*claim_, axiom_.place, "");
    isAtLimit_ = outcome.cause == eval::Cause::Limit;
    if (outcome.kind != Outcome::Kind::Value || outcome.approximate) return {.reason = whyUnknown(outcome)};
    if (outcome.hidesFaults)
      return {.reason = "a part of it may have no value outside the range of a quantifier"};
    if (outcome.value.isTrue()) return {Verdict::Proved};
    Result result{Verdict::Refuted};
    core::Printer printer(knowledge_.program, axiom_.place);
    for (size_t i = 0; i < state.size(); ++i) {
      const Ref variable = variables_[i].ref;
      if (!state[i].isMark())
        result.counterexample.values.emplace_back(
            printer.name(variable), machine_.shown(state[i], knowledge_.program.typeOf(variable)));
    }
    result.counterexample.failure =
        joined(outcome.reasons, "; ", [](const eval::Finding& reason) { return reason.text; });
    return result;
  }

  // The machine's words speak of test cases and their options.
  static std::string whyUnknown(const Outcome& outcome) {
    if (outcome.approximate) return "it rests on a power with no rational value";
    if (outcome.cause == eval::Cause::Limit)
      return "its processes are too large to explore: " +
             outcome.explanation.substr(0, outcome.explanation.find(';'));
    if (outcome.cause == eval::Cause::UnknownVariable)
      return "it must hold in every state, and rslc cannot list the values of a variable that it uses: "
             "one of an infinite type, or in an object array";
    return outcome.explanation;
  }

  Knowledge& knowledge_;
  Ref axiom_;
  const core::Expr* claim_;
  eval::Machine machine_;
  std::vector<Variable> variables_;
  bool isAtLimit_ = false;
};

}  // namespace

bool isAboutProcesses(Knowledge& knowledge, Ref axiom) {
  const auto examines = [](ExprKind kind) { return kind == ExprKind::Equivalence || kind == ExprKind::Post; };
  core::Dependencies::Memo memo;
  return hasPart(*axiom.decl->as<core::Statement>().expr, examines) &&
         knowledge.natures.calls.reaches(axiom, memo, [&](Ref node) {
           return knowledge.natures.calls.isCyclic(node) || hasPart(node, eludesFormulas);
         });
}

bool hasCombinators(Knowledge& knowledge, Ref axiom) {
  core::Dependencies::Memo memo;
  return knowledge.natures.calls.reaches(axiom, memo, [](Ref node) { return hasPart(node, isCombinator); });
}

Result decideByExploring(Knowledge& knowledge, Ref axiom) {
  Result result = Explorer(knowledge, axiom).decide();
  result.isByRunning = true;
  return result;
}

}  // namespace rslc::smt
