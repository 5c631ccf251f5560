// The ways through an expression.
#pragma once

#include <string>
#include <vector>

#include "base/span.h"

namespace rslc::smt {

struct Path {
  enum class End : uint8_t {
    Value,
    Fault,
    Bound,  // of a loop or a recursion
    Open,
  };
  using Values = std::vector<std::pair<std::string, std::string>>;

  /// As RSL.
  std::string condition;
  End end;
  /// As RSL for a value, and otherwise in words, about the text at the span.
  std::string result;
  Span span;
  /// The variables that it changes.
  Values state;
  /// What may go wrong in a part that was not split into paths.
  std::string doubt;

  /// If there is none, the path may not be feasible.
  bool hasExample;
  Values example;
  std::string exampleResult;

  /// The text of a test case that takes this path, around that of the expression if it has that. There may be
  /// several, the best first.
  struct Test {
    std::string before;
    bool hasExpression;
    std::string after;
  };
  std::vector<Test> tests;
  /// If there are none.
  std::string whyNoTest;
};

struct Paths {
  std::vector<Path> paths;
  /// If not, there are more than the limit.
  bool areAll;
};

}  // namespace rslc::smt
