// The report as the workflow commands of GitHub Actions, each of which annotates a line.
#include <ostream>

#include "base/text.h"
#include "cli/findings.h"

namespace rslc::cli {
namespace {

/// A command ends with its line, and `printable` leaves no line ends.
std::string escaped(std::string_view text, std::string_view special = "%") {
  return joined(printable(text), "", [&](char c) {
    return special.find(c) != std::string_view::npos ? fmt::format("%{:02X}", int{c}) : std::string(1, c);
  });
}

std::string property(std::string_view text) { return escaped(text, "%:,"); }

}  // namespace

void writeGithub(const Report& report, const Repository& repository, std::ostream& out) {
  for (const Finding& finding : findingsOf(report, repository)) {
    if (finding.kind == Finding::Kind::Passed) continue;
    const Source& source = report.sources.of(finding.span);
    const Position begin = source.position(finding.span.begin);
    const Position end = source.position(finding.span.end);
    out << fmt::format("::{} file={},line={},endLine={}", finding.isWrong() ? "error" : "warning",
                       property(repository.pathOf(source)), begin.line, end.line);
    // Columns are allowed only within one line, and the last is that of the last character.
    if (begin.line == end.line)
      out << fmt::format(",col={},endColumn={}", begin.column, std::max(begin.column, end.column - 1));
    out << ",title=" << property(finding.rule) << "::" << escaped(finding.headline());
    for (const Diagnostic::Remark& note : finding.notes)
      out << "%0A" << escaped(lineOf(repository, report.sources, note));
    out << '\n';
  }
  out << totalsOf(report);
}

}  // namespace rslc::cli
