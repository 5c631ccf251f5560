// Suggested fixes, and the paths in reports.
#include <nlohmann/json.hpp>

#include "lint/lint.h"
#include "support/catch.h"
#include "support/harness.h"

namespace rslc::test {
namespace {

/// S.rsl, once the fixes of its warnings have been made.
std::string fixed(const Texts& texts) {
  const TextFiles files(texts);
  Specification specification(files.files(), {"S"});
  Diagnostics diagnostics;
  lint::lint(
      specification, {}, [](const LoadedFile& /*file*/) { return true; }, diagnostics);
  std::string text = texts.at("S.rsl");
  std::vector<Diagnostic::Edit> edits;
  for (const Diagnostic& warning : diagnostics.sorted())
    edits.insert(edits.begin(), warning.fix.rbegin(), warning.fix.rend());
  for (const auto& [span, replacement] : edits)
    text.replace(span.begin - specification.sources().of(span).span().begin, span.end - span.begin,
                 replacement);
  return text;
}

}  // namespace

TEST_CASE("A suggested fix gives what was meant, which draws no warning", "[lint]") {
  const std::vector<std::pair<std::string, std::string>> rows = {
      {"axiom exists n : Int :- ((n > 0) => n > 1)", "axiom exists n : Int :- ((n > 0) /\\ n > 1)"},
      {"axiom all n, m : Int :- n isin {1} /\\ m isin {2} /\\ n < m",
       "axiom all n, m : Int :- n isin {1} /\\ m isin {2} => n < m"},
      {"axiom all n, m : Int :- n isin {1} ∧ (m isin {2} ∧ n < m)",
       "axiom all n, m : Int :- n isin {1} ⇒ (m isin {2} ∧ n < m)"},
      {"type T == a | b test_case case (a, 1) of (b, 1) -> 1, _ -> 2 end",
       "type T == a | b test_case case (a, 1) of (=b, 1) -> 1, _ -> 2 end"},
      {"value f : Int /* -> */ -> Int f(n) is n pre n > 0",
       "value f : Int /* -> */ -~-> Int f(n) is n pre n > 0"},
      {"test_case 1 + 2 \\ 3, 7 \\ 2 * 2, -2 ** 2", "test_case (1 + 2) \\ 3, 7 \\ (2 * 2), (-2) ** 2"}};
  for (const auto& [written, meant] : rows) {
    CHECK(fixed(schemeWith(written)) == schemeWith(meant).at("S.rsl"));
    CHECK(run(schemeWith(meant), {"check", "--deny", "warnings", "S"}).status == 0);
  }
  const Texts regrouped = schemeWith("axiom exists n : Int :- n > 0 => n = 1 \\/ n = 2");
  CHECK(fixed(regrouped) == regrouped.at("S.rsl"));
}

TEST_CASE("An unused context is removed with its comma", "[lint]") {
  const auto withContext = [](const std::string& clause) {
    return Texts{{"A.rsl", "scheme A = class end"},
                 {"B.rsl", "scheme B = class end"},
                 {"C.rsl", "scheme C = class end"},
                 {"S.rsl", clause + " scheme S = B"}};
  };
  CHECK(fixed(withContext("A,B,C")) == "B scheme S = B");
  Texts unused = withContext("");
  unused["S.rsl"] = "A,B scheme S = class end";
  CHECK(fixed(unused) == " scheme S = class end");
  CHECK(fixed(withContext("B,A,C")) == "B scheme S = B");
}

TEST_CASE("Reports give paths from the top of the repository", "[files]") {
  const TemporaryFolder folder;
  folder.add("rslc.toml", "not read, since it is outside the repository");
  folder.add("project/.git/HEAD", "");
  folder.add("OUT.rsl", "scheme OUT = class value n : Int = true end");
  const std::string path =
      folder.add("project/my specs/S.rsl", "../../OUT scheme S = class value n : Int = true end");
  CHECK(runOn(DiskFiles(), {"check", "--format", "github", path}).says("file=my specs/S.rsl,"));
  CHECK(runOn(DiskFiles(), {"check", "--format", "junit", path}).says("file=\"my specs/S.rsl\""));
  const Run sarif = runOn(DiskFiles(), {"check", "--format", "sarif", path});
  CHECK(sarif.says("\"uri\": \"my%20specs/S.rsl\""));
  CHECK(sarif.says("\"uri\": \"file:///"));
}

TEST_CASE("The report of ci has the diagnostics, the test cases and the obligations", "[reports]") {
  Texts files = schemeWith("value n : Nat = 1, m : Int test_case m");
  CHECK(run(files, {"ci", "."}).status == 3);
  files["T.rsl"] = "scheme T =";
  const Run result = run(files, {"ci", "--format", "json", "."});
  const nlohmann::json report = nlohmann::json::parse(result.output);
  CHECK(result.status == 1);
  CHECK(report.at("diagnostics").size() == 1);
  CHECK(report.at("tests").at(0).at("status") == "open");
  CHECK(report.at("obligations").at(0).at("verdict") == "proved");
  CHECK(report.at("left_out") == nlohmann::json::array({"T.rsl"}));
}

}  // namespace rslc::test
