// Symbolic: names of values, and calls.
#include <algorithm>

#include "base/temporarily.h"
#include "core/accesses.h"
#include "eval/symbolic/function_types.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::Definition;
using core::TypeKind;
using ValueRole = core::Value::Role;

/// How deep calls are written out within each other.
constexpr size_t deepestWrittenOut = 40;

}  // namespace

bool Symbolic::isNameable(Ref ref) const {
  const core::Context context = contextOf(ref.place);
  return context.block == nullptr && std::ranges::all_of(context.arrays, [&](const core::Place* array) {
           return array->encloses(root_) && !indices_.contains(array);
         });
}

Term Symbolic::inCallee(Ref definition, const std::function<Term()>& inside) {
  // What is declared in a `local` sees the locals around that.
  const Temporarily locals(locals_,
                           contextOf(definition.place).block != nullptr ? locals_ : decltype(locals_)());
  const Temporarily place(at_, definition.place);
  const Temporarily before(before_, state_);
  return guide_ != nullptr ? inside() : quietly(inside);
}

Term Symbolic::evaluateValue(const core::Reference& reference) {
  const Ref ref = viewed(reference.ref);
  const auto& value = ref.decl->as<core::Value>();
  if (value.isOfVariant()) return terms.reference(ref);
  const Temporarily indices(indices_, indicesFor(reference, ref));
  if (const auto found = constants_.find(ref);
      found != constants_.end() && contextOf(ref.place).arrays.empty())
    return found->second;
  const auto& definition = value.owner->as<Definition>();
  if (natures_.isImpure(ownerOf(ref)))
    throw Unsupported{reference.span,
                      "rslc does not reason about a function with accesses or choices as a value"};
  if (observer_ != nullptr && examined_.decl != nullptr &&
      natures_.calls.areOneRecursion(examined_, ownerOf(ref)))
    observer_->descend(
        {head_, ownerOf(ref), reference.span, {{}, state_}, sequent(terms.truth(true)), false});
  if (definition.body != nullptr) addCallee(ownerOf(ref));
  if (!isNameable(ref)) return evaluateUnnameable(ref);
  if (observer_ != nullptr && definition.pre != nullptr) {
    // There is no telling what it will be applied to, but a run can show a fault.
    aside([&] {
      Term pre = inCallee(ownerOf(ref), [&] {
        return closed(ExprKind::All, [&] {
          const Type* type = program_.typeOf(ref);
          for (const Pattern* parameters : definition.parameters)
            forAll(*parameters, std::exchange(type, program_.unfold(type)->part(1))->part(0));
          return evaluate(*definition.pre);
        });
      });
      abstract_ = true;
      require(Condition::Kind::Precondition, reference.span, std::string(value.name.text()),
              pre != nullptr ? pre : terms.truth(false));
    });
  }
  return make_.reference(ExprKind::Value, reference.span, program_.typeOf(ref), ref);
}

Term Symbolic::evaluateUnnameable(Ref ref) {
  const auto& value = ref.decl->as<core::Value>();
  const Ref owner = ownerOf(ref);
  const auto& definition = owner.decl->as<Definition>();
  const Type* type = program_.typeOf(owner);
  Term whole = nullptr;
  if (value.role == ValueRole::Index) {
    const auto given = indices_.find(ref.place);
    if (given == indices_.end())
      throw Unsupported{{}, "nothing says which element of an object array is meant"};
    whole = given->second;
  } else if (!definition.parameters.empty()) {
    throw Unsupported{definition.span,
                      "rslc does not reason about a function of a `local` or an object array as a value"};
  } else if (guide_ != nullptr || (definition.body != nullptr && !natures_.calls.isCyclic(owner))) {
    const size_t depth = path_.size();
    whole = guide_ == nullptr            ? writeOut(owner, {})
            : definition.body != nullptr ? runConstant(definition.span, owner)
                                         : runImplicit(definition.span, owner, {}, terms.valueOf(owner));
    // It has one value, which each use would choose anew.
    abstract_ = abstract_ || std::ranges::any_of(List<Step>(path_).subspan(depth), &Step::isVariable);
  } else {
    whole = applyContract(owner, {}, type);
    abstract_ = true;
  }
  for (const uint32_t component : value.path) whole = terms.component(whole, component);
  return whole;
}

