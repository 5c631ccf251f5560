// The prover's threads take turns: each holds the baton, except while it waits for a check or for another
// thread. So they share the program and all that is known of it without further locks.
#pragma once

#include <condition_variable>
#include <mutex>

#include "smt/solver.h"

namespace rslc::smt {

struct Baton {
  std::mutex mutex;
  std::condition_variable_any changed;
  /// A thread has ended with an exception, so that what it was doing will never be done.
  bool dropped = false;
};

/// Hands the baton on for as long as another solver is checking.
class PatientSolver final : public Solver {
public:
  PatientSolver(Solver& solver, Baton& baton) : solver_(solver), baton_(baton) {}

  Answer check(const std::string& script, Effort effort) override {
    struct Released {
      std::mutex& mutex;
      ~Released() { mutex.lock(); }
    };
    baton_.mutex.unlock();
    const Released released{baton_.mutex};
    return solver_.check(script, effort);
  }
  std::optional<std::string> valueOf(const std::string& term) override { return solver_.valueOf(term); }

private:
  Solver& solver_;
  Baton& baton_;
};

}  // namespace rslc::smt
