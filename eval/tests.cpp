#include "eval/tests.h"

#include "base/stack.h"
#include "core/print.h"
#include "eval/unsupported.h"

namespace rslc::eval {
namespace {

using core::DeclKind;

class Runner {
public:
  Runner(core::Program& program, const Limits& limits) : machine(program, limits), program_(program) {}

  void run(const core::Module& module, const std::string& prefix) {
    for (const core::Decl* member : module.members) {
      if (member->kind == DeclKind::TestCase) {
        runTest(member->as<core::Statement>(), prefix);
      } else if (member->kind == DeclKind::Definition) {
        checkConstant(member->as<core::Definition>());
      } else if (member->kind == DeclKind::Object || member->kind == DeclKind::Scheme) {
        withStack([&] { run(member->as<core::Module>(), fmt::format("{}{}.", prefix, member->name)); });
      }
    }
  }

  Machine machine;
  std::vector<TestResult> results;

private:
  /// One that lies outside its subtype fails the run, even if no test case uses it.
  void checkConstant(const core::Definition& definition) {
    if (definition.body == nullptr || !definition.parameters.empty() ||
        !definition.type->has(core::Type::HasSubtype))
      return;
    const core::Value& value = *definition.values[0];
    machine.run(*program_.make.reference(core::ExprKind::Value, value.span, value.type, value.self()),
                value.home);
  }

  void runTest(const core::Statement& test, const std::string& prefix) {
    const std::string name = test.name ? prefix + std::string(test.name.text()) : "";
    const core::Type* type = test.expr->type;
    Outcome outcome = machine.run(*test.expr, test.home, name);
    if (const std::string_view values = unsupportedValues(type, false);
        outcome.kind == Outcome::Kind::Value && !values.empty()) {
      outcome = {Outcome::Kind::Open, {}, false, notYet(values), {{name, test.expr->span}}};
    }
    TestResult result{name,
                      test.span,
                      Status::Fault,
                      "",
                      outcome.approximate,
                      std::move(outcome.explanation),
                      std::move(outcome.stack)};
    if (outcome.kind == Outcome::Kind::Value) {
      result.status = type->is(core::TypeKind::Bool) && !outcome.value.isTrue() ? Status::False : Status::Ok;
      result.value = show(outcome.value, type);
    } else if (outcome.kind == Outcome::Kind::Open) {
      constexpr size_t longest = 2000;
      result.status = Status::Open;
      result.value = core::Printer(program_, test.home).limitTo(longest).expr(*test.expr);
    }
    results.push_back(std::move(result));
  }

  core::Program& program_;
};

}  // namespace

std::vector<TestResult> runTests(core::Program& program, const Limits& limits, Diagnostics& diagnostics) {
  Runner runner(program, limits);
  for (const core::Program::TopModule& top : program.modules) {
    if (top.named) runner.run(*top.module, "");
  }
  for (const Machine::Complaint& complaint : runner.machine.complaints()) {
    diagnostics.report(complaint.span, Message::ConstantOutsideSubtype, complaint.text);
  }
  return std::move(runner.results);
}

}  // namespace rslc::eval
