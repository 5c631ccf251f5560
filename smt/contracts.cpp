#include "smt/contracts.h"

#include <algorithm>

#include "base/temporarily.h"
#include "eval/unsupported.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::Definition;
using core::ExprKind;
using core::Ref;
using core::Type;
using core::TypeKind;
using eval::Symbolic;
using eval::Term;
using eval::Unsupported;

/// How long a chain of contracts that rest on each other is followed.
constexpr size_t longestChain = 100;

const core::Value& onlyValue(const Definition& definition) {
  if (definition.values.size() > 1)
    throw Unsupported{definition.span, eval::notYet("product bindings without a value")};
  return *definition.values[0];
}

bool isRestricted(const Type* type) {
  while (type->kind == TypeKind::Abbreviation) type = type->parts[0];
  return type->kind == TypeKind::Subtype;
}

const core::Place* formalAround(const core::Place* place) {
  while (place->site != nullptr && place->site->kind != DeclKind::Formal) place = place->parent;
  return place->site != nullptr ? place : nullptr;
}

}  // namespace

// A function that has only a signature is entered through all its arrows.
Entered enter(core::Program& program, Symbolic& symbolic, Ref ref) {
  const auto& definition = ref.decl->as<Definition>();
  const bool bare =
      definition.body == nullptr && definition.post == nullptr && definition.restriction == nullptr;
  const core::Pattern* any = program.make.pattern(core::PatternKind::Wildcard, definition.span);
  Entered entered{{}, program.typeOf(ref)};
  for (size_t list = 0; bare ? entered.result->is(TypeKind::Function) : list < definition.parameters.size();
       ++list) {
    const Type* function = program.unfold(entered.result);
    if (isRestricted(function))
      throw Unsupported{definition.span, eval::notYet("subtypes of function types")};
    entered.arguments.push_back(
        symbolic.forAll(bare ? *any : *definition.parameters[list], function->part(0)));
    entered.result = function->part(1);
  }
  if (definition.pre != nullptr) symbolic.assume(symbolic.evaluate(*definition.pre));
  return entered;
}

Term solutionExists(core::Program& program, Symbolic& symbolic, Ref ref) {
  const auto& definition = ref.decl->as<Definition>();
  const Type* type = enter(program, symbolic, ref).result;
  Term some = symbolic.quantified(ExprKind::Exists, [&] {
    if (definition.post != nullptr) {
      symbolic.forAll(*definition.result, type);
      return symbolic.evaluate(*definition.post);
    }
    const core::Value& value = onlyValue(definition);
    Term witness =
        symbolic.forAll(*program.make.bind(program.make.local(value.name, value.span, type)), type);
    if (definition.restriction == nullptr) return symbolic.terms.truth(true);
    symbolic.substitute({ref.place, &value}, witness);
    return symbolic.evaluate(*definition.restriction);
  });
  return symbolic.underPath(some);
}

Term contractOf(core::Program& program, Symbols& symbols, Ref ref) {
  const auto& definition = ref.decl->as<Definition>();
  Symbolic symbolic(program, symbols, ref.place);
  const Ref self{ref.place, &onlyValue(definition)};
  Term value = program.make.reference(ExprKind::Value, {}, program.typeOf(self), self);
  for (Term argument : enter(program, symbolic, ref).arguments)
    value = program.make.call({}, value, argument);
  Term fact = symbolic.membership(value, value->type);
  if (definition.post != nullptr) symbolic.bind(*definition.result, value);
  if (const core::Expr* condition = definition.post != nullptr ? definition.post : definition.restriction) {
    fact = symbolic.terms.both(fact, symbolic.quietly(*condition));
  }
  return isTrue(*fact) ? fact : symbolic.underPath(fact);
}

// A contract may reach further definitions, so the list grows while it is read.
void Contracts::addTo(Encoder& encoder) {
  for (size_t i = 0; i < encoder.underspecified().size(); ++i) {
    const Ref definition = encoder.underspecified()[i].definition;
    Term contract = contractOf(program_, symbols_, definition);
    if (!isTrue(*contract) && isSolvable(definition)) encoder.assertTrue(*contract);
  }
}

bool Contracts::isSolvable(Ref definition) {
  if (const auto known = solvable_.find(definition); known != solvable_.end()) return known->second;
  if (trying_ >= longestChain || uses_.isCyclic(definition)) return false;
  const Temporarily deeper(trying_, trying_ + 1);
  try {
    Symbolic symbolic(program_, symbols_, definition.place);
    Encoder encoder(program_, symbols_);
    encoder.assertFalse(*solutionExists(program_, symbolic, definition));
    addTo(encoder);
    return solvable_[definition] =
               encoder.recursive().empty() && solver_.check(encoder.script(), {}).kind == Answer::Kind::Unsat;
  } catch (const Unsupported&) {
    return solvable_[definition] = false;
  }
}

// Axioms are read in their own schemes, so what one says of a declaration is taken to hold of all its
// instances, and what a scheme's body says of a formal parameter, of any object at all.
void Contracts::findConstrained() {
  std::unordered_set<Ref> inFormals;
  std::unordered_set<Ref> inBodies;
  std::vector<const core::Module*> pending;
  bool instantiated = false;
  for (const core::Program::TopModule& top : program_.modules) pending.push_back(top.module);
  while (!pending.empty()) {
    const core::Module& module = *pending.back();
    pending.pop_back();
    pending.insert(pending.end(), module.formals.begin(), module.formals.end());
    for (const core::Decl* member : module.members) {
      if (member->isModule()) pending.push_back(&member->as<core::Module>());
      instantiated |= member->kind == DeclKind::Instance && !member->as<core::Instance>().actuals.empty();
      if (member->kind != DeclKind::Axiom || module.kind == DeclKind::Theory) continue;
      uses_.reach(member->self(), formalAround(module.place) != nullptr ? inFormals : inBodies);
    }
  }
  actualsConstrained_ = instantiated && std::ranges::any_of(inBodies, [](Ref ref) {
                          return formalAround(ref.place) != nullptr;
                        });
  constrained_.emplace();
  for (const auto* reached : {&inFormals, &inBodies}) {
    for (const Ref ref : *reached) constrained_->insert(ref.decl);
  }
}

bool Contracts::isConstrained(Ref definition) {
  if (!constrained_) findConstrained();
  return actualsConstrained_ || constrained_->contains(definition.decl);
}

}  // namespace rslc::smt
