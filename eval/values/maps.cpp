#include "eval/values/maps.h"

#include "eval/values/order.h"
#include "eval/values/sets.h"

namespace rslc::eval {
namespace {

void insertEntry(Value& map, size_t index, Value key, Value result) {
  std::array entry = {std::move(key), std::move(result)};
  tree::insert(map, index, entry);
}

}  // namespace

const Value* resultOf(const Value& map, const Value& key) {
  const Value* entry = locate(map, key).entry;
  return entry != nullptr ? entry + 1 : nullptr;
}

void overrideEntry(Value& map, Value key, Value result) {
  const Location location = locate(map, key);
  if (location.entry != nullptr) return tree::replace(map, location.index, std::move(result));
  insertEntry(map, location.index, std::move(key), std::move(result));
}

const Value* addEntry(Value& map, const Value& key, const Value& result) {
  const Location location = locate(map, key);
  if (location.entry != nullptr) return equal(location.entry[1], result) ? nullptr : location.entry + 1;
  insertEntry(map, location.index, key, result);
  return nullptr;
}

Value overrideMap(Value left, Value right) {
  if (sizeOf(left) >= sizeOf(right)) {
    for (Cursor cursor(right); cursor; ++cursor) overrideEntry(left, *cursor, cursor.result());
    return left;
  }
  for (Cursor cursor(left); cursor; ++cursor) {
    if (const Location location = locate(right, *cursor); location.entry == nullptr)
      insertEntry(right, location.index, *cursor, cursor.result());
  }
  return right;
}

Value restrictTo(const Value& map, const Value& set) {
  if (sizeOf(map) <= sizeOf(set)) return filtered(map, [&](const Value& key) { return contains(set, key); });
  tree::Builder builder(Kind::Map);
  for (Cursor cursor(set); cursor; ++cursor) {
    if (const Value* result = resultOf(map, *cursor)) {
      builder.add(*cursor);
      builder.add(*result);
    }
  }
  return builder.finish();
}

Value resultsOf(const Value& map) {
  Value set = tree::make(Kind::Set, 0);
  for (Cursor cursor(map); cursor; ++cursor) addMember(set, cursor.result());
  return set;
}

}  // namespace rslc::eval
