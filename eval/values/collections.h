// Reading a finite list, set or map, in whatever form it is held. Sets and maps are in ascending order.
#pragma once

#include "eval/values/tree.h"

namespace rslc::eval {

/// For a rule, these end the evaluation as open.
size_t sizeOfView(const Value& collection);
Value elementOfView(const Value& collection, size_t index);

inline size_t sizeOf(const Value& collection) {
  return collection.object()->isNode() ? tree::size(collection) : sizeOfView(collection);
}

/// The element, member or key at `index`, which counts from 0 and must be in range.
inline Value elementAt(const Value& collection, size_t index) {
  const Object& object = *collection.object();
  if (object.kind == Kind::List && object.height == 0) return collection[index];
  return elementOfView(collection, index);
}

/// A leaf that holds the element at `index`. `index` becomes the slot of that element.
Value leafOf(const Value& collection, size_t& index);

/// Goes through the elements, members or keys, at a step for each. The collection must outlive it.
class Cursor {
public:
  explicit Cursor(const Value& collection) : collection_(collection), size_(sizeOf(collection)) { load(); }

  explicit operator bool() const { return at_ != end_; }
  const Value& operator*() const { return *at_; }
  /// Of a key of a map.
  const Value& result() const { return at_[1]; }
  void operator++() {
    if ((at_ += width_) == end_) load();
  }

private:
  void load();

  const Value& collection_;
  size_t size_;
  size_t next_ = 0;  // the index after the leaf at hand
  Value leaf_;
  const Value* at_ = nullptr;
  const Value* end_ = nullptr;
  size_t width_ = 1;
};

/// The same collection as a tree of this kind, which takes linear time for a Range or a Domain.
Value asTree(Value collection, Kind kind);

}  // namespace rslc::eval
