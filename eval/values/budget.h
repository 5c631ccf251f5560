// The steps and the memory that an evaluation may still use, and the way that it ends early. A value is one
// word and frees itself, so it cannot point to its owner: the budget and the heap are those of the thread.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <utility>

#include "base/sanitizer.h"
#include "eval/limits.h"

namespace rslc::eval {

/// What a fault has violated.
enum class Cause : uint8_t {
  Operation,  // what the construct at the place of the fault demands
  Argument,   // the type of a parameter, tested at the call
  Parameter,  // the same, tested in the callee
  Precondition,
  Result,
  Postcondition,
  Divergence,
  Deadlock,
  Swap,
  // These leave the evaluation open.
  Limit,
  UnknownVariable,
};

/// Whether the run has done nothing wrong but to give no value.
inline bool lacksValue(Cause cause) { return cause >= Cause::Divergence && cause <= Cause::Swap; }

struct Outcome;

/// Thrown to end an evaluation without a value.
struct Stop {
  enum class Kind : uint8_t {
    Fault,  // the specification is wrong
    Open,   // rslc cannot tell the value
  };

  Kind kind;
  std::string explanation;
  Cause cause;
  /// If it has ended a process: the same, with that one's calls and its trace.
  std::shared_ptr<const Outcome> detail;
};

[[noreturn]] void stopAtFault(std::string explanation, Cause cause = Cause::Operation);
[[noreturn]] void stopAsOpen(std::string reason);
[[noreturn]] void stopAtLimit(std::string reason);

/// Puts limits in force on this thread for as long as it lives.
class Budget {
public:
  explicit Budget(const Limits& limits);
  Budget(const Budget&) = delete;
  Budget& operator=(const Budget&) = delete;
  ~Budget();

  uint64_t stepsTaken() const;

  /// Hands out the next portion of steps, and looks for an interrupt.
  static void refuel();
  [[noreturn]] static void exceedMemory();

private:
  const Limits& limits_;
  uint64_t stepsLeft_;
  Budget* outer_;
  int64_t outerFuel_;
  size_t outerCeiling_;
};

namespace detail {

constexpr size_t word = sizeof(void*);
constexpr size_t largestPooled = 512;

struct Meter {
  int64_t fuel = INT64_MAX;
  size_t bytes = 0;
  size_t ceiling = SIZE_MAX;
  bool hasApproximated = false;
  /// For each size in words, a list of free blocks, linked through their first words.
  std::array<void*, largestPooled / word + 1> freeBlocks{};
};

inline constinit thread_local Meter meter;

/// The sanitizer can find misuse only of blocks that it has handed out itself.
constexpr bool isPooled(size_t bytes) { return bytes <= largestPooled && RSLC_ADDRESS_SANITIZER == 0; }
void* newBlocks(size_t bytes);

}  // namespace detail

/// Whether an approximate number has been made or used since this was last asked.
inline bool takeApproximation() { return std::exchange(detail::meter.hasApproximated, false); }

/// What is made or used during its life is no part of the evaluation at hand.
class ApproximationKept {
public:
  ApproximationKept() = default;
  ApproximationKept(const ApproximationKept&) = delete;
  ApproximationKept& operator=(const ApproximationKept&) = delete;
  ~ApproximationKept() { detail::meter.hasApproximated = had_; }

private:
  bool had_ = takeApproximation();
};

inline void spend(int64_t steps = 1) {
  if ((detail::meter.fuel -= steps) < 0) [[unlikely]]
    Budget::refuel();
}

/// Stops now, rather than after much work, if that many things of that size will not fit.
inline void requireRoom(size_t count, size_t size) {
  if (detail::meter.bytes > detail::meter.ceiling ||
      count > (detail::meter.ceiling - detail::meter.bytes) / size)
    Budget::exceedMemory();
}

/// Counts memory that comes from elsewhere than `allocate`.
inline void charge(size_t bytes) {
  if (detail::meter.bytes + bytes > detail::meter.ceiling) [[unlikely]]
    Budget::exceedMemory();
  detail::meter.bytes += bytes;
}
inline void refund(size_t bytes) { detail::meter.bytes -= bytes; }

/// Counts memory for as long as it lives.
class Charge {
public:
  explicit Charge(size_t bytes) : bytes_(bytes) { charge(bytes); }
  Charge(const Charge&) = delete;
  Charge& operator=(const Charge&) = delete;
  ~Charge() { refund(bytes_); }

private:
  size_t bytes_;
};

/// An allocator for containers that count against the budget.
template <class T>
struct Counted {
  using value_type = T;

  Counted() = default;
  template <class Other>
  explicit Counted(const Counted<Other>& /*other*/) {}

  T* allocate(size_t count) {
    charge(count * sizeof(T));
    return std::allocator<T>().allocate(count);
  }
  void deallocate(T* items, size_t count) {
    refund(count * sizeof(T));
    std::allocator<T>().deallocate(items, count);
  }
  friend bool operator==(Counted, Counted) { return true; }
};

/// The size is a whole number of words.
inline void* allocate(size_t bytes) {
  charge(bytes);
  if (!detail::isPooled(bytes)) return ::operator new(bytes);
  void*& first = detail::meter.freeBlocks[bytes / detail::word];
  void* block = first != nullptr ? first : detail::newBlocks(bytes);
  first = *static_cast<void**>(block);
  return block;
}

inline void deallocate(void* block, size_t bytes) {
  refund(bytes);
  if (!detail::isPooled(bytes)) return ::operator delete(block);
  void*& first = detail::meter.freeBlocks[bytes / detail::word];
  *static_cast<void**>(block) = first;
  first = block;
}

}  // namespace rslc::eval
