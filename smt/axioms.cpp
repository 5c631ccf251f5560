#include "smt/axioms.h"

#include <algorithm>

#include "base/stack.h"
#include "eval/symbolic/symbolic.h"
#include "smt/obligation.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::Place;
using core::Ref;

/// Objects within objects can be exponentially many.
constexpr size_t mostObjects = 20000;

/// Whether its axioms hold inside it, but not around it.
bool isRoot(const Place* place) {
  return place->site != nullptr && (place->depth == 1 || place->site->kind == DeclKind::Scheme ||
                                    (place->site->kind == DeclKind::Object && !place->site->name));
}

bool isValueWithoutBody(Ref node) {
  return node.decl->kind == DeclKind::Definition && node.decl->as<core::Definition>().body == nullptr &&
         contextOf(node.place).block == nullptr &&
         node.decl->as<core::Definition>().values[0]->role != core::Value::Role::Index;
}

}  // namespace

std::vector<Ref> Axioms::openIn(List<Ref> declarations) {
  return natures_.uses.findFrom(declarations, open_, [&](Ref node) {
    if (node.decl->kind != DeclKind::Sort) return isValueWithoutBody(node);
    const List<core::Constructor> constructors = node.decl->as<core::Sort>().constructors;
    return constructors.empty() || natures_.equated.contains(*node.decl) ||
           std::ranges::any_of(constructors, [](const core::Constructor& constructor) {
             return constructor.value == nullptr;
           });
  });
}

bool Axioms::reachesSort(List<Ref> declarations) {
  return std::ranges::any_of(openIn(declarations), [](Ref node) {
    return node.decl->kind == DeclKind::Sort && node.decl->as<core::Sort>().constructors.empty();
  });
}

std::vector<Ref> Axioms::firstValuesIn(Ref axiom) {
  bool initialises = false;
  forEachSubexpression(*axiom.decl->as<core::Statement>().expr, [&](const core::Expr& part) {
    initialises = initialises || part.kind == core::ExprKind::Initialise;
  });
  std::vector<Ref> variables = initialises ? natures_.variablesNamedBy({&axiom, 1}) : std::vector<Ref>();
  std::erase_if(variables,
                [](Ref variable) { return variable.decl->as<core::Variable>().initial != nullptr; });
  return variables;
}

bool Axioms::isClaim(Ref axiom) {
  if (axiom.decl->home->site->kind == DeclKind::Theory) return true;
  if (const auto known = claims_.find(axiom); known != claims_.end()) return known->second;
  const core::Expr& expr = *axiom.decl->as<core::Statement>().expr;
  std::unordered_set<const core::Decl*> equated;
  findEquated(expr, equated);
  const std::vector<Ref> open = openIn({&axiom, 1});
  const auto isDefinition = [](Ref node) { return node.decl->kind == DeclKind::Definition; };
  const bool constrainsSort =
      !open.empty() && (expr.kind == core::ExprKind::Exists ||
                        std::ranges::none_of(natures_.calls.usedBy(axiom), isDefinition));
  return claims_[axiom] = equated.empty() && !constrainsSort && std::ranges::none_of(open, isDefinition) &&
                          firstValuesIn(axiom).empty();
}

const Fact* Axioms::factOf(Ref axiom) {
  const auto [entry, isNew] = facts_.try_emplace(axiom);
  Fact& fact = entry->second;
  if (isNew) {
    fact.comment = "The axiom " + pathOf(*axiom.decl);
    try {
      eval::Symbolic symbolic(terms_, natures_, axiom.place);
      symbolic.nameEffects();
      fact.formula = symbolic.closed(core::ExprKind::All, [&] {
        symbolic.startFrom({&axiom, 1});
        return symbolic.claim(*axiom.decl->as<core::Statement>().expr);
      });
    } catch (const eval::Unsupported&) {
      fact.formula = nullptr;
    }
  }
  return fact.formula != nullptr ? &fact : nullptr;
}

