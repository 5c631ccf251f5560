// Bump allocation for trees that are built once and dropped together.
#pragma once

#include <algorithm>
#include <initializer_list>
#include <memory>
#include <memory_resource>
#include <span>
#include <string_view>

namespace rslc {

/// A read-only run of values that an arena owns.
template <class T>
using List = std::span<const T>;

/// Never runs destructors: what it holds must own no memory but the arena's.
class Arena {
public:
  template <class T, class... Args>
  T* make(Args&&... args) {
    return new (memory_.allocate(sizeof(T), alignof(T))) T{std::forward<Args>(args)...};
  }

  template <class T>
  std::span<T> array(size_t size) {
    if (size == 0) return {};
    // NOLINTNEXTLINE(bugprone-sizeof-expression): arrays of pointers are meant
    T* items = static_cast<T*>(memory_.allocate(sizeof(T) * size, alignof(T)));
    std::uninitialized_value_construct_n(items, size);
    return {items, size};
  }

  template <class Range, class T = typename Range::value_type>
  std::span<T> copy(const Range& items) {
    const std::span<T> result = array<T>(items.size());
    std::copy(items.begin(), items.end(), result.begin());
    return result;
  }

  std::string_view text(std::string_view text) { return {copy(text).data(), text.size()}; }

  std::pmr::memory_resource* resource() { return &memory_; }

private:
  std::pmr::monotonic_buffer_resource memory_{size_t{16} << 10U};
};

}  // namespace rslc
