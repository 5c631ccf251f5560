#include "eval/symbolic/natures.h"

#include <algorithm>
#include <unordered_set>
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

/// The objects that its text initialises, as they were written.
std::vector<Ref> initialisedBy(Ref node) {
  std::vector<Ref> objects;
  for (const Expr* text : textOf(*node.decl)) {
    if (!text->stateful) continue;
    forEachSubexpression(*text, [&](const Expr& part) {
      if (part.kind == ExprKind::Initialise) objects.push_back(part.as<core::Reference>().ref);
    });
  }
  return objects;
}

}  // namespace

bool makesChoice(const Expr& expr, bool countingLets) {
  bool found = false;
  forEachSubexpression(expr, [&](const Expr& part) {
    found = found || (part.kind == ExprKind::Choose && countingLets) ||
            part.kind == ExprKind::InternalChoice || part.kind == ExprKind::InternalChoiceOver ||
            part.kind == ExprKind::ExternalChoice || part.kind == ExprKind::ExternalChoiceOver;
  });
  return found;
}

bool mayStop(const core::Expr& body) {
  bool found = false;
  forEachSubexpression(body, [&](const core::Expr& part) {
    found = found || part.kind == ExprKind::While || part.kind == ExprKind::Until ||
            part.kind == ExprKind::Chaos || part.kind == ExprKind::Stop || part.kind == ExprKind::Swap ||
            part.kind == ExprKind::Block || part.kind == ExprKind::Choose ||
            part.kind == ExprKind::InternalChoiceOver;
  });
  return found;
}

bool Natures::isImpure(Ref definition) {
  const Type* type = program_.typeOf(definition);
  // A constant has one value, however that was chosen.
  if (!type->is(TypeKind::Function)) return false;
  return calls.reaches(definition, impure_, [&](Ref node) {
    if (contextOf(node.place).block != nullptr && node.decl->kind != DeclKind::Definition)
      return std::ranges::any_of(textOf(*node.decl), [](const Expr* text) { return makesChoice(*text); });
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

std::vector<Ref> Natures::variablesNamedBy(List<Ref> declarations) {
  std::vector<Ref> variables;
  const auto isStateful = [&](Ref node) {
    return node.decl->kind == DeclKind::Variable || effects.of(node) != nullptr;
  };
  for (const Ref node : uses.findFrom(declarations, variables_, isStateful)) {
    const Effect* effect = effects.of(node);
    for (const Ref variable : effect != nullptr ? effect->variables : std::vector{node}) {
      if (std::ranges::count(variables, variable) == 0) variables.push_back(variable);
    }
  }
  return variables;
}

std::vector<Ref> Natures::variablesOf(List<Ref> declarations) {
  std::vector<Ref> variables = variablesNamedBy(declarations);
  for (const Ref node :
       uses.findFrom(declarations, initialising_, [](Ref user) { return !initialisedBy(user).empty(); })) {
    for (const Ref object : initialisedBy(node)) {
      std::vector<Ref> owned;
      effects.addVariablesOf(objectAround(program_.view(node.place, object).place), owned);
      // Where there are too many to list, the made-up variables stand for the rest.
      const bool areAll = std::erase(owned, Ref{}) == 0;
      std::ranges::copy_if(owned, std::back_inserter(variables), [&](Ref variable) {
        return !(areAll && effects.isMadeUp(variable)) && std::ranges::count(variables, variable) == 0;
      });
    }
  }
  return variables;
}

Infinity Natures::infinityOf(const Type* declared) {
  const auto [entry, isNew] = infiniteTypes_.try_emplace(declared, Infinity::Nowhere);
  std::unordered_set<const Type*> seen;
  for (std::vector<const Type*> pending(isNew ? 1 : 0, declared); !pending.empty();) {
    const Type* next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (next == next->structure && next->isCollection() && !next->narrow && next->kind != TypeKind::Array)
      return entry->second = Infinity::Type;
    std::ranges::copy(next->kind == TypeKind::Function ? next->parts.last(1) : next->parts,
                      std::back_inserter(pending));
    for (const core::Constructor& constructor : constructorsOf(next)) {
      for (const core::Field& field : constructor.fields)
        pending.push_back(program_.view(next->structure->ref.place, field.type));
    }
  }
  return entry->second;
}

// What the planner finds for a variable comes from finite types, or from the other collections in sight.
Infinity Natures::ownInfinity(const Expr& expr, const core::Place* at) {
  Infinity found = Infinity::Nowhere;
  forEachSubexpression(expr, [&](const Expr& part) {
    if (part.kind == ExprKind::Choose || part.kind == ExprKind::Lambda) {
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
