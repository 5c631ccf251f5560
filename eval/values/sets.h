// The operators on finite sets. A set is a tree, a Range or a Domain. An operator on a large set and a small
// one takes time by the small one, and updates the large one in place if it is not shared.
#pragma once

#include "eval/values/collections.h"

namespace rslc::eval {

struct Location {
  /// The number of members or keys that are smaller.
  size_t index;
  /// The member, or the key with its result after it. Null if it is not there.
  const Value* entry;
};

/// Looks in a set or map that is a tree.
Location locate(const Value& tree, const Value& key);

/// `{first .. last}`. It is a rule if it is too large to be a Range.
Value makeSetRange(const Value& first, const Value& last);
/// The members of a list.
Value elementsOf(const Value& list);

/// This also takes a map for the set of its keys, as do `isSubset` and the right operand of `subtract`.
bool contains(const Value& set, const Value& member);
bool isSubset(const Value& part, const Value& whole);

void addMember(Value& set, Value member);
/// From a map, this removes the key and its result.
void removeMember(Value& set, const Value& member);

Value unite(Value left, Value right);
Value intersect(const Value& left, const Value& right);
/// The left operand may be a map as well.
Value subtract(Value left, const Value& right);

/// The members of a set, or the entries of a map, whose key `keep` holds of.
template <class Keep>
Value filtered(const Value& collection, Keep keep) {
  const bool isMap = collection.is(Kind::Map);
  tree::Builder builder(isMap ? Kind::Map : Kind::Set);
  for (Cursor cursor(collection); cursor; ++cursor) {
    if (!keep(*cursor)) continue;
    builder.add(*cursor);
    if (isMap) builder.add(cursor.result());
  }
  return builder.finish();
}

}  // namespace rslc::eval
