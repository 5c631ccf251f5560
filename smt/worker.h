// One thread of the prover. It generates and decides units, and those that they need as they turn out to.
#pragma once

#include "smt/baton.h"
#include "smt/encoder.h"
#include "smt/knowledge.h"
#include "smt/prover.h"

namespace rslc::smt {

/// How much goes into a basis.
struct Reach {
  /// How many calls away an explicit definition is still given by its equation.
  size_t depth;
  /// The contracts of those too, and the claims that are proved.
  bool lemmas;
  /// Contracts that are not proved, in place of equations.
  bool doubts;
  /// If given, these assumptions and no others.
  const std::vector<core::Ref>* assumptions;
};

constexpr Reach near{4};
constexpr Reach far{40, true};
constexpr Reach doubting{40, true, true};

/// Adds its own lifetime to a total.
class Stopwatch {
public:
  explicit Stopwatch(Duration& total) : total_(total) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() { total_ += std::chrono::steady_clock::now() - start_; }

private:
  Duration& total_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class Worker {
public:
  Worker(Knowledge& shared, Solver& own, Baton& baton, const ProofOptions& chosen)
      : knowledge(shared), solver(own), options(chosen), baton_(baton) {}

  Knowledge& knowledge;
  Solver& solver;
  const ProofOptions& options;

  // ---- worker.cpp
  void generate(Unit& unit);
  /// Only as far as it takes to state its obligations, unless verdicts are wanted.
  void list(Unit& unit);
  void decide(Unit& unit);

  // ---- bases.cpp
  /// For a formula of the unit that uses these declarations.
  Basis basisFor(Unit& unit, std::vector<core::Ref> used, const Reach& reach);
  /// What it takes to rely on the promise of a definition of a unit that is decided, or being so. Without a
  /// promise: on its coming to an end.
  Support supportFor(const Unit& unit, core::Ref definition, std::optional<Knowledge::Promise> promise);
  /// The unit of a declaration, decided; or null if `user` may not rest on it.
  Unit* decided(core::Ref declaration, const Unit& user);

private:
  /// Waits until the unit is out of this state.
  void await(const Unit& unit, Unit::State state);
  void decideTermination(Unit& unit);
  void addAssumedAssignments(Unit& unit);
  void decideObligation(Unit& unit, Obligation& obligation);
  void decideObligations(Unit& unit);

  Baton& baton_;
};

}  // namespace rslc::smt
