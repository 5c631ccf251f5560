// Checking a property on random inputs. The seed is fixed, so that every run tries the same ones.
#pragma once

#include <rapidcheck.h>

#include <functional>
#include <vector>

namespace rslc::test {

void checkProperty(int runs, const std::function<void()>& property);

/// These two may be called only inside a property.
size_t below(size_t bound);

template <class Item>
Item oneOf(const std::vector<Item>& items) {
  return items[below(items.size())];
}

}  // namespace rslc::test
