// Decides a program's obligations. docs/proving.md says what each verdict means.
#pragma once

#include "core/program.h"
#include "smt/solver.h"

namespace rslc::smt {

enum class Verdict : uint8_t { Proved, Refuted, Unknown };

struct Decision {
  std::string id;
  std::string_view kind;
  Span span;
  /// What must hold, in words, and as RSL. The text is empty if rslc cannot state it yet.
  std::string requirement;
  std::string text;
  Verdict verdict;
  /// Names and their values.
  std::vector<std::pair<std::string, std::string>> counterexample;
  /// Why it is unknown.
  std::string reason;
  /// The obligations, not themselves proved, that a proof rests on.
  std::vector<std::string> assumes;
};

/// Those of the files that the user named, or with `all` of their contexts too. The program must have no
/// errors.
std::vector<Decision> prove(core::Program& program, Symbols& symbols, Solver& solver, bool all);

}  // namespace rslc::smt
