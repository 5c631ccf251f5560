#include "eval/symbolic/function_types.h"

#include <algorithm>
#include <unordered_set>

#include "base/stack.h"
#include "eval/symbolic/observer.h"

namespace rslc::eval {
namespace {

using core::ExprKind;
using core::Type;
using core::TypeKind;

bool areAlike(const Type* a, const Type* b) {
  return a != b && a->has(Type::HasFunction) && a->kind == b->kind && a->parts.size() == b->parts.size();
}

bool takeTheSame(const Type* a, const Type* b) {
  return withoutNames(a) == withoutNames(b) ||
         (!a->has(Type::HasSubtype) && !b->has(Type::HasSubtype) && !isLessTotal(a, b) && !isLessTotal(b, a));
}

}  // namespace

bool isLessTotal(const Type* type, const Type* other) {
  std::unordered_set<std::pair<const Type*, const Type*>, PairHash> seen;
  for (std::vector pending = {std::pair(type, other)}; !pending.empty();) {
    const Type* less = pending.back().first->structure;
    const Type* more = pending.back().second->structure;
    pending.pop_back();
    if (!areAlike(less, more) || !seen.emplace(less, more).second) continue;
    for (size_t i = 0; i < less->parts.size(); ++i) pending.emplace_back(less->parts[i], more->parts[i]);
    if (less->kind != TypeKind::Function) continue;
    if (more->narrow && !less->narrow) return true;
    // Arguments come from whoever goes by the other type.
    pending[pending.size() - 2] = {more->parts[0], less->parts[0]};
  }
  return false;
}

const Type* commonType(core::Types& types, const Type* first, const Type* second) {
  const Type* a = first->structure;
  const Type* b = second->structure;
  if (!areAlike(a, b)) return first->has(Type::HasAny) ? second : first;
  std::vector<const Type*> parts;
  for (size_t i = 0; i < a->parts.size(); ++i)
    parts.push_back(withStack([&] { return commonType(types, a->parts[i], b->parts[i]); }));
  if (a->kind == TypeKind::Function) parts[0] = takeTheSame(a->parts[0], b->parts[0]) ? a->parts[0] : nullptr;
  if (std::ranges::count(parts, nullptr) > 0) return nullptr;
  if (a->kind != TypeKind::Function) return types.withParts(a, parts);
  const bool keepsResult =
      a->parts[1] == b->parts[1] || a->parts[1]->is(TypeKind::Function) || !parts[1]->has(Type::HasSubtype);
  return types.function(parts[0], keepsResult ? parts[1] : parts[1]->maximal, a->accesses,
                        a->narrow && b->narrow);
}

const Type* commonType(core::Types& types, Span span, List<const Type*> all) {
  const Type* common = all[0];
  for (const Type* type : all.subspan(1)) {
    common = commonType(types, common, type);
    if (common == nullptr)
      throw Unsupported{span, "rslc does not reason about a choice between functions of different subtypes"};
  }
  return common;
}

const Type* holding(core::Types& types, const Type* collection, const Type* member) {
  std::vector parts(collection->structure->parts.begin(), collection->structure->parts.end());
  parts.back() = member;
  return types.withParts(collection->structure, parts);
}

const Type* typeOfOperation(core::Types& types, const core::Expr& text, const Type* declared,
                            List<core::Expr*> operands) {
  const auto memberOf = [](const Type* type) {
    return type->isCollection() ? type->structure->parts.back() : nullptr;
  };
  const bool isDisplay = text.kind != ExprKind::Builtin;
  const Type* taken = isDisplay ? nullptr : memberOf(operands[0]->type);
  if (taken != nullptr && taken->shape == declared->shape) return taken;
  const Type* member = memberOf(declared);
  std::vector<const Type*> members;
  for (const core::Expr* operand : member != nullptr ? operands : List<core::Expr*>()) {
    const Type* own = isDisplay ? operand->type : memberOf(operand->type);
    if (own != nullptr && own->shape == member->shape) members.push_back(own);
  }
  return members.empty() ? declared : holding(types, declared, commonType(types, text.span, members));
}

std::string nameOfFunction(const core::Expr& function) {
  if (function.kind == ExprKind::Local) return std::string(function.as<core::LocalUse>().local->name.text());
  return function.kind == ExprKind::Value ? std::string(function.as<core::Reference>().ref.decl->name.text())
                                          : "";
}

}  // namespace rslc::eval
