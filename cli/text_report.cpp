// The report for people. All text that comes from a file or a path goes through `printable`.
#include <ostream>
#include <utility>

#include "base/text.h"
#include "cli/charts.h"
#include "cli/report.h"
#include "cli/snippet.h"

namespace rslc::cli {
namespace {

using eval::Status;
using smt::Verdict;

/// The parameters of a terminal's escape sequence.
namespace style {
constexpr std::string_view bold = "1";
constexpr std::string_view bad = "1;31";
constexpr std::string_view good = "1;32";
constexpr std::string_view doubtful = "1;33";
constexpr std::string_view aside = "1;36";
}  // namespace style

template <class Outcome>
std::string tally(const Report& report, size_t total, std::string_view noun,
                  std::initializer_list<Outcome> outcomes) {
  std::string text = counted(total, noun);
  std::string_view separator = ": ";
  for (const Outcome outcome : outcomes) {
    if (report.count(outcome) > 0)
      text += fmt::format("{}{} {}", std::exchange(separator, ", "), report.count(outcome), nameOf(outcome));
  }
  if (const size_t errors = report.count(Severity::Error); errors > 0 && !report.lints())
    text += "; " + counted(errors, "error");
  return text + (report.interrupted ? "; interrupted\n" : "\n");
}

class Writer {
public:
  Writer(const Report& report, const Environment& environment)
      : report_(report), out_(environment.out), err_(environment.err), colour_(environment.colour) {}

  void write() {
    // What `--as-tests` prints is saved as a file, so nothing goes before it.
    if (report_.writtenTests.empty()) {
      for (const Diagnostic& diagnostic : report_.diagnostics) write(diagnostic);
    }
    if (report_.definitions) {
      for (const core::Summary& definition : *report_.definitions) write(definition);
    }
    // A pipeline's log is read for what has gone wrong.
    const bool isBrief = report_.command == Command::Ci;
    for (const eval::TestResult& test : report_.tests) {
      if (isBrief && test.status == Status::Ok) continue;
      if (isBrief) out_ << painted(style::bold, place(test.span) + ':') << ' ';
      write(test);
    }
    if (report_.coverage) write(*report_.coverage);
    if (report_.paths) write(*report_.paths);
    out_ << report_.writtenTests;
    for (const smt::Decision& obligation : report_.obligations) {
      if (!isBrief || obligation.verdict != Verdict::Proved)
        report_.proves() ? write(obligation) : writeStatement(obligation);
    }
    for (const smt::Reading& axiom : report_.axioms) write(axiom);
    if (report_.checked && report_.command != Command::Check) {
      for (const Source* source : report_.unsound)
        out_ << printable(source->path()) << ": left out, because of errors in it or in its context\n";
    }
    out_ << totalsOf(report_);
  }

private:
  std::string painted(std::string_view style, std::string_view text) const {
    return colour_ ? fmt::format("\x1b[{}m{}\x1b[0m", style, text) : std::string(text);
  }

  std::string place(Span span) const { return printable(placeOf(report_.sources, span)); }

  void headline(Span span, std::string_view style, std::string_view label, std::string_view message) {
    out_ << painted(style::bold, place(span) + ':') << ' ' << painted(style, std::string(label) + ':') << ' '
         << printable(message) << '\n';
  }

  /// The same, and then the source line.
  void excerpt(Span span, std::string_view style, std::string_view label, std::string_view message) {
    headline(span, style, label, message);
    const Snippet snippet = snippetAt(report_.sources.of(span), span);
    if (snippet.line.empty()) return;
    out_ << fmt::format("{:>5} | {}\n      | {}\n", report_.sources.position(span).line, snippet.line,
                        painted(style, snippet.marker));
  }

  void remark(std::string_view label, std::string_view text) {
    out_ << "      = " << painted(style::aside, std::string(label) + ':') << ' ' << printable(text) << '\n';
  }

