#include "eval/values/lists.h"

#include "base/text.h"
#include "eval/values/collections.h"
#include "eval/values/numbers.h"
#include "eval/values/order.h"

namespace rslc::eval {

Value makeText(std::string_view text) {
  tree::Builder builder(Kind::List);
  while (!text.empty()) {
    const Character character = firstCharacter(text);
    builder.add(Value::small(character.bytes > 0 ? character.code : static_cast<unsigned char>(text[0])));
    text.remove_prefix(std::max<size_t>(character.bytes, 1));
  }
  return builder.finish();
}

Value makeListRange(const Value& first, const Value& last) {
  requireRoom(countFromTo(first, last), sizeof(Value));
  tree::Builder builder(Kind::List);
  for (Value next = first; compare(next, last) <= 0; next = successor(next)) {
    spend();
    builder.add(next);
  }
  return builder.finish();
}

Value dropElements(Value list, size_t count) {
  if (list.is(Kind::List)) {
    if (list.isShared() || list.object()->height > 0)
      return objectOf(Kind::Suffix, std::move(list), Value::size(count));
    tree::dropFirst(list, count);
    return list;
  }
  const size_t dropped = list[1].asSize() + count;
  if (list.isShared()) {
    list = objectOf(Kind::Suffix, list[0], Value::size(dropped));
  } else {
    list.object()->slots()[1] = Value::size(dropped);
    list.object()->stamp = 0;
  }
  // A suffix keeps the whole list alive, so it is cut loose once it is the smaller part.
  const bool wasteful = dropped > tree::leafSlots && dropped > tree::size(list[0]) / 2;
  return wasteful ? asTree(std::move(list), Kind::List) : std::move(list);
}

Value concatenate(Value left, Value right) {
  return tree::join(asTree(std::move(left), Kind::List), asTree(std::move(right), Kind::List));
}

void extend(Value& list, Value element, bool atEnd) {
  if (!list.is(Kind::List)) list = asTree(std::move(list), Kind::List);
  tree::insert(list, atEnd ? tree::size(list) : 0, {&element, 1});
}

bool isInList(const Value& element, const Value& list) {
  for (Cursor cursor(list); cursor; ++cursor) {
    if (equal(*cursor, element)) return true;
  }
  return false;
}

}  // namespace rslc::eval
