#include "smt/crew.h"

#include <thread>

namespace rslc::smt {
namespace {

struct Progress {
  std::optional<size_t> tasks;
  size_t taken;
  size_t done;
};

}  // namespace

void runStages(Knowledge& knowledge, const SolverFactory& makeSolver, const ProofOptions& options,
               const std::vector<Stage>& stages) {
  Baton baton;
  std::vector<Progress> progress(stages.size());
  std::exception_ptr failure;
  const auto work = [&] {
    const std::lock_guard held(baton.mutex);
    try {
      const std::unique_ptr<Solver> own = makeSolver();
      PatientSolver solver(*own, baton);
      Worker worker(knowledge, solver, baton, options);
      for (size_t i = 0; i < stages.size() && !baton.dropped; ++i) {
        Progress& stage = progress[i];
        if (!stage.tasks) stage.tasks = stages[i].prepare();
        const size_t tasks = stage.tasks.value_or(0);
        for (; stage.taken < tasks && !baton.dropped; ++stage.done) stages[i].perform(worker, stage.taken++);
        baton.changed.notify_all();
        baton.changed.wait(baton.mutex, [&] { return stage.done == tasks || baton.dropped; });
      }
    } catch (...) {
      if (!std::exchange(baton.dropped, true)) failure = std::current_exception();
      baton.changed.notify_all();
    }
  };
  {
    std::vector<std::jthread> others;
    try {
      while (others.size() + 1 < options.jobs) others.emplace_back(work);
    } catch (const std::system_error&) {
      // Those that could be started do all the work.
    }
    work();
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace rslc::smt
