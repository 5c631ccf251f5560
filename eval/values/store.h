// The constants and variables of a whole run, or of one activation of a `local`: the one kind of object that
// changes while it is shared.
#pragma once

#include <vector>

#include "base/small_vector.h"
#include "eval/values/value.h"

namespace rslc::eval {

struct Slot;

struct Layout {
  std::vector<const Slot*> slots;
  /// So many of the first slots hold what a `local` has captured.
  size_t captured;
  /// It may have variables or channels, by which two activations differ.
  bool hasState;
};

struct Store : Object {
  const Layout* layout;
  /// Of the activation, if a process has opened it; see process/places.h. Otherwise 0.
  uint32_t name;
  /// Entities get their slots when code that uses them is compiled, so this may be shorter than the layout.
  SmallVector<Value, 6> values;

  Value& slot(size_t index) {
    if (index >= values.size()) values.resize(index + 1, Value::absent());
    return values[index];
  }
  std::span<const Value> captured() const { return {values.data(), layout->captured}; }
};

inline Value makeStore(const Layout& layout) {
  return Value::owning(new (allocate(sizeof(Store))) Store{{1, Kind::Store}, &layout});
}

}  // namespace rslc::eval
