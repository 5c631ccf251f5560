// Recursion without a depth limit. A chain of a million operators is a tree a million deep, and walking it
// must not overflow the native stack.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <type_traits>

namespace rslc {
namespace detail {

/// The address below which this thread's stack is nearly used up. The first check finds it.
inline thread_local uintptr_t stackFloor = UINTPTR_MAX;

/// Runs `work` where there is room: here if the floor was merely unknown, else on a new stack.
void runWithRoom(const std::function<void()>& work);

template <class Work>
[[gnu::noinline]] auto resultWithRoom(Work& work) {
  if constexpr (std::is_void_v<decltype(work())>) {
    runWithRoom(std::ref(work));
  } else {
    std::optional<decltype(work())> result;
    runWithRoom([&] { result.emplace(work()); });
    return std::move(*result);
  }
}

}  // namespace detail

/// Returns `work()`, moving to a fresh stack first if this one is low. Every cycle of calls whose depth
/// depends on the input passes through this.
template <class Work>
auto withStack(Work work) {
  if (reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) > detail::stackFloor) [[likely]]
    return work();
  return detail::resultWithRoom(work);
}

}  // namespace rslc