Term Symbolic::evaluateCall(const Expr& call) {
  const auto [callee, lists] = applicationOf(call);
  std::vector<Term> arguments(lists);
  std::vector<Span> spans(lists);
  const Expr* each = &call;
  for (size_t list = lists; list-- > 0; each = each->operands[0]) {
    arguments[list] = evaluate((*each)[1]);
    spans[list] = each->span;
  }
  const Ref ref = callee->kind == ExprKind::Value ? viewed(callee->as<core::Reference>().ref) : Ref{};
  const auto* value =
      ref.decl != nullptr && !constants_.contains(ref) ? &ref.decl->as<core::Value>() : nullptr;
  size_t taken = 0;
  if (value != nullptr && value->isOfVariant()) {
    taken = 1;
  } else if (value != nullptr && value->role == ValueRole::Defined && value->path.empty()) {
    const auto& definition = value->owner->as<Definition>();
    taken = definition.isSignature()                ? 1
            : definition.parameters.size() <= lists ? definition.parameters.size()
                                                    : 0;
  }
  Term result = nullptr;
  if (taken == 0) {
    result = evaluate(*callee);
  } else if (value->isOfVariant()) {
    result = applyVariantFunction(spans[0], ref, arguments[0]);
  } else {
    const Temporarily indices(indices_, indicesFor(callee->as<core::Reference>(), ref));
    result = applyDefinition(spans[taken - 1], ref, List<Term>(arguments).first(taken));
  }
  for (size_t list = taken; list < lists; ++list) result = applyValue(spans[list], result, arguments[list]);
  return result;
}

Term Symbolic::applyValue(Span span, Term function, Term argument) {
  if (Term result = guide_ != nullptr ? runFunctionValue(span, function, argument) : nullptr) return result;
  if (function->kind == ExprKind::Value &&
      function->as<core::Reference>().ref.decl->as<core::Value>().isOfVariant())
    return applyVariantFunction(span, function->as<core::Reference>().ref, argument);
  const Type* type = function->type;
  if (!type->is(TypeKind::Function))
    throw Unsupported{span, "rslc does not reason about recursive function types"};
  if (type->structure->accesses != nullptr)
    throw Unsupported{span, "rslc does not reason about a function with accesses as a value"};
  requireMember(Condition::Kind::Argument, span, nameOfFunction(*function), argument, type->part(0));
  requireTotal(span, function, program_.types.function(type->part(0), type->part(1), nullptr, true));
  requireNoKnot(span, function);
  return make_.call(span, function, argument);
}

Term Symbolic::madeBy(Term value, Ref function) {
  const auto& accessor = function.decl->as<core::Value>();
  const core::Constructor& constructor = accessor.owner->as<core::Sort>().constructors[accessor.path[0]];
  if (constructor.value == nullptr)
    throw Unsupported{accessor.span, "rslc does not reason about the fields of a wildcard constructor"};
  const Pattern* any = make_.pattern(core::PatternKind::Wildcard, {});
  const Pattern* fields = make_.tuplePattern({}, std::vector(constructor.fields.size(), any));
  const Pattern* made = make_.pattern(core::PatternKind::Record, {}, {&fields, 1},
                                      terms.reference({function.place, constructor.value}));
  return terms.ifMatches(value, made, terms.truth(true), terms.truth(false));
}

Term Symbolic::applyVariantFunction(Span span, Ref function, Term argument) {
  const auto& value = function.decl->as<core::Value>();
  const std::string name(value.name.text());
  Term callee = terms.reference(function);
  requireMember(Condition::Kind::Argument, span, name, argument, callee->type->part(0));
  if (observer_ != nullptr && value.role != ValueRole::Constructor &&
      value.owner->as<core::Sort>().constructors.size() > 1)
    require(Condition::Kind::Destructor, span, name,
            madeBy(value.role == ValueRole::Destructor ? argument : terms.component(argument, 1), function));
  return make_.call(span, callee, argument);
}

Term Symbolic::applyDefinition(Span span, Ref function, List<Term> arguments) {
  const Ref owner = ownerOf(function);
  const auto& definition = owner.decl->as<Definition>();
  const std::string name(function.decl->name.text());
  Term call = terms.reference(function);
  for (Term argument : arguments) {
    const Type* type = program_.unfold(call->type);
    requireMember(Condition::Kind::Argument, span, name, argument, type->part(0), owner);
    call = make_.make(ExprKind::Call, span, type->part(1), {call, argument});
  }
  if (!contested_.empty() &&
      std::ranges::any_of(
          usedBy(accessesOfArrows(program_.types, definition.type, arguments.size()), owner.place),
          [&](Ref variable) { return std::ranges::count(contested_, variable) > 0; }))
    throw Unsupported{span,
                      "what is proved of a function assumes that no parallel process writes its variables"};
  if (guide_ != nullptr) return runDefinition(span, function, arguments, call);
  if (observer_ != nullptr && definition.pre != nullptr) {
    require(Condition::Kind::Precondition, span, name,
            scoped(definition.pre->type,
                   [&] {
                     return inCallee(owner, [&] {
                       for (size_t i = 0; i < arguments.size(); ++i)
                         bind(*definition.parameters[i], arguments[i]);
                       return evaluate(*definition.pre);
                     });
                   }),
            owner);
  }
  if (Term result = isClaiming_ ? writeOutBaseCase(owner, arguments) : nullptr) return result;
  const bool isRecursion = examined_.decl != nullptr && natures_.calls.areOneRecursion(examined_, owner);
  const bool isNamed = isNameable(function) && !natures_.isImpure(owner);
  if (observer_ != nullptr && isRecursion) {
    recurse(span, owner, arguments, isNamed ? call : nullptr);
  } else if (mayDiverge(program_, definition)) {
    requireReturn(span, name, owner);
  }
  addCallee(owner);
  if (isNamed) return call;
  if (const Effect* effect = natures_.effects.of(owner)) return applyEffect(span, *effect, arguments[0]);
  if (definition.body != nullptr && !natures_.calls.isCyclic(owner) && entered_.size() < deepestWrittenOut)
    return writeOut(owner, arguments);
  return applyContract(owner, arguments, call->type);
}

