// A report as one list of places with something to say, which the formats for pipelines share.
#pragma once

#include "cli/report.h"

namespace rslc::cli {

struct Finding {
  enum class Kind : uint8_t {
    Passed,  // a test case with a value, or an obligation that is proved
    Warning,
    Undecided,  // open or unknown
    Failure,    // false or refuted
    Error,      // in the text, or a fault
  };

  Kind kind;
  /// The code of a diagnostic, or else the kind of outcome.
  std::string_view rule;
  /// That of a test case or an obligation. Empty for a diagnostic.
  std::string name;
  Span span;
  /// One line, and then what else there is to say. None of it is safe to print.
  std::string message;
  std::vector<Diagnostic::Remark> notes;
  std::vector<Diagnostic::Edit> fix;

  bool isWrong() const { return kind >= Kind::Failure; }
  /// The message, after the name if there is one.
  std::string headline() const { return name.empty() ? message : fmt::format("[{}] {}", name, message); }
};

/// The diagnostics, the test cases and the obligations, in that order.
std::vector<Finding> findingsOf(const Report& report, const Repository& repository);

/// "file:line:column".
std::string placeIn(const Repository& repository, const Sources& sources, Span span);
/// The note as a line, after its place if it has one.
std::string lineOf(const Repository& repository, const Sources& sources, const Diagnostic::Remark& note);

}  // namespace rslc::cli
