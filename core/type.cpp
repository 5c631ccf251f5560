#include "core/type.h"

#include <algorithm>
#include <array>
#include <tuple>

#include "base/small_vector.h"
#include "core/decl.h"

namespace rslc::core {
namespace {

unsigned ownTraits(const Type& type) {
  switch (type.kind) {
    case TypeKind::Any: return Type::HasAny;
    case TypeKind::OneOf: return Type::HasOneOf;
    case TypeKind::Error: return Type::HasError;
    case TypeKind::Nat: return Type::HasSubtype;
    case TypeKind::Subtype: return Type::HasSubtype | Type::HasRef;
    case TypeKind::Function:
      return Type::HasFunction | (type.accesses != nullptr ? Type::HasAccess | Type::HasRef : 0);
    default: return type.ref.decl != nullptr ? Type::HasRef : 0;
  }
}

auto orderOf(const Access& access) {
  const Ref target = access.target;
  return std::tuple(access.mode, target.place->id, target.decl != nullptr ? target.decl->id + 1 : 0);
}

}  // namespace

bool precedes(const Access& a, const Access& b) { return orderOf(a) < orderOf(b); }

Types::Types(Arena& arena)
    : arena_(arena),

      unit(make(TypeKind::Unit)),
      boolean(make(TypeKind::Bool)),
      integer(make(TypeKind::Int)),
      real(make(TypeKind::Real)),
      character(make(TypeKind::Char)),
      natural(of(TypeKind::Nat, integer, false)),
      text(of(TypeKind::Text, of(TypeKind::List, character), false)),
      any(make(TypeKind::Any)),
      error(make(TypeKind::Error)) {}

const Type* Types::make(TypeKind kind, List<const Type*> parts, bool narrow, Ref ref,
                        const Accesses* accesses) {
  size_t hash = hashOf(kind, narrow, ref.place, ref.decl, accesses);
  for (const Type* part : parts) hash = hashOf(hash, part);
  const auto matches = [&](const Type& type) {
    return type.kind == kind && type.narrow == narrow && type.ref == ref && type.accesses == accesses &&
           std::ranges::equal(type.parts, parts);
  };
  const auto [type, isNew] = types_.intern(hash, matches, [&] {
    return arena_.make<Type>(kind, narrow, uint8_t{0}, arena_.copy(parts), ref, accesses);
  });
  if (isNew) derive(*type);
  return type;
}

void Types::derive(Type& type) {
  type.traits = ownTraits(type);
  for (const Type* part : type.parts) type.traits |= part->traits;
  if (type.kind >= TypeKind::Nat && type.kind <= TypeKind::Subtype) {
    type.structure = type.parts[0]->structure;
    type.maximal = type.parts[0]->maximal;
    type.shape = type.parts[0]->shape;
    return;
  }
  type.structure = type.maximal = type.shape = &type;
  SmallVector<const Type*> parts;
  for (const Type* part : type.parts) parts.push_back(part->maximal);
  if (type.narrow || !std::ranges::equal(parts, type.parts))
    type.maximal = make(type.kind, asList(parts), false, type.ref, type.accesses);
  for (const Type*& part : parts) part = part->shape;
  type.shape = type.has(Type::HasAccess) ? make(type.kind, asList(parts), false, type.ref) : type.maximal;
}

const Type* Types::withParts(const Type* type, List<const Type*> parts) {
  return make(type->kind, parts, type->narrow, type->ref, type->accesses);
}

const Type* Types::of(TypeKind kind, const Type* part, bool narrow) { return make(kind, {&part, 1}, narrow); }

const Type* Types::of(TypeKind kind, const Type* first, const Type* second, bool narrow) {
  return make(kind, std::array{first, second}, narrow && kind == TypeKind::Map);
}

const Type* Types::function(const Type* parameter, const Type* result, const Accesses* accesses, bool total) {
  return make(TypeKind::Function, std::array{parameter, result}, total, {}, accesses);
}

const Type* Types::tupleOf(List<const Type*> parts) {
  return parts.empty() ? unit : parts.size() == 1 ? parts[0] : product(parts);
}

const Accesses* Types::accesses(std::vector<Access> items) {
  if (items.empty()) return nullptr;
  // Of two that differ in nothing else, the one that is not overlooked comes first and stays.
  std::sort(items.begin(), items.end(), [](const Access& a, const Access& b) {
    return std::pair(orderOf(a), a.overlooked) < std::pair(orderOf(b), b.overlooked);
  });
  const auto same = [](const Access& a, const Access& b) { return a.mode == b.mode && a.target == b.target; };
  items.erase(std::unique(items.begin(), items.end(), same), items.end());
  size_t hash = 0;
  for (const Access& access : items) hash = hashOf(hash, access.mode, access.target);
  const auto matches = [&](const Accesses& accesses) { return std::ranges::equal(accesses.items, items); };
  return accesses_.intern(hash, matches, [&] { return arena_.make<Accesses>(arena_.copy(items)); }).first;
}

const Accesses* Types::unite(const Accesses* a, const Accesses* b) {
  if (a == nullptr || b == nullptr || a == b) return a != nullptr ? a : b;
  std::vector<Access> items(a->items.begin(), a->items.end());
  items.insert(items.end(), b->items.begin(), b->items.end());
  return accesses(std::move(items));
}

}  // namespace rslc::core
