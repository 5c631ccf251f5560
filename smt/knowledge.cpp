#include "smt/knowledge.h"

#include <algorithm>

#include "eval/symbolic/symbolic.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::Definition;
using core::ExprKind;
using core::Ref;

}  // namespace

Unit& Knowledge::unitOf(Ref declaration) {
  std::vector<Ref> members = {declaration};
  if (declaration.decl->kind == DeclKind::Definition) {
    members = natures.calls.groupOf(declaration).members;
    std::erase_if(members, [](Ref member) { return contextOf(member.place).block != nullptr; });
  }
  const auto [entry, isNew] = units_.try_emplace(members[0]);
  if (isNew) {
    const bool isRelation = declaration.decl->kind == DeclKind::Relation;
    entry->second.viewpoint = isRelation
                                  ? program.placeOf(declaration.decl->as<core::Relation>().newObject.object)
                                  : members[0].place;
    entry->second.members = std::move(members);
  }
  return entry->second;
}

// A claim comes before the definitions that use what it is about, so that it can serve them as a lemma.
bool Knowledge::precedes(const Unit& earlier, const Unit& later) {
  const auto rank = [&](const Unit& unit) {
    const Ref first = unit.members[0];
    const bool isLast = first.decl->kind == DeclKind::Instance || first.decl->kind == DeclKind::Relation ||
                        first.decl->isModule();
    return std::pair(
        isLast ? SIZE_MAX : natures.uses.groupOf(first).height,
        isLast || first.decl->kind == DeclKind::Axiom ? 0 : 1 + natures.calls.groupOf(first).height);
  };
  return rank(earlier) != rank(later) ? rank(earlier) < rank(later)
                                      : core::isWrittenBefore(earlier.members[0], later.members[0]);
}

Equation Knowledge::stateEquation(Ref definition) {
  const auto& own = definition.decl->as<Definition>();
  Equation equation{};
  std::vector<Term> arguments;
  const core::Type* type = program.typeOf(definition);
  for (const core::Pattern* list : own.parameters) {
    equation.parameters.push_back(
        terms.local(list->local != nullptr ? list->local->name.text() : "a", program.unfold(type)->part(0)));
    arguments.push_back(terms.use(equation.parameters.back()));
    type = program.unfold(type)->part(1);
  }
  eval::Symbolic symbolic(terms, natures, definition.place);
  // Its recursion is known to end only on arguments that are exactly in their types.
  equation.domain = symbolic.closedValue(
      [&] { return symbolic.enterWith(own, arguments, natures.calls.isCyclic(definition)); });
  equation.body = equation.domain == nullptr ? nullptr : symbolic.closedValue([&] {
    symbolic.enterWith(own, arguments);
    return symbolic.evaluate(*own.body);
  });
  return equation;
}

const Equation* Knowledge::equationOf(Ref definition) {
  const auto [entry, isNew] = equations_.try_emplace(definition);
  const core::Dependencies::Group& group = natures.uses.groupOf(definition);
  const auto isRestriction = [](Ref member) { return member.decl->kind == DeclKind::Restriction; };
  if (isNew && definition.decl->as<Definition>().body != nullptr &&
      std::ranges::none_of(group.members, isRestriction)) {
    try {
      entry->second = stateEquation(definition);
    } catch (const eval::Unsupported&) {
      entry->second.body = nullptr;
    }
  }
  return entry->second.body != nullptr ? &entry->second : nullptr;
}

Fact Knowledge::stateContract(Ref definition, Promise promise) {
  const auto& own = definition.decl->as<Definition>();
  eval::Symbolic symbolic(terms, natures, definition.place);
  Fact fact{"The contract of " + pathOf(own)};
  fact.formula = symbolic.closed(ExprKind::All, [&] {
    const eval::Symbolic::Entered entered = symbolic.enter(own);
    Term call = terms.valueOf(definition);
    for (Term argument : entered.arguments) call = program.make.call({}, call, argument);
    if (!entered.arguments.empty()) fact.trigger = call;
    if (promise == Promise::Type) return symbolic.membership(call, entered.result);
    Term typed = promise == Promise::Postcondition ? terms.truth(true)
                                                   : symbolic.exactMembership(call, entered.result);
    return promise == Promise::Form ? typed : terms.both(typed, symbolic.conditionOn(own, call));
  });
  return fact;
}

const Fact* Knowledge::contractOf(Ref definition, Promise promise) {
  const auto [entry, isNew] = contracts_.try_emplace({definition, promise});
  Fact& fact = entry->second;
  try {
    if (isNew) fact = stateContract(definition, promise);
  } catch (const eval::Unsupported&) {
    fact.formula = nullptr;
  }
  return fact.formula != nullptr && !isTrue(*fact.formula) ? &fact : nullptr;
}

Term Knowledge::unfolded(Term call) {
  if (call->kind != ExprKind::Call || (*call)[0].kind != ExprKind::Value) return nullptr;
  const Ref definition = ownerOf((*call)[0].as<core::Reference>().ref);
  const Equation* equation =
      definition.decl->kind == DeclKind::Definition && !natures.calls.isCyclic(definition)
          ? equationOf(definition)
          : nullptr;
  if (equation == nullptr || equation->parameters.size() != 1) return nullptr;
  return terms.substitute(program.make.let({}, program.make.bind(equation->parameters[0]), call->operands[1],
                                           terms.both(equation->domain, equation->body)),
                          {});
}

std::vector<Ref> Knowledge::usedBy(const Sequent& sequent) {
  std::vector<Ref> used;
  natures.uses.collect(program.top(), sequent.goal, used);
  for (const Step& step : sequent.path) {
    natures.uses.collect(step.type, used);
    natures.uses.collect(program.top(), step.term, used);
    if (step.pattern != nullptr)
      forEachValue(*step.pattern,
                   [&](const core::Expr& value) { natures.uses.collect(program.top(), &value, used); });
  }
  return used;
}

std::vector<Ref> Knowledge::thatMayNotEnd(List<Ref> declarations) {
  return natures.calls.findFrom(declarations, endless_, [&](Ref node) {
    const core::Expr* body =
        node.decl->kind == DeclKind::Definition ? node.decl->as<Definition>().body : nullptr;
    return body != nullptr && contextOf(node.place).block == nullptr &&
           (natures.calls.isCyclic(node) || eval::mayStop(*body));
  });
}

std::vector<Ref> Knowledge::definitionsFrom(List<Ref> declarations) {
  return natures.calls.findFrom(declarations, defined_, [](Ref node) {
    return node.decl->kind == DeclKind::Definition && contextOf(node.place).block == nullptr;
  });
}

bool Knowledge::isCircular(Ref definition) {
  if (!definition.decl->as<Definition>().isSignature()) return natures.uses.isCyclic(definition);
  const core::Type* result = program.typeOf(definition);
  while (withoutNames(result)->kind == core::TypeKind::Function) result = result->part(1);
  std::vector<Ref> used;
  natures.uses.collect(result, used);
  return std::ranges::any_of(used, [&](Ref part) { return natures.uses.areOneRecursion(definition, part); });
}

bool Knowledge::reachesRecursiveVariant(Ref declaration) {
  return natures.uses.reaches(declaration, recursive_, [&](Ref node) {
    return node.decl->kind == DeclKind::Sort && natures.uses.isCyclic(node);
  });
}

bool Knowledge::reachesRestriction(Ref declaration) {
  return natures.uses.reaches(declaration, restricted_,
                              [](Ref node) { return node.decl->kind == DeclKind::Restriction; });
}

}  // namespace rslc::smt
