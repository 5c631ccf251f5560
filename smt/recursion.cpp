#include "smt/recursion.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::ExprKind;
using core::Ref;

std::vector<Ref> usedBy(core::Program& program, Ref definition) {
  const auto& decl = definition.decl->as<core::Definition>();
  std::vector<Ref> used;
  for (std::vector<const core::Expr*> pending = {decl.body, decl.pre}; !pending.empty();) {
    const core::Expr* expr = pending.back();
    pending.pop_back();
    if (expr == nullptr) continue;
    pending.insert(pending.end(), expr->operands.begin(), expr->operands.end());
    if (expr->kind != ExprKind::Value) continue;
    const Ref value = program.view(definition.place, expr->as<core::Reference>().ref);
    const core::Decl* owner = value.decl->as<core::Value>().owner;
    if (owner->kind == DeclKind::Definition) used.push_back({value.place, owner});
  }
  return used;
}

}  // namespace

bool Recursion::isRecursive(Ref definition) { return visit(definition).recursive; }

// Tarjan's search for strongly connected components.
const Recursion::Node& Recursion::visit(Ref definition) {
  const auto [entry, isNew] = nodes_.try_emplace(definition, Node{nodes_.size(), nodes_.size(), true, false});
  Node& node = entry->second;
  if (!isNew) return node;
  open_.push_back(&node);
  for (const Ref used : usedBy(program_, definition)) {
    const Node* next = withStack([&] { return &visit(used); });
    if (!next->open) continue;
    node.lowest = std::min(node.lowest, next->lowest);
    node.recursive = true;
  }
  while (node.lowest == node.order && node.open) {
    open_.back()->open = false;
    open_.pop_back();
  }
  return node;
}

}  // namespace rslc::smt
