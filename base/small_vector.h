// A vector that keeps its first few items in place.
#pragma once

#include <boost/container/small_vector.hpp>
#include <span>

namespace rslc {

template <class T, size_t InPlace = 4>
using SmallVector = boost::container::small_vector<T, InPlace>;

template <class T, size_t InPlace>
std::span<const T> asList(const SmallVector<T, InPlace>& items) {
  return {items.data(), items.size()};
}

}  // namespace rslc
