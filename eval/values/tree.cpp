#include "eval/values/tree.h"

#include <algorithm>
#include <cstring>
#include <memory>
#include <optional>

namespace rslc::eval::tree {
namespace {

/// The new right neighbour of a node that had to be split.
using Overflow = std::optional<Value>;

size_t widthOf(const Object& node) { return node.height > 0 ? branchWidth : leafWidth(node); }
size_t mostSlots(const Object& node) { return node.height > 0 ? branchSlots : leafSlots; }
Value& childOf(Object& branch, size_t entry) { return branch.slots()[entry * branchWidth + 2]; }

/// A value does not care where it lies, so that it can be moved as bytes.
void relocate(Value* to, Value* from, size_t count) {
  std::memmove(static_cast<void*>(to), static_cast<void*>(from), count * sizeof(Value));
}

Value emptyLike(const Object& node, size_t room) {
  Value result = make(node.kind, room);
  result.object()->height = node.height;
  return result;
}

/// Adds the slots of `source`, which has none afterwards unless it is shared. There must be room.
void pour(Object& target, const Value& source, size_t at) {
  Object& from = *source.object();
  relocate(target.slots() + at + from.count, target.slots() + at, target.count - at);
  target.count += from.count;
  if (source.isShared()) {
    std::uninitialized_copy_n(from.slots(), from.count, target.slots() + at);
  } else {
    relocate(target.slots() + at, from.slots(), std::exchange(from.count, 0));
  }
}

/// Makes the node one that may be changed, with room for `extra` more slots.
Object& own(Value& value, size_t extra = 0) {
  const Object& node = *value.object();
  if (value.isShared() || node.count + extra > node.tag) {
    // A node that has one owner is likely to go on growing.
    const size_t room = std::max<size_t>(node.count + extra, value.isShared() ? 0 : node.count * 2);
    spend(2 + node.count / 4);
    Value copy = emptyLike(node, std::min(room, mostSlots(node)));
    pour(*copy.object(), value, 0);
    value = std::move(copy);
  }
  value.object()->stamp = 0;
  return *value.object();
}

/// Works out the entries of a branch from their children, from this one on.
void reindex(Object& branch, size_t entry) {
  size_t total = startOf(branch, entry);
  for (Value* at = branch.slots() + entry * branchWidth; at < branch.slots() + branch.count;
       at += branchWidth) {
    total += size(at[2]);
    at[0] = at[2][0];
    at[1] = Value::size(total);
  }
}

/// The same where only this child has changed, which spares a visit to the others.
void adjust(Object& branch, size_t entry) {
  Value* at = branch.slots() + entry * branchWidth;
  const int64_t change = Value::size(startOf(branch, entry) + size(at[2])).word() - at[1].word();
  if (at[0].word() != at[2][0].word()) at[0] = at[2][0];
  for (; at < branch.slots() + branch.count; at += branchWidth)
    new (at + 1) Value(Value::ofWord(at[1].word() + change));
}

void eraseSlots(Object& node, size_t at, size_t count) {
  std::destroy_n(node.slots() + at, count);
  relocate(node.slots() + at, node.slots() + at + count, node.count - at - count);
  node.count -= count;
}

Overflow insertSlots(Value& value, size_t at, std::span<Value> entry) {
  const size_t count = value.object()->count;
  if (count + entry.size() <= mostSlots(*value.object())) {
    Object& node = own(value, entry.size());
    relocate(node.slots() + at + entry.size(), node.slots() + at, count - at);
    std::uninitialized_move(entry.begin(), entry.end(), node.slots() + at);
    node.count += entry.size();
    if (node.height > 0) reindex(node, at / branchWidth);
    return std::nullopt;
  }
  // Growth at the end leaves full nodes behind it.
  Object& left = own(value);
  const size_t kept = at == count ? count : count / 2;
  Value right = emptyLike(left, mostSlots(left));
  relocate(right.object()->slots(), left.slots() + kept, count - kept);
  right.object()->count = count - kept;
  left.count = kept;
  if (left.height > 0) reindex(*right.object(), 0);
  insertSlots(at < kept ? value : right, at < kept ? at : at - kept, entry);
  return right;
}

Overflow insertChild(Value& branch, size_t entry, Value child) {
  std::array<Value, branchWidth> slots = {Value(), Value(), std::move(child)};
  return insertSlots(branch, entry * branchWidth, slots);
}

/// After a change to one child of a branch that is owned.
Overflow absorb(Value& branch, size_t entry, Overflow overflow) {
  adjust(*branch.object(), entry);
  return overflow ? insertChild(branch, entry + 1, std::move(*overflow)) : std::nullopt;
}

void growRoot(Value& root, Overflow overflow) {
  if (!overflow) return;
  Value branch = make(root.object()->kind, 4 * branchWidth);
  branch.object()->height = root.object()->height + 1;
  insertChild(branch, 0, std::move(root));
  insertChild(branch, 1, std::move(*overflow));
  root = std::move(branch);
}

void shrinkRoot(Value& root) {
  while (root.object()->height > 0 && root.object()->count == branchWidth) root = root[2];
}

Overflow insertBelow(Value& value, size_t index, std::span<Value> entry) {
  if (value.object()->height == 0) return insertSlots(value, index * entry.size(), entry);
  Object& branch = own(value);
  const size_t child = descend(branch, index);
  return absorb(value, child, insertBelow(childOf(branch, child), index, entry));
}

/// Moves the slots of `other` to one end of `node`. They must fit.
void merge(Value& node, const Value& other, bool atEnd) {
  Object& target = own(node, other.object()->count);
  const size_t at = atEnd ? target.count : 0;
  pour(target, other, at);
  if (target.height > 0) reindex(target, at / branchWidth);
}

size_t slotsOfBoth(const Value& a, const Value& b) { return a.object()->count + b.object()->count; }

void eraseBelow(Value& value, size_t index) {
  Object& node = own(value);
  if (node.height == 0) return eraseSlots(node, index * widthOf(node), widthOf(node));
  const size_t entry = descend(node, index);
  eraseBelow(childOf(node, entry), index);
  const Object& child = *childOf(node, entry).object();
  if (child.count == 0) {
    eraseSlots(node, entry * branchWidth, branchWidth);
    return reindex(node, entry);
  }
  adjust(node, entry);
  if (child.count > mostSlots(child) / 4 || node.count == branchWidth) return;
  const size_t left = entry > 0 ? entry - 1 : 0;
  if (slotsOfBoth(childOf(node, left), childOf(node, left + 1)) > mostSlots(child) * 3 / 4) return;
  merge(childOf(node, left), childOf(node, left + 1), true);
  eraseSlots(node, (left + 1) * branchWidth, branchWidth);
  reindex(node, left);
}

void dropBelow(Value& value, size_t count) {
  if (count == 0) return;
  Object& node = own(value);
  if (node.height == 0) return eraseSlots(node, 0, count * widthOf(node));
  eraseSlots(node, 0, descend(node, count) * branchWidth);
  dropBelow(childOf(node, 0), count);
  reindex(node, 0);
}

/// Joins a tree that is no higher to one end of `value`.
Overflow attach(Value& value, Value other, bool atEnd) {
  if (value.object()->height > other.object()->height) {
    Object& branch = own(value);
    const size_t entry = atEnd ? branch.count / branchWidth - 1 : 0;
    return absorb(value, entry, attach(childOf(branch, entry), std::move(other), atEnd));
  }
  if (slotsOfBoth(value, other) <= mostSlots(*value.object())) {
    merge(value, other, atEnd);
    return std::nullopt;
  }
  if (!atEnd) std::swap(value, other);
  return other;
}

}  // namespace

void insert(Value& tree, size_t index, std::span<Value> entry) {
  growRoot(tree, insertBelow(tree, index, entry));
}

void erase(Value& tree, size_t index) {
  eraseBelow(tree, index);
  shrinkRoot(tree);
}

void replace(Value& tree, size_t index, Value result) {
  Object* node = &own(tree);
  while (node->height > 0) node = &own(childOf(*node, descend(*node, index)));
  node->slots()[index * 2 + 1] = std::move(result);
}

void dropFirst(Value& tree, size_t count) {
  if (count == size(tree)) {
    tree = make(tree.object()->kind, 0);
  } else {
    dropBelow(tree, count);
    shrinkRoot(tree);
  }
}

Value join(Value left, Value right) {
  if (right.object()->count == 0) return left;
  if (left.object()->count == 0) return right;
  // Lists can double at each step while they share their nodes.
  if (size(left) + size(right) > static_cast<size_t>(Value::largestSmall) / 2) Budget::exceedMemory();
  const bool atEnd = left.object()->height != right.object()->height
                         ? left.object()->height > right.object()->height
                         : left.object()->count >= right.object()->count;
  Value& larger = atEnd ? left : right;
  growRoot(larger, attach(larger, std::move(atEnd ? right : left), atEnd));
  return std::move(larger);
}

void Builder::makeRoom(Value& whole, Value& leaf) {
  const Object& node = *leaf.object();
  if (node.count < leafSlots) {
    own(leaf, node.count == 0 ? 8 : 2);
  } else {
    whole = join(std::move(whole), std::exchange(leaf, make(node.kind, leafSlots)));
  }
}

}  // namespace rslc::eval::tree
