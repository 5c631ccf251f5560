#include "cli/findings.h"

#include "base/text.h"
#include "cli/charts.h"

namespace rslc::cli {
namespace {

using eval::Status;
using Kind = Finding::Kind;

Finding findingOf(const Diagnostic& diagnostic) {
  return {diagnostic.severity == Severity::Error ? Kind::Error : Kind::Warning,
          diagnostic.code,
          "",
          diagnostic.span,
          diagnostic.message,
          diagnostic.notes,
          diagnostic.fix};
}

Finding findingOf(const Sources& sources, const eval::TestResult& test) {
  std::vector<Diagnostic::Remark> notes;
  for (const std::string& choice : test.chosen) notes.push_back({{}, "chosen: " + choice});
  for (const eval::Finding& reason : test.reasons) notes.push_back({reason.span, reason.text});
  for (const eval::Activation& call : test.stack)
    notes.push_back({call.span, call.name.empty() ? "in the test case" : "in " + call.name});
  if (test.isReduced) notes.push_back({{}, "reduced: " + abridged(test.value, longestTerm)});
  for (const eval::TestResult::InModel& model : test.models)
    notes.push_back({{}, fmt::format("model: {} gives {}", listed(model.meanings), model.value)});
  if (test.states && test.status != Status::Ok) notes.push_back({{}, "outcomes: " + test.value});
  for (std::string& row : chartOf(test.trace)) notes.push_back({{}, std::move(row)});
  for (const eval::Trace::Entry& wait : test.trace.waits)
    notes.push_back({wait.span, fmt::format("{} waits at `{}`", test.trace.processes[wait.from], wait.text)});
  for (const eval::Mishap& mishap : test.mishaps) notes.push_back({mishap.stack[0].span, mishap.explanation});

  const std::string name =
      test.name.empty() ? fmt::format("line {}", sources.position(test.span).line) : test.name;
  switch (test.status == Status::Open && !test.mishaps.empty() ? Status::Fault : test.status) {
    case Status::Ok: return {Kind::Passed, "test-ok", name, test.span, test.value, notes};
    case Status::False: return {Kind::Failure, "test-false", name, test.span, "the value is false", notes};
    case Status::Fault: return {Kind::Error, "test-fault", name, test.span, test.explanation, notes};
    case Status::Open: break;
  }
  return {Kind::Undecided, "test-open", name, test.span, "open: " + test.explanation, notes};
}

Finding findingOf(const Repository& repository, const Sources& sources, const smt::Decision& obligation) {
  std::vector<Diagnostic::Remark> notes = {{obligation.span, obligation.requirement}, {{}, obligation.text}};
  for (const auto& [label, text] : remarksOn(repository.pathOf(sources.of(obligation.span)), obligation))
    notes.push_back({{}, fmt::format("{}: {}", label, text)});
  const Span span = obligation.span;
  switch (obligation.verdict) {
    case smt::Verdict::Proved: return {Kind::Passed, "obligation-proved", obligation.id, span, "", notes};
    case smt::Verdict::Refuted:
      return {Kind::Failure, "obligation-refuted", obligation.id, span, "refuted: " + obligation.requirement,
              notes};
    case smt::Verdict::Unknown: break;
  }
  return {Kind::Undecided, "obligation-unknown", obligation.id, span, "unknown: " + obligation.reason, notes};
}

}  // namespace

std::vector<Finding> findingsOf(const Report& report, const Repository& repository) {
  std::vector<Finding> findings;
  findings.reserve(report.diagnostics.size() + report.tests.size() + report.obligations.size());
  for (const Diagnostic& diagnostic : report.diagnostics) findings.push_back(findingOf(diagnostic));
  for (const eval::TestResult& test : report.tests) findings.push_back(findingOf(report.sources, test));
  for (const smt::Decision& obligation : report.obligations)
    findings.push_back(findingOf(repository, report.sources, obligation));
  return findings;
}

std::string placeIn(const Repository& repository, const Sources& sources, Span span) {
  const Position position = sources.position(span);
  return fmt::format("{}:{}:{}", repository.pathOf(sources.of(span)), position.line, position.column);
}

std::string lineOf(const Repository& repository, const Sources& sources, const Diagnostic::Remark& note) {
  return note.span.known() ? placeIn(repository, sources, note.span) + ": " + note.text : note.text;
}

}  // namespace rslc::cli
