#include "eval/symbolic/natures.h"

#include <algorithm>

#include "base/stack.h"
#include "eval/plan/ranges.h"

namespace rslc::eval {
namespace {

using core::DeclKind;
using core::Expr;
using core::ExprKind;
using core::Ref;
using core::Type;
using core::TypeKind;

const Expr* bodyOf(Ref node) {
  return node.decl->kind == DeclKind::Definition ? node.decl->as<core::Definition>().body : nullptr;
}

bool makesChoice(const Expr& expr) {
  bool found = false;
  forEachSubexpression(expr, [&](const Expr& part) {
    found = found || part.kind == ExprKind::Choose || part.kind == ExprKind::InternalChoice ||
            part.kind == ExprKind::InternalChoiceOver || part.kind == ExprKind::ExternalChoice ||
            part.kind == ExprKind::ExternalChoiceOver;
  });
  return found;
}

}  // namespace

bool Natures::isImpure(Ref definition) {
  const Type* type = program_.typeOf(definition);
  // A constant has one value, however that was chosen.
  if (!type->is(TypeKind::Function)) return false;
  return calls.reaches(definition, impure_, [&](Ref node) {
    if (contextOf(node.place).block != nullptr && node.decl->kind != DeclKind::Definition) return false;
    if (node.decl->kind == DeclKind::Variable || node.decl->kind == DeclKind::Channel) return true;
    if (node.decl->kind != DeclKind::Definition || !node.decl->type->is(TypeKind::Function)) return false;
    const bool hasAccess = contextOf(node.place).block == nullptr && node.decl->type->has(Type::HasAccess);
    return hasAccess || (bodyOf(node) != nullptr && makesChoice(*bodyOf(node)));
  });
}

bool Natures::communicates(Ref definition) {
  return calls.reaches(definition, communicating_,
                       [](Ref node) { return node.decl->kind == DeclKind::Channel; });
}

bool Natures::recursesInPrecondition(Ref definition) {
  std::vector<Ref> used;
  if (calls.isCyclic(definition))
    calls.collect(definition.place, definition.decl->as<core::Definition>().pre, used);
  return std::ranges::any_of(used, [&](Ref callee) { return calls.areOneRecursion(definition, callee); });
}

std::vector<Ref> Natures::variablesOf(List<Ref> declarations) {
  return uses.findFrom(declarations, variables_,
                       [](Ref node) { return node.decl->kind == DeclKind::Variable; });
}

Infinity Natures::infinityOf(const Type* declared) {
  const auto [entry, isNew] = infiniteTypes_.try_emplace(declared, Infinity::Nowhere);
  if (!isNew) return entry->second;
  bool infinite = declared == declared->structure && declared->isCollection() && !declared->narrow &&
                  declared->kind != TypeKind::Array;
  const auto add = [&](const Type* part) {
    infinite = infinite || withStack([&] { return infinityOf(part); }) == Infinity::Type;
  };
  std::ranges::for_each(declared->kind == TypeKind::Function ? declared->parts.last(1) : declared->parts,
                        add);
  for (const core::Constructor& constructor : declared->kind == TypeKind::Sort
                                                  ? declared->ref.decl->as<core::Sort>().constructors
                                                  : List<core::Constructor>()) {
    for (const core::Field& field : constructor.fields) add(program_.view(declared->ref.place, field.type));
  }
  return infiniteTypes_[declared] = infinite ? Infinity::Type : Infinity::Nowhere;
}

// What the planner finds for a variable comes from finite types, or from the other collections in sight.
Infinity Natures::ownInfinity(const Expr& expr, const core::Place* at) {
  Infinity found = Infinity::Nowhere;
  forEachSubexpression(expr, [&](const Expr& part) {
    if (part.kind == ExprKind::Choose) {
      for (const core::Typing& typing : part.as<core::Binder>().typings)
        found = std::max(found, infinityOf(program_.view(at, typing.type)));
    }
    if (part.kind != ExprKind::SetComprehension && part.kind != ExprKind::MapComprehension) return;
    const auto [entry, isNew] = ranged_.try_emplace({&part, at});
    if (isNew) entry->second = hasRange(program_, freeLocals, part.as<core::Binder>(), at);
    if (!entry->second) found = std::max(found, Infinity::Comprehension);
  });
  return found;
}

Infinity Natures::infinityOf(Ref definition) {
  const auto reaches = [&](Infinity level) {
    return calls.reaches(definition, infinite_[level == Infinity::Type ? 1 : 0], [&](Ref node) {
      const bool isTyped = node.decl->type != nullptr && !node.decl->isModule();
      return (isTyped && infinityOf(program_.typeOf(node)) >= level) ||
             (bodyOf(node) != nullptr && ownInfinity(*bodyOf(node), node.place) >= level);
    });
  };
  return !reaches(Infinity::Comprehension) ? Infinity::Nowhere
         : reaches(Infinity::Type)         ? Infinity::Type
                                           : Infinity::Comprehension;
}

Infinity Natures::infinityIn(const Expr& expr, const core::Place* at) {
  Infinity found = ownInfinity(expr, at);
  std::vector<Ref> used;
  calls.collect(at, &expr, used);
  for (const Ref node : used) found = std::max(found, infinityOf(node));
  return found;
}

bool mayDiverge(core::Program& program, const core::Definition& definition) {
  const Type* type = definition.type;
  for (size_t i = 1; i < definition.parameters.size(); ++i) type = program.unfold(type)->part(1);
  return type->is(TypeKind::Function) && !type->structure->narrow && definition.pre == nullptr &&
         definition.post == nullptr;
}

}  // namespace rslc::eval
