// Runs the test cases of a program.
#pragma once

#include "base/diagnostics.h"
#include "eval/machine.h"

namespace rslc::eval {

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
};

/// Those that are written in the files that the user named, in source order. A scheme's test cases do not
/// come with its instances. The program must have no errors.
std::vector<TestResult> runTests(core::Program& program, const Limits& limits, Diagnostics& diagnostics);

}  // namespace rslc::eval
