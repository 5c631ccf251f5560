// Hashing of composite keys.
#pragma once

#include <cstddef>
#include <functional>
#include <utility>

namespace rslc {

template <class... Parts>
size_t hashOf(const Parts&... parts) {
  size_t hash = 0;
  ((hash = (hash ^ (hash >> 29U) ^ std::hash<Parts>{}(parts)) * 0x9E3779B97F4A7C15U), ...);
  return hash;
}

struct PairHash {
  template <class A, class B>
  size_t operator()(const std::pair<A, B>& pair) const {
    return hashOf(pair.first, pair.second);
  }
};

}  // namespace rslc