  void write(const Diagnostic& diagnostic) {
    const Source& source = report_.sources.of(diagnostic.span);
    if (diagnostic.code == "unreadable-file" && source.text().empty()) {
      const std::string advice =
          joined(diagnostic.notes, "", [](const Diagnostic::Remark& note) { return "; " + note.text; });
      err_ << printable(fmt::format("rslc: {}: {}{} [{}]", source.path(), diagnostic.message, advice,
                                    diagnostic.code))
           << '\n';
      return;
    }
    excerpt(diagnostic.span, diagnostic.severity == Severity::Error ? style::bad : style::doubtful,
            nameOf(diagnostic.severity), fmt::format("{} [{}]", diagnostic.message, diagnostic.code));
    for (const Diagnostic::Remark& note : diagnostic.notes) {
      if (note.span.known()) {
        excerpt(note.span, style::aside, "note", note.text);
      } else {
        remark("note", note.text);
      }
    }
  }

  void write(const core::Summary& definition) {
    out_ << printable(fmt::format("{} {} {} {}", definition.kind, definition.name,
                                  definition.kind == "type" ? '=' : ':', definition.maximalType))
         << '\n';
    if (!definition.accesses) return;
    const auto orNone = [](const std::string& accesses) {
      return accesses.empty() ? "no accesses" : accesses;
    };
    out_ << "  declared: " << orNone(definition.accesses->declared)
         << "\n  actual:   " << orNone(definition.accesses->made) << '\n';
  }

  void write(const eval::TestResult& test) {
    if (!test.name.empty()) out_ << '[' << test.name << "] ";
    if (test.states && (*test.states != 1 || test.status == Status::Fault)) {
      writeOutcomes(test);
    } else {
      test.status == Status::Ok || test.status == Status::False ? writeValue(test) : writeLack(test);
    }
    for (const std::string& choice : test.chosen) remark("chosen", choice);
    for (const eval::Finding& reason : test.reasons) excerpt(reason.span, style::aside, "note", reason.text);
  }

  void writeValue(const eval::TestResult& test) {
    out_ << (test.status == Status::False ? painted(style::bad, test.value) : printable(test.value))
         << (test.approximate ? " (approximate: it rests on a power with no rational value)\n" : "\n");
  }

  static std::string_view styleOf(Status status) {
    return status == Status::Open ? style::doubtful : style::bad;
  }

  void writeOutcomes(const eval::TestResult& test) {
    if (test.status == Status::Open)
      out_ << painted(style::doubtful, "open") << (test.value.empty() ? "" : ", so far: ");
    writeValue(test);
    if (test.status != Status::Ok) write(mishapOf(test));
    for (const eval::Mishap& mishap : test.mishaps) write(mishap);
  }

  void write(const eval::Mishap& mishap) {
    const auto& [status, explanation, stack, trace] = mishap;
    excerpt(stack.front().span, styleOf(status), nameOf(status), explanation);
    for (size_t i = 1; status == Status::Fault && i < stack.size(); ++i) {
      // An operand of a combinator is no call.
      const std::string& name = stack[i - 1].name;
      if (name == stack[i].name && stack[i].span.contains(stack[i - 1].span) &&
          stack[i].span != stack[i - 1].span)
        continue;
      remark("note", fmt::format("{}reached from {}", name.empty() ? "" : "in `" + name + "`, ",
                                 place(stack[i].span)));
    }
    for (const std::string& line : chartOf(trace)) out_ << "        " << line << '\n';
    for (const eval::Trace::Entry& wait : trace.waits)
      remark("waits", fmt::format("{} at `{}`, {}", trace.processes[wait.from], wait.text, place(wait.span)));
  }

  void writeLack(const eval::TestResult& test) {
    if (report_.runsTests()) out_ << painted(styleOf(test.status), nameOf(test.status)) << '\n';
    if (!report_.runsTests() && test.isReduced) out_ << printable(test.value) << '\n';
    write(mishapOf(test));
    if (report_.runsTests() && test.isReduced) remark("reduced", abridged(test.value, longestTerm));
    for (const eval::TestResult::InModel& model : test.models)
      remark("model", fmt::format("{} gives {}", listed(model.meanings), model.value));
  }

