// How runs with unknowns are made.
#pragma once

#include <optional>

#include "eval/tests.h"
#include "smt/prover.h"

namespace rslc::smt {

struct SessionOptions {
  static constexpr size_t unrolledWhenMerging = 12;
  static constexpr size_t unrolledForPaths = 3;

  eval::Limits limits;
  ProofOptions proof;
  /// Of several solutions of an implicit definition, one is taken.
  bool chooses = false;
  eval::Choosing choosing;
  /// Guide::unroll, if not as above.
  std::optional<size_t> unroll;
  size_t mostRewrites = 10'000;
  size_t mostPaths = 200;
};

}  // namespace rslc::smt
