// Whether assumptions that bear on each other can all be true.
#pragma once

#include "smt/worker.h"

namespace rslc::smt {

struct Consistency {
  /// Proved if a model was found, and refuted if they contradict each other.
  Verdict verdict;
  /// A contradictory set, from which none can be left out; in the order of their text.
  std::vector<core::Ref> culprits;
  std::string script;
};

Consistency checkConsistency(Worker& worker, const core::Place* viewpoint,
                             const std::vector<core::Ref>& assumptions);

}  // namespace rslc::smt
