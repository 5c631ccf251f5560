// What `test`, `eval` and `repl` run a specification with.
#pragma once

#include "cli/report.h"
#include "smt/running/session.h"

namespace rslc::cli {

class Running {
public:
  /// The specification has no errors.
  Running(Specification& specification, const Options& options, const eval::Limits& limits,
          eval::Coverage* coverage = nullptr);

  /// Declares the unknowns of `--for`, and assumes what `--set` and `--assume` say. Returns false after an
  /// error.
  bool narrow(Diagnostics& diagnostics);
  bool assume(const std::string& name, const std::string& text, Diagnostics& diagnostics,
              bool mustSet = false);

  eval::Runner& runner() { return runner_; }
  smt::Paths pathsThrough(const CheckedInput& input, Diagnostics& diagnostics);
  /// The text of a file. Empty if no scheme can extend the module.
  std::string testsFor(const CheckedInput& input, const smt::Paths& paths);

private:
  bool declare(const std::string& typings, Diagnostics& diagnostics);

  Specification& specification_;
  const Options& options_;
  smt::Session session_;
  eval::Runner runner_;
  std::vector<core::Ref> unknowns_;
  /// Those assumptions that are about constants of the specification alone.
  std::vector<std::string> axioms_;
};

}  // namespace rslc::cli
