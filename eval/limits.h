// How far one evaluation may go before it ends as open.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace rslc::eval {

struct Limits {
  /// A call or a turn of a loop is one step, and work on large numbers and collections is charged by its
  /// size. Steps, unlike seconds, are the same on every machine.
  uint64_t steps = 1'000'000'000;
  /// Calls under way at once.
  size_t depth = 5'000'000;
  /// Of one number.
  size_t bits = size_t{1} << 25U;
  /// Of values and of the stack of calls.
  size_t megabytes = 1024;
  /// Of one process whose outcomes are explored.
  size_t states = 2'000'000;
  /// If given, the evaluation ends soon after this is set, which a signal handler may do.
  const std::atomic<bool>* interrupt = nullptr;

  bool interrupted() const { return interrupt != nullptr && *interrupt; }
};

}  // namespace rslc::eval
