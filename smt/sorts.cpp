// Script: the sort for each maximal type. A product or a variant is a datatype. A variant that no datatype
// can stand for gets axioms instead: one with a wildcard, one that is not free, and one that holds itself
// inside an array.
#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "base/stack.h"
#include "base/text.h"
#include "eval/symbolic/observer.h"
#include "smt/script.h"

namespace rslc::smt {
namespace {

using core::Type;
using core::TypeKind;

bool isWildcard(const core::Constructor& constructor) { return constructor.value == nullptr; }

}  // namespace

// What has no values to go by may as well be Unit.
const Type* Script::keyOf(const Type* type) {
  type = type->shape;
  if (type->kind == TypeKind::Recursive)
    throw eval::Unsupported{{}, "rslc does not reason about recursive function types"};
  if (!type->has(Type::HasAny)) return type;
  if (type->kind == TypeKind::Any) return program_.types.unit;
  std::vector<const Type*> parts;
  for (const Type* part : type->parts) parts.push_back(withStack([&] { return keyOf(part); }));
  return program_.types.withParts(type, parts)->shape;
}

std::vector<const Type*> Script::fieldsIn(const Type* type) {
  std::vector<const Type*> fields;
  for (const Type* part : type->parts) fields.push_back(keyOf(part));
  for (const core::Constructor& constructor : core::constructorsOf(type)) {
    for (const core::Field& field : constructor.fields)
      fields.push_back(keyOf(program_.view(type->ref.place, field.type)));
  }
  return fields;
}

bool Script::isDatatype(const Type* type) {
  if (type->kind != TypeKind::Sort) return type->kind == TypeKind::Product || type->kind == TypeKind::Unit;
  if (core::isAbstract(type)) return options_.sortSize > 0 && options_.sortSize != ScriptOptions::endless;
  if (const auto known = datatypes_.find(type); known != datatypes_.end()) return known->second;
  bool fits = !natures_.equated.contains(*type->ref.decl) &&
              std::ranges::none_of(core::constructorsOf(type), isWildcard);
  std::unordered_set<std::pair<const Type*, bool>, PairHash> seen;
  for (std::vector<std::pair<const Type*, bool>> pending = {{type, false}}; fits && !pending.empty();) {
    const auto [next, inArray] = pending.back();
    pending.pop_back();
    fits = next != type || !inArray;
    if (next->kind == TypeKind::List || !seen.insert({next, inArray}).second) continue;
    for (const Type* field : fieldsIn(next))
      pending.emplace_back(field, inArray || next->isCollection() || next->kind == TypeKind::Function);
  }
  return datatypes_[type] = fits;
}

std::vector<Script::Constructor> Script::layOut(const Type* type) {
  std::vector<Constructor> constructors;
  if (type->kind != TypeKind::Sort) {
    constructors.push_back({symbol(type->kind == TypeKind::Unit ? "unit" : "tuple"),
                            {},
                            {type->parts.begin(), type->parts.end()}});
    for (size_t i = 0; i < type->parts.size(); ++i) constructors[0].selectors.push_back(symbol("part"));
  }
  for (size_t i = 0; core::isAbstract(type) && i < options_.sortSize; ++i)
    constructors.push_back({symbol(type->ref.decl->name.text())});
  for (const core::Constructor& own : core::constructorsOf(type)) {
    Constructor& made =
        constructors.emplace_back(Constructor{symbol(isWildcard(own) ? "other" : own.value->name.text())});
    for (const core::Field& field : own.fields) {
      made.selectors.push_back(symbol(field.destructor != nullptr ? field.destructor->name.text() : "field"));
      made.fields.push_back(program_.view(type->ref.place, field.type));
    }
  }
  return constructors;
}

// All that it holds directly are declared at once, since they may hold it in turn.
void Script::declareDatatypes(const Type* type) {
  std::vector<const Type*> group = {type};
  std::unordered_set<const Type*> seen = {type};
  for (size_t i = 0; i < group.size(); ++i) {
    for (const Type* field : fieldsIn(group[i])) {
      if (!isDatatype(field)) {
        sortOf(field);
      } else if (!sorts_.contains(field) && seen.insert(field).second) {
        group.push_back(field);
      }
    }
  }
  std::erase_if(group, [&](const Type* member) { return sorts_.contains(member); });
  if (group.empty()) return;
  for (const Type* member : group)
    sorts_[member] = {symbol(member->kind == TypeKind::Sort   ? member->ref.decl->name.text()
                             : member->kind == TypeKind::Unit ? "Unit"
                                                              : "Product"),
                      layOut(member)};
  const auto write = [&](const Constructor& constructor) {
    std::string text = '(' + constructor.name;
    for (size_t i = 0; i < constructor.fields.size(); ++i)
      text += fmt::format(" ({} {})", constructor.selectors[i], sortOf(constructor.fields[i]));
    return text + ')';
  };
  declare(fmt::format(
      "(declare-datatypes ({}) ({}))",
      joined(group, " ", [&](const Type* member) { return fmt::format("({} 0)", sortOf(member)); }),
      joined(group, "\n  ", [&](const Type* member) {
        return '(' + joined(sorts_[member].constructors, " ", write) + ')';
      })));
}

// No set is as large as the set of its own subsets, so the axioms of such a variant would contradict each
// other.
void Script::refuseIfTooLarge(const Type* variant) {
  std::unordered_set<std::pair<const Type*, bool>, PairHash> seen;
  for (std::vector<std::pair<const Type*, bool>> pending = {{variant, false}}; !pending.empty();) {
    const auto [next, isIndex] = pending.back();
    pending.pop_back();
    if (next == variant && isIndex)
      throw eval::Unsupported{variant->ref.decl->span,
                              "it rests on a variant that holds functions or infinite sets of itself"};
    if (!seen.insert({next, isIndex}).second) continue;
    const bool indexes = next->kind == TypeKind::Function || next->kind == TypeKind::Array ||
                         (!next->narrow && (next->kind == TypeKind::Set || next->kind == TypeKind::Map));
    for (size_t i = 0; i < next->parts.size(); ++i)
      pending.emplace_back(next->parts[i], isIndex || (indexes && i == 0));
    for (const core::Constructor& constructor : core::constructorsOf(next)) {
      for (const core::Field& field : constructor.fields)
        pending.emplace_back(program_.view(next->structure->ref.place, field.type), isIndex);
    }
  }
}

// A field without a destructor cannot be had back from a variant that is not free, but some value would do
// for it.
void Script::axiomatise(const Type* variant, Sort& sort) {
  refuseIfTooLarge(variant);
  exact_ = false;
  sort.constructors = layOut(variant);
  sort.tag = symbol("tag");
  declare(fmt::format("(declare-fun {} ({}) Int)", sort.tag, sort.name));
  const List<core::Constructor> own = core::constructorsOf(variant);
  Texts cases;
  for (size_t number = 0; number < own.size(); ++number) {
    const Constructor& constructor = sort.constructors[number];
    cases.push_back(fmt::format("(= ({} x) {})", sort.tag, number));
    Texts sorts, arguments, selected;
    std::string bindings;
    for (size_t i = 0; i < constructor.fields.size(); ++i) {
      sorts.push_back(sortOf(constructor.fields[i]));
      declare(fmt::format("(declare-fun {} ({}) {})", constructor.selectors[i], sort.name, sorts[i]));
      bindings += fmt::format("({} {})", arguments.emplace_back(fmt::format("a{}", i)), sorts[i]);
      selected.push_back(applied(constructor.selectors[i], {"x"}));
    }
    if (isWildcard(own[number])) continue;
    declare(fmt::format("(declare-fun {} ({}) {})", constructor.name, joined(sorts, " ", std::identity()),
                        sort.name));
    const std::string made = applied(constructor.name, arguments);
    Texts facts = {fmt::format("(= ({} {}) {})", sort.tag, made, number)};
    for (size_t i = 0; i < arguments.size(); ++i) {
      if (own[number].fields[i].destructor != nullptr || !natures_.equated.contains(*variant->ref.decl))
        facts.push_back(fmt::format("(= ({} {}) a{})", constructor.selectors[i], made, i));
    }
    assertThat(bindings.empty()
                   ? facts[0]
                   : fmt::format("(forall ({}) (! {} :pattern ({})))", bindings, conjunction(facts), made));
    cases.back() = conjunction({cases.back(), fmt::format("(= x {})", applied(constructor.name, selected))});
  }
  assertThat(fmt::format("(forall ((x {})) (! (or false {}) :pattern (({} x))))", sort.name,
                         joined(cases, " ", std::identity()), sort.tag));
}

std::string Script::declareMap(const Type* type) {
  const std::string key = sortOf(type->part(0));
  const std::string result = sortOf(type->part(1));
  const auto [entry, isNew] = optionals_.try_emplace(type->part(1));
  auto& [option, none, some, the] = entry->second;
  if (isNew) {
    entry->second = {symbol("Option"), symbol("none"), symbol("some"), symbol("the")};
    declare(
        fmt::format("(declare-datatypes (({} 0)) ((({}) ({} ({} {})))))", option, none, some, the, result));
  }
  return fmt::format("(Array {} {})", key, option);
}

std::string Script::declareSort(const Type* type) {
  const auto named = [&](std::string_view name, const std::string& meaning) {
    std::string own = symbol(name);
    declare(meaning.empty() ? fmt::format("(declare-sort {} 0)", own)
                            : fmt::format("(define-sort {} () {})", own, meaning));
    return own;
  };
  switch (type->kind) {
    case TypeKind::Bool: return "Bool";
    case TypeKind::Int: return "Int";
    case TypeKind::Real: return "Real";
    case TypeKind::Char: return named("Char", "");
    case TypeKind::List: return named("List", "");
    case TypeKind::Sort:
      return core::isAbstract(type) && options_.sortSize > 0 ? "Int" : named(type->ref.decl->name.text(), "");
    case TypeKind::Set: return named("Set", fmt::format("(Array {} Bool)", sortOf(type->part(0))));
    case TypeKind::Map: return named("Map", declareMap(type));
    default: break;
  }
  exact_ = false;
  const std::string index = sortOf(type->part(0));
  return named(type->kind == TypeKind::Array ? "Table" : "Function",
               fmt::format("(Array {} {})", index, sortOf(type->part(1))));
}

const std::string& Script::sortOf(const Type* type) {
  type = keyOf(type);
  if (!sorts_.contains(type)) {
    withStack([&] {
      if (isDatatype(type)) return declareDatatypes(type);
      Sort sort{declareSort(type)};
      sorts_.try_emplace(type, std::move(sort));
    });
  }
  return sorts_.at(type).name;
}

const std::vector<Script::Constructor>& Script::constructorsOf(const Type* type) {
  type = keyOf(type);
  sortOf(type);
  Sort& sort = sorts_.at(type);
  if (sort.constructors.empty() && !core::constructorsOf(type).empty()) axiomatise(type, sort);
  return sort.constructors;
}

std::string Script::construct(const Type* type, size_t constructor, const Texts& fields) {
  std::string text = applied(constructorsOf(type)[constructor].name, fields);
  if (type->is(TypeKind::Product)) tuples_.try_emplace(text, fields);
  return text;
}

std::string Script::select(const Type* type, size_t constructor, size_t field, const std::string& value) {
  const auto known = type->is(TypeKind::Product) ? tuples_.find(value) : tuples_.end();
  return known != tuples_.end() ? known->second[field]
                                : applied(constructorsOf(type)[constructor].selectors[field], {value});
}

std::string Script::isMadeBy(const Type* type, size_t constructor, const std::string& value) {
  const std::vector<Constructor>& constructors = constructorsOf(type);
  if (const std::string& tag = sorts_.at(keyOf(type)).tag; !tag.empty())
    return fmt::format("(= ({} {}) {})", tag, value, constructor);
  return constructors.size() == 1 ? "true"
                                  : fmt::format("((_ is {}) {})", constructors[constructor].name, value);
}

Texts Script::spread(const Type* type, const std::string& value) {
  if (!type->is(TypeKind::Product)) return type->is(TypeKind::Unit) ? Texts() : Texts{value};
  Texts parts;
  for (size_t i = 0; i < type->structure->parts.size(); ++i) parts.push_back(select(type, 0, i, value));
  return parts;
}

std::string Script::character(char32_t code) {
  const auto [entry, isNew] = characters_.try_emplace(code);
  if (isNew) {
    entry->second = symbol(fmt::format("char{}", static_cast<uint32_t>(code)));
    declare(fmt::format("(declare-const {} {})", entry->second, sortOf(program_.types.character)));
  }
  return entry->second;
}

}  // namespace rslc::smt
