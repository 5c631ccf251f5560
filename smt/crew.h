// Threads that take tasks in turn, each with a worker and a solver of its own.
#pragma once

#include "smt/worker.h"

namespace rslc::smt {

/// Tasks of one stage, which may run at once.
struct Stage {
  /// Called once, when the stages before are done. Returns the number of tasks.
  std::function<size_t()> prepare;
  std::function<void(Worker&, size_t task)> perform;
};

void runStages(Knowledge& knowledge, const SolverFactory& makeSolver, const ProofOptions& options,
               const std::vector<Stage>& stages);

}  // namespace rslc::smt
