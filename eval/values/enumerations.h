// All the sets, lists or maps over given finite sets, which are the ranges of quantifiers over collections.
#pragma once

#include "eval/values/value.h"

namespace rslc::eval {

/// The subset of `whole` that follows `subset` in ascending order, or Mark::Absent after the last.
Value nextSubset(const Value& whole, const Value& subset);

/// The set of the lists of at most that length.
Value allLists(const Value& elements, const Value& longest);

/// The set of the maps from some of the keys, or from all of them if `total`.
Value allMaps(const Value& keys, const Value& results, bool total);

}  // namespace rslc::eval
