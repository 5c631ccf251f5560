// The report as JUnit XML, with a suite for each file. A test case that is false is a failure, a fault is an
// error, and one that is open is skipped. So are obligations that are refuted and unknown. An error in the
// specification is a test case of its own. Where the report is one of lint, so is a warning, which passes,
// and a file that is sound.
#include <map>
#include <ostream>

#include "base/text.h"
#include "cli/findings.h"

namespace rslc::cli {
namespace {

using Kind = Finding::Kind;

/// `printable` has taken out the characters that XML cannot hold, but for the last two of the basic plane.
std::string escaped(std::string_view text) {
  const std::string visible = printable(text);
  std::string result;
  for (std::string_view rest = visible; !rest.empty();) {
    const Character next = firstCharacter(rest);
    const bool special = next.code == '&' || next.code == '<' || next.code == '>' || next.code == '"';
    if (special) {
      result += fmt::format("&#{};", static_cast<unsigned>(next.code));
    } else {
      result += next.code == 0xFFFE || next.code == 0xFFFF ? "?" : rest.substr(0, next.bytes);
    }
    rest.remove_prefix(std::max<size_t>(next.bytes, 1));
  }
  return result;
}

struct Suite {
  std::string cases;
  size_t tests;
  /// By the name of the element that a test case has.
  std::map<std::string_view, size_t> outcomes;
};

class Writer {
public:
  Writer(const Report& report, const Repository& repository) : report_(report), repository_(repository) {}

  void add(const Finding& finding) {
    const bool isDiagnostic = finding.name.empty();
    std::string details = isDiagnostic ? line({finding.span, finding.message}) : "";
    for (const Diagnostic::Remark& note : finding.notes) details += line(note);
    const std::string name = isDiagnostic ? fmt::format("{} at {}", finding.rule,
                                                        placeIn(repository_, report_.sources, finding.span))
                                          : finding.name;
    switch (finding.kind) {
      case Kind::Passed:
        return addCase(finding.span, name, "system-out", "", details + escaped(finding.message));
      case Kind::Warning: return addCase(finding.span, name, "system-out", "", details);
      case Kind::Undecided: return addCase(finding.span, name, "skipped", finding.message, details);
      case Kind::Failure: return addCase(finding.span, name, "failure", finding.message, details);
      case Kind::Error: return addCase(finding.span, name, "error", finding.message, details);
    }
  }

  void write(std::ostream& out) {
    out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"rslc\">\n";
    for (auto& [path, suite] : suites_) {
      out << fmt::format(R"(  <testsuite name="{}" tests="{}" failures="{}" errors="{}" skipped="{}">)",
                         escaped(path), suite.tests, suite.outcomes["failure"], suite.outcomes["error"],
                         suite.outcomes["skipped"])
          << '\n'
          << suite.cases << "  </testsuite>\n";
    }
    out << "</testsuites>\n";
  }

private:
  std::string line(const Diagnostic::Remark& note) const {
    return escaped(lineOf(repository_, report_.sources, note)) + '\n';
  }

  void addCase(Span span, const std::string& name, std::string_view element, const std::string& message,
               const std::string& content) {
    const std::string& path = repository_.pathOf(report_.sources.of(span));
    Suite& suite = suites_[path];
    ++suite.tests;
    ++suite.outcomes[element];
    suite.cases += fmt::format(
        "    <testcase name=\"{0}\" classname=\"{1}\" file=\"{1}\" line=\"{2}\">\n      <{3}{4}>{5}</{3}>\n  "
        "  </testcase>\n",
        escaped(name), escaped(path), report_.sources.position(span).line, element,
        message.empty() ? "" : fmt::format(" message=\"{}\"", escaped(message)), content);
  }

  const Report& report_;
  const Repository& repository_;
  std::map<std::string, Suite> suites_;
};

}  // namespace

void writeJunit(const Report& report, const Repository& repository, std::ostream& out) {
  Writer writer(report, repository);
  for (const Source* source : report.lints() ? report.sound : std::vector<const Source*>())
    writer.add({Kind::Passed, "", "well-formed", source->start()});
  for (const Finding& finding : findingsOf(report, repository)) {
    if (finding.kind != Kind::Warning || report.lints()) writer.add(finding);
  }
  writer.write(out);
}

}  // namespace rslc::cli
