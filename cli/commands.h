// The commands that read specifications.
#pragma once

#include <functional>
#include <iosfwd>

#include "eval/limits.h"
#include "lint/levels.h"
#include "parser/print/style.h"
#include "smt/running/options.h"

namespace rslc::cli {

enum class Exit : uint8_t { Well = 0, Wrong = 1, Usage = 2, Undecided = 3, Interrupted = 130 };

struct Environment {
  const Files& files;
  /// Replaces a file, and makes its folder if need be. Returns why that failed, or nothing.
  std::function<std::string(const std::string& path, const std::string& bytes)> write;
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  bool colour;
  /// The standard input and output are a terminal, so that lines can be edited.
  bool interactive;
  /// Where those lines are kept. Empty if nowhere.
  std::string historyFile;
  /// The standard error is a terminal.
  bool showsProgress;
  /// The standard output is one.
  bool isTerminal;
  /// Replaces a file that exists, either wholly or not at all. Returns why that failed, or nothing.
  std::function<std::string(const std::string& path, const std::string& bytes)> replace;
};

enum class Command : uint8_t {
  Check,
  Test,
  Eval,
  Repl,
  Obligations,
  Prove,
  Ci,
  Fmt,
  Deps,
  Explain,
  Generate
};
enum class Format : uint8_t { Text, Json, Junit, Sarif, Github, Dot, Mermaid };

struct Options {
  Command command = Command::Check;
  std::vector<std::string> paths;
  CheckOptions check;
  /// Where the settings are, if the user has said. Empty for none.
  std::optional<std::string> settingsFile;
  lint::Levels levels;
  Format format = Format::Text;
  bool types = false;
  eval::Limits limits;
  std::vector<std::string> filters;
  bool coverage = false;
  std::string lcovFile = "lcov.info";
  /// Empty if the traces go to no file.
  std::string mermaidFile;
  std::string expression;
  /// The texts of `--for`, `--set` and `--assume`.
  std::vector<std::string> unknowns;
  std::vector<std::string> settings;
  std::vector<std::string> assumptions;
  smt::SessionOptions session;
  bool showsPaths = false;
  bool asTests = false;
  smt::ProofOptions proof;
  bool allowUnknown = false;
  bool times = false;
  /// Where the scripts go. Empty if nowhere.
  std::string scriptFolder;
  std::string z3 = "z3";
  print::Style style;
  bool printsLatex = false;
  bool showsDiff = false;
  bool rewrites = false;
  /// The code to explain, or the kind of text to generate.
  std::string topic;

  /// Whether the filters let a test case or an obligation through.
  bool selects(const std::string& name) const;
};

Exit runCommand(const Options& options, const Environment& environment);

}  // namespace rslc::cli
