// The operators on finite maps, and on arrays, which are maps from their indices. Those that only look at
// keys are in sets.h.
#pragma once

#include "eval/values/value.h"

namespace rslc::eval {

/// Null if the key is not there.
const Value* resultOf(const Value& map, const Value& key);

/// `map !! [key +> result]`.
void overrideEntry(Value& map, Value key, Value result);
/// Adds the entry and returns null, unless the key has another result already, which it then returns.
const Value* addEntry(Value& map, const Value& key, const Value& result);

Value overrideMap(Value left, Value right);
Value restrictTo(const Value& map, const Value& set);
Value resultsOf(const Value& map);

}  // namespace rslc::eval
