// Checks every context condition, and lowers syntax trees to core.
#pragma once

#include <memory>

#include "core/program.h"
#include "parser/loader.h"
#include "typecheck/observations.h"

namespace rslc::check {

class Prompt;

class Checker {
public:
  Checker(const Sources& sources, Symbols& symbols, core::Program& program, Diagnostics& diagnostics);
  Checker(const Checker&) = delete;
  Checker& operator=(const Checker&) = delete;
  ~Checker();

  /// Each file must come after its context. Returns for each whether it is sound: neither it nor what it uses
  /// has an error. The modules of those are added to the program, which does not refer to the syntax trees.
  std::vector<bool> checkFiles(List<LoadedFile*> files);
  const Observations& observations() const;

  /// Checks further text in the last file's module, for which the syntax trees must still be there.
  Prompt& prompt();

private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rslc::check
