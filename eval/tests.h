// Runs the test cases of a program, and single expressions.
#pragma once

#include <functional>
#include <memory>

#include "base/diagnostics.h"
#include "eval/coverage.h"
#include "eval/limits.h"
#include "eval/machine/outcome.h"

namespace rslc::eval {

class Machine;

enum class Status : uint8_t { Ok, False, Fault, Open };

struct TestResult {
  /// Empty if it has none. In an embedded object, it is qualified.
  std::string name;
  Span span;
  Status status;
  /// For an open test, the expression that it was reduced to.
  std::string value;
  bool approximate;
  /// As in Outcome. The stack of a fault or an open test is never empty.
  std::string explanation;
  std::vector<Activation> stack;
  std::vector<Finding> reasons;
};

/// The program must have no errors. What is run shares one state, until `runTests` starts another module.
class Runner {
public:
  using Filter = std::function<bool(const std::string& name)>;

  Runner(core::Program& program, const Limits& limits, Coverage* coverage = nullptr);
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  /// Those that are written in the files that the user named, in source order. A scheme's test cases do not
  /// come with its instances. One that the filter leaves out is still run if a later one may need its effect.
  std::vector<TestResult> runTests(Diagnostics& diagnostics, const Filter& isWanted = {});

  /// The expression was checked in the class at `at`.
  TestResult evaluate(const core::Expr& expr, const core::Place* at, Diagnostics& diagnostics,
                      const std::string& name = "");

private:
  struct Test {
    const core::Statement* statement;
    std::string name;
  };

  void collect(const core::Module& module, const std::string& prefix, std::vector<Test>& tests);
  void checkConstant(const core::Definition& definition);
  void complain(Diagnostics& diagnostics);

  core::Program& program_;
  Limits limits_;
  std::unique_ptr<Machine> machine_;
};

}  // namespace rslc::eval
