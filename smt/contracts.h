// What may be assumed of the definitions that have no body, and which of them the axioms constrain.
#pragma once

#include <optional>

#include "smt/dependencies.h"
#include "smt/encoder.h"
#include "smt/solver.h"

namespace rslc::smt {

/// A function being entered with any arguments that it is meant for. For a constant there are none.
struct Entered {
  std::vector<eval::Term> arguments;
  const core::Type* result;
};

/// These three throw eval::Unsupported.
Entered enter(core::Program& program, eval::Symbolic& symbolic, core::Ref ref);

/// That for any arguments some value of the result type meets the postcondition or restriction, if there is
/// one.
eval::Term solutionExists(core::Program& program, eval::Symbolic& symbolic, core::Ref ref);

/// What the definition says of its value, if it has a solution.
eval::Term contractOf(core::Program& program, Symbols& symbols, core::Ref ref);

class Contracts {
public:
  Contracts(core::Program& program, Symbols& symbols, Solver& solver, Dependencies& uses)
      : program_(program), symbols_(symbols), solver_(solver), uses_(uses) {}

  /// Asserts the contracts of what the script reaches, where they are proved to have a solution. One that
  /// might have none would narrow the models of the values that it mentions.
  void addTo(Encoder& encoder);

  /// Whether an axiom may say something of the definition, so that it cannot be given just any value.
  bool isConstrained(core::Ref definition);

private:
  bool isSolvable(core::Ref definition);
  void findConstrained();

  core::Program& program_;
  Symbols& symbols_;
  Solver& solver_;
  Dependencies& uses_;
  std::unordered_map<core::Ref, bool> solvable_;
  size_t trying_ = 0;
  std::optional<std::unordered_set<const core::Decl*>> constrained_;
  bool actualsConstrained_ = false;
};

}  // namespace rslc::smt
