// The front end as one object: reads files, checks them, and holds the result.
#pragma once

#include <string>
#include <vector>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "core/program.h"
#include "parser/files.h"

namespace rslc {

struct CheckOptions {
  /// What only rsltc allows is an error, not a warning.
  bool strict = false;
  /// The encoding of the files that are not Unicode, if the user knows it.
  std::string encoding;
};

class Specification {
public:
  /// Each path is `X.rsl`, `X` or a folder.
  Specification(const Files& files, const std::vector<std::string>& paths, const CheckOptions& options = {});

  const Sources& sources() const { return sources_; }
  const Diagnostics& diagnostics() const { return diagnostics_; }
  /// Fit to run or prove only if there are no errors.
  core::Program& program() { return program_; }
  Symbols& symbols() { return symbols_; }

  size_t fileCount() const { return fileCount_; }
  /// Whether one of the paths led to nothing that could be read.
  bool inputFailed() const { return inputFailed_; }

private:
  Sources sources_;
  Symbols symbols_;
  Diagnostics diagnostics_;
  core::Program program_;
  size_t fileCount_ = 0;
  bool inputFailed_ = false;
};

}  // namespace rslc
