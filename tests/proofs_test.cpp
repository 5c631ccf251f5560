// Reasons to trust a verdict: the encoding against the machine, proofs against runs, and Z3 against cvc5.
#include <algorithm>
#include <array>
#include <cstdio>
#include <set>

#include "smt/prover.h"
#include "smt/z3_process.h"
#include "support/bundles.h"
#include "support/catch.h"
#include "support/properties.h"
#include "support/random_rsl.h"
#include "typecheck/specification.h"

namespace rslc::test {
namespace {

using smt::Answer;
using smt::Decision;
using smt::Verdict;

/// Saves starting Z3 for each specification.
class BorrowedSolver final : public smt::Solver {
public:
  explicit BorrowedSolver(Solver& owned) : solver_(owned) {}
  Answer check(const std::string& script, smt::Effort effort) override {
    return solver_.check(script, effort);
  }
  std::optional<std::string> valueOf(const std::string& term) override { return solver_.valueOf(term); }

private:
  Solver& solver_;
};

std::vector<Decision> decisionsOn(Specification& specification, smt::Solver& solver,
                                  const smt::ProofOptions& options) {
  Diagnostics unheard;
  return smt::prove(
             specification.program(), specification.symbols(),
             [&] { return std::make_unique<BorrowedSolver>(solver); }, options, unheard)
      .obligations;
}

Texts randomScheme(const std::string& declarations) {
  RC_LOG() << declarations << '\n';
  return schemeWith(std::string(declarationsOfRandom) + declarations);
}

std::string outputOf(const std::string& command) {
  std::string output;
  FILE* pipe = popen(command.c_str(), "r");  // NOLINT(cert-env33-c): the command is the test's own
  REQUIRE(pipe != nullptr);
  for (int next = 0; (next = fgetc(pipe)) != EOF;) output += static_cast<char>(next);
  pclose(pipe);
  return output;
}

/// Deciding them all again would take minutes under the sanitizers.
std::vector<Case> everyThirdOf(std::vector<Case> cases) {
  size_t count = 0;
  std::erase_if(cases, [&](const Case& /*subject*/) { return count++ % 3 != 0; });
  return cases;
}

constexpr std::array allBuiltins = {
#define RSLC_BUILTIN(name, ...) core::Builtin::name,
#include "core/builtins.def"
};

}  // namespace

// The scripts are put to Z3 directly, since the prover would let the machine decide a ground claim.
TEST_CASE("The machine and Z3 give a ground expression the same value", "[proofs]") {
  smt::Z3Process z3("z3");
  std::set<core::Builtin> used;
  constexpr int runs = 400;
  int proved = 0;
  checkProperty(runs, [&] {
    const std::string expression = groundExpression(2, below(4) == 0);
    const std::string claims = fmt::format("axiom [same] ({0}) = ({1}), [other] ({0}) ~= ({1})", expression,
                                           valueOf(expression, declarationsOfRandom));
    Specification specification(TextFiles(randomScheme(claims)).files(), {"S"});
    RC_ASSERT_FALSE(specification.diagnostics().hasErrors());
    const core::Module& module = *specification.program().modules.at(0).module;
    forEachSubexpression(*module.members.back()->as<core::Statement>().expr, [&](const core::Expr& part) {
      if (part.kind == core::ExprKind::Builtin) used.insert(part.builtin);
    });
    for (const Decision& decision :
         decisionsOn(specification, z3, {.keepsScripts = true, .budget = 100'000})) {
      const bool isTrue = decision.id != "S.other.claim.1";
      RC_LOG() << decision.id << ": " << decision.reason << '\n';
      RC_ASSERT(decision.verdict != (isTrue ? Verdict::Refuted : Verdict::Proved));
      if (decision.kind != "claim") continue;
      const Answer::Kind answer = z3.check(decision.script, {200'000, false}).kind;
      RC_ASSERT(answer != Answer::Kind::Failure);
      RC_ASSERT(answer != (isTrue ? Answer::Kind::Sat : Answer::Kind::Unsat));
      proved += answer == Answer::Kind::Unsat ? 1 : 0;
    }
  });
  CHECK(used.size() == allBuiltins.size());
  CHECK(proved > runs * 85 / 100);
}

TEST_CASE("No run goes against what is proved, and each refutation shows in a run", "[proofs]") {
  smt::Z3Process z3("z3");
  std::map<Verdict, int> counts;
  checkProperty(120, [&] {
    const std::string pre = randomExpression('B', 1);
    const std::string body = randomExpression('I', 2, Faults::Maybe);
    const std::string function = fmt::format(
        "value f : Bool >< Int >< Real >< Int-set >< Int-list >< (Int -m-> Int) >< Shape -~-> Int\n"
        "f(b, i, r, s, l, m, v) is {} as result post result >= 0 \\/ {} pre {}\n",
        body, randomExpression('B', 1), pre);
    Specification specification(TextFiles(randomScheme(function)).files(), {"S"});
    RC_ASSERT_FALSE(specification.diagnostics().hasErrors());
    Verdict worst = Verdict::Proved;
    for (const Decision& decision : decisionsOn(specification, z3, {.budget = 100'000})) {
      worst = std::max(worst, decision.verdict);
      if (!decision.counterexample.replay.empty())
        RC_ASSERT(run(randomScheme(function), {"eval", "S", decision.counterexample.replay}).says("fault: "));
    }
    ++counts[worst];
    std::string tests;
    for (int trial = 0; worst == Verdict::Proved && trial < 40; ++trial)
      tests += fmt::format("test_case let {} in if {} then f(b, i, r, s, l, m, v) else 0 end end\n",
                           randomValues(), pre);
    RC_ASSERT(run(randomScheme(function + tests), {"test", "S"}).status == 0);
  });
  CHECK(counts[Verdict::Proved] > 25);
  CHECK(counts[Verdict::Refuted] > 25);
}

TEST_CASE("The text of each obligation checks again", "[proofs]") {
  smt::Z3Process z3("z3");
  for (const Case& subject : plainCasesIn("prove")) {
    Specification specification(TextFiles(subject.files).files(), {subject.entry});
    std::string declarations;
    for (const Decision& decision : decisionsOn(specification, z3, {.decides = false, .budget = 20'000})) {
      if (!decision.text.empty()) declarations += "axiom " + decision.text + '\n';
    }
    const Run result = checkInExtension(subject, declarations);
    INFO(subject.name << '\n' << result.output);
    CHECK(result.status == 0);
  }
}

TEST_CASE("cvc5 reads the scripts, and satisfies none whose obligation is proved", "[cvc5]") {
  smt::Z3Process z3("z3");
  const TemporaryFolder folder;
  size_t confirmed = 0;
  size_t proved = 0;
  for (const Case& subject : everyThirdOf(casesIn("prove"))) {
    Specification specification(TextFiles(subject.files).files(), {subject.entry});
    std::vector<Decision> decisions =
        decisionsOn(specification, z3, {.keepsScripts = true, .budget = 100'000});
    std::erase_if(decisions, [](const Decision& decision) { return decision.script.empty(); });
    std::string scripts;
    for (const Decision& decision : decisions) scripts += decision.script + "(check-sat)\n(reset)\n";
    const std::vector<std::string> answers =
        linesOf(outputOf("cvc5 --lang smt2 --rlimit-per 20000 " + folder.add("scripts", scripts) + " 2>&1"));
    INFO(subject.name << ": " << (answers.empty() ? "" : answers.back()));
    // SMT-LIB allows a set of sets, but cvc5 1.0 does not.
    if (!answers.empty() &&
        answers.back().find("Arrays cannot be indexed by array types") != std::string::npos)
      continue;
    REQUIRE(answers.size() == decisions.size());
    for (size_t i = 0; i < answers.size(); ++i) {
      INFO(decisions[i].id << ": " << answers[i]);
      const bool isProved = decisions[i].verdict == Verdict::Proved;
      CHECK((answers[i] == "unsat" || answers[i] == "unknown" || (answers[i] == "sat" && !isProved)));
      proved += isProved ? 1 : 0;
      confirmed += isProved && answers[i] == "unsat" ? 1 : 0;
    }
  }
  CHECK(confirmed > proved * 9 / 10);
}

TEST_CASE("The report is the same for any number of jobs", "[proofs]") {
  for (const Case& subject : everyThirdOf(casesIn("prove"))) {
    if (!subject.name.starts_with("recursion/")) continue;
    INFO(subject.name);
    CHECK(run(subject.files, {"prove", "--budget=100000", "--jobs=1", subject.entry}).output ==
          run(subject.files, {"prove", "--budget=100000", "--jobs=3", subject.entry}).output);
  }
}

}  // namespace rslc::test
