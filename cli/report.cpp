#include "cli/report.h"

#include <algorithm>
#include <cctype>
#include <ostream>

#include "base/text.h"

namespace rslc::cli {

using eval::Status;
using smt::Verdict;

namespace {

std::string forShell(const std::string& word) {
  const auto isPlain = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.' || c == '/';
  };
  if (std::ranges::all_of(word, isPlain)) return word;
  return '\'' +
         joined(word, "", [](char c) { return c == '\'' ? std::string("'\\''") : std::string(1, c); }) + '\'';
}

}  // namespace

size_t Report::count(Severity severity) const {
  return std::ranges::count(diagnostics, severity, &Diagnostic::severity);
}
size_t Report::count(Status status) const {
  return std::ranges::count(tests, status, &eval::TestResult::status);
}
size_t Report::count(Verdict verdict) const {
  return std::ranges::count(obligations, verdict, &smt::Decision::verdict);
}

size_t Report::count(smt::Path::End end) const {
  return paths ? std::ranges::count(paths->paths, end, &smt::Path::end) : 0;
}

Exit exitStatus(const Report& report) {
  if (report.interrupted) return Exit::Interrupted;
  if (report.inputFailed) return Exit::Usage;
  if (report.command == Command::Obligations)
    return report.count(Severity::Error) == 0 ? Exit::Well : Exit::Wrong;
  if (report.count(Severity::Error) + report.count(Status::False) + report.count(Status::Fault) +
          report.count(Verdict::Refuted) >
      0) {
    return Exit::Wrong;
  }
  // What a search has found before its limit is wrong all the same.
  if (std::ranges::any_of(report.tests, [](const eval::TestResult& test) { return !test.mishaps.empty(); }))
    return Exit::Wrong;
  if (report.paths) {
    const List<smt::Path> all = report.paths->paths;
    if (std::ranges::any_of(
            all, [](const smt::Path& path) { return path.end == smt::Path::End::Fault && path.hasExample; }))
      return Exit::Wrong;
    const auto isSettled = [](const smt::Path& path) {
      return path.end == smt::Path::End::Value && path.doubt.empty();
    };
    return report.paths->areAll && std::ranges::all_of(all, isSettled) ? Exit::Well : Exit::Undecided;
  }
  return report.count(Status::Open) + (report.allowsUnknown ? 0 : report.count(Verdict::Unknown)) > 0
             ? Exit::Undecided
             : Exit::Well;
}

void write(const Report& report, const Options& options, const Environment& environment) {
  const auto repository = [&] { return Repository(environment.files, options.paths[0]); };
  switch (options.format) {
    case Format::Json: return writeJson(report, environment.out);
    case Format::Junit: return writeJunit(report, repository(), environment.out);
    case Format::Sarif: return writeSarif(report, repository(), environment.out);
    case Format::Github: return writeGithub(report, repository(), environment.out);
    case Format::Text:
    case Format::Dot:
    case Format::Mermaid: return writeText(report, environment);
  }
}

void complain(const Sources& sources, const Diagnostics& diagnostics, const Environment& environment) {
  writeText({.sources = sources, .command = Command::Check, .diagnostics = diagnostics.sorted()},
            {environment.files, {}, environment.in, environment.err, environment.err});
}

bool save(const std::string& path, const std::string& bytes, const Environment& environment, Report& report) {
  const std::string failure = environment.write(path, bytes);
  if (failure.empty()) return true;
  environment.err << printable(fmt::format("rslc: cannot write {}: {}", path, failure)) << '\n';
  report.inputFailed = true;
  return false;
}

std::string placeOf(const Sources& sources, Span span) {
  const Position position = sources.position(span);
  return fmt::format("{}:{}:{}", sources.of(span).path(), position.line, position.column);
}

std::vector<std::pair<std::string_view, std::string>> remarksOn(const std::string& path,
                                                                const smt::Decision& decision) {
  const smt::Counterexample& example = decision.counterexample;
  std::vector<std::pair<std::string_view, std::string>> remarks = {
      {"counterexample", listed(example.values)},
      {"failure", example.failure},
      {"repeat", example.replay.empty()
                     ? ""
                     : fmt::format("rslc eval {} {}", forShell(path), forShell(example.replay))},
      {"reason", decision.verdict == Verdict::Unknown ? decision.reason : ""},
      {"assumes", joined(decision.assumes, ", ", std::identity())}};
  std::erase_if(remarks, [](const auto& remark) { return remark.second.empty(); });
  return remarks;
}

std::string listed(const std::vector<std::pair<std::string, std::string>>& values) {
  return joined(values, ", ", [](const auto& pair) { return pair.first + " = " + pair.second; });
}

std::string_view nameOf(smt::Path::End end) {
  switch (end) {
    case smt::Path::End::Value: return "ok";
    case smt::Path::End::Fault: return "fault";
    case smt::Path::End::Bound: return "bound";
    case smt::Path::End::Open: break;
  }
  return "open";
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
