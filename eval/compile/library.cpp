#include "eval/compile/library.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::eval {
namespace {

using core::DeclKind;
using core::Expr;
using core::ExprKind;

/// The constructor that the expression is or calls, if there is one.
const core::Value* constructorOf(const Expr& expr) {
  const Expr& callee = *applicationOf(expr).callee;
  if (callee.kind != ExprKind::Value) return nullptr;
  const auto& value = callee.as<core::Reference>().ref.decl->as<core::Value>();
  return value.role == core::Value::Role::Constructor ? &value : nullptr;
}

bool lacksDestructor(const core::Value* constructor) {
  return constructor != nullptr &&
         std::ranges::any_of(constructor->owner->as<core::Sort>().constructors[constructor->path[0]].fields,
                             [](const core::Field& field) { return field.destructor == nullptr; });
}

void findEquated(const Expr& axiom, std::unordered_set<const core::Decl*>& variants) {
  if (axiom.kind == ExprKind::All || axiom.kind == ExprKind::Always || axiom.kind == ExprKind::Implies ||
      axiom.kind == ExprKind::Let)
    return withStack([&] { findEquated(*axiom.operands.back(), variants); });
  if (axiom.kind == ExprKind::And) {
    for (const Expr* conjunct : axiom.operands) withStack([&] { findEquated(*conjunct, variants); });
  }
  const bool isEquality = axiom.kind == ExprKind::Builtin && axiom.builtin == core::Builtin::Equal;
  if (!isEquality && axiom.kind != ExprKind::Equivalence) return;
  const Expr& left = *axiom.operands.end()[-2];
  const Expr& right = *axiom.operands.back();
  for (const auto& [term, other] : {std::pair(&left, &right), std::pair(&right, &left)}) {
    const bool isTerm =
        constructorOf(*other) != nullptr || other->kind == ExprKind::Local || other->kind == ExprKind::If;
    if (isTerm && lacksDestructor(constructorOf(*term))) variants.insert(constructorOf(*term)->owner);
  }
}

void findEquated(const core::Module& module, std::unordered_set<const core::Decl*>& variants) {
  for (const core::Decl* member :
       module.kind == DeclKind::Theory ? List<const core::Decl*>() : module.members) {
    if (member->isModule()) withStack([&] { findEquated(member->as<core::Module>(), variants); });
    if (member->kind == DeclKind::Axiom) findEquated(*member->as<core::Statement>().expr, variants);
  }
}

}  // namespace

Code& Library::newCode(std::string name) { return code_.emplace_back(Code{.name = std::move(name)}); }

Code& Library::deferred(std::string name, size_t parameters, std::function<void(Code&)> compile) {
  Code& code = newCode(std::move(name));
  code.registers = static_cast<uint32_t>(parameters) + 1;
  code.stub = {Op::Compile};
  code.stub.point(&code);
  code.entries = {&code.stub, &code.stub};
  code.compile = [&code, compile = std::move(compile)] {
    // A limit that struck in the middle of this would leave half a function for later runs.
    const Limits none{.megabytes = SIZE_MAX};
    const Budget budget(none);
    compile(code);
  };
  return code;
}

bool Library::isEquated(const core::Sort& variant) {
  if (!equated_) {
    equated_.emplace();
    for (const core::Program::TopModule& top : program.modules) findEquated(*top.module, *equated_);
  }
  return equated_->contains(&variant);
}

}  // namespace rslc::eval
