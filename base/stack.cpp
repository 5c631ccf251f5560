#include "base/stack.h"

#include <pthread.h>

#include <exception>
#include <new>

namespace rslc::detail {
namespace {

constexpr size_t assumedRoom = size_t{1} << 20U;   // on a stack that someone else made
constexpr size_t segmentSize = size_t{64} << 20U;  // only the pages that are touched cost memory
constexpr size_t reserve = size_t{1} << 20U;       // for the calls between two checks

struct Job {
  const std::function<void()>& work;
  std::exception_ptr failure;
};

void* runJob(void* argument) {
  Job& job = *static_cast<Job*>(argument);
  stackFloor = reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - (segmentSize - reserve);
  try {
    job.work();
  } catch (...) {
    job.failure = std::current_exception();
  }
  return nullptr;
}

}  // namespace

// A thread that is joined at once is the portable way to a new stack, and the sanitizers understand it.
void runWithRoom(const std::function<void()>& work) {
  if (stackFloor == UINTPTR_MAX) {
    stackFloor = reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - assumedRoom;
    work();
    return;
  }
  Job job{work, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, segmentSize);
  pthread_t thread{};
  const int failed = pthread_create(&thread, &attributes, runJob, &job);
  pthread_attr_destroy(&attributes);
  if (failed != 0) throw std::bad_alloc();
  pthread_join(thread, nullptr);
  if (job.failure) std::rethrow_exception(job.failure);
}

}  // namespace rslc::detail
