#include "eval/values/enumerations.h"

#include "eval/values/lists.h"
#include "eval/values/maps.h"
#include "eval/values/order.h"
#include "eval/values/sets.h"

namespace rslc::eval {
namespace {

Value singleton(Value member) {
  Value set = tree::make(Kind::Set, 1);
  tree::push(set, std::move(member));
  return set;
}

/// Adds to `into` what `extend` makes of each of the wholes and each of the parts.
template <class Extend>
void addExtensions(Value& into, const Value& wholes, const Value& parts, Extend extend) {
  requireRoom(sizeOf(parts), (sizeOf(wholes) + 1) * sizeof(Object));
  for (Cursor whole(wholes); whole; ++whole) {
    for (Cursor part(parts); part; ++part) addMember(into, extend(*whole, *part));
  }
}

}  // namespace

Value nextSubset(const Value& whole, const Value& subset) {
  // The members at the end of the subset that are also the last of the whole cannot move on. The one before
  // them does, and they follow it closely. If there is none, the subsets of the next size begin.
  const size_t total = sizeOf(whole);
  size_t size = sizeOf(subset);
  size_t stuck = 0;
  while (stuck < size && equal(elementAt(subset, size - 1 - stuck), elementAt(whole, total - 1 - stuck)))
    ++stuck;
  if (stuck == total) return Value::absent();
  spend(8 + 2 * static_cast<int64_t>(size));
  tree::Builder builder(Kind::Set);
  size_t kept = 0;
  size_t next = 0;
  if (stuck == size) {
    ++size;
  } else {
    for (; kept + stuck + 1 < size; ++kept) builder.add(elementAt(subset, kept));
    const Value moving = elementAt(subset, kept);
    next = 1 + (whole.is(Kind::Range) ? static_cast<size_t>(moving.number() - whole[0].number())
                                      : locate(whole.is(Kind::Domain) ? whole[0] : whole, moving).index);
  }
  for (; kept < size; ++kept) builder.add(elementAt(whole, next++));
  return builder.finish();
}

Value allLists(const Value& elements, const Value& longest) {
  Value all = tree::make(Kind::Set, 0);
  Value latest = singleton(tree::make(Kind::List, 0));
  for (size_t length = 0; compare(Value::size(length), longest) <= 0 && sizeOf(latest) > 0; ++length) {
    all = unite(std::move(all), latest);
    if (equal(Value::size(length), longest)) break;
    const Value shorter = std::exchange(latest, tree::make(Kind::Set, 0));
    addExtensions(latest, shorter, elements, [](Value list, const Value& element) {
      extend(list, element, true);
      return list;
    });
  }
  return all;
}

Value allMaps(const Value& keys, const Value& results, bool total) {
  Value all = singleton(tree::make(Kind::Map, 0));
  for (Cursor key(keys); key; ++key) {
    const Value smaller = all;
    if (total) all = tree::make(Kind::Set, 0);
    addExtensions(all, smaller, results, [&](Value map, const Value& result) {
      overrideEntry(map, *key, result);
      return map;
    });
  }
  return all;
}

}  // namespace rslc::eval
