#include "eval/values/budget.h"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

namespace rslc::eval {
namespace {

using detail::meter;

/// The steps between two looks for an interrupt.
constexpr uint64_t portion = 1U << 16U;
constexpr size_t slabBytes = size_t{16} << 10U;

thread_local Budget* current = nullptr;
thread_local std::vector<std::unique_ptr<void*[]>> slabs;

}  // namespace

void stopAtFault(std::string explanation, Cause cause) {
  throw Stop{Stop::Kind::Fault, std::move(explanation), cause};
}
void stopAsOpen(std::string reason) { throw Stop{Stop::Kind::Open, std::move(reason)}; }
void stopAtLimit(std::string reason) { throw Stop{Stop::Kind::Open, std::move(reason), Cause::Limit}; }

Budget::Budget(const Limits& limits)
    : limits_(limits),
      stepsLeft_(limits.steps),
      outer_(std::exchange(current, this)),
      outerFuel_(std::exchange(meter.fuel, 0)),
      outerCeiling_(std::exchange(meter.ceiling, std::min(limits.megabytes, SIZE_MAX >> 21U) << 20U)) {}

Budget::~Budget() {
  current = outer_;
  meter.fuel = outerFuel_;
  meter.ceiling = outerCeiling_;
}

uint64_t Budget::stepsTaken() const { return limits_.steps - stepsLeft_ - static_cast<uint64_t>(meter.fuel); }

void Budget::refuel() {
  if (current->limits_.interrupted()) stopAtLimit("the run was interrupted");
  const auto owed = static_cast<uint64_t>(-meter.fuel);
  if (owed > current->stepsLeft_)
    stopAtLimit(fmt::format("no value was reached in {} steps; `--max-steps` sets this limit",
                            current->limits_.steps));
  const uint64_t granted = std::min(current->stepsLeft_ - owed, portion);
  current->stepsLeft_ -= owed + granted;
  meter.fuel = static_cast<int64_t>(granted);
}

void Budget::exceedMemory() {
  if (current == nullptr) throw std::bad_alloc();
  stopAtLimit(fmt::format("this needs more than {} MB of memory; `--max-memory` sets this limit",
                          current->limits_.megabytes));
}

void* detail::newBlocks(size_t bytes) {
  const size_t words = bytes / word;
  const size_t last = (slabBytes / bytes - 1) * words;
  void** slab = slabs.emplace_back(std::make_unique_for_overwrite<void*[]>(last + words)).get();
  for (size_t at = 0; at < last; at += words) slab[at] = slab + at + words;
  slab[last] = nullptr;
  return slab;
}

}  // namespace rslc::eval
