// Remembers in each object the subtype tests that it has passed, so that no part of a value is tested twice.
// After an update of a large collection, only the nodes on one path are new.
#pragma once

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "base/hash.h"
#include "eval/values/value.h"

namespace rslc::eval {

class Stamps {
public:
  /// What has passed a test.
  enum class Part : uint8_t { Whole, Keys, Results };

  static uint32_t fact(uint32_t test, Part part) { return test * 3 + static_cast<uint32_t>(part); }

  bool has(const Value& value, uint32_t fact) const {
    if (!value.isObject()) return false;
    const std::vector<uint32_t>& facts = sets_[value.object()->stamp];
    return std::find(facts.rbegin(), facts.rend(), fact) != facts.rend();
  }

  void add(const Value& value, uint32_t fact) {
    if (!value.isObject() || has(value, fact)) return;
    uint32_t& stamp = value.object()->stamp;
    const auto [entry, isNew] = next_.try_emplace({stamp, fact}, static_cast<uint32_t>(sets_.size()));
    if (isNew) {
      sets_.push_back(sets_[stamp]);
      sets_.back().push_back(fact);
    }
    stamp = entry->second;
  }

  /// Makes every stamp that has been given stand for nothing.
  void forget() {
    for (; forgotten_ < sets_.size(); ++forgotten_) sets_[forgotten_] = {};
    next_.clear();
  }

private:
  /// The facts that each stamp stands for.
  std::vector<std::vector<uint32_t>> sets_ = {{}};
  std::unordered_map<std::pair<uint32_t, uint32_t>, uint32_t, PairHash> next_;
  size_t forgotten_ = 0;
};

}  // namespace rslc::eval
