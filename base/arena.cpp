#include "base/arena.h"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace rslc {
namespace {

constexpr size_t firstChunk = size_t{16} << 10U;
constexpr size_t hugePage = size_t{2} << 20U;

}  // namespace

Arena::~Arena() {
  for (void* chunk : chunks_) std::free(chunk);
}

// Faulting in fresh pages is the largest single cost of checking a large file, so large chunks ask for huge
// ones.
void Arena::grow(size_t bytes) {
  constexpr size_t doublings = 7;
  static_assert(firstChunk << doublings == hugePage);
  size_t size = std::max(bytes, firstChunk << std::min(chunks_.size(), doublings));
  const bool huge = size >= hugePage;
  if (huge) size = (size + hugePage - 1) & ~(hugePage - 1);
  chunks_.push_back(nullptr);
  void* chunk = chunks_.back() = huge ? std::aligned_alloc(hugePage, size) : std::malloc(size);
  if (chunk == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (huge) madvise(chunk, size, MADV_HUGEPAGE);
#endif
  next_ = static_cast<std::byte*>(chunk);
  left_ = size;
}

}  // namespace rslc
