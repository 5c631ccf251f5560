// Symbolic: the conditions that a definition raises of itself, and what it promises to others.
#include <algorithm>

#include "base/temporarily.h"
#include "core/accesses.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::DeclKind;
using core::Definition;
using core::TypeKind;

/// The subtypes that are written in a type, rather than named by it.
std::vector<const core::Type*> subtypesIn(const core::Type* type) {
  std::vector<const core::Type*> subtypes;
  for (std::vector<const core::Type*> pending = {type}; !pending.empty();) {
    const core::Type* next = pending.back();
    pending.pop_back();
    if (next->kind == TypeKind::Subtype) subtypes.push_back(next);
    if (next->kind != TypeKind::Abbreviation)
      pending.insert(pending.end(), next->parts.rbegin(), next->parts.rend());
  }
  return subtypes;
}

}  // namespace

void Symbolic::examine(const core::Decl& member) {
  std::vector<const Type*> types;
  if (member.kind == DeclKind::Sort) {
    for (const core::Constructor& constructor : member.as<core::Sort>().constructors) {
      for (const core::Field& field : constructor.fields) types.push_back(viewed(field.type));
    }
  } else if (member.type != nullptr) {
    types = {viewed(member.type)};
  }
  for (const Type* type : types) {
    examineType(type);
    for (const Type* subtype : subtypesIn(type)) {
      const auto& restriction = subtype->ref.decl->as<core::Restriction>();
      Term inhabited = closed(ExprKind::Exists, [&] {
        forAll(*restriction.binding, subtype->parts[0]);
        return quietly([&] { return evaluate(*restriction.predicate); });
      });
      if (inhabited == nullptr)
        throw Unsupported{restriction.span, "rslc cannot state this restriction as a formula"};
      observer_->hear({Condition::Kind::Inhabited, restriction.span, "", sequent(inhabited)});
    }
  }
  if (member.kind == DeclKind::Definition) return examineDefinition(member.as<Definition>());
  if (const Expr* initial = member.kind == DeclKind::Variable ? member.as<core::Variable>().initial : nullptr)
    requireMember(Condition::Kind::Initial, initial->span, "", evaluate(*initial), types[0]);
}

// A function that has only a signature is entered through all its arrows.
Symbolic::Entered Symbolic::enterParameters(const Definition& definition) {
  const Pattern* any = make_.pattern(core::PatternKind::Wildcard, definition.span);
  Entered entered{{}, viewed(definition.type)};
  const auto isPlainFunction = [](const Type* type) {
    return withoutNames(type)->kind == TypeKind::Function;
  };
  for (size_t list = 0;
       definition.isSignature() ? isPlainFunction(entered.result) : list < definition.parameters.size();
       ++list) {
    const Type* function = program_.unfold(entered.result);
    if (!isPlainFunction(function))
      throw Unsupported{definition.span,
                        "rslc does not reason about a function that is defined in a subtype of functions"};
    entered.arguments.push_back(
        forAll(definition.isSignature() ? *any : *definition.parameters[list], function->part(0)));
    entered.result = function->part(1);
  }
  return entered;
}

Symbolic::Entered Symbolic::enter(const Definition& definition) {
  Entered entered = enterParameters(definition);
  if (definition.pre != nullptr) assume(evaluate(*definition.pre));
  return entered;
}

Term Symbolic::bindParameters(const Definition& definition, List<Term> arguments, bool exactly) {
  const Type* type = viewed(definition.type);
  Term domain = terms.truth(true);
  for (size_t list = 0; list < arguments.size(); ++list, type = program_.unfold(type)->part(1)) {
    const Type* parameter = program_.unfold(type)->part(0);
    bind(*definition.parameters[list], arguments[list]);
    if (exactly) domain = terms.both(domain, exactMembership(arguments[list], terms.unrestricted(parameter)));
    domain = terms.both(domain, membership(arguments[list], parameter));
  }
  return domain;
}

Term Symbolic::enterWith(const Definition& definition, List<Term> arguments, bool exactly) {
  Term domain = bindParameters(definition, arguments, exactly);
  if (definition.pre == nullptr) return domain;
  return terms.both(domain, scoped(definition.pre->type,
                                   [&] { return quietly([&] { return evaluate(*definition.pre); }); }));
}

Term Symbolic::contractOn(const Definition& definition, const Entered& entered, Term result) {
  Term typed = membership(result, entered.result);
  return terms.both(typed, conditionOn(definition, result));
}

Term Symbolic::conditionOn(const Definition& definition, Term result) {
  if (definition.post != nullptr) bind(*definition.result, result);
  for (const core::Value* value :
       definition.restriction != nullptr ? definition.values : List<const core::Value*>()) {
    Term part = result;
    for (const uint32_t component : value->path) part = terms.component(part, component);
    substitute(viewed(value->self()), part);
  }
  const Expr* condition = definition.post != nullptr ? definition.post : definition.restriction;
  return condition != nullptr ? evaluate(*condition) : terms.truth(true);
}

