// What the prover needs of an SMT solver.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace rslc::smt {

struct Answer {
  enum class Kind : uint8_t { Unsat, Sat, Unknown };

  Kind kind;
  /// If it is `sat`, the solver's reply to `get-value`. If it is unknown, the reason in words for the user.
  std::string text;
};

class Solver {
public:
  Solver() = default;
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  virtual ~Solver() = default;

  /// Checks the assertions of an SMT-LIB script. If they can hold, asks for the values of `symbols`.
  virtual Answer check(const std::string& script, const std::vector<std::string>& symbols) = 0;
};

}  // namespace rslc::smt
