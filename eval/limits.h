// How far one evaluation may go before it ends as open.
#pragma once

#include <cstddef>
#include <cstdint>

namespace rslc::eval {

struct Limits {
  /// A call or a turn of a loop is one step, and arithmetic on large numbers is charged by their size. Steps,
  /// unlike seconds, are the same on every machine.
  uint64_t steps = 500'000'000;
  /// Calls under way at once.
  size_t depth = 5'000'000;
  /// Of one number.
  size_t bits = size_t{1} << 25U;
};

}  // namespace rslc::eval
