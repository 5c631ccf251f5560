// The machine at its limits: depth, steps, memory and Ctrl-C; and what of the REPL no page can show.
#include <csignal>

#include "eval/tests.h"
#include "smt/running/session.h"
#include "smt/z3_process.h"
#include "support/catch.h"
#include "support/harness.h"
#include "typecheck/specification.h"

namespace rslc::test {
namespace {

using eval::Status;

constexpr std::string_view functions = R"(
  type Chain == nil | link(Chain), Small = {| n : Nat :- n < 1000000 |}
  object Row[i : Nat] : class type Cell = {| n : Nat :- n < 1000000 |}  variable cells : Cell-list := <..> end
  variable members : Small-set := {}, queue : Nat-list := <..>
  value
    chain : Nat -> Chain
    chain(n) is if n = 0 then nil else link(chain(n - 1)) end,
    grow : Int >< Small-set >< (Small -m-> Nat-list) -> Small-set
    grow(n, s, m) is if n = 0 then s else grow(n - 1, s union {n - 1}, m !! [n - 1 +> <.n - 1.>]) end,
    drain : Nat-list -> Int
    drain(l) is if l = <..> then 0 else 1 + size(tl l) end,
    size : Small-list -> Int
    size(l) is drain(l),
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
  smt::Session session(specification.program(), specification.symbols(),
                       [] { return std::make_unique<smt::Z3Process>("z3"); }, {.limits = limits});
  return eval::Runner(specification.program(), limits, session).runTests(diagnostics);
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

TEST_CASE("A value nested 100,000 deep is compared, printed and dropped", "[machine]") {
  CHECK(valueOf("chain(100000) = chain(100000)", functions) == "true");
  CHECK(valueOf("chain(100000)", functions) == repeated("link(", 100000) + "nil" + repeated(")", 100000));
}

TEST_CASE("A test case that runs out of memory is open, and gives its memory back", "[machine]") {
  const eval::Limits limits{.megabytes = 2};
  for (const std::string_view greedy :
       {"chain(100000) = nil", "{1 .. 10 ** 12}", "len <.1 .. 10 ** 12.>", "card {1 .. 10 ** 30}",
        "card {t | t : Int-set :- t <<= {1 .. 81}}", "card {2 ** n | n : Nat :- n < 100000}"}) {
    INFO(greedy);
    checkOnlyFirstIsOpen(fmt::format("{}, len <.1 .. 100000.>", greedy), limits, "100000");
  }
}

TEST_CASE("Memory is in proportion to what is live", "[machine]") {
  const std::vector<eval::TestResult> results = resultsOf(
      "queue := <.1.> ; for i in <.1 .. 50000.> do queue := tl queue ^ <.i.> end ; queue,"
      "for i in <.1 .. 20000.> do local value f : Int -> Int = -\\ x : Int :- x + i in queue := <.f(0).> end "
      "end ; queue",
      {.megabytes = 1});
  CHECK(results.at(0).value == "<.50000.>");
  CHECK(results.at(1).value == "<.20000.>");
}

TEST_CASE("Subtype checks leave the order of growth as it is", "[machine]") {
  // To test a whole collection at each turn would take 50 million steps.
  for (const std::string_view linear :
       {"card grow(10000, {}, [])", "drain(<.1 .. 10000.>)",
        "for i in <.1 .. 10000.> do Row[1].cells := Row[1].cells ^ <.i.> end ; len Row[1].cells",
        "for i in <.1 .. 10000.> do members := members union {i, i - 1} \\ {0} end ; card members"}) {
    INFO(linear);
    CHECK(resultsOf(linear, {.steps = 5'000'000}).at(0).value == "10000");
  }
}

TEST_CASE("A comparison of values that share their parts is charged for", "[machine]") {
  checkOnlyFirstIsOpen(
      "local type T == tip | fork(T, T)  value t : Nat -> T  t(n) is if n = 0 then tip else "
      "let s = t(n - 1) in fork(s, s) end end in t(80) = t(80) end, 1",
      {.steps = 100'000}, "1");
}

TEST_CASE("The reasons for a deep recursion that is false are cut short", "[machine]") {
  const auto results = resultsOf(
      "local value all_big : Int-list -> Bool  all_big(l) is l = <..> \\/ (all_big(tl l) /\\ hd l < 20000) "
      "in all_big(<.1 .. 20000.>) end",
      {});
  CHECK(results.at(0).status == Status::False);
  CHECK_FALSE(results.at(0).reasons.empty());
}

TEST_CASE("An interrupt ends the test case at hand, and no other is started", "[machine]") {
  const std::atomic<bool> interrupt = true;
  const std::vector<eval::TestResult> results = resultsOf("down(-1), 2", {.interrupt = &interrupt});
  REQUIRE(results.size() == 1);
  CHECK(results[0].explanation == "the run was interrupted");
}

TEST_CASE("Ctrl-C ends a session that has no terminal", "[repl]") {
  const auto previous = std::signal(SIGINT, SIG_DFL);
  const Run result =
      runWithInput(MemoryFiles(), {"repl"}, {"rsl> 1", "rsl> 2", "rsl> 3"}, [](const std::string& line) {
        if (line == "rsl> 2") std::raise(SIGINT);
      });
  std::signal(SIGINT, previous);
  CHECK(result.status == 130);
  CHECK(result.output == "rsl> 1\n1\nrsl> 2\n");
}

TEST_CASE("Reloading reads the new file, and keeps the old one if that has errors", "[repl]") {
  MemoryFiles files;
  files.add("S.rsl", "scheme S = class value n : Int = 1 end");
  const Run result =
      runWithInput(files, {"repl", "S"}, {"rsl> :reload", "rsl> n * 10", "rsl> :r", "rsl> n * 100"},
                   [&](const std::string& line) {
                     if (line == "rsl> :reload") files.add("S.rsl", "scheme S = class value n : Int = 2 end");
                     if (line == "rsl> :r") files.add("S.rsl", "scheme S = class value n : Int = true end");
                   });
  CHECK(result.says("\n20\n"));
  CHECK(result.says("[type-mismatch]"));
  CHECK(result.says("\n200\n"));
}

TEST_CASE("Completion offers the visible names, also after a qualifier", "[repl]") {
  const TextFiles texts(
      schemeWith("object Box : hide secret in class value secret, seen : Int end  type Bound == Both | one"));
  Specification specification(texts.files(), {"S"});
  using Names = std::vector<std::string>;
  CHECK(specification.completions("Bo") == Names{"Both", "Bound", "Box"});
  CHECK(specification.completions("Box.se") == Names{"Box.seen"});
  CHECK(specification.completions("Nothing.se").empty());
  specification.checkInput("", "value only : Int = 1");
  specification.checkInput("", "value onerous : Int = true");
  CHECK(specification.completions("on") == Names{"one", "only"});
}

}  // namespace rslc::test
