#include "eval/tests.h"

#include <algorithm>

#include "base/stack.h"
#include "core/print.h"
#include "eval/unsupported.h"

namespace rslc::eval {
namespace {

using core::DeclKind;

/// The module whose members a member brings with it, if any.
const core::Module* moduleIn(const core::Decl& member) {
  if (member.kind == DeclKind::Instance) return member.as<core::Instance>().scheme;
  return member.kind == DeclKind::Object ? &member.as<core::Module>() : nullptr;
}

class Runner {
public:
  Runner(core::Program& program, const Limits& limits) : machine(program, limits), program_(program) {}

  /// Objects are expanded only where that leads to a test case.
  void run(const core::Module& module, const core::Place* at, const std::string& prefix) {
    for (const core::Decl* member : module.members) {
      if (member->kind == DeclKind::TestCase) {
        runTest(member->as<core::Statement>(), at, prefix);
      } else if (const core::Module* inner = moduleIn(*member); inner != nullptr && hasTests(*inner)) {
        const std::string longer =
            member->kind == DeclKind::Object ? fmt::format("{}{}.", prefix, member->name) : prefix;
        withStack([&] { run(*inner, program_.member(at, member), longer); });
      }
    }
  }

  Machine machine;
  std::vector<TestResult> results;

private:
  bool hasTests(const core::Module& module) {
    if (const auto known = hasTests_.find(&module); known != hasTests_.end()) return known->second;
    return hasTests_[&module] = std::ranges::any_of(module.members, [&](const core::Decl* member) {
             const core::Module* inner = moduleIn(*member);
             return member->kind == DeclKind::TestCase ||
                    (inner != nullptr && withStack([&] { return hasTests(*inner); }));
           });
  }

  void runTest(const core::Statement& test, const core::Place* at, const std::string& prefix) {
    const std::string name = test.name ? prefix + std::string(test.name.text()) : "";
    const core::Type* type = program_.view(at, test.expr->type);
    Outcome outcome = machine.run(*test.expr, at, name);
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
  std::unordered_map<const core::Module*, bool> hasTests_;
};

}  // namespace

std::vector<TestResult> runTests(core::Program& program, const Limits& limits, Diagnostics& diagnostics) {
  Runner runner(program, limits);
  for (const core::Program::TopModule& top : program.modules) {
    if (top.named) runner.run(*top.module, top.module->place, "");
  }
  for (const Machine::Complaint& complaint : runner.machine.complaints()) {
    diagnostics.report(complaint.span, Message::ConstantOutsideSubtype, complaint.text);
  }
  return std::move(runner.results);
}

}  // namespace rslc::eval
