// The registers of a loop over a collection.
#pragma once

#include "eval/machine/code.h"
#include "eval/values/collections.h"

namespace rslc::eval {

/// The two addresses are aligned, and so pass for small integers.
struct LoopCursor {
  Value collection;
  Value leaf;
  Value at;      // the address of the next slot in that leaf
  Value end;     // and of the leaf's end
  Value stride;  // in bytes
  Value index;   // of the element after the leaf

  /// Returns false at the end of the collection.
  bool loadLeaf() {
    size_t slot = index.asSize();
    if (slot == sizeOf(collection)) {
      collection = leaf = Value();
      return false;
    }
    leaf = leafOf(collection, slot);
    const Object& node = *leaf.object();
    const size_t count = (node.count - slot) >> (tree::leafWidth(node) - 1);
    at = Value::ofWord(reinterpret_cast<int64_t>(node.slots() + slot));
    end = Value::ofWord(reinterpret_cast<int64_t>(node.slots() + node.count));
    stride = Value::ofWord(static_cast<int64_t>(tree::leafWidth(node) * sizeof(Value)));
    index = Value::size(index.asSize() + count);
    spend(static_cast<int64_t>(count));
    return true;
  }

  /// Leaves only the collection and the index of the next element, which are the same wherever it lies.
  void unloadLeaf() {
    if (leaf.isObject()) index = Value::small(index.number() - (end.word() - at.word()) / stride.word());
    leaf = at = end = stride = Value();
  }
};
static_assert(sizeof(LoopCursor) == cursorRegisters * sizeof(Value));

}  // namespace rslc::eval
