// Runs the test cases of a program, and single expressions.
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "base/diagnostics.h"
#include "eval/coverage.h"
#include "eval/limits.h"
#include "eval/machine/model.h"
#include "eval/machine/outcome.h"

namespace rslc::eval {

enum class Status : uint8_t { Ok, False, Fault, Open };

/// Which branches of its choices a run takes.
struct Choosing {
  /// Without one, the first.
  std::optional<uint64_t> seed;
  /// Every branch is explored as well.
  bool explores = false;
  /// Then independent steps are tried in only one order.
  bool reduces = true;
};

/// A path that ends badly.
struct Mishap {
  Status status;
  std::string explanation;
  std::vector<Activation> stack;
  Trace trace;
};

struct TestResult {
  /// Empty if it has none. In an embedded object, it is qualified.
  std::string name;
  Span span;
  Status status;
  /// For an open test, the expression that it was reduced to. If all outcomes were explored, those.
  std::string value;
  bool approximate;
  /// As in Outcome. The stack of a fault or an open test is never empty.
  std::string explanation;
  std::vector<Activation> stack;
  std::vector<Finding> reasons;
  Trace trace;
  /// If all outcomes were explored: how many states that took, and what goes wrong beside what is said above.
  std::optional<size_t> states;
  std::vector<Mishap> mishaps;

  /// What is underspecified, with a meaning for each, and the value that this gives.
  struct InModel {
    std::vector<std::pair<std::string, std::string>> meanings;
    std::string value;
  };
  /// For an open test: whether `value` is more than its own text, and perhaps two models that differ.
  bool isReduced;
  std::vector<InModel> models;
  /// The solutions of implicit definitions that were taken, of several, and that it may rest on.
  std::vector<std::string> chosen;
};

/// What the result itself says has gone wrong.
inline Mishap mishapOf(const TestResult& test) {
  return {test.status, test.explanation, test.stack, test.trace};
}

/// The outcome is that of the expression, which was checked in the class at `at`.
TestResult resultOf(core::Program& program, Outcome outcome, const core::Expr& expr, const core::Place* at,
                    const Limits& limits, const std::string& name);

/// Settles what the machine leaves open.
class Reasoner : public Model {
public:
  /// Gives the variables their first values.
  virtual void startModule(Machine& machine) = 0;
  /// The next expression was checked in the class at `at`.
  virtual void enter(const core::Place* at) = 0;
  /// The machine has the state from before the expression. Returns whether it has been given that after it.
  virtual bool settle(const core::Expr& expr, Machine& machine, TestResult& result) = 0;
  virtual void forgetWrites(const core::Expr& expr) = 0;
  /// Adds what the result rests on, and reports what has been found wrong.
  virtual void annotate(const core::Expr& expr, TestResult& result, Diagnostics& diagnostics) = 0;
};

/// The program must have no errors. What is run shares one state, until `runTests` starts another module.
class Runner {
public:
  using Filter = std::function<bool(const std::string& name)>;

  Runner(core::Program& program, const Limits& limits, Reasoner& reasoner, Coverage* coverage = nullptr,
         const Choosing& choosing = {});
  Runner(const Runner&) = delete;
  Runner& operator=(const Runner&) = delete;
  ~Runner();

  /// Those that are written in the files that the user named, in source order. A scheme's test cases do not
  /// come with its instances. One that the filter leaves out is still run if a later one may need its effect.
  std::vector<TestResult> runTests(Diagnostics& diagnostics, const Filter& isWanted = {});

  /// The expression was checked in the class at `at`.
  TestResult evaluate(const core::Expr& expr, const core::Place* at, Diagnostics& diagnostics,
                      const std::string& name = "");

  Machine& machine() { return *machine_; }

private:
  struct Test {
    const core::Statement* statement;
    std::string name;
  };

  void collect(const core::Module& module, const std::string& prefix, std::vector<Test>& tests);
  TestResult runOnce(const core::Expr& expr, const core::Place* at, const std::string& name);
  TestResult explore(const core::Expr& expr, const core::Place* at, const std::string& name);
  void checkConstant(const core::Definition& definition);
  void complain(Diagnostics& diagnostics);

  core::Program& program_;
  Limits limits_;
  Reasoner& reasoner_;
  Choosing choosing_;
  std::unique_ptr<Machine> machine_;
};

}  // namespace rslc::eval