Term Symbolic::solutionExists(const Definition& definition, const Entered& entered) {
  const Temporarily constants(constants_, constants_);
  return closed(ExprKind::Exists, [&] {
    for (const Ref variable :
         writtenBy(accessesOfArrows(program_.types, definition.type, entered.arguments.size()), at_)) {
      const Type* type = storedType(variable);
      Term after = forAll(*make_.bind(terms.local(variable.decl->name.text(), type)), type);
      slotOf(variable, state_) = after;
    }
    const Pattern* name = definition.post != nullptr
                              ? definition.result
                              : make_.bind(terms.local(definition.values[0]->name.text(), entered.result));
    return conditionOn(definition, forAll(*name, entered.result));
  });
}

void Symbolic::beginRecursion(Ref function, List<Term> arguments) {
  const auto& definition = function.decl->as<Definition>();
  examined_ = function;
  if (!natures_.calls.isCyclic(examined_)) return;
  const Expr* measure = program_.hints[definition.span.begin].measure;
  Term hint = measure != nullptr
                  ? scoped(measure->type, [&] { return quietly([&] { return evaluate(*measure); }); })
                  : nullptr;
  head_ = observer_->begin({examined_,
                            definition.span,
                            {{arguments.begin(), arguments.end()}, state_},
                            sequent(terms.truth(true)),
                            hint});
}

void Symbolic::examineBody(const Definition& definition, const Entered& entered) {
  const bool isConstant = definition.parameters.empty();
  Term value = evaluate(*definition.body);
  if (definition.post != nullptr)
    value =
        named(value, definition.result->local != nullptr ? definition.result->local->name.text() : "result");
  requireMember(isConstant ? Condition::Kind::Constant : Condition::Kind::Result, definition.body->span, "",
                value, entered.result, examined_);
  if (natures_.calls.isCyclic(examined_) && isNameable(examined_) && !natures_.isImpure(examined_))
    observer_->hear({Condition::Kind::Form, definition.body->span, "",
                     sequent(exactMembership(value, entered.result)), examined_});
  if (definition.post == nullptr) return;
  bind(*definition.result, value);
  // A call in the postcondition is no part of the recursion.
  const Ref self = std::exchange(examined_, {});
  const Temporarily concluded(concluded_, self);
  require(Condition::Kind::Postcondition, definition.post->span, "", evaluate(*definition.post), self);
}

void Symbolic::examineDefinition(const Definition& definition) {
  const Temporarily examined(examined_, {});
  const Temporarily head(head_, head_);
  const Temporarily before(before_, state_);
  const Ref self = viewed(definition.self());

  const Entered entered = enterParameters(definition);
  const bool recursesEarly = natures_.recursesInPrecondition(self);
  if (recursesEarly && definition.body == nullptr)
    throw Unsupported{definition.pre->span, "this precondition depends on the function that it is of"};
  if (recursesEarly) beginRecursion(self, entered.arguments);
  if (definition.pre != nullptr) assume(evaluate(*definition.pre));
  if (contextOf(self.place).empty()) {
    Term call = terms.valueOf(self);
    for (Term argument : entered.arguments) call = make_.call({}, call, argument);
    observer_->enter(sequent(call));
  }
  if (definition.body != nullptr) {
    if (!recursesEarly) beginRecursion(self, entered.arguments);
    return examineBody(definition, entered);
  }
  Term solvable = solutionExists(definition, entered);
  if (solvable == nullptr)
    throw Unsupported{definition.span, "rslc cannot state this condition as a formula"};
  observer_->hear({Condition::Kind::Solution, definition.span, definition.isSignature() ? "type" : "",
                   sequent(solvable), self});
}

Term Symbolic::implementation(const Definition& old) {
  const Entered entered = enter(old);
  if (old.body != nullptr) callees_.push_back(program_.view(at_, old.self()));
  const auto valueOf = [&](const core::Value* value) {
    return make_.reference(ExprKind::Value, old.span, value->type, value->self());
  };
  if (old.values.size() > 1) {
    // The names of a product binding are implemented one by one.
    Term all = terms.truth(true);
    for (const core::Value* value : old.values) {
      Term given = evaluate(*valueOf(value));
      Term wanted = old.body != nullptr ? evaluate(*old.body) : nullptr;
      for (const uint32_t component : wanted != nullptr ? value->path : List<uint32_t>())
        wanted = terms.component(wanted, component);
      all = terms.both(all, terms.both(membership(given, viewed(value->type)),
                                       wanted != nullptr ? terms.equal(given, wanted) : terms.truth(true)));
    }
    return old.restriction != nullptr ? terms.both(all, evaluate(*old.restriction)) : all;
  }
  Expr* call = valueOf(old.values[0]);
  for (Term argument : entered.arguments) {
    const core::Local* name = terms.local("", call->type->part(0));
    locals_[name] = argument;
    call = make_.call(old.span, call, terms.use(name));
  }
  Term same = terms.truth(true);
  if (old.body != nullptr) {
    const std::array operands = {terms.truth(true), call, const_cast<Expr*>(old.body)};
    same =
        evaluateEffectTest(*make_.makeOf(ExprKind::Equivalence, old.span, program_.types.boolean, operands));
  }
  const Temporarily before(before_, state_);
  const Temporarily silent(observer_, old.body != nullptr ? nullptr : observer_);
  Term result = named(evaluate(*call), "result");
  return terms.both(same, quietly([&] { return contractOn(old, entered, result); }));
}

}  // namespace rslc::eval
