// What the prover needs of an SMT solver.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace rslc::smt {

struct Effort {
  /// In the solver's own units of work, which are the same on every machine.
  uint64_t work;
  /// Quantifiers are instantiated from candidate models too, and not only where their triggers match.
  bool byModels;
};

struct Answer {
  enum class Kind : uint8_t {
    Unsat,
    Sat,
    Unknown,
    Failure,  // the solver is missing or broken
  };

  Kind kind;
  /// For a failure, in words for the user.
  std::string reason;
};

class Solver {
public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  /// Checks the assertions of an SMT-LIB script.
  virtual Answer check(const std::string& script, Effort effort) = 0;
  /// What a term is in the model, or the candidate for one, that the last check has left.
  virtual std::optional<std::string> valueOf(const std::string& term) = 0;
};

}  // namespace rslc::smt
