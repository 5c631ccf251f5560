#include "lint/matching.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "base/text.h"

namespace rslc::lint {

using core::ExprKind;
using core::PatternKind;
using core::Type;
using core::TypeKind;

namespace {

std::string wildcardFor(const Type* type) {
  if (type->kind != TypeKind::Product) return "_";
  return '(' + joined(type->parts, ", ", [](const Type* /*part*/) { return '_'; }) + ')';
}

}  // namespace

Matching::Matching(core::Program& program, const core::Match& expr) : program_(program), type_(expr[0].type) {
  for (const core::Pattern* pattern : expr.patterns) branches_.push_back({shapeOf(*pattern)});
}

bool Matching::isUnreachable(size_t branch) {
  return work_ > 0 && !unmatched({branches_.begin(), branches_.begin() + static_cast<std::ptrdiff_t>(branch)},
                                 branches_[branch], {type_});
}

std::optional<std::string> Matching::missing() {
  const Witness witness = unmatched(branches_, {nullptr}, {type_});
  return witness && !isUncertain_ && work_ > 0 ? std::optional(witness->back()) : std::nullopt;
}

// ---- Patterns

const Matching::Shape* Matching::keep(Head head, std::vector<const Shape*> parts) {
  return &shapes_.emplace_back(Shape{head, std::move(parts)});
}

const Matching::Shape* Matching::shapeOf(const core::Pattern& pattern) {
  std::vector<const Shape*> parts;
  for (const core::Pattern* part : pattern.parts) parts.push_back(withStack([&] { return shapeOf(*part); }));
  switch (pattern.kind) {
    case PatternKind::Wildcard:
    case PatternKind::Bind: return nullptr;
    case PatternKind::Product: return keep({Head::Kind::Product}, std::move(parts));
    case PatternKind::Equal:
    case PatternKind::Record: return shapeOfValue(*pattern.value, std::move(parts));
    case PatternKind::Enumeration: parts.push_back(keep({Head::Kind::Empty})); break;
    case PatternKind::Concatenation: break;
  }
  const Shape* list = parts.back();
  for (size_t i = parts.size() - 1; i-- > 0;) list = keep({Head::Kind::Cons}, {parts[i], list});
  return list;
}

const Matching::Shape* Matching::shapeOfValue(const core::Expr& value, std::vector<const Shape*> parts) {
  // A constant of one member of a union has been coerced.
  if (value.kind == ExprKind::Call)
    return withStack([&] { return shapeOfValue(value[0], {shapeOfValue(value[1], {})}); });
  if (value.kind == ExprKind::Literal) {
    const std::string_view text = value.as<core::Literal>().text;
    if (value.type->is(TypeKind::Unit)) return nullptr;
    return keep(value.type->is(TypeKind::List) && text.empty() ? Head{Head::Kind::Empty}
                                                               : Head{Head::Kind::Literal, nullptr, text});
  }
  const core::Decl* decl = value.kind == ExprKind::Value ? value.as<core::Reference>().ref.decl : nullptr;
  if (decl != nullptr && decl->as<core::Value>().role == core::Value::Role::Constructor &&
      value.type->is(TypeKind::Function) != parts.empty())
    return keep({Head::Kind::Constructor, decl, decl->name.text()}, std::move(parts));
  isUncertain_ = true;
  // Two uses of one plain name are the same value. Of anything else, nothing is known.
  const bool isPlain = decl != nullptr && parts.empty() &&
                       decl->home == value.as<core::Reference>().ref.place &&
                       value.as<core::Reference>().subscripts.empty();
  return keep({Head::Kind::Unknown, isPlain ? static_cast<const void*>(decl) : &value});
}

// ---- Types

std::vector<Matching::Head> Matching::headsOf(const Type* type) {
  if (type->is(TypeKind::Product)) return {{Head::Kind::Product}};
  if (type->is(TypeKind::List)) return {{Head::Kind::Empty}, {Head::Kind::Cons}};
  if (type->is(TypeKind::Bool))
    return {{Head::Kind::Literal, nullptr, "true"}, {Head::Kind::Literal, nullptr, "false"}};
  std::vector<Head> heads;
  for (const core::Constructor& constructor : constructorsOf(type)) {
    if (constructor.value == nullptr) return {};
    heads.push_back({Head::Kind::Constructor, static_cast<const core::Decl*>(constructor.value),
                     constructor.value->name.text()});
  }
  return heads;
}

Matching::Types Matching::partsOf(Head head, const Type* type) {
  if (head.kind == Head::Kind::Product) return {type->structure->parts.begin(), type->structure->parts.end()};
  if (head.kind == Head::Kind::Cons) return {type->part(0), type->structure};
  if (head.kind != Head::Kind::Constructor) return {};
  const Type* function =
      program_.typeOf({type->structure->ref.place, static_cast<const core::Decl*>(head.identity)});
  return function->is(TypeKind::Function) ? Types{function->part(0)} : Types();
}

// ---- The search

Matching::Witness Matching::unmatched(const std::vector<Row>& rows, const Row& query, const Types& types) {
  work_ -= static_cast<int64_t>((rows.size() + 1) * (query.size() + 1));
  if (rows.empty() || work_ <= 0) {
    std::vector<std::string> wildcards;
    std::ranges::transform(types, std::back_inserter(wildcards), wildcardFor);
    return wildcards;
  }
  if (query.empty()) return std::nullopt;
  return withStack([&]() -> Witness {
    if (query.back() != nullptr) return unmatchedWith(query.back()->head, rows, query, types);
    if (std::ranges::all_of(rows, [](const Row& row) { return row.back() == nullptr; }))
      return unmatchedByDefault(rows, query, types);
    isUncertain_ = isUncertain_ || withoutNames(types.back())->kind == TypeKind::Subtype;
    const std::vector<Head> heads = headsOf(types.back());
    for (const Head head : heads) {
      if (Witness witness = unmatchedWith(head, rows, query, types)) return witness;
    }
    return heads.empty() ? unmatchedByDefault(rows, query, types) : std::nullopt;
  });
}

Matching::Witness Matching::unmatchedWith(Head head, const std::vector<Row>& rows, const Row& query,
                                          Types types) {
  const Types parts = partsOf(head, program_.unfold(types.back()));
  types.pop_back();
  types.insert(types.end(), parts.rbegin(), parts.rend());
  const auto opened = [&](Row row) {
    const Shape* first = row.back();
    row.pop_back();
    first != nullptr ? void(row.insert(row.end(), first->parts.rbegin(), first->parts.rend()))
                     : row.resize(types.size());
    return row;
  };
  work_ -= static_cast<int64_t>(rows.size());
  std::vector<Row> remaining;
  for (const Row& row : rows) {
    if (row.back() == nullptr || row.back()->head == head) remaining.push_back(opened(row));
  }
  Witness witness = unmatched(remaining, opened(query), types);
  if (!witness) return witness;

  const std::vector<std::string> inner(witness->rbegin(),
                                       witness->rbegin() + static_cast<std::ptrdiff_t>(parts.size()));
  witness->resize(witness->size() - parts.size());
  std::string text(head.text);
  if (head.kind == Head::Kind::Product) {
    text = '(' + joined(inner, ", ", std::identity()) + ')';
  } else if (head.kind == Head::Kind::Empty) {
    text = "<..>";
  } else if (head.kind == Head::Kind::Cons) {
    text = inner[1].starts_with("<.")
               ? fmt::format("<.{}{}{}", inner[0], inner[1] == "<..>" ? "" : ", ", inner[1].substr(2))
               : fmt::format("<.{}.> ^ _", inner[0]);
  } else if (!inner.empty()) {
    text += inner[0].starts_with('(') ? inner[0] : '(' + inner[0] + ')';
  }
  witness->push_back(std::move(text));
  return witness;
}

Matching::Witness Matching::unmatchedByDefault(const std::vector<Row>& rows, Row query, Types types) {
  std::vector<Row> remaining;
  for (const Row& row : rows) {
    if (row.back() == nullptr) remaining.emplace_back(row.begin(), row.end() - 1);
  }
  const Type* type = types.back();
  query.pop_back();
  types.pop_back();
  Witness witness = unmatched(remaining, query, types);
  if (witness) witness->push_back(wildcardFor(type));
  return witness;
}

}  // namespace rslc::lint
