#include "eval/tests.h"

#include "base/stack.h"
#include "base/temporarily.h"
#include "base/text.h"
#include "core/print.h"
#include "eval/machine/machine.h"
#include "eval/process/outcomes.h"
#include "eval/values/show.h"

namespace rslc::eval {
namespace {

using core::DeclKind;

// A limit leaves the whole open. Otherwise the status is the worst of those of the outcomes.
TestResult resultOfAll(core::Program& program, Outcomes outcomes, const core::Expr& expr,
                       const core::Place* at, const Limits& limits, const std::string& name) {
  std::vector<std::string> shown;
  Limits ofShowing = limits;
  ofShowing.interrupt = nullptr;
  for (Value& value : outcomes.values) {
    TestResult one = resultOf(program, {Outcome::Kind::Value, std::move(value)}, expr, at, ofShowing, name);
    if (one.status == Status::Open) return one;
    shown.push_back(std::move(one.value));
  }
  if (outcomes.deadlock) shown.emplace_back("stop");
  if (outcomes.chaos) shown.emplace_back("chaos");

  std::vector<Mishap> mishaps;
  const auto add = [&](Status status, std::optional<Outcome>& outcome) {
    if (!outcome) return;
    if (outcome->stack.empty()) outcome->stack.push_back({name, expr.span});
    mishaps.push_back({status, outcome->explanation, outcome->stack, outcome->trace});
    outcome.reset();
  };
  if (outcomes.open && outcomes.open->cause == Cause::Limit) add(Status::Open, outcomes.open);
  add(Status::Fault, outcomes.deadlock);
  add(Status::Fault, outcomes.chaos);
  if (outcomes.falsehood)
    mishaps.push_back({Status::False, "this can be false", {{name, expr.span}}, *outcomes.falsehood});
  add(Status::Open, outcomes.open);

  TestResult result{name, expr.span, Status::Ok, joined(shown, " |^| ", std::identity()),
                    outcomes.approximate};
  result.states = outcomes.states;
  if (mishaps.empty()) return result;
  result.status = mishaps[0].status;
  result.explanation = std::move(mishaps[0].explanation);
  result.stack = std::move(mishaps[0].stack);
  result.trace = std::move(mishaps[0].trace);
  result.mishaps.assign(mishaps.begin() + 1, mishaps.end());
  return result;
}

}  // namespace

Runner::Runner(core::Program& program, const Limits& limits, Reasoner& reasoner, Coverage* coverage,
               const Choosing& choosing)
    : program_(program),
      limits_(limits),
      reasoner_(reasoner),
      choosing_(choosing),
      machine_(std::make_unique<Machine>(program, limits, coverage, &reasoner)) {
  if (choosing.seed) machine_->seed(*choosing.seed);
}

Runner::~Runner() = default;

std::vector<TestResult> Runner::runTests(Diagnostics& diagnostics, const Filter& isWanted) {
  const auto wanted = [&](const Test& test) { return !isWanted || isWanted(test.name); };
  std::vector<TestResult> results;
  for (const core::Program::TopModule& top : program_.modules) {
    if (!top.named) continue;
    reasoner_.startModule(*machine_);
    std::vector<Test> tests;
    collect(*top.module, "", tests);
    while (!tests.empty() && !wanted(tests.back())) tests.pop_back();
    for (const Test& test : tests) {
      const core::Statement& statement = *test.statement;
      if (wanted(test)) {
        results.push_back(evaluate(*statement.expr, statement.home, diagnostics, test.name));
        results.back().span = statement.span;
      } else if (statement.expr->stateful) {
        const Temporarily once(choosing_.explores, false);
        evaluate(*statement.expr, statement.home, diagnostics);
      }
      if (limits_.interrupted()) return results;
    }
  }
  complain(diagnostics);
  return results;
}

void Runner::collect(const core::Module& module, const std::string& prefix, std::vector<Test>& tests) {
  for (const core::Decl* member : module.members) {
    if (member->kind == DeclKind::TestCase) {
      tests.push_back(
          {&member->as<core::Statement>(), member->name ? prefix + std::string(member->name.text()) : ""});
    } else if (member->kind == DeclKind::Definition) {
      checkConstant(member->as<core::Definition>());
    } else if (member->kind == DeclKind::Object || member->kind == DeclKind::Scheme) {
      withStack(
          [&] { collect(member->as<core::Module>(), fmt::format("{}{}.", prefix, member->name), tests); });
    }
  }
}

// One that lies outside its subtype fails the run, even if no test case uses it.
void Runner::checkConstant(const core::Definition& definition) {
  if (definition.body == nullptr || !definition.parameters.empty() ||
      !definition.type->has(core::Type::HasSubtype))
    return;
  const core::Value& value = *definition.values[0];
  reasoner_.enter(value.home);
  machine_->run(*program_.make.reference(core::ExprKind::Value, value.span, value.type, value.self()),
                value.home);
}

void Runner::complain(Diagnostics& diagnostics) {
  for (const Finding& complaint : machine_->takeComplaints())
    diagnostics.report(complaint.span, Message::ConstantOutsideSubtype, complaint.text);
}

TestResult Runner::evaluate(const core::Expr& expr, const core::Place* at, Diagnostics& diagnostics,
                            const std::string& name) {
  reasoner_.enter(at);
  TestResult result = choosing_.explores ? explore(expr, at, name) : runOnce(expr, at, name);
  reasoner_.annotate(expr, result, diagnostics);
  complain(diagnostics);
  return result;
}

// The run on one schedule leaves the state. It also has more to say of what makes no choice, or has unknowns.
TestResult Runner::explore(const core::Expr& expr, const core::Place* at, const std::string& name) {
  Outcomes outcomes = outcomesOf(*machine_, expr, at, name, choosing_.reduces);
  const bool hasUnknowns = outcomes.open && outcomes.open->cause != Cause::Limit;
  if (outcomes.states != 1 || (outcomes.values.empty() && !hasUnknowns)) {
    // Where the search has found no end, the single schedule would take all its steps to find none either.
    constexpr uint64_t stepsOfState = 100;
    Limits brief = limits_;
    if (outcomes.open && !hasUnknowns) brief.steps = std::min(brief.steps, stepsOfState * limits_.states);
    machine_->limitTo(brief);
    if (expr.stateful && !limits_.interrupted()) runOnce(expr, at, name);
    machine_->limitTo(limits_);
    return resultOfAll(program_, std::move(outcomes), expr, at, limits_, name);
  }
  TestResult result = runOnce(expr, at, name);
  result.states = 1;
  if (result.status == Status::Fault) result.value = "chaos";
  return result;
}

TestResult Runner::runOnce(const core::Expr& expr, const core::Place* at, const std::string& name) {
  Value before = expr.stateful ? machine_->saveState() : Value();
  Outcome outcome = machine_->runExplained(expr, at, name);
  const bool isOpen = outcome.kind == Outcome::Kind::Open;
  const bool maySettle = isOpen && outcome.cause != Cause::Limit;
  if (maySettle && expr.stateful) machine_->restoreState(before);
  before = Value();
  TestResult result = resultOf(program_, std::move(outcome), expr, at, limits_, name);
  if (isOpen && !(maySettle && reasoner_.settle(expr, *machine_, result))) {
    machine_->forgetWrites(expr, at);
    reasoner_.forgetWrites(expr);
  }
  return result;
}

TestResult resultOf(core::Program& program, Outcome outcome, const core::Expr& expr, const core::Place* at,
                    const Limits& limits, const std::string& name) {
  std::string value;
  try {
    const Budget budget(limits);
    if (outcome.kind == Outcome::Kind::Value) value = show(program, at, outcome.value, expr.type);
  } catch (const Stop& stop) {
    outcome = {Outcome::Kind::Open, {}, false, stop.explanation, {{name, expr.span}}};
  }
  outcome.approximate |= takeApproximation();
  Status status = Status::Fault;
  if (outcome.kind == Outcome::Kind::Value) {
    status = expr.type->is(core::TypeKind::Bool) && !outcome.value.isTrue() ? Status::False : Status::Ok;
  } else if (outcome.kind == Outcome::Kind::Open) {
    constexpr size_t longest = 2000;
    status = Status::Open;
    value = core::Printer(program, at).limitTo(longest).expr(expr);
  }
  return {name,
          expr.span,
          status,
          std::move(value),
          outcome.approximate,
          std::move(outcome.explanation),
          std::move(outcome.stack),
          std::move(outcome.reasons),
          std::move(outcome.trace)};
}

}  // namespace rslc::eval
