// The hash table behind interned names and types. It keeps the hashes beside the pointers, so that neither a
// miss nor a resize touches the objects.
#pragma once

#include <bit>
#include <cstddef>
#include <span>
#include <utility>

#include "base/arena.h"

namespace rslc {

template <class T>
class InternTable {
public:
  /// The object with this hash of which `matches` holds. If there is none, `make` makes it; it must not use
  /// this table. The second result says whether it is new.
  template <class Matches, class Make>
  std::pair<T*, bool> intern(size_t hash, Matches matches, Make make) {
    if (size_ * 3 >= slots_.size() * 2) grow();
    Slot& slot = slots_[find(hash, matches)];
    if (slot.object != nullptr) return {slot.object, false};
    slot = {hash, make()};
    ++size_;
    return {slot.object, true};
  }

  size_t size() const { return size_; }

private:
  struct Slot {
    size_t hash;
    T* object;
  };

  template <class Matches>
  size_t find(size_t hash, Matches matches) const {
    const size_t mask = slots_.size() - 1;
    // The high bits keep their order when the table doubles, so a resize runs through memory in order.
    size_t at = hash >> std::countl_zero(mask);
    while (slots_[at].object != nullptr && (slots_[at].hash != hash || !matches(*slots_[at].object)))
      at = (at + 1) & mask;
    return at;
  }

  void grow() {
    constexpr size_t firstSize = 128;
    for (const Slot& slot :
         std::exchange(slots_, memory_.array<Slot>(slots_.empty() ? firstSize : slots_.size() * 2))) {
      if (slot.object != nullptr) slots_[find(slot.hash, [](const T&) { return false; })] = slot;
    }
  }

  // Outgrown slots stay here, at most doubling the size. In return a large table gets the arena's huge pages.
  Arena memory_;
  std::span<Slot> slots_;
  size_t size_ = 0;
};

}  // namespace rslc
