// The report as JUnit XML, with a suite for each file. A test case that is false is a failure, a fault is an
// error, and one that is open is skipped. So are obligations that are refuted and unknown. An error in the
// specification is a test case of its own.
#include <map>
#include <ostream>

#include "base/text.h"
#include "cli/charts.h"
#include "cli/report.h"

namespace rslc::cli {
namespace {

using eval::Status;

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
  explicit Writer(const Report& report) : report_(report) {}

  void add(const Diagnostic& error) {
    addCase(error.span, fmt::format("{} at {}", error.code, placeOf(report_.sources, error.span)), "error",
            error.message, line(error.span, error.message));
  }

  void add(const eval::TestResult& test) {
    const std::string name =
        test.name.empty() ? fmt::format("line {}", report_.sources.position(test.span).line) : test.name;
    std::string chosen;
    for (const std::string& choice : test.chosen) chosen += escaped("chosen: " + choice) + '\n';
    std::string details = chosen;
    for (const eval::Finding& reason : test.reasons) details += line(reason.span, reason.text);
    for (const eval::Activation& call : test.stack)
      details += line(call.span, call.name.empty() ? "" : "in " + call.name);
    if (test.states && test.status != Status::Ok) details += escaped("outcomes: " + test.value) + '\n';
    for (const std::string& row : chartOf(test.trace)) details += escaped(row) + '\n';
    for (const eval::Trace::Entry& wait : test.trace.waits)
      details += line(wait.span, fmt::format("{} waits at `{}`", test.trace.processes[wait.from], wait.text));
    for (const eval::Mishap& mishap : test.mishaps) details += line(mishap.stack[0].span, mishap.explanation);
    switch (test.status == Status::Open && !test.mishaps.empty() ? Status::Fault : test.status) {
      case Status::Ok: return addCase(test.span, name, "system-out", "", chosen + escaped(test.value));
      case Status::False: return addCase(test.span, name, "failure", "the value is false", details);
      case Status::Fault: return addCase(test.span, name, "error", test.explanation, details);
      case Status::Open: return addCase(test.span, name, "skipped", "open: " + test.explanation, details);
    }
  }

  void add(const smt::Decision& obligation) {
    std::string details = line(obligation.span, obligation.requirement) + escaped(obligation.text) + '\n';
    for (const auto& [label, text] : remarksOn(report_.sources, obligation))
      details += escaped(fmt::format("{}: {}", label, text)) + '\n';
    switch (obligation.verdict) {
      case smt::Verdict::Proved: return addCase(obligation.span, obligation.id, "system-out", "", details);
      case smt::Verdict::Refuted:
        return addCase(obligation.span, obligation.id, "failure", "refuted: " + obligation.requirement,
                       details);
      case smt::Verdict::Unknown:
        return addCase(obligation.span, obligation.id, "skipped", "unknown: " + obligation.reason, details);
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
  std::string line(Span span, const std::string& text) const {
    return escaped(placeOf(report_.sources, span) + ": " + text) + '\n';
  }

  void addCase(Span span, const std::string& name, std::string_view element, const std::string& message,
               const std::string& content) {
    const std::string& path = report_.sources.of(span).path();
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
  std::map<std::string, Suite> suites_;
};

}  // namespace

void writeJunit(const Report& report, std::ostream& out) {
  Writer writer(report);
  for (const Diagnostic& diagnostic : report.diagnostics) {
    if (diagnostic.severity == Severity::Error) writer.add(diagnostic);
  }
  for (const eval::TestResult& test : report.tests) writer.add(test);
  for (const smt::Decision& obligation : report.obligations) writer.add(obligation);
  writer.write(out);
}

}  // namespace rslc::cli
