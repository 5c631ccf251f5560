// Lists, sets and maps against the standard containers, and values against their printed text.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "base/text.h"
#include "eval/values/lists.h"
#include "eval/values/maps.h"
#include "eval/values/order.h"
#include "eval/values/sets.h"
#include "support/catch.h"
#include "support/harness.h"
#include "support/properties.h"

namespace rslc::test {
namespace {

using eval::Kind;
using eval::Value;
using Numbers = std::vector<int64_t>;

/// Long runs of operations are drawn from one seed, which is far quicker than a generator for each choice.
class Dice {
public:
  int64_t below(size_t bound) { return static_cast<int64_t>(engine_() % bound); }

private:
  std::mt19937_64 engine_{test::below(1U << 30U)};
};

Numbers numbersIn(const Value& collection) {
  Numbers numbers;
  for (eval::Cursor cursor(collection); cursor; ++cursor) {
    numbers.push_back((*cursor).number());
    if (collection.is(Kind::Map)) numbers.push_back(cursor.result().number());
  }
  return numbers;
}

Numbers flattened(const Numbers& model) { return model; }
Numbers flattened(const std::set<int64_t>& model) { return {model.begin(), model.end()}; }
Numbers flattened(const std::map<int64_t, int64_t>& model) {
  Numbers numbers;
  for (const auto& [key, result] : model) numbers.insert(numbers.end(), {key, result});
  return numbers;
}

template <class Model>
struct Pair {
  Value value;
  Model model;
};

/// Changes a few collections, which share their nodes, and sees that no change shows in another.
template <class Model, class Change>
void checkAgainstModel(Kind kind, Change change) {
  checkProperty(6, [&] {
    Dice dice;
    std::vector<Pair<Model>> pairs(3, {eval::tree::make(kind, 0), {}});
    for (int turn = 0; turn < 60; ++turn) {
      Pair<Model>& pair = pairs[dice.below(3)];
      Pair<Model> other = pairs[dice.below(3)];
      if (dice.below(8) == 0) pair = other;
      change(dice, pair, std::move(other));
      for (const auto& [value, model] : pairs) {
        RC_ASSERT(eval::sizeOf(value) == model.size());
        RC_ASSERT(numbersIn(value) == flattened(model));
        RC_ASSERT(eval::equal(value, pair.value) == (model == pair.model));
      }
    }
  });
}

void changeList(Dice& dice, Pair<Numbers>& list, Pair<Numbers> other) {
  const int64_t kind = dice.below(4);
  const int64_t count = dice.below(dice.below(2) == 0 ? 4 : 900);
  if (kind == 0 && list.model.size() + other.model.size() < 20000) {
    list.value = eval::concatenate(std::move(list.value), std::move(other.value));
    list.model.insert(list.model.end(), other.model.begin(), other.model.end());
  } else if (kind == 1) {
    const int64_t dropped = std::min(count, static_cast<int64_t>(list.model.size()));
    list.value = eval::dropElements(std::move(list.value), dropped);
    list.model.erase(list.model.begin(), list.model.begin() + dropped);
  } else {
    for (int64_t i = 0; i < count; ++i) {
      eval::extend(list.value, Value::small(i), kind == 2);
      list.model.insert(kind == 2 ? list.model.end() : list.model.begin(), i);
    }
  }
  if (list.model.empty()) return;
  const int64_t index = dice.below(list.model.size());
  RC_ASSERT(eval::elementAt(list.value, index).number() == list.model[index]);
}

void changeSet(Dice& dice, Pair<std::set<int64_t>>& set, Pair<std::set<int64_t>> other) {
  const auto inOther = [&](int64_t member) { return other.model.contains(member); };
  RC_ASSERT(eval::isSubset(set.value, other.value) == std::ranges::all_of(set.model, inOther));
  const int64_t kind = dice.below(9);
  if (kind == 0) {
    set.value = eval::unite(std::move(set.value), other.value);
    set.model.merge(other.model);
  } else if (kind <= 2) {
    set.value = kind == 1 ? eval::intersect(set.value, other.value)
                          : eval::subtract(std::move(set.value), other.value);
    std::erase_if(set.model, [&](int64_t member) { return inOther(member) == (kind == 2); });
  } else if (kind == 3) {
    const int64_t first = dice.below(1000);
    const int64_t last = dice.below(2000);
    set = {eval::makeSetRange(Value::small(first), Value::small(last)), {}};
    for (int64_t member = first; member <= last; ++member) set.model.insert(member);
  } else {
    for (int64_t count = dice.below(dice.below(3) == 0 ? 4 : 2500); count > 0; --count) {
      const int64_t member = dice.below(2000);
      RC_ASSERT(eval::contains(set.value, Value::small(member)) == set.model.contains(member));
      kind <= 5 ? eval::removeMember(set.value, Value::small(member))
                : eval::addMember(set.value, Value::small(member));
      kind <= 5 ? void(set.model.erase(member)) : void(set.model.insert(member));
    }
  }
}

void changeMap(Dice& dice, Pair<std::map<int64_t, int64_t>>& map, Pair<std::map<int64_t, int64_t>> other) {
  const int64_t kind = dice.below(8);
  if (kind == 0) {
    map.value = eval::overrideMap(std::move(map.value), other.value);
    for (const auto& [key, result] : other.model) map.model[key] = result;
  } else if (kind <= 2) {
    const Value keys = eval::objectOf(Kind::Domain, other.value);
    map.value = kind == 1 ? eval::restrictTo(map.value, keys) : eval::subtract(std::move(map.value), keys);
    std::erase_if(map.model,
                  [&](const auto& entry) { return other.model.contains(entry.first) == (kind == 2); });
  } else {
    for (int64_t count = dice.below(dice.below(3) == 0 ? 4 : 1200); count > 0; --count) {
      const int64_t key = dice.below(1000);
      const Value* result = eval::resultOf(map.value, Value::small(key));
      RC_ASSERT((result != nullptr ? result->number() : 0) == (map.model.contains(key) ? map.model[key] : 0));
      kind <= 4 ? eval::removeMember(map.value, Value::small(key))
                : eval::overrideEntry(map.value, Value::small(key), Value::small(count));
      kind <= 4 ? void(map.model.erase(key)) : void(map.model[key] = count);
    }
  }
}

constexpr std::string_view declarations = R"(
  type Tree == leaf | node(Tree, Int), Cell :: flag : Bool  name : Text, Either = Tree | Cell
)";

/// A random type, and a way to write its values.
struct Writer {
  std::string type;
  std::function<std::string()> value;
};

Writer anyWriter(int depth) {
  const auto from = [](const std::string& type, const std::vector<std::string>& values) {
    return Writer{type, [values] { return oneOf(values); }};
  };
  if (depth == 0) {
    return oneOf<Writer>({from("Int", {"0", "-1", "2 ** 61", "-(2 ** 61)", "7"}),
                          from("Real", {"0.5", "-1.0 / 3.0", "1.0E3"}),
                          from("Char", {"'a'", R"('\'')", R"('\\')", R"('\n')", R"('"')", "hd \"é\""}),
                          from("Bool", {"true", "false"}),
                          from("Text", {R"("")", R"("\"\001" ^ "7")", R"(tl "--x")"}), from("Unit", {"()"}),
                          from("Either", {"Either_from_Tree(leaf)", "Either_from_Tree(node(leaf, -2))",
                                          R"(Either_from_Cell(mk_Cell(true, "")))"})});
  }
  const Writer first = anyWriter(depth - 1);
  const Writer second = anyWriter(depth - 1);
  const auto several = [](const std::string& open, const std::function<std::string()>& item,
                          const std::string& close) {
    return [=] {
      return open + joined(std::vector<int>(below(4)), ", ", [&](int /*unused*/) { return item(); }) + close;
    };
  };
  return oneOf<Writer>({{fmt::format("({})-set", first.type), several("{", first.value, "}")},
                        {fmt::format("({})-list", first.type), several("<. ", first.value, " .>")},
                        {fmt::format("({}) >< ({})", first.type, second.type),
                         [=] { return fmt::format("({}, {})", first.value(), second.value()); }},
                        {fmt::format("({}) -m-> ({})", first.type, second.type), [=] {
                           return fmt::format("([{} +> {}] !! [{} +> {}])", first.value(), second.value(),
                                              first.value(), second.value());
                         }}});
}

}  // namespace

TEST_CASE("Lists behave as vectors do", "[properties]") {
  checkAgainstModel<Numbers>(Kind::List, changeList);
}
TEST_CASE("Sets behave as ordered sets do", "[properties]") {
  checkAgainstModel<std::set<int64_t>>(Kind::Set, changeSet);
}
TEST_CASE("Maps behave as ordered maps do", "[properties]") {
  checkAgainstModel<std::map<int64_t, int64_t>>(Kind::Map, changeMap);
}

TEST_CASE("A printed collection reads back equal", "[properties]") {
  checkProperty(100, [] {
    const Writer writer = anyWriter(static_cast<int>(below(4)));
    const std::string constant =
        fmt::format("{} value written : {} = {}", declarations, writer.type, writer.value());
    const std::string printed = valueOf("written", constant);
    RC_ASSERT(valueOf("written = again",
                      fmt::format("{}, again : {} = {}", constant, writer.type, printed)) == "true");
  });
}

}  // namespace rslc::test
