// The persistent B-tree behind lists, sets and maps. It knows positions but no order. An update copies the
// nodes on its path that are shared, and changes the others in place.
//
// A node is a row of entries. In a leaf, an entry is an element, or a key and its result. In a branch it is
// the first element or key of a child, the number of elements up to the end of that child, and the child.
// Only a root may be empty.
#pragma once

#include "eval/values/value.h"

namespace rslc::eval::tree {

constexpr size_t leafSlots = 32;
constexpr size_t branchWidth = 3;
constexpr size_t branchSlots = 20 * branchWidth;

inline size_t leafWidth(const Object& node) { return node.kind == Kind::Map ? 2 : 1; }

inline const Value& childOf(const Object& branch, size_t entry) {
  return branch.slots()[entry * branchWidth + 2];
}
/// The number of elements in the children before this one.
inline size_t startOf(const Object& branch, size_t entry) {
  return entry == 0 ? 0 : branch.slots()[entry * branchWidth - 2].asSize();
}

inline size_t size(const Value& tree) {
  const Object& node = *tree.object();
  if (node.height > 0) return node.slots()[node.count - 2].asSize();
  return node.kind == Kind::Map ? node.count / 2 : node.count;
}

/// The child that holds the element at `index`, or the last one. `index` becomes an index into it.
inline size_t descend(const Object& branch, size_t& index) {
  if (index == 0) return 0;
  const Value* end = branch.slots() + 1;
  const int64_t wanted = Value::size(index).word();
  size_t entry = 0;
  for (size_t slot = branchWidth; slot < branch.count; slot += branchWidth)
    entry += end[slot - branchWidth].word() <= wanted ? 1 : 0;
  index -= startOf(branch, entry);
  return entry;
}

/// The same for the leaf.
inline const Value& leafAt(const Value& tree, size_t& index) {
  const Value* node = &tree;
  while (node->object()->height > 0) node = &childOf(*node->object(), descend(*node->object(), index));
  return *node;
}

/// An empty leaf.
inline Value make(Kind kind, size_t room) { return Value::owning(newObject(kind, room, 0, room)); }

/// Whether the tree is a leaf that nothing else refers to, and that has room for one more slot.
inline bool canPush(const Value& tree) {
  const Object& node = *tree.object();
  return node.references == 1 && node.height == 0 && node.count < node.tag;
}
inline void push(const Value& leaf, Value slot) {
  Object& node = *leaf.object();
  new (node.slots() + node.count++) Value(std::move(slot));
}

/// Takes the values out of `entry`.
void insert(Value& tree, size_t index, std::span<Value> entry);
void erase(Value& tree, size_t index);
/// Gives the key at `index` of a map another result.
void replace(Value& tree, size_t index, Value result);
void dropFirst(Value& tree, size_t count);
Value join(Value left, Value right);

/// Makes a tree from its slots, in order.
class Builder {
public:
  explicit Builder(Kind kind) : whole_(make(kind, 0)), leaf_(make(kind, 4)) {}

  void add(Value slot) {
    if (!canPush(leaf_)) makeRoom(whole_, leaf_);
    push(leaf_, std::move(slot));
  }
  Value finish() { return join(std::move(whole_), std::move(leaf_)); }

  /// For one that keeps the two parts elsewhere: enlarges the leaf, or moves it to the end of the whole.
  static void makeRoom(Value& whole, Value& leaf);

private:
  Value whole_;
  Value leaf_;
};

}  // namespace rslc::eval::tree