Term Symbolic::writeOut(Ref definition, List<Term> arguments) {
  const auto& own = definition.decl->as<Definition>();
  const Temporarily entered(entered_, entered_);
  entered_.push_back(definition);
  return inCallee(definition, [&] {
    for (size_t i = 0; i < arguments.size(); ++i) bind(*own.parameters[i], arguments[i]);
    const bool wasAbstract = std::exchange(abstract_, false);
    Term result = named(evaluate(*own.body), own.values[0]->name.text());
    // Its postcondition may say what its loops have made the path forget.
    if (abstract_ && own.post != nullptr && oracle_ != nullptr && isNameable(definition) &&
        oracle_->keepsContract(definition)) {
      bind(*own.result, result);
      Term post = evaluate(*own.post);
      const Temporarily start(state_, before_);
      assume(terms.implies(enterWith(own, arguments), post));
    }
    abstract_ = abstract_ || wasAbstract;
    return result;
  });
}

// An obligation speaks of unknowns, so that its text has only the user's names. Facts say what they are.
Term Symbolic::applyEffect(Span span, const Effect& effect, Term argument) {
  std::vector<Term> parts = {argument};
  for (const Ref variable : effect.variables) parts.push_back(slotOf(variable, state_));
  const auto outcome = [&](Ref function, std::string_view name) {
    Term call = make_.call(span, terms.reference(function), make_.tuple({}, parts));
    if (call->type->is(TypeKind::Unit)) return terms.unit();
    if (namesEffects_) return call;
    Term value = unknown(name, call->type);
    push({.kind = Step::Kind::Fact, .term = terms.equal(value, call), .source = Step::certain});
    return value;
  };
  for (const auto& [variable, function] : effect.writes) {
    Term value = outcome(function, variable.decl->name.text());
    slotOf(variable, state_) = value;
  }
  // A second call may be bound to agree with the first.
  const Ref origin = natures_.effects.originOf(ownerOf(effect.result));
  abstract_ = abstract_ || (!namesEffects_ && std::ranges::count(contracted_, origin) > 0);
  contracted_.push_back(origin);
  return outcome(effect.result, effect.result.decl->name.text());
}

Term Symbolic::applyContract(Ref definition, List<Term> arguments, const Type* result) {
  const auto& own = definition.decl->as<Definition>();
  const core::Accesses* accesses = accessesOfArrows(program_.types, own.type, arguments.size());
  // A call in a postcondition is no step of the recursion, so it may be no smaller than the one that is at
  // issue.
  if (concluded_ == definition ||
      (concluded_.decl != nullptr && natures_.calls.areOneRecursion(concluded_, definition))) {
    forget(writtenBy(accesses, definition.place));
    abstract_ = true;
    return unknown(own.values[0]->name.text(), terms.widest(result, Infinity::Type));
  }
  // A second call may be bound to agree with the first, and a body says more than its contract.
  const bool isExact =
      own.body == nullptr && !abstract_ && !namesEffects_ && std::ranges::count(contracted_, definition) == 0;
  contracted_.push_back(definition);
  // What is declared in a `local` is proved with the definition around it.
  const bool isInner = contextOf(definition.place).block != nullptr;
  const Ref owner = isInner && !entered_.empty() ? entered_.front() : definition;
  const bool promises = own.post != nullptr || own.restriction != nullptr || result->has(Type::HasSubtype) ||
                        (!result->isScalar() && natures_.infinityOf(definition) != Infinity::Nowhere);
  if (promises && std::ranges::count(contracts_, owner) == 0) contracts_.push_back(owner);
  Term value = inCallee(definition, [&] {
    Term pre = own.parameters.empty() ? terms.truth(true) : enterWith(own, arguments);
    forget(writtenBy(accesses, definition.place));
    Term returned = unknown(own.values[0]->name.text(), result);
    if (own.post != nullptr || own.restriction != nullptr) {
      const Temporarily constants(constants_, constants_);
      const Temporarily concluded(concluded_, concluded_.decl != nullptr ? concluded_ : definition);
      assume(terms.implies(pre, conditionOn(own, returned)));
    }
    return returned;
  });
  abstract_ = !isExact;
  return value;
}

}  // namespace rslc::eval
