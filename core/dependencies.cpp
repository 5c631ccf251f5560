#include "core/dependencies.h"

#include <algorithm>
#include <unordered_set>

#include "base/stack.h"

namespace rslc::core {

void Dependencies::collect(const Type* type, std::vector<Ref>& used) const {
  if (type == nullptr || !type->has(Type::HasRef | Type::HasAccess)) return;
  std::unordered_set<const Type*> seen;
  for (std::vector<const Type*> pending = {type}; !pending.empty();) {
    const Type* next = pending.back();
    pending.pop_back();
    if (!next->has(Type::HasRef | Type::HasAccess) || !seen.insert(next).second) continue;
    if (through_ == Through::Everything && (next->kind == TypeKind::Subtype || next->kind == TypeKind::Sort))
      used.push_back(next->ref);
    for (const Access& access : itemsOf(next->accesses)) {
      if (access.target.decl != nullptr) used.push_back(access.target);
    }
    pending.insert(pending.end(), next->parts.begin(), next->parts.end());
  }
}

void Dependencies::collect(const Place* at, const Expr* expr, std::vector<Ref>& used) {
  if (expr == nullptr) return;
  forEachSubexpression(*expr, [&](const Expr& part) {
    if (part.kind == ExprKind::Block) {
      for (const Decl* member : part.as<BlockExpr>().block->as<Module>().members)
        used.push_back(program_.view(at, member->self()));
    } else if (isReference(part.kind) && part.as<Reference>().ref.decl != nullptr) {
      const Ref ref = program_.view(at, part.as<Reference>().ref);
      if (ref.decl != nullptr) used.push_back(ref.decl->kind == DeclKind::Value ? ownerOf(ref) : ref);
    } else if (isBinder(part.kind)) {
      for (const Typing& typing : part.as<Binder>().typings) collect(program_.view(at, typing.type), used);
    }
  });
}

const std::vector<Ref>& Dependencies::usedBy(Ref user) {
  const auto [entry, isNew] = uses_.try_emplace(user);
  std::vector<Ref>& used = entry->second;
  if (!isNew) return used;
  const Decl& decl = *user.decl;
  if (decl.kind == DeclKind::Definition) {
    const auto& definition = decl.as<Definition>();
    if (through_ == Through::Everything) {
      collect(user.place, definition.restriction, used);
      collect(user.place, definition.post, used);
      if (!definition.type->is(TypeKind::Function)) std::erase(used, user);
    }
    collect(user.place, definition.body, used);
    collect(user.place, definition.pre, used);
  } else if (decl.kind == DeclKind::Restriction) {
    collect(user.place, decl.as<Restriction>().predicate, used);
  } else if (decl.kind == DeclKind::Axiom) {
    collect(user.place, decl.as<Statement>().expr, used);
  } else if (decl.kind == DeclKind::Variable &&
             (through_ == Through::Everything || contextOf(user.place).block != nullptr)) {
    collect(user.place, decl.as<Variable>().initial, used);
  } else if (decl.kind == DeclKind::Sort) {
    for (const Constructor& constructor : decl.as<Sort>().constructors) {
      for (const Field& field : constructor.fields) collect(program_.view(user.place, field.type), used);
    }
  }
  if (decl.type != nullptr && decl.kind != DeclKind::Sort)
    collect(program_.view(user.place, decl.type), used);
  return used;
}

// Tarjan's search for strongly connected components.
const Dependencies::Node& Dependencies::visit(Ref ref) {
  const auto [entry, isNew] = nodes_.try_emplace(ref, Node{nodes_.size(), nodes_.size(), nullptr});
  Node& node = entry->second;
  if (!isNew) return node;
  const auto depth = static_cast<std::ptrdiff_t>(open_.size());
  open_.push_back(ref);
  for (const Ref used : usedBy(ref)) {
    const Node* next = withStack([&] { return &visit(used); });
    if (next->group == nullptr) node.lowest = std::min(node.lowest, next->lowest);
  }
  if (node.lowest != node.order) return node;
  Group& group = groups_[ref];
  group.members.assign(open_.begin() + depth, open_.end());
  open_.resize(depth);
  std::ranges::sort(group.members, isWrittenBefore);
  for (const Ref member : group.members) nodes_[member].group = &group;
  for (const Ref member : group.members) {
    for (const Ref used : usedBy(member)) {
      const Group* other = nodes_[used].group;
      group.cyclic = group.cyclic || other == &group;
      if (other != &group) group.height = std::max(group.height, other->height + 1);
    }
  }
  return node;
}

bool Dependencies::reaches(Ref declaration, Memo& memo, const std::function<bool(Ref)>& holds) {
  const Group& group = groupOf(declaration);
  if (const auto [entry, isNew] = memo.try_emplace(&group, false); !isNew) return entry->second;
  const auto leadsOn = [&](Ref member) {
    return std::ranges::any_of(
        usedBy(member), [&](Ref used) { return withStack([&] { return reaches(used, memo, holds); }); });
  };
  const bool found = std::ranges::any_of(group.members, holds) || std::ranges::any_of(group.members, leadsOn);
  return memo[&group] = found;
}

std::vector<Ref> Dependencies::findFrom(List<Ref> declarations, Memo& memo,
                                        const std::function<bool(Ref)>& holds) {
  std::vector<Ref> found;
  std::unordered_set<Ref> seen;
  for (std::vector<Ref> pending(declarations.begin(), declarations.end()); !pending.empty();) {
    const Ref next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second || !reaches(next, memo, holds)) continue;
    if (holds(next)) found.push_back(next);
    std::ranges::copy(usedBy(next), std::back_inserter(pending));
  }
  std::ranges::sort(found, isWrittenBefore);
  return found;
}

bool isWrittenBefore(Ref a, Ref b) {
  while (a.decl == b.decl && a.place != b.place) {
    a = {a.place->parent, a.place->site};
    b = {b.place->parent, b.place->site};
  }
  return b.decl != nullptr && (a.decl == nullptr || a.decl->id < b.decl->id);
}

}  // namespace rslc::core
