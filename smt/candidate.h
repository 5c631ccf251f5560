// A counterexample that the solver suggests, and its trial on the machine.
#pragma once

#include "eval/machine/machine.h"
#include "eval/symbolic.h"
#include "smt/model.h"

namespace rslc::smt {

/// For each run of the machine on the prover's behalf.
constexpr eval::Limits trialLimits{.steps = 5'000'000};

class Candidate {
public:
  /// `reply` has the values of the constants that Encoder::assertFalse made, and then of any that `choose`
  /// takes.
  Candidate(core::Program& program, Symbols& symbols, std::string_view reply)
      : program_(program),
        symbolic_(program, symbols, program.top()),
        model_(program, reply),
        machine_(program, trialLimits) {}

  /// The formula with values in place of its leading quantifiers. Null if the reply has no such values.
  eval::Term instantiate(eval::Term formula);

  /// Gives a constant the next value. A counterexample must then also meet its contract.
  bool choose(core::Ref constant, const std::string& name, eval::Term contract);

  /// Why the machine does not confirm that the instance is false, or empty if it does.
  std::string objection(eval::Term instance);

  /// Names and their values.
  std::vector<std::pair<std::string, std::string>> values;

private:
  void record(const core::Pattern& binding, const core::Expr& value);

  core::Program& program_;
  eval::Symbolic symbolic_;
  Model model_;
  eval::Machine machine_;
  eval::Term contracts_ = symbolic_.terms.truth(true);
};

}  // namespace rslc::smt
