// Keeps one copy of each term, so that a state is recognised in time for the parts of it that are new.
#pragma once

#include <vector>

#include "eval/process/terms.h"

namespace rslc::eval {

class TermTable {
public:
  /// Replaces a term, and the terms in it, by the copies that are kept. A kept term has a number from 1, in
  /// its stamp, so a term can be in only one table.
  void intern(Value& term);
  static uint32_t numberOf(const Value& kept) { return kept.object()->stamp; }
  size_t size() const { return count_; }

private:
  struct Entry {
    uint64_t hash;
    Value term;
  };

  void grow();

  std::vector<Entry, Counted<Entry>> entries_;
  size_t count_ = 0;
};

}  // namespace rslc::eval
