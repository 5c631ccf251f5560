// Equality and the ascending order of values of one type. Numbers, characters and constructors are in their
// usual order, products and lists in that of a dictionary, and sets and maps by size and then in that way.
//
// Where the answer would be a guess (functions, rules, approximations that are very near), these end the
// evaluation as open.
#pragma once

#include "eval/values/value.h"

namespace rslc::eval {

int compareObjects(const Value& a, const Value& b);
bool equalObjects(const Value& a, const Value& b);

/// Negative, zero or positive.
inline int compare(const Value& a, const Value& b) {
  if (a.word() == b.word()) return 0;
  if (a.isObject() || b.isObject()) return compareObjects(a, b);
  return a.word() < b.word() ? -1 : 1;
}

struct Ascending {
  bool operator()(const Value& a, const Value& b) const { return compare(a, b) < 0; }
};

inline bool equal(const Value& a, const Value& b) {
  return a.word() == b.word() || (a.isObject() && b.isObject() && equalObjects(a, b));
}

}  // namespace rslc::eval
