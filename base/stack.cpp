#include "base/stack.h"

#include <ucontext.h>

#include <exception>
#include <memory>
#include <new>
#include <utility>

#include "base/sanitizer.h"
#include "base/temporarily.h"

#if RSLC_ADDRESS_SANITIZER
#include <sanitizer/common_interface_defs.h>
#endif

namespace rslc::detail {
namespace {

constexpr size_t assumedRoom = size_t{1} << 20U;   // on a stack that someone else made
constexpr size_t segmentSize = size_t{16} << 20U;  // only the pages that are touched cost memory
constexpr size_t reserve = size_t{1} << 20U;       // for the calls between two checks

struct Extent {
  const void* bottom;
  size_t size;
};

struct Job {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

thread_local Job* job = nullptr;
/// Kept, so that a recursion that hovers at the end of a stack does not allocate at each step.
thread_local std::unique_ptr<char[]> spare;

// The address sanitizer has to be told of a change of stacks.
void announceSwitch([[maybe_unused]] void** ticket, [[maybe_unused]] Extent to) {
#if RSLC_ADDRESS_SANITIZER
  __sanitizer_start_switch_fiber(ticket, to.bottom, to.size);
#endif
}

Extent confirmSwitch([[maybe_unused]] void* ticket) {
  Extent from{};
#if RSLC_ADDRESS_SANITIZER
  __sanitizer_finish_switch_fiber(ticket, &from.bottom, &from.size);
#endif
  return from;
}

void runJob() {
  const Extent caller = confirmSwitch(nullptr);
  try {
    job->work();
  } catch (...) {
    job->failure = std::current_exception();
  }
  announceSwitch(nullptr, caller);
}

void runOn(char* segment) {
  ucontext_t there;
  ucontext_t back;
  getcontext(&there);
  there.uc_stack = {segment, 0, segmentSize};
  there.uc_link = &back;
  makecontext(&there, runJob, 0);
  void* ticket = nullptr;
  volatile bool started = false;
  getcontext(&back);
  if (!started) {
    started = true;
    announceSwitch(&ticket, {segment, segmentSize});
    setcontext(&there);
  }
  confirmSwitch(ticket);
}

}  // namespace

// The work stays on this thread, because values belong to their thread's heap.
void runWithRoom(const std::function<void()>& work) {
  if (stackFloor == UINTPTR_MAX) {
    stackFloor = reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - assumedRoom;
    work();
    return;
  }
  std::unique_ptr<char[]> segment =
      spare ? std::move(spare) : std::make_unique_for_overwrite<char[]>(segmentSize);
  Job own{work, nullptr};
  const Temporarily current(job, &own);
  const Temporarily floor(stackFloor, reinterpret_cast<uintptr_t>(segment.get()) + reserve);
  runOn(segment.get());
  spare = std::move(segment);
  if (own.failure) std::rethrow_exception(own.failure);
}

}  // namespace rslc::detail
