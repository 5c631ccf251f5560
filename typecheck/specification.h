// The front end as one object: reads files, checks them, and holds the result.
#pragma once

#include <memory>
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

/// What has become of text that was typed rather than read from a file.
struct CheckedInput {
  Diagnostics diagnostics;
  /// Null if there are errors, or if the text was not an expression.
  const core::Expr* expr;
  /// Of the class in which it was read.
  const core::Place* at;
  /// Where it starts.
  Span span;
};

class Specification {
public:
  /// Each path is `X.rsl`, `X` or a folder.
  Specification(const Files& files, const std::vector<std::string>& paths, const CheckOptions& options = {});

  Specification(const Specification&) = delete;
  Specification& operator=(const Specification&) = delete;
  ~Specification();

  /// Reads an expression, or declarations, as if they stood at the end of the module of the last file. Later
  /// inputs see declarations that have no errors. `name` stands for the file in messages. There must be a
  /// file, and no errors.
  CheckedInput checkInput(std::string name, std::string text);
  /// The names that an input could use, and that start like this one, which may be qualified.
  std::vector<std::string> completions(std::string_view start);
  /// Whether the span is in the file whose module `checkInput` sees.
  bool isLastFile(Span span) const;

  const Sources& sources() const { return sources_; }
  const Diagnostics& diagnostics() const { return diagnostics_; }
  /// Fit to run or prove only if there are no errors.
  core::Program& program() { return program_; }
  Symbols& symbols() { return symbols_; }

  size_t fileCount() const { return fileCount_; }
  /// Whether one of the paths led to nothing that could be read.
  bool inputFailed() const { return inputFailed_; }

private:
  struct FrontEnd;

  Sources sources_;
  Symbols symbols_;
  Diagnostics diagnostics_;
  core::Program program_;
  bool strict_;
  std::unique_ptr<FrontEnd> frontEnd_;
  size_t fileCount_ = 0;
  bool inputFailed_ = false;
};

}  // namespace rslc