  void write(const smt::Paths& all) {
    using End = smt::Path::End;
    for (const smt::Path& path : all.paths) {
      out_ << painted(style::bold, fmt::format("path {}:", &path - all.paths.data() + 1)) << ' '
           << printable(path.condition) << '\n';
      remark(path.end == End::Value ? "result" : nameOf(path.end),
             path.end == End::Value ? path.result : placeOf(report_.sources, path.span) + ": " + path.result);
      if (!path.state.empty()) remark("state", listed(path.state));
      if (!path.doubt.empty()) remark("note", path.doubt);
      if (!path.hasExample) remark("note", "no example was found, so this path may not be feasible");
      if (!path.example.empty())
        remark("example",
               listed(path.example) + (path.exampleResult.empty() ? "" : " gives " + path.exampleResult));
    }
    if (!all.areAll && !report_.interrupted) out_ << "there are more paths; `--max-paths` sets this limit\n";
    out_ << tally(report_, all.paths.size(), "path", {End::Value, End::Fault, End::Bound, End::Open});
  }

  void write(const eval::Coverage& coverage) {
    for (const eval::Coverage::Region* region : coverage.unrun()) {
      excerpt(region->span, style::doubtful, "unrun",
              region->function.empty() ? "no test case reaches this"
                                       : fmt::format("no test case calls `{}`", region->function));
    }
    const size_t total = coverage.regions().size();
    out_ << fmt::format("coverage: {} of {} ({}%)\n", coverage.countRun(), counted(total, "expression"),
                        total == 0 ? 100 : coverage.countRun() * 100 / total);
  }

  void write(const smt::Decision& obligation) {
    const std::string title = fmt::format("{} [{}]", obligation.requirement, obligation.id);
    if (obligation.verdict == Verdict::Proved) {
      headline(obligation.span, style::good, "proved", title);
    } else {
      excerpt(obligation.span, obligation.verdict == Verdict::Refuted ? style::bad : style::doubtful,
              nameOf(obligation.verdict), title);
      if (!obligation.text.empty()) remark("obligation", abridged(obligation.text, longestTerm));
    }
    for (const auto& [label, text] : remarksOn(report_.sources.of(obligation.span).path(), obligation))
      remark(label, text);
    if (report_.showsTimes) remark("time", fmt::format("{:.1f} ms", obligation.took.count()));
  }

  void writeStatement(const smt::Decision& obligation) {
    headline(obligation.span, style::aside, obligation.kind,
             fmt::format("{} [{}]", obligation.requirement, obligation.id));
    obligation.text.empty() ? remark("reason", obligation.reason)
                            : void(out_ << "    " << printable(obligation.text) << '\n');
  }

  /// The obligation of a claim, or that of an assumption whose consistency is decided, says as much.
  void write(const smt::Reading& axiom) {
    const bool isDeciding = report_.proves();
    if (axiom.isClaim || (isDeciding && axiom.consistency == Verdict::Proved)) return;
    headline(axiom.span, style::aside, "note",
             fmt::format("the axiom {} is taken as an assumption{}", axiom.name,
                         isDeciding && axiom.consistency == Verdict::Unknown
                             ? "; no model of it was found, and no contradiction"
                             : ""));
  }

  const Report& report_;
  std::ostream& out_;
  std::ostream& err_;
  bool colour_;
};

}  // namespace

std::string totalsOf(const Report& report) {
  std::string text;
  if (report.files > 0 && (report.lints() || !report.checked)) {
    const size_t errors = report.count(Severity::Error);
    const size_t warnings = report.count(Severity::Warning);
    text = fmt::format("{} checked: {}{}\n", counted(report.files, "file"),
                       errors == 0 ? "no errors" : counted(errors, "error"),
                       warnings == 0 ? "" : ", " + counted(warnings, "warning"));
  }
  if (!report.checked) return text;
  if (report.runsTests())
    text += tally(report, report.tests.size(), "test case",
                  {Status::Ok, Status::False, Status::Fault, Status::Open});
  if (report.proves())
    text += tally(report, report.obligations.size(), "obligation",
                  {Verdict::Proved, Verdict::Refuted, Verdict::Unknown});
  if (report.command == Command::Obligations)
    text += tally<Verdict>(report, report.obligations.size(), "obligation", {});
  return text;
}

void writeText(const Report& report, const Environment& environment) { Writer(report, environment).write(); }

}  // namespace rslc::cli
