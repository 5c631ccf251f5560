// The machine at its limits: depth, steps and the size of numbers.
#include "eval/tests.h"
#include "support/catch.h"
#include "support/harness.h"
#include "typecheck/specification.h"

namespace rslc::test {
namespace {

using eval::Status;

constexpr std::string_view functions = R"(
  value
    sum : Nat -> Nat
    sum(n) is if n = 0 then 0 else n + sum(n - 1) end,
    down : Int -> Int
    down(n) is if n = 0 then 0 else down(n - 1) end,
    failing : Int -> Int
    failing(n) is if n = 0 then 1 / n else 1 + failing(n - 1) end,
    wrapped : Int >< (Int -> Int) -> (Int -> Int)
    wrapped(n, f) is if n = 0 then f else wrapped(n - 1, -\ x : Int :- f(x) + 1) end
)";

std::vector<eval::TestResult> resultsOf(std::string_view tests, const eval::Limits& limits) {
  const TextFiles texts(schemeWith(fmt::format("{} test_case {}", functions, tests)));
  Specification specification(texts.files(), {"S"});
  REQUIRE(specification.diagnostics().size() == 0);
  Diagnostics diagnostics;
  return eval::runTests(specification.program(), limits, diagnostics);
}

/// The first test case ends as open, and leaves the machine fit for the second.
void checkOnlyFirstIsOpen(std::string_view tests, const eval::Limits& limits,
                          const std::string& secondValue) {
  const std::vector<eval::TestResult> results = resultsOf(tests, limits);
  REQUIRE(results.size() == 2);
  CHECK(results[0].status == Status::Open);
  CHECK_FALSE(results[0].explanation.empty());
  CHECK(results[1].status == Status::Ok);
  CHECK(results[1].value == secondValue);
}

}  // namespace

TEST_CASE("Recursion runs 100,000 deep", "[machine]") {
  CHECK(valueOf("sum(100000)", functions) == "5000050000");
}

TEST_CASE("A chain of 100,000 closures is called and freed", "[machine]") {
  CHECK(valueOf("wrapped(100000, -\\ x : Int :- x)(0)", functions) == "100000");
}

TEST_CASE("A fault deep in a recursion has a short report", "[machine]") {
  const Run result = run(schemeWith(fmt::format("{} test_case failing(100000)", functions)), {"test", "S"});
  CHECK(result.status == 1);
  CHECK(result.says("1 test case: 1 fault"));
  CHECK(linesOf(result.output).size() < 100);
}

TEST_CASE("Tail calls do not count towards the depth limit", "[machine]") {
  checkOnlyFirstIsOpen("sum(1000), down(100000)", {.depth = 100}, "0");
}

TEST_CASE("Each test case has the step limit to itself", "[machine]") {
  checkOnlyFirstIsOpen("down(-1), down(900)", {.steps = 1000}, "0");
}

TEST_CASE("A number past the size limit leaves its test case open", "[machine]") {
  checkOnlyFirstIsOpen("2 ** 5000, 2 ** 500 / 2 ** 499", {.bits = 2000}, "2");
  CHECK(valueOf("10 ** (10 ** 30)") == "open");
}

}  // namespace rslc::test