bool Axioms::hasAxioms(const core::Module& module) {
  if (const auto known = withAxioms_.find(&module); known != withAxioms_.end()) return known->second;
  return withAxioms_[&module] = std::ranges::any_of(module.members, [&](const core::Decl* member) {
           if (member->kind != DeclKind::Object && member->kind != DeclKind::Instance)
             return member->kind == DeclKind::Axiom;
           return withStack([&] {
             return hasAxioms(member->kind == DeclKind::Object ? member->as<core::Module>()
                                                               : *member->as<core::Instance>().scheme);
           });
         });
}

const Axioms::Scope& Axioms::scopeAt(const Place* root) {
  const auto [entry, isNew] = scopes_.try_emplace(root);
  Scope& scope = entry->second;
  if (!isNew || !root->site->isModule()) return scope;
  size_t objects = 0;
  const auto visit = [&](Ref member) {
    const core::Decl& decl = *member.decl;
    if (decl.kind == DeclKind::Axiom) {
      for (const Ref variable : isClaim(member) ? std::vector<Ref>() : firstValuesIn(member))
        scope.axioms[variable].push_back(member);
      for (const Ref symbol : isClaim(member) ? natures_.calls.usedBy(member) : openIn({&member, 1})) {
        if (std::vector<Ref>& axioms = scope.axioms[symbol]; axioms.empty() || axioms.back() != member)
          axioms.push_back(member);
      }
    } else if (decl.kind == DeclKind::Definition && decl.as<core::Definition>().body != nullptr &&
               !decl.type->is(core::TypeKind::Function)) {
      scope.constants.push_back(member);
    }
    if (decl.kind != DeclKind::Instance &&
        (decl.kind != DeclKind::Object || !decl.name || !hasAxioms(decl.as<core::Module>())))
      return false;
    incomplete_ = incomplete_ || ++objects > mostObjects;
    return objects <= mostObjects;
  };
  const auto& module = root->site->as<core::Module>();
  for (const core::Module* formal : module.formals)
    forEachMember(terms_.program, *formal, terms_.program.member(root, formal), visit);
  forEachMember(terms_.program, module, root, visit);
  return scope;
}

std::vector<Ref> Axioms::about(Ref symbol, const Place* viewpoint) {
  symbol = natures_.effects.originOf(symbol);
  std::vector<Ref> axioms;
  const auto addFrom = [&](const Place* root) {
    const Scope& scope = scopeAt(root);
    if (const auto found = scope.axioms.find(symbol); found != scope.axioms.end())
      axioms.insert(axioms.end(), found->second.begin(), found->second.end());
  };
  for (const Place* place = viewpoint; place->site != nullptr; place = place->parent) {
    if (isRoot(place)) addFrom(place);
  }
  // Those of a global object hold wherever it is seen.
  const Place* owner = symbol.place;
  while (owner->depth > 1) owner = owner->parent;
  if (isRoot(owner) && !owner->encloses(viewpoint)) addFrom(owner);
  return axioms;
}

std::vector<Ref> Axioms::assumptionsOn(List<Ref> declarations, const Place* viewpoint) {
  std::vector<Ref> assumptions;
  std::unordered_set<Ref> seen;
  std::vector<Ref> pending = openIn(declarations);
  for (const Ref declaration : declarations) {
    if (declaration.decl->kind == DeclKind::Axiom)
      std::ranges::copy(firstValuesIn(declaration), std::back_inserter(pending));
  }
  while (!pending.empty()) {
    const Ref symbol = pending.back();
    pending.pop_back();
    for (const Ref axiom : seen.insert(symbol).second ? about(symbol, viewpoint) : std::vector<Ref>()) {
      if (isClaim(axiom) || !seen.insert(axiom).second) continue;
      assumptions.push_back(axiom);
      std::ranges::copy(openIn({&axiom, 1}), std::back_inserter(pending));
      std::ranges::copy(firstValuesIn(axiom), std::back_inserter(pending));
    }
  }
  std::ranges::sort(assumptions, core::isWrittenBefore);
  return assumptions;
}

const std::vector<Ref>& Axioms::constantsAt(const Place* viewpoint) {
  while (!isRoot(viewpoint) && viewpoint->parent != nullptr) viewpoint = viewpoint->parent;
  return (isRoot(viewpoint) ? scopeAt(viewpoint) : scopes_[viewpoint]).constants;
}

}  // namespace rslc::smt
