// Bump allocation for trees that are built once and dropped together.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>
#include <vector>

namespace rslc {

/// A read-only run of values that an arena owns.
template <class T>
using List = std::span<const T>;

/// Never runs destructors: what it holds must own no memory but the arena's.
class Arena final : public std::pmr::memory_resource {
public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() override;

  template <class T, class... Args>
  T* make(Args&&... args) {
    return new (room<T>(1)) T{std::forward<Args>(args)...};
  }

  template <class T>
  std::span<T> array(size_t size) {
    T* items = room<T>(size);
    std::uninitialized_value_construct_n(items, size);
    return {items, size};
  }

  template <class Range, class T = typename Range::value_type>
  std::span<T> copy(const Range& source) {
    T* items = room<T>(source.size());
    T* next = items;
    for (const T& item : source) new (next++) T(item);
    return {items, source.size()};
  }

  std::string_view text(std::string_view text) { return {copy(text).data(), text.size()}; }

private:
  static constexpr size_t alignment = alignof(void*);

  template <class T>
  T* room(size_t count) {
    static_assert(alignof(T) <= alignment);
    return static_cast<T*>(
        take(sizeof(T) * count));  // NOLINT(bugprone-sizeof-expression): T may be a pointer
  }

  void* take(size_t bytes) {
    bytes = (bytes + alignment - 1) & ~(alignment - 1);
    if (bytes > left_) grow(bytes);
    void* start = next_;
    next_ += bytes;
    left_ -= bytes;
    return start;
  }

  void grow(size_t bytes);

  void* do_allocate(size_t bytes, size_t /*alignment*/) override { return take(bytes); }
  void do_deallocate(void* /*start*/, size_t /*bytes*/, size_t /*alignment*/) override {}
  bool do_is_equal(const memory_resource& other) const noexcept override { return this == &other; }

  std::byte* next_ = nullptr;
  size_t left_ = 0;
  std::vector<void*> chunks_;
};

}  // namespace rslc
