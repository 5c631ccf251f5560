// Lists and decides a program's obligations. docs/proving.md says what each verdict means.
#pragma once

#include <functional>
#include <memory>

#include "base/diagnostics.h"
#include "core/program.h"
#include "smt/solver.h"
#include "smt/verdict.h"

namespace rslc::smt {

struct ProofOptions {
  /// Those of the contexts too, beside the files that the user named.
  bool all = false;
  /// If not, they are only listed.
  bool decides = true;
  bool keepsScripts = false;
  size_t jobs = 1;
  /// Effort::work, of which one question to the solver gets a part.
  uint64_t budget = 1'000'000;
  /// By id. If empty, all are.
  std::function<bool(const std::string&)> isWanted;
  std::function<void(size_t done, size_t total)> progress;
};

struct Decision {
  /// The module, the definition, the kind, and a count within that definition.
  std::string id;
  std::string_view kind;
  Span span;
  /// What must hold, in words, and as RSL. The text is empty if rslc cannot state it.
  std::string requirement;
  std::string text;
  Verdict verdict;
  Counterexample counterexample;
  /// Why it is unknown.
  std::string reason;
  /// The obligations, not themselves proved, that a proof rests on.
  std::vector<std::string> assumes;
  /// In SMT-LIB, without `check-sat`. It is unsatisfiable only if the obligation is true; or for
  /// `consistency`, only if that is false.
  std::string script;
  /// With whatever it needed to have decided first.
  Duration took;
};

/// How an axiom was taken.
struct Reading {
  std::string name;
  Span span;
  bool isClaim;
  /// For an assumption: proved if it has a model with those that bear on it, and refuted if they contradict
  /// each other.
  Verdict consistency;
};

/// Both are in source order.
struct Proofs {
  std::vector<Decision> obligations;
  std::vector<Reading> axioms;
};

/// Each thread makes a solver of its own.
using SolverFactory = std::function<std::unique_ptr<Solver>()>;

/// The program must have no errors. Each scheme is taken once, for any parameters.
Proofs prove(core::Program& program, Symbols& symbols, const SolverFactory& makeSolver,
             const ProofOptions& options, Diagnostics& diagnostics);

}  // namespace rslc::smt
