// Remembers recent results of `elems` and `rng`. Nested quantifiers ask for the same ones again and again,
// and each takes a sort.
#pragma once

#include <vector>

#include "eval/values/maps.h"
#include "eval/values/sets.h"

namespace rslc::eval {

class ListingCache {
public:
  /// The elements of a list, or the results of a map.
  const Value& membersOf(Value collection) {
    if (entries_.empty()) entries_.resize(smallEntries + 1);
    // An entry keeps its collection alive, and so unchanged. Only one of them may be large.
    const auto hash = static_cast<uint64_t>(collection.word()) * 0x9E3779B97F4A7C15U >> 40U;
    Entry& entry = entries_[sizeOf(collection) > tree::leafSlots ? smallEntries : hash % smallEntries];
    if (entry.collection.word() != collection.word()) {
      entry.members = collection.is(Kind::Map) ? resultsOf(collection) : elementsOf(collection);
      entry.collection = std::move(collection);
    }
    return entry.members;
  }

  void clear() { entries_.clear(); }

private:
  static constexpr size_t smallEntries = 1024;

  struct Entry {
    Value collection;
    Value members;
  };
  std::vector<Entry> entries_;
};

}  // namespace rslc::eval
