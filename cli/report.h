// What a command found, and the formats that it is written in.
#pragma once

#include <memory>
#include <optional>

#include "cli/commands.h"
#include "cli/repository.h"
#include "core/summary.h"
#include "eval/tests.h"
#include "smt/prover.h"
#include "smt/running/paths.h"

namespace rslc::cli {

/// In bytes. A longer one is abridged for people.
constexpr size_t longestTerm = 400;

struct Report {
  const Sources& sources;
  Command command;
  size_t files;
  bool inputFailed;
  /// Some of the files that the user named are sound, so that the rest of the command could run.
  bool checked;
  /// Those that are, and those that are not.
  std::vector<const Source*> sound;
  std::vector<const Source*> unsound;
  std::vector<Diagnostic> diagnostics;
  std::optional<std::vector<core::Summary>> definitions;
  std::vector<eval::TestResult> tests;
  std::unique_ptr<eval::Coverage> coverage;
  std::optional<smt::Paths> paths;
  /// The scheme that `--as-tests` makes.
  std::string writtenTests;
  /// Ctrl-C cut the command short.
  bool interrupted;
  std::vector<smt::Decision> obligations;
  std::vector<smt::Reading> axioms;
  bool allowsUnknown;
  bool showsTimes;

  bool lints() const { return command == Command::Check || command == Command::Ci; }
  bool runsTests() const { return command == Command::Test || command == Command::Ci; }
  bool proves() const { return command == Command::Prove || command == Command::Ci; }

  size_t count(Severity severity) const;
  size_t count(eval::Status status) const;
  size_t count(smt::Verdict verdict) const;
  size_t count(smt::Path::End end) const;
};

Exit exitStatus(const Report& report);

/// Writes a file. If that fails, this says so, fails the report and returns false.
bool save(const std::string& path, const std::string& bytes, const Environment& environment, Report& report);

/// "file:line:column".
std::string placeOf(const Sources& sources, Span span);

std::string_view nameOf(Severity severity);
std::string_view nameOf(eval::Status status);
std::string_view nameOf(smt::Verdict verdict);
std::string_view nameOf(smt::Path::End end);
/// `x = 1, y = 2`.
std::string listed(const std::vector<std::pair<std::string, std::string>>& values);
/// What there is to say beside a verdict, each with a label. `path` is that of its file.
std::vector<std::pair<std::string_view, std::string>> remarksOn(const std::string& path,
                                                                const smt::Decision& decision);

/// In the format that the options ask for.
void write(const Report& report, const Options& options, const Environment& environment);
/// As text on the standard error, for the commands whose output is a file's contents.
void complain(const Sources& sources, const Diagnostics& diagnostics, const Environment& environment);

void writeText(const Report& report, const Environment& environment);
void writeJson(const Report& report, std::ostream& out);
void writeJunit(const Report& report, const Repository& repository, std::ostream& out);
void writeSarif(const Report& report, const Repository& repository, std::ostream& out);
void writeGithub(const Report& report, const Repository& repository, std::ostream& out);
/// The last lines of the text.
std::string totalsOf(const Report& report);
/// The report must have coverage.
std::string lcovOf(const Report& report);

}  // namespace rslc::cli
