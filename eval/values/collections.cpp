#include "eval/values/collections.h"

#include <algorithm>

#include "eval/values/rules.h"

namespace rslc::eval {

size_t sizeOfView(const Value& collection) {
  switch (collection.object()->kind) {
    case Kind::Suffix: return tree::size(collection[0]) - collection[1].asSize();
    case Kind::Range: return static_cast<size_t>(collection[1].number() - collection[0].number()) + 1;
    case Kind::Domain: return tree::size(collection[0]);
    default: refuseToList(collection);
  }
}

Value elementOfView(const Value& collection, size_t index) {
  if (collection.is(Kind::Range)) return Value::small(collection[0].number() + static_cast<int64_t>(index));
  if (index == 0 && collection.object()->isNode()) return collection[0];
  const Value leaf = leafOf(collection, index);
  return leaf[index];
}

Value leafOf(const Value& collection, size_t& index) {
  if (collection.is(Kind::Range)) {
    const size_t count = std::min(sizeOfView(collection) - index, tree::leafSlots);
    Value leaf = tree::make(Kind::Set, count);
    const int64_t first = collection[0].number() + static_cast<int64_t>(std::exchange(index, 0));
    for (size_t i = 0; i < count; ++i) tree::push(leaf, Value::small(first + static_cast<int64_t>(i)));
    return leaf;
  }
  if (collection.is(Kind::Suffix)) index += collection[1].asSize();
  const Value& leaf = tree::leafAt(collection.object()->isNode() ? collection : collection[0], index);
  index *= tree::leafWidth(*leaf.object());
  return leaf;
}

void Cursor::load() {
  if (next_ == size_) return;
  size_t slot = next_;
  leaf_ = leafOf(collection_, slot);
  const Object& leaf = *leaf_.object();
  width_ = tree::leafWidth(leaf);
  at_ = leaf.slots() + slot;
  end_ = leaf.slots() + leaf.count;
  const size_t count = (leaf.count - slot) >> (width_ - 1);
  next_ += count;
  spend(static_cast<int64_t>(count));
}

Value asTree(Value collection, Kind kind) {
  if (collection.is(kind)) return collection;
  if (collection.is(Kind::Suffix)) {
    Value list = collection[0];
    const size_t dropped = collection[1].asSize();
    collection = Value();
    tree::dropFirst(list, dropped);
    return list;
  }
  requireRoom(sizeOf(collection), sizeof(Value));
  tree::Builder builder(kind);
  for (Cursor cursor(collection); cursor; ++cursor) builder.add(*cursor);
  return builder.finish();
}

}  // namespace rslc::eval
