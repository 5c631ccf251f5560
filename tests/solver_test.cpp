// The Z3 process, against Z3 and against scripts that misbehave in its place.
#include "smt/prover.h"
#include "smt/z3_process.h"
#include "support/catch.h"
#include "support/harness.h"
#include "typecheck/specification.h"

namespace rslc::test {
namespace {

using smt::Answer;

/// A true obligation, which a solver that misbehaves must neither prove nor refute.
constexpr std::string_view claim = "axiom all n : Int :- n * n >= n";
constexpr smt::Effort effort{100'000, false};
constexpr std::chrono::milliseconds usualPatience(10'000);

std::string addScript(const TemporaryFolder& folder, const std::string& body) {
  std::string path = folder.add("solver", "#!/bin/sh\n" + body + '\n');
  std::filesystem::permissions(path, std::filesystem::perms::owner_all);
  return path;
}

/// A script that keeps to the protocol, and has fixed replies to `check-sat` and `eval`.
std::string replying(std::string_view verdict, std::string_view values = "") {
  return fmt::format(R"sh(
while read -r line; do
  case "$line" in
    *'(check-sat)') echo '{}' ;;
    '(eval '*) echo '{}' ;;
    '(echo "'*) line=${{line#*\"}}; echo "${{line%\"*}}" ;;
  esac
done)sh",
                     verdict, values);
}

/// Checks that the claim is left unknown, and returns the reason.
std::string reasonFrom(const std::string& program, std::chrono::milliseconds patience = usualPatience) {
  Specification specification(TextFiles(schemeWith(claim)).files(), {"S"});
  Diagnostics unheard;
  const std::vector<smt::Decision> decisions =
      smt::prove(
          specification.program(), specification.symbols(),
          [&] { return std::make_unique<smt::Z3Process>(program, patience); }, {}, unheard)
          .obligations;
  REQUIRE(decisions.size() == 1);
  CHECK(decisions[0].verdict == smt::Verdict::Unknown);
  CHECK(decisions[0].counterexample.values.empty());
  return decisions[0].reason;
}

bool mentions(const std::string& reason, std::string_view text) {
  UNSCOPED_INFO(reason);
  return reason.find(text) != std::string::npos;
}

}  // namespace

TEST_CASE("Z3 answers each question apart from those before it", "[solver]") {
  smt::Z3Process z3("z3");
  CHECK(z3.check("(assert false)\n", effort).kind == Answer::Kind::Unsat);
  CHECK(z3.check("(declare-const x Int)\n(assert (= (+ x 1) 8))\n", effort).kind == Answer::Kind::Sat);
  CHECK(z3.valueOf("x") == "7");
  CHECK_FALSE(z3.valueOf("y"));
  // Z3 goes on after an error, and its `unsat` is then not about the whole script.
  CHECK(z3.check("(assert (= x 7))\n(assert false)\n", effort).kind == Answer::Kind::Failure);
  CHECK(z3.check("(assert true)\n", effort).kind == Answer::Kind::Sat);
  CHECK(run(schemeWith(claim), {"prove", "S"}).says("1 obligation: 1 proved"));
}

TEST_CASE("A missing solver leaves obligations unknown", "[solver]") {
  const TemporaryFolder folder;
  CHECK(mentions(reasonFrom(folder.path("absent")), "cannot run"));
  CHECK(mentions(reasonFrom(folder.add("plain", "no program")), "cannot run"));
  CHECK(run(schemeWith(claim), {"prove", "--z3", folder.path("absent"), "S"}).status == 3);
}

TEST_CASE("A solver that crashes leaves obligations unknown", "[solver]") {
  const TemporaryFolder folder;
  for (const char* body : {"exit 1", "read -r line; kill -KILL $$", "read -r line; echo unsat"}) {
    INFO(body);
    CHECK(mentions(reasonFrom(addScript(folder, body)), "stopped without an answer"));
  }
}

TEST_CASE("A solver that crashed is started again for the next question", "[solver]") {
  const TemporaryFolder folder;
  smt::Z3Process solver(
      addScript(folder, R"([ -e "$0.ran" ] || { : > "$0.ran"; exit 1; })" + replying("unsat")));
  CHECK(solver.check("", effort).kind == Answer::Kind::Failure);
  CHECK(solver.check("", effort).kind == Answer::Kind::Unsat);
}

TEST_CASE("A solver that hangs leaves obligations unknown", "[solver]") {
  const TemporaryFolder folder;
  const std::string sleeper = addScript(folder, "exec sleep 600");
  constexpr std::chrono::milliseconds patience(100);
  CHECK(mentions(reasonFrom(sleeper, patience), "gave no answer in 100 ms"));
  // It reads nothing either, so a long question cannot even be sent.
  const std::string question = repeated("(assert true)\n", 200'000);
  CHECK(smt::Z3Process(sleeper, patience).check(question, effort).kind == Answer::Kind::Failure);
}

TEST_CASE("A solver that answers nonsense leaves obligations unknown", "[solver]") {
  const TemporaryFolder folder;
  for (const char* verdict : {"", "banana", "unsatisfied", "sat\nunsat", "(error \"line 1\")\nunsat"}) {
    INFO(verdict);
    CHECK(mentions(reasonFrom(addScript(folder, replying(verdict))), "answered"));
  }
}

TEST_CASE("A false `sat` refutes nothing", "[solver]") {
  const TemporaryFolder folder;
  CHECK(mentions(reasonFrom(addScript(folder, replying("sat", "3"))), "the evaluator could not confirm"));
  for (const char* values :
       {"", "()", "(((", ")", "n", "true", "0.5", "(/ 1 0)", "(- )", "12x", "(error \"no model\")"}) {
    INFO(values);
    CHECK_FALSE(reasonFrom(addScript(folder, replying("sat", values))).empty());
  }
}

}  // namespace rslc::test
