// The constants and variables of a whole run, or of one activation of a `local`: the one kind of object that
// changes while it is shared.
#pragma once

#include "base/small_vector.h"
#include "eval/values/value.h"

namespace rslc::eval {

struct Layout;

struct Store : Object {
  const Layout* layout;
  /// Entities get their slots when code that uses them is compiled, so this may be shorter than the layout.
  SmallVector<Value, 6> values;

  Value& slot(size_t index) {
    if (index >= values.size()) values.resize(index + 1, Value::absent());
    return values[index];
  }
};

inline Value makeStore(const Layout& layout) {
  return Value::owning(new (allocate(sizeof(Store))) Store{{1, Kind::Store}, &layout});
}

}  // namespace rslc::eval
