// Whether two values can stand for each other in a state. Unlike `equal`, this always has an answer: what it
// cannot see to be the same, such as two functions with different code, counts as different.
#pragma once

#include "eval/values/value.h"

namespace rslc::eval {

bool identicalObjects(const Value& a, const Value& b);
uint64_t hashOfObject(const Value& value);

inline bool identical(const Value& a, const Value& b) {
  return a.word() == b.word() || (a.isObject() && b.isObject() && identicalObjects(a, b));
}

/// The same for values that are identical.
inline uint64_t hashOfValue(const Value& value) {
  return value.isObject() ? hashOfObject(value) : static_cast<uint64_t>(value.word());
}

}  // namespace rslc::eval
