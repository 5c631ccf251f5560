// Script: its commands, and the theories.
#include "smt/script.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "smt/theories.h"

namespace rslc::smt {
namespace {

using core::TypeKind;

constexpr std::array<std::string_view, 4> optionWords = {"O", "none", "some", "the"};

bool hasFewValues(const core::Type* type) {
  if (type->is(TypeKind::Product))
    return std::ranges::all_of(type->structure->parts, [](const core::Type* part) {
      return !part->is(TypeKind::Product) && hasFewValues(part);
    });
  if (!type->is(TypeKind::Sort))
    return type->is(TypeKind::Bool) || type->is(TypeKind::Unit) || type->is(TypeKind::Char);
  return !core::isAbstract(type) &&
         std::ranges::all_of(type->structure->ref.decl->as<core::Sort>().constructors,
                             [](const core::Constructor& constructor) {
                               return constructor.value != nullptr && constructor.fields.empty();
                             });
}

}  // namespace

std::string applied(std::string_view function, const Texts& arguments) {
  return arguments.empty() ? std::string(function)
                           : fmt::format("({} {})", function, joined(arguments, " ", std::identity()));
}

std::string conjunction(Texts conjuncts) {
  std::erase(conjuncts, "true");
  return conjuncts.empty() ? "true" : conjuncts.size() == 1 ? conjuncts[0] : applied("and", conjuncts);
}

std::string implication(const std::string& premise, const std::string& conclusion) {
  return premise == "true" || conclusion == "true" ? conclusion : applied("=>", {premise, conclusion});
}

// The number keeps it apart from every word of SMT-LIB, and from every variable.
std::string Script::symbol(std::string_view name) {
  std::string stem;
  std::ranges::copy_if(name, std::back_inserter(stem),
                       [](char c) { return c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0; });
  if (stem.empty()) stem = "operator";
  return fmt::format("{}.{}", stem, ++symbols_[stem]);
}

void Script::declare(std::string command) { declarations_.push_back(std::move(command)); }

void Script::assertThat(const std::string& formula, std::string_view comment) {
  if (formula == "true") return;
  if (!comment.empty()) assertions_ += fmt::format("; {}\n", printable(comment));
  assertions_ += fmt::format("(assert {})\n", formula);
}

const core::Type* Script::setOf(const Type* collection, size_t part) {
  return keyOf(program_.types.of(TypeKind::Set, collection->part(part)));
}

Script::Instance& Script::instanceOf(const Type* type) {
  const auto found = std::ranges::find(instances_, type, &Instance::type);
  return found != instances_.end() ? *found : instances_.emplace_back(Instance{type});
}

std::string Script::function(const Type* type, std::string_view name) {
  type = keyOf(type);
  if (name == "S") return sortOf(type);
  if (name == "K" || name == "V") return sortOf(type->part(name == "K" ? 0 : 1));
  if (const size_t dot = name.find('.'); dot != std::string_view::npos)
    return function(setOf(type, name.starts_with("keys") ? 0 : 1), name.substr(dot + 1));
  if (const auto* word = std::ranges::find(optionWords, name); word != optionWords.end()) {
    sortOf(type);
    return optionals_.at(type->part(1))[word - optionWords.begin()];
  }
  const auto [entry, isNew] = instanceOf(type).functions.try_emplace(std::string(name));
  if (!isNew) return entry->second;
  entry->second = symbol(name);
  declare(expand(
      type, std::ranges::find(theoryOf(type->kind).functions, name, &Theory::Function::name)->declaration));
  if (name == "endless")
    endless_.emplace_back(declarations_.size() - 1,
                          expand(type, "(define-fun $endless ((l $S)) Bool false)"));
  return entry->second;
}

std::string Script::stored(const Type* type, const std::string& array, const std::string& key,
                           const std::string& entry) {
  instanceOf(keyOf(type)).functions.try_emplace("store", "store");
  return applied("store", {array, key, entry});
}

std::string Script::expand(const Type* type, std::string_view text) {
  std::string result;
  for (size_t mark = 0; (mark = text.find('$')) != std::string_view::npos;) {
    const size_t end = std::min(text.find_first_of(" )", mark), text.size());
    result += text.substr(0, mark);
    result += function(type, text.substr(mark + 1, end - mark - 1));
    text.remove_prefix(end);
  }
  return result += text;
}

bool Script::isMet(const Instance& instance, std::string_view need) {
  if (need == "rich") return options_.rich;
  if (const size_t dot = need.find('.'); dot != std::string_view::npos)
    return isMet(instanceOf(setOf(instance.type, need.starts_with("keys") ? 0 : 1)), need.substr(dot + 1));
  if (need != "few" && need != "many" && need != "integers") return instance.functions.contains(need);
  const Type* member = instance.type->part(0);
  const bool integers = sortOf(member) == "Int";
  if (need == "few")
    return hasFewValues(member) || (core::isAbstract(member) && options_.sortSize > 0 && !integers);
  return integers || (need == "many" && (member->is(TypeKind::Real) || member->is(TypeKind::List)));
}

bool Script::addAxioms(size_t instance) {
  Instance& own = instances_[instance];
  const std::span<const Theory::Axioms> axioms = theoryOf(own.type->kind).axioms;
  const size_t before = own.asserted.size();
  for (size_t i = 0; i < axioms.size(); ++i) {
    bool needed = !own.asserted.contains(i);
    for (std::string_view rest = axioms[i].needs; needed && !rest.empty();) {
      const size_t end = std::min(rest.find(' '), rest.size());
      needed = isMet(own, rest.substr(0, end));
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    if (!needed) continue;
    own.asserted.insert(i);
    assertThat(expand(own.type, axioms[i].text));
    exact_ = false;
  }
  return own.asserted.size() > before;
}

std::string Script::finish() {
  const std::string own = std::exchange(assertions_, "");
  // Nothing else would show the solver that there are endless lists.
  for (size_t i = 0; endlessLists_ && options_.rich && i < instances_.size(); ++i) {
    const Type* type = instances_[i].type;
    if (type->kind != TypeKind::List) continue;
    const std::string element = type->part(0)->is(TypeKind::Int) ? "1" : symbol("element");
    if (element != "1") declare(fmt::format("(declare-const {} {})", element, sortOf(type->part(0))));
    assertThat(apply(type, "endless", {apply(type, "repeat", {element})}));
  }
  for (bool added = true; std::exchange(added, false);) {
    for (size_t i = 0; i < instances_.size(); ++i) added = addAxioms(i) || added;
  }
  if (characters_.size() > 1) {
    assertThat(fmt::format("(distinct {})",
                           joined(characters_, " ", [](const auto& entry) { return entry.second; })));
  }
  for (const auto& [index, never] : endless_) {
    if (!endlessLists_) declarations_[index] = never;
  }
  std::string text = "(set-logic ALL)\n";
  for (const std::string& declaration : declarations_) text += declaration + '\n';
  return fmt::format("{}{}{}{}", text,
                     assertions_.empty() ? "" : "; What is true of all collections, characters and numbers\n",
                     assertions_, own);
}

}  // namespace rslc::smt
