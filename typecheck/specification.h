// The front end as one object: reads files, checks them, and holds the result.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "core/program.h"
#include "parser/inputs.h"
#include "typecheck/observations.h"

namespace rslc {

struct CheckOptions {
  /// What only rsltc allows is an error, not a warning.
  bool strict = false;
  InputOptions inputs;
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
  /// inputs see declarations that have no errors. `name` stands for the file in messages. That file must be
  /// sound.
  CheckedInput checkInput(std::string name, std::string text);
  /// The names that an input could use, and that start like this one, which may be qualified.
  std::vector<std::string> completions(std::string_view start);
  /// Whether the span is in the file whose module `checkInput` sees.
  bool isLastFile(Span span) const;

  const Sources& sources() const { return sources_; }
  const Diagnostics& diagnostics() const { return diagnostics_; }
  /// The modules of the files that are sound.
  core::Program& program() { return program_; }
  Symbols& symbols() { return symbols_; }

  /// Each comes after its context.
  List<LoadedFile*> files() const;
  /// Whether neither the file nor what it uses has an error.
  bool isSound(const LoadedFile& file) const;
  /// The file that holds the span, or null.
  const LoadedFile* fileOf(Span span) const;
  const Observations& observations() const;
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
  bool inputFailed_ = false;
};

}  // namespace rslc
