#include "eval/values/sets.h"

#include <algorithm>

#include "eval/values/numbers.h"
#include "eval/values/order.h"
#include "eval/values/rules.h"

namespace rslc::eval {
namespace {

/// The steps that a search of a tree counts as.
constexpr int64_t searchSteps = 4;

/// How many entries of a node have keys that are at most `key`, and whether the last of those is `key`.
template <size_t Width>
std::pair<size_t, bool> search(const Object& node, const Value& key) {
  const Value* keys = node.slots();
  const size_t count = node.count / Width;
  // Among small integers, to count is quicker than to halve: no step waits for another, or has to be guessed.
  if (!key.isObject()) {
    size_t atMost = 0;
    int64_t tags = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; ++i) {
      atMost += keys[i * Width].word() <= key.word() ? 1 : 0;
      tags |= keys[i * Width].word();
    }
    if (!Value::isObject(tags))
      return {atMost, atMost > 0 && keys[(atMost - 1) * Width].word() == key.word()};
  }
  size_t low = 0;
  for (size_t high = count; low < high;) {
    const size_t middle = (low + high) / 2;
    const int order = compare(keys[middle * Width], key);
    if (order == 0) return {middle + 1, true};
    (order < 0 ? low : high) = order < 0 ? middle + 1 : middle;
  }
  return {low, false};
}

/// Whether to go through both sets is quicker than to search the larger for each member of the smaller.
bool areComparable(size_t smaller, size_t larger) { return smaller > 4 && smaller > larger / 8; }

Value merged(const Value& left, const Value& right) {
  tree::Builder builder(Kind::Set);
  Cursor a(left);
  Cursor b(right);
  while (a || b) {
    const int order = !a ? 1 : !b ? -1 : compare(*a, *b);
    builder.add(order <= 0 ? *a : *b);
    if (order <= 0) ++a;
    if (order >= 0) ++b;
  }
  return builder.finish();
}

Value emptySet() { return tree::make(Kind::Set, 0); }

}  // namespace

Location locate(const Value& tree, const Value& key) {
  const Object* node = tree.object();
  size_t index = 0;
  while (node->height > 0) {
    const size_t entry = std::max<size_t>(search<tree::branchWidth>(*node, key).first, 1) - 1;
    index += tree::startOf(*node, entry);
    node = tree::childOf(*node, entry).object();
    spend(searchSteps);
  }
  const auto [count, found] = node->kind == Kind::Map ? search<2>(*node, key) : search<1>(*node, key);
  if (!found) return {index + count, nullptr};
  return {index + count - 1, node->slots() + (count - 1) * tree::leafWidth(*node)};
}

Value makeSetRange(const Value& first, const Value& last) {
  if (compare(first, last) > 0) return emptySet();
  const size_t count = countFromTo(first, last);
  if (count > static_cast<size_t>(Value::largestSmall)) return makeRule(RuleKind::Interval, first, last);
  if (first.isSmall() && last.isSmall()) return objectOf(Kind::Range, first, last);
  requireRoom(count, sizeof(BigInteger));
  tree::Builder builder(Kind::Set);
  for (Value next = first; compare(next, last) <= 0; next = successor(next)) builder.add(next);
  return builder.finish();
}

Value elementsOf(const Value& list) {
  Value set = tree::make(Kind::Set, std::min(sizeOf(list), tree::leafSlots));
  for (Cursor cursor(list); cursor; ++cursor) addMember(set, *cursor);
  return set;
}

bool contains(const Value& set, const Value& member) {
  if (set.object()->isNode()) return locate(set, member).entry != nullptr;
  if (set.is(Kind::Domain)) return contains(set[0], member);
  return compare(set[0], member) <= 0 && compare(member, set[1]) <= 0;
}

bool isSubset(const Value& part, const Value& whole) {
  const size_t size = sizeOf(part);
  if (size == 0 || size > sizeOf(whole)) return size == 0;
  if (whole.is(Kind::Range))
    return contains(whole, elementAt(part, 0)) && contains(whole, elementAt(part, size - 1));
  for (Cursor cursor(part); cursor; ++cursor) {
    if (!contains(whole, *cursor)) return false;
  }
  return true;
}

void addMember(Value& set, Value member) {
  if (!set.is(Kind::Set)) {
    if (contains(set, member)) return;
    set = asTree(std::move(set), Kind::Set);
  }
  const Location location = locate(set, member);
  if (location.entry == nullptr) tree::insert(set, location.index, {&member, 1});
}

void removeMember(Value& set, const Value& member) {
  if (!set.object()->isNode()) {
    if (!contains(set, member)) return;
    if (set.is(Kind::Range) && equal(member, set[0])) {
      set = makeSetRange(successor(member), set[1]);
      return;
    }
    set = asTree(std::move(set), Kind::Set);
  }
  const Location location = locate(set, member);
  if (location.entry != nullptr) tree::erase(set, location.index);
}

Value unite(Value left, Value right) {
  if (sizeOf(left) < sizeOf(right)) std::swap(left, right);
  requireRoom(left.is(Kind::Range) && !isSubset(right, left) ? sizeOf(left) : 0, sizeof(Value));
  if (areComparable(sizeOf(right), sizeOf(left))) return merged(left, right);
  for (Cursor cursor(right); cursor; ++cursor) addMember(left, *cursor);
  return left;
}

Value intersect(const Value& left, const Value& right) {
  if (left.is(Kind::Range) && right.is(Kind::Range)) {
    return makeSetRange(Value::small(std::max(left[0].number(), right[0].number())),
                        Value::small(std::min(left[1].number(), right[1].number())));
  }
  if (sizeOf(left) > sizeOf(right)) return intersect(right, left);
  return filtered(left, [&](const Value& member) { return contains(right, member); });
}

Value subtract(Value left, const Value& right) {
  if (sizeOf(right) > sizeOf(left) || areComparable(sizeOf(right), sizeOf(left)))
    return filtered(left, [&](const Value& member) { return !contains(right, member); });
  for (Cursor cursor(right); cursor; ++cursor) removeMember(left, *cursor);
  return left;
}

}  // namespace rslc::eval
