#include "typecheck/type_order.h"

#include <algorithm>

#include "base/limits.h"
#include "base/stack.h"
#include "core/accesses.h"
#include "typecheck/lookup.h"

namespace rslc::check {
namespace {

bool isUnion(const Type* type) {
  return type->is(TypeKind::Sort) && type->structure->ref.decl->as<core::Sort>().isUnion;
}
bool isWild(const Type* type) { return type->is(TypeKind::Any) || type->is(TypeKind::Error); }

bool builtAlike(const Type* a, const Type* b) {
  a = a->structure;
  b = b->structure;
  return a->kind == b->kind && !a->parts.empty() && a->parts.size() == b->parts.size() &&
         a->kind != TypeKind::OneOf;
}

/// Calls `visit` with the constructor and the type of each member of a union.
template <class Visit>
void forEachMember(Context& cx, const Type* type, Visit visit) {
  const Ref sort = type->structure->ref;
  for (const core::Constructor& constructor : sort.decl->as<core::Sort>().constructors) {
    if (constructor.value == nullptr) continue;
    const Ref function{sort.place, constructor.value};
    if (const Type* signature = cx.program.typeOf(function); signature->is(TypeKind::Function))
      visit(function, signature->part(0));
  }
}

Fit fitParts(Context& cx, const Type* from, const Type* to) {
  Fit result = Fit::Unique;
  for (size_t i = 0; i < from->parts.size(); ++i) {
    const bool contravariant = from->kind == TypeKind::Function && i == 0;
    const Fit part =
        contravariant ? fit(cx, to->parts[i], from->parts[i]) : fit(cx, from->parts[i], to->parts[i]);
    const bool mustBeSame = from->kind == TypeKind::Array && i == 0;
    if (part == Fit::None || (mustBeSame && !fits(cx, to->parts[i], from->parts[i]))) return Fit::None;
    result = std::max(result, part);
  }
  return result;
}

Fit fitShapes(Context& cx, const Type* from, const Type* to) {
  if (from->kind == TypeKind::OneOf) {
    return std::ranges::any_of(from->parts, [&](const Type* option) { return fits(cx, option, to); })
               ? Fit::Unique
               : Fit::None;
  }
  if (from->kind == TypeKind::Recursive || to->kind == TypeKind::Recursive) {
    return fit(cx, cx.program.unfold(from), cx.program.unfold(to));
  }
  if (!isUnion(to)) return builtAlike(from, to) ? fitParts(cx, from, to) : Fit::None;
  Fit result = Fit::None;
  forEachMember(cx, to, [&](Ref /*constructor*/, const Type* member) {
    const Fit route = fit(cx, from, member);
    if (route != Fit::None)
      result = result == Fit::None || member->has(Type::HasError) ? route : Fit::Several;
  });
  return result;
}

/// The unions that may bound two types: those that have a name here, and those beside the types' own
/// definitions.
std::vector<const Type*> candidateUnions(Context& cx, const Scope* scope, const Type* a, const Type* b) {
  while (scope->kind == Scope::Kind::Binder || scope->kind == Scope::Kind::Post) scope = scope->parent;
  const auto [cached, isNew] = cx.visibleUnions.try_emplace(scope);
  std::vector<const Type*>& visible = cached->second;
  std::unordered_set<Symbol> names;
  for (size_t i = 0; isNew && i < cx.unions.size(); ++i) {
    if (!names.insert(cx.unions[i]->name).second) continue;
    const Found found = lookUp(cx, *scope, cx.unions[i]->name, Space::Type);
    if (!found.empty() && found.candidates[0].entity.is(DeclKind::Sort))
      visible.push_back(cx.typeOf(found.candidates[0].entity));
  }
  std::vector<const Type*> result = visible;
  for (const Type* type : {a, b}) {
    const Ref ref = (type->kind == TypeKind::Abbreviation ? type : type->structure)->ref;
    if (ref.decl == nullptr) continue;
    for (const core::Decl* member : ref.decl->home->site != nullptr
                                        ? ref.decl->home->site->as<core::Module>().members
                                        : List<const core::Decl*>()) {
      if (member->kind != DeclKind::Sort || !member->as<core::Sort>().isUnion) continue;
      const Type* sibling = cx.program.typeOf({ref.place, member});
      if (std::ranges::find(result, sibling) == result.end()) result.push_back(sibling);
    }
  }
  return result;
}

const Type* boundByUnions(Context& cx, const Scope& scope, const Type* a, const Type* b) {
  if (cx.unions.empty()) return nullptr;
  if (fits(cx, a, b)) return b;
  if (fits(cx, b, a)) return a;
  std::vector<const Type*> bounds = candidateUnions(cx, &scope, a, b);
  std::erase_if(bounds, [&](const Type* bound) {
    return !isUnion(bound) || !fits(cx, a, bound) || !fits(cx, b, bound);
  });
  std::vector<const Type*> minimal;
  for (const Type* bound : bounds) {
    const auto below = [&](const Type* other) { return other != bound && fits(cx, other, bound); };
    if (std::ranges::none_of(bounds, below)) minimal.push_back(bound);
  }
  return minimal.empty() ? nullptr : oneOf(cx, minimal);
}

const Type* boundOfParts(Context& cx, const Scope& scope, const Type* a, const Type* b) {
  SmallVector<const Type*> parts;
  for (size_t i = 0; i < a->parts.size(); ++i) {
    const Type* left = a->parts[i];
    const Type* right = b->parts[i];
    if (i == 0 && a->kind == TypeKind::Function) {
      parts.push_back(fits(cx, left, right)   ? narrowed(cx, left, right)
                      : fits(cx, right, left) ? right
                                              : nullptr);
    } else if (i == 0 && a->kind == TypeKind::Array) {
      parts.push_back(indistinguishable(cx, left, right) ? narrowed(cx, left, right) : nullptr);
    } else {
      parts.push_back(leastUpperBound(cx, scope, left, right));
    }
    if (parts.back() == nullptr) return nullptr;
  }
  return cx.types.make(a->kind, asList(parts), a->narrow && b->narrow, {},
                       cx.types.unite(a->accesses, b->accesses));
}

const Type* boundOfOptions(Context& cx, const Scope& scope, const Type* a, const Type* b) {
  std::vector<const Type*> bounds;
  for (const Type* left : optionsOf(a)) {
    for (const Type* right : optionsOf(b)) {
      if (const Type* bound = leastUpperBound(cx, scope, left, right)) bounds.push_back(bound);
    }
  }
  return bounds.empty() ? nullptr : oneOf(cx, bounds);
}

}  // namespace

Fit fit(Context& cx, const Type* from, const Type* to) {
  from = from->shape;
  to = to->shape;
  if (from == to || isWild(from) || isWild(to)) return Fit::Unique;
  const bool recursive = from->kind == TypeKind::Recursive || to->kind == TypeKind::Recursive;
  if (from->kind != to->kind && from->kind != TypeKind::OneOf && !recursive && !isUnion(to)) return Fit::None;
  // Only what could be costly to work out again is remembered.
  const auto isLeaf = [](const Type* part) { return part->parts.empty(); };
  if (builtAlike(from, to) && std::ranges::all_of(from->parts, isLeaf)) return fitParts(cx, from, to);
  if (from->kind == TypeKind::Sort && !recursive && !isUnion(to)) return Fit::None;
  // What is met again on the way is taken to hold of a recursive type, and not of a cyclic union.
  const auto [entry, isNew] = cx.fits.try_emplace({from, to}, recursive ? Fit::Unique : Fit::None);
  Fit& result = entry->second;
  if (isNew) result = withStack([&] { return fitShapes(cx, from, to); });
  return result;
}

bool indistinguishable(Context& cx, const Type* a, const Type* b) {
  return a->shape == b->shape || (fits(cx, a, b) && fits(cx, b, a));
}

std::optional<Ref> injection(Context& cx, const Type* from, const Type* to) {
  std::optional<Ref> result;
  if (!isUnion(to) || from->shape == to->shape) return result;
  forEachMember(cx, to, [&](Ref constructor, const Type* member) {
    if (!result && fits(cx, from, member)) result = constructor;
  });
  return result;
}

const Type* leastUpperBound(Context& cx, const Scope& scope, const Type* a, const Type* b) {
  if (a == b || b->is(TypeKind::Any) || a->is(TypeKind::Error)) return a;
  if (isWild(a) || isWild(b)) return b;

  if (a->maximal == b->maximal)
    return a->structure == b->structure || a->structure->parts.empty() ? a->structure : a;
  return withStack([&] {
    if (a->is(TypeKind::OneOf) || b->is(TypeKind::OneOf)) return boundOfOptions(cx, scope, a, b);
    if (a->is(TypeKind::Recursive) || b->is(TypeKind::Recursive))
      return indistinguishable(cx, a, b) ? a : nullptr;
    const Type* bound = builtAlike(a, b) ? boundOfParts(cx, scope, a->structure, b->structure) : nullptr;
    return bound != nullptr ? bound : boundByUnions(cx, scope, a, b);
  });
}

std::optional<core::Access> extraAccess(const Type* given, const Type* wanted) {
  if (given->maximal == wanted->maximal || !builtAlike(given, wanted)) return std::nullopt;
  if (!given->has(Type::HasAccess) && !wanted->has(Type::HasAccess)) return std::nullopt;
  for (const core::Access& access : itemsOf(given->structure->accesses)) {
    if (access.target.place->site != nullptr && !covers(wanted->structure->accesses, access)) return access;
  }
  for (size_t i = 0; i < given->structure->parts.size(); ++i) {
    const bool contravariant = given->is(TypeKind::Function) && i == 0;
    const std::optional<core::Access> extra = withStack([&] {
      return contravariant ? extraAccess(wanted->part(i), given->part(i))
                           : extraAccess(given->part(i), wanted->part(i));
    });
    if (extra) return extra;
  }
  return std::nullopt;
}

const Type* oneOf(Context& cx, List<const Type*> types) {
  SmallVector<const Type*, 8> options;
  std::unordered_set<const Type*> seen;
  const bool many = types.size() > 16;
  for (const Type* const& type : types) {
    for (const Type* option : optionsOf(type)) {
      const auto same = [&](const Type* other) { return other->shape == option->shape; };
      if (many ? seen.insert(option->shape).second : std::ranges::none_of(options, same))
        options.push_back(option);
    }
  }
  return options.size() == 1 ? options[0] : cx.types.make(TypeKind::OneOf, asList(options));
}

List<const Type*> optionsOf(const Type* const& type) {
  return type->kind == TypeKind::OneOf ? type->parts : List<const Type*>(&type, 1);
}

std::vector<const Type*> readingsOf(Context& cx, const Type* type) {
  if (!type->has(Type::HasOneOf)) return {type};
  std::vector<const Type*> readings;
  std::vector<std::vector<const Type*>> choices;
  for (const Type* part : type->parts) choices.push_back(withStack([&] { return readingsOf(cx, part); }));
  if (type->kind == TypeKind::OneOf) {
    for (const auto& choice : choices) readings.insert(readings.end(), choice.begin(), choice.end());
    readings.resize(std::min(readings.size(), limits::readings));
    return readings;
  }
  // Counts through the combinations, with the first part as the lowest digit.
  std::vector<const Type*> parts(choices.size());
  for (size_t number = 0; number < limits::readings; ++number) {
    size_t rest = number;
    for (size_t i = 0; i < parts.size(); ++i) {
      parts[i] = choices[i][rest % choices[i].size()];
      rest /= choices[i].size();
    }
    if (rest > 0) break;
    readings.push_back(cx.types.withParts(type, parts));
  }
  return readings;
}

const Type* narrowed(Context& cx, const Type* type, const Type* target) {
  if (!type->has(Type::HasAny | Type::HasOneOf) || isWild(target)) return type;
  if (type->kind == TypeKind::Any) return target;
  return withStack([&] {
    SmallVector<const Type*> parts;
    if (type->kind == TypeKind::OneOf) {
      for (const Type* option : type->parts) {
        if (fits(cx, option, target)) parts.push_back(narrowed(cx, option, target));
      }
      return parts.empty() ? type : oneOf(cx, asList(parts));
    }
    if (const std::optional<Ref> constructor = injection(cx, type, target)) {
      return narrowed(cx, type, cx.program.typeOf(*constructor)->part(0));
    }
    const Type* unfolded = cx.program.unfold(target);
    if (!builtAlike(type, unfolded)) return type;
    for (size_t i = 0; i < type->parts.size(); ++i)
      parts.push_back(narrowed(cx, type->parts[i], unfolded->part(i)));
    return cx.types.withParts(type, asList(parts));
  });
}

}  // namespace rslc::check
