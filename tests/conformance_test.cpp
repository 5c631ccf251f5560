// Compares the JSON reports on the cases of tests/conformance with the answers that are marked in them.
#include <nlohmann/json.hpp>
#include <set>

#include "support/bundles.h"
#include "support/catch.h"

namespace rslc::test {
namespace {

using Json = nlohmann::json;
using Places = std::set<std::string>;

Json reportOn(const Case& subject, std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--format", "json", subject.entry});
  return Json::parse(run(subject.files, arguments).output);
}

std::string placeOf(const std::string& file, size_t line) { return file + ':' + std::to_string(line); }

Places errorsIn(const Json& report) {
  Places places;
  for (const Json& item : report.at("diagnostics")) {
    if (item.at("severity") == "error") places.insert(placeOf(item.at("file"), item.at("line")));
  }
  return places;
}

Places markedIn(const Case& subject) {
  Places places;
  for (const Mark& mark : subject.marks) places.insert(placeOf(mark.file, mark.lastLine));
  return places;
}

std::vector<Json> coveredBy(const Mark& mark, const Json& items) {
  std::vector<Json> covered;
  for (const Json& item : items) {
    const size_t line = item.at("line");
    if (item.at("file") == mark.file && mark.firstLine <= line && line <= mark.lastLine)
      covered.push_back(item);
  }
  return covered;
}

/// The marks leave out the blanks that rslc prints, except in texts.
std::string withoutBlanks(const std::string& value) {
  std::string result;
  bool inText = false;
  for (const char character : value) {
    inText = inText != (character == '"');
    if (inText || character != ' ') result += character;
  }
  return result;
}

/// The marks give outcomes in any order.
std::multiset<std::string> outcomesIn(const std::string& answer) {
  std::multiset<std::string> outcomes;
  constexpr std::string_view separator = "|^|";
  for (size_t start = 0, end = 0; end != std::string::npos; start = end + separator.size()) {
    end = answer.find(separator, start);
    outcomes.insert(answer.substr(start, end - start));
  }
  return outcomes;
}

/// A value or several, `fault` or `open`.
std::string outcomeAt(const Mark& mark, const Json& report) {
  const std::vector<Json> tests = coveredBy(mark, report.at("tests"));
  if (tests.empty()) return "no test case";
  const std::string status = tests.back().at("status");
  return !tests.back().contains("value") || status == "open" ? status
                                                             : withoutBlanks(tests.back().at("value"));
}

/// `fails`, `holds` or `open`.
std::string verdictAt(const Mark& mark, const Json& report) {
  std::set<std::string> verdicts;
  for (const Json& obligation : coveredBy(mark, report.at("obligations")))
    verdicts.insert(obligation.at("verdict").get<std::string>());
  if (verdicts.contains("refuted")) return "fails";
  if (verdicts.contains("unknown")) return "open";
  if (!verdicts.empty()) return "holds";
  return mark.answer == "holds" ? "open" : "no obligation";
}

/// No answer may be wrong, and only the cases that are named may have one that is open.
void checkAnswers(const std::string& folder, const std::vector<std::string>& command,
                  std::string (*answerAt)(const Mark&, const Json&),
                  const std::set<std::string>& undecided = {}) {
  for (const Case& subject : casesIn(folder)) {
    const Json report = reportOn(subject, command);
    for (const Mark& mark : subject.marks) {
      INFO(folder << '/' << subject.name << ", " << placeOf(mark.file, mark.lastLine));
      const std::string answer = answerAt(mark, report);
      if (answer != "open" || !undecided.contains(subject.name))
        CHECK(outcomesIn(answer) == outcomesIn(withoutBlanks(mark.answer)));
    }
  }
}

}  // namespace

TEST_CASE("Errors start on the marked lines and on no others", "[conformance]") {
  for (const Case& subject : casesIn("check")) {
    const Json report = reportOn(subject, {"check"});
    INFO("check/" << subject.name << '\n' << report.dump(1));
    CHECK(errorsIn(report) == markedIn(subject));
  }
}

TEST_CASE("What only rsltc accepts is an error only with --strict", "[conformance]") {
  for (const Case& subject : casesIn("strict")) {
    INFO("strict/" << subject.name);
    CHECK(errorsIn(reportOn(subject, {"check"})).empty());
    CHECK(errorsIn(reportOn(subject, {"check", "--strict"})) == markedIn(subject));
  }
}

TEST_CASE("Every test case has its marked outcome", "[conformance]") {
  checkAnswers("eval", {"test"}, outcomeAt);
  checkAnswers("symbolic", {"test"}, outcomeAt);
  checkAnswers("explore", {"test", "--all-outcomes"}, outcomeAt);
}

TEST_CASE("Every obligation has its marked verdict, or is known to be undecided", "[conformance]") {
  checkAnswers("prove", {"prove"}, verdictAt,
               {"applications/sorted-lists", "modules/theory-of-a-scheme", "modules/theory-and-wildcard",
                "sets/image", "pitfalls/contracts-in-a-circle", "pitfalls/claims-without-values",
                "pitfalls/implementations-that-fall-short", "pitfalls/functions-as-values"});
}

}  // namespace rslc::test
