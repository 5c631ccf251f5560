#include "cli/report.h"

#include <algorithm>

namespace rslc::cli {

using eval::Status;
using smt::Verdict;

size_t Report::count(Severity severity) const {
  return std::ranges::count(diagnostics, severity, &Diagnostic::severity);
}
size_t Report::count(Status status) const {
  return std::ranges::count(tests, status, &eval::TestResult::status);
}
size_t Report::count(Verdict verdict) const {
  return std::ranges::count(obligations, verdict, &smt::Decision::verdict);
}

Exit exitStatus(const Report& report) {
  if (report.interrupted) return Exit::Interrupted;
  if (report.inputFailed) return Exit::Usage;
  if (report.count(Severity::Error) + report.count(Status::False) + report.count(Status::Fault) +
          report.count(Verdict::Refuted) >
      0) {
    return Exit::Wrong;
  }
  return report.count(Status::Open) + report.count(Verdict::Unknown) > 0 ? Exit::Undecided : Exit::Well;
}

std::string placeOf(const Sources& sources, Span span) {
  const Position position = sources.position(span);
  return fmt::format("{}:{}:{}", sources.of(span).path(), position.line, position.column);
}

std::string_view nameOf(Severity severity) { return severity == Severity::Error ? "error" : "warning"; }

std::string_view nameOf(Status status) {
  switch (status) {
    case Status::Ok: return "ok";
    case Status::False: return "false";
    case Status::Fault: return "fault";
    case Status::Open: break;
  }
  return "open";
}

std::string_view nameOf(Verdict verdict) {
  switch (verdict) {
    case Verdict::Proved: return "proved";
    case Verdict::Refuted: return "refuted";
    case Verdict::Unknown: break;
  }
  return "unknown";
}

}  // namespace rslc::cli
