#include "smt/dependencies.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::smt {

using core::DeclKind;
using core::Ref;

void Dependencies::collect(const core::Type* type, std::vector<Ref>& used) const {
  if (type == nullptr || through_ == Through::Calls) return;
  std::unordered_set<const core::Type*> seen;
  for (std::vector<const core::Type*> pending = {type}; !pending.empty();) {
    const core::Type* next = pending.back();
    pending.pop_back();
    if (!next->has(core::Type::HasRef) || !seen.insert(next).second) continue;
    if (next->kind == core::TypeKind::Subtype || next->kind == core::TypeKind::Sort)
      used.push_back(next->ref);
    pending.insert(pending.end(), next->parts.begin(), next->parts.end());
  }
}

void Dependencies::collect(const core::Place* at, const core::Expr* expr, std::vector<Ref>& used) {
  if (expr == nullptr) return;
  forEachSubexpression(*expr, [&](const core::Expr& part) {
    if (part.kind == core::ExprKind::Block) {
      for (const core::Decl* member : part.as<core::BlockExpr>().block->as<core::Module>().members) {
        used.push_back(program_.view(at, member->self()));
      }
    } else if (isReference(part.kind) && part.as<core::Reference>().ref.decl != nullptr) {
      const Ref ref = program_.view(at, part.as<core::Reference>().ref);
      if (ref.decl != nullptr)
        used.push_back(
            {ref.place, ref.decl->kind == DeclKind::Value ? ref.decl->as<core::Value>().owner : ref.decl});
    } else if (isBinder(part.kind)) {
      for (const core::Typing& typing : part.as<core::Binder>().typings)
        collect(program_.view(at, typing.type), used);
    }
  });
}

const std::vector<Ref>& Dependencies::usedBy(Ref user) {
  const auto [entry, isNew] = uses_.try_emplace(user);
  std::vector<Ref>& used = entry->second;
  if (!isNew) return used;
  const core::Decl& decl = *user.decl;
  if (decl.kind == DeclKind::Definition) {
    const auto& definition = decl.as<core::Definition>();
    if (through_ == Through::Everything) {
      collect(user.place, definition.restriction, used);
      if (!definition.type->is(core::TypeKind::Function)) std::erase(used, user);
      collect(user.place, definition.post, used);
    }
    collect(user.place, definition.body, used);
    collect(user.place, definition.pre, used);
  } else if (decl.kind == DeclKind::Restriction) {
    collect(user.place, decl.as<core::Restriction>().predicate, used);
  } else if (decl.kind == DeclKind::Axiom) {
    collect(user.place, decl.as<core::Statement>().expr, used);
  } else if (decl.kind == DeclKind::Variable && through_ == Through::Everything) {
    collect(user.place, decl.as<core::Variable>().initial, used);
  } else if (decl.kind == DeclKind::Sort) {
    for (const core::Constructor& constructor : decl.as<core::Sort>().constructors) {
      for (const core::Field& field : constructor.fields)
        collect(program_.view(user.place, field.type), used);
    }
  }
  if (decl.type != nullptr) collect(program_.view(user.place, decl.type), used);
  return used;
}

void Dependencies::reach(Ref user, std::unordered_set<Ref>& reached, size_t most) {
  for (std::vector<Ref> pending = {user}; !pending.empty() && reached.size() < most;) {
    const std::vector<Ref>& used = usedBy(pending.back());
    pending.pop_back();
    std::ranges::copy_if(used, std::back_inserter(pending),
                         [&](Ref next) { return reached.insert(next).second; });
  }
}

// Tarjan's search for strongly connected components.
const Dependencies::Node& Dependencies::visit(Ref ref) {
  const auto [entry, isNew] = nodes_.try_emplace(ref, Node{nodes_.size(), nodes_.size(), true, false});
  Node& node = entry->second;
  if (!isNew) return node;
  open_.push_back(&node);
  for (const Ref used : usedBy(ref)) {
    const Node* next = withStack([&] { return &visit(used); });
    if (!next->open) continue;
    node.lowest = std::min(node.lowest, next->lowest);
    node.cyclic = true;
  }
  while (node.lowest == node.order && node.open) {
    open_.back()->open = false;
    open_.pop_back();
  }
  return node;
}

}  // namespace rslc::smt
