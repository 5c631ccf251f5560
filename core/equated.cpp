#include "core/equated.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::core {
namespace {

/// The constructor that the expression is or calls, if there is one.
const Value* constructorOf(const Expr& expr) {
  const Expr& callee = *applicationOf(expr).callee;
  if (callee.kind != ExprKind::Value) return nullptr;
  const auto& value = callee.as<Reference>().ref.decl->as<Value>();
  return value.role == Value::Role::Constructor ? &value : nullptr;
}

bool lacksDestructor(const Value* constructor) {
  return constructor != nullptr &&
         std::ranges::any_of(constructor->owner->as<Sort>().constructors[constructor->path[0]].fields,
                             [](const Field& field) { return field.destructor == nullptr; });
}

void findEquatedIn(const Module& module, std::unordered_set<const Decl*>& variants) {
  for (const Decl* member : module.kind == DeclKind::Theory ? List<const Decl*>() : module.members) {
    if (member->isModule()) withStack([&] { findEquatedIn(member->as<Module>(), variants); });
    if (member->kind == DeclKind::Axiom) findEquated(*member->as<Statement>().expr, variants);
  }
}

}  // namespace

void findEquated(const Expr& axiom, std::unordered_set<const Decl*>& variants) {
  if (axiom.kind == ExprKind::All || axiom.kind == ExprKind::Always || axiom.kind == ExprKind::Implies ||
      axiom.kind == ExprKind::Let)
    return withStack([&] { findEquated(*axiom.operands.back(), variants); });
  if (axiom.kind == ExprKind::And) {
    for (const Expr* conjunct : axiom.operands) withStack([&] { findEquated(*conjunct, variants); });
  }
  const bool isEquality = axiom.kind == ExprKind::Builtin && axiom.builtin == Builtin::Equal;
  if (!isEquality && axiom.kind != ExprKind::Equivalence) return;
  const Expr& left = *axiom.operands.end()[-2];
  const Expr& right = *axiom.operands.back();
  for (const auto& [term, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    const bool isTerm =
        constructorOf(*other) != nullptr || other->kind == ExprKind::Local || other->kind == ExprKind::If;
    if (isTerm && lacksDestructor(constructorOf(*term))) variants.insert(constructorOf(*term)->owner);
  }
}

bool Equated::contains(const Decl& variant) {
  if (!variants_) {
    variants_.emplace();
    for (const Program::TopModule& top : program_.modules) findEquatedIn(*top.module, *variants_);
  }
  return variants_->contains(&variant);
}

}  // namespace rslc::core
