// Symbolic, with a guide: constants and calls, explicit and implicit.
#include <fmt/core.h>

#include <algorithm>

#include "base/temporarily.h"
#include "core/accesses.h"
#include "eval/symbolic/guide.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::Definition;
using core::TypeKind;

constexpr size_t deepestCalls = 20'000;

}  // namespace

Term Symbolic::runValue(const core::Reference& reference) {
  const Ref ref = viewed(reference.ref);
  const auto& value = ref.decl->as<core::Value>();
  if (value.isOfVariant() || !isNameable(ref) || constants_.contains(ref)) return evaluateValue(reference);
  const Ref owner = ownerOf(ref);
  const auto& definition = owner.decl->as<Definition>();
  Term name = make_.reference(ExprKind::Value, reference.span, program_.typeOf(ref), ref);
  if (!definition.parameters.empty() || (definition.body == nullptr && name->type->is(TypeKind::Function)))
    return name;
  Term whole = nullptr;
  if (definition.body == nullptr) {
    if (Term rewritten = rewrite(reference.span, name).term; rewritten != name) return rewritten;
    const bool mayHaveNone =
        (definition.restriction != nullptr || terms.unrestricted(name->type) != name->type) &&
        std::ranges::count(path_, owner, &Step::variable) == 0;
    whole = mayHaveNone ? runImplicit(reference.span, owner, {}, terms.valueOf(owner)) : nullptr;
    if (whole == nullptr || !guide_->simplifier.isValue(whole)) return guide_->valueOf(name);
  } else {
    const Temporarily top(at_, program_.top());
    if (Term known = runOnMachine(*name)) return known;
    whole = runConstant(reference.span, owner);
  }
  for (const uint32_t component : value.path) whole = terms.component(whole, component);
  return whole;
}

// One that is outside its type stays usable, so that this is never a fault.
Term Symbolic::runConstant(Span span, Ref owner) {
  const auto& definition = owner.decl->as<Definition>();
  const std::string_view name = definition.values[0]->name.text();
  if (natures_.calls.isCyclic(owner))
    throw Unsupported{span, fmt::format("`{}` is defined in terms of itself", name)};
  return inCallee(owner, [&] {
    Term value = named(evaluate(*definition.body), name);
    const Temporarily inexact(isExact_, false);
    if (!definition.type->is(TypeKind::Function))
      requireMember(Condition::Kind::Constant, definition.body->span, "", value, program_.typeOf(owner));
    return value;
  });
}

// Its conditions are raised where it is applied.
Term Symbolic::runLambda(const core::Binder& expr) {
  const Temporarily merging(mayFork_, false);
  Term lambda = simplified(quietly([&] { return evaluateBinder(expr); }));
  closures_[lambda] = {&expr, at_, locals_};
  return lambda;
}

Term Symbolic::runFunctionValue(Span span, Term function, Term argument) {
  function = guide_->simplifier.resolved(function);
  if (const auto found = closures_.find(function); found != closures_.end()) {
    const core::Binder& lambda = *found->second.lambda;
    const Temporarily place(at_, found->second.at);
    const Temporarily locals(locals_, found->second.locals);
    requireMember(Condition::Kind::Argument, span, "", argument, viewed(lambda.typings[0].type));
    runPattern(*lambda.typings[0].binding, named(argument, "argument"));
    return evaluate(lambda[0]);
  }
  if (function->kind == ExprKind::Lambda) return nullptr;
  const auto [callee, lists] = applicationOf(*function);
  if (callee->kind == ExprKind::Local && guide_->simplifier.resolved(const_cast<Term>(callee)) == callee &&
      typed_.contains(callee->as<core::LocalUse>().local))
    return nullptr;
  const Ref ref = callee->kind == ExprKind::Value ? callee->as<core::Reference>().ref : Ref{};
  if (ref.decl != nullptr && ref.decl->as<core::Value>().isOfVariant() && lists == 0) return nullptr;
  const Definition* definition = ref.decl != nullptr && !ref.decl->as<core::Value>().isOfVariant()
                                     ? &ownerOf(ref).decl->as<Definition>()
                                     : nullptr;
  if (definition == nullptr || (definition->body != nullptr && definition->parameters.size() <= lists))
    throw Unsupported{span, "which function is called here depends on what is unknown"};
  std::vector<Term> arguments = {argument};
  for (const Expr* call = function; call != callee; call = call->operands[0])
    arguments.insert(arguments.begin(), call->operands[1]);
  if (arguments.size() == std::max<size_t>(definition->parameters.size(), 1))
    return applyDefinition(span, ref, arguments);
  requireMember(Condition::Kind::Argument, span, std::string(ref.decl->name.text()), argument,
                function->type->part(0));
  Term call = make_.call(span, function, argument);
  return definition->body == nullptr ? runOpen(span, call) : call;
}

// A call is given up, and stays a name, if what it leads to cannot be unrolled to its end.
Term Symbolic::framed(Span span, Ref function, bool isRecursive, Term call,
                      const std::function<Term()>& inside) {
  const auto last = std::ranges::find(frames_.rbegin(), frames_.rend(), function, &Frame::function);
  const bool isAgain = last != frames_.rend();
  const size_t level = isAgain ? last->level + (undecided_ > last->undecided ? 1 : 0) : 0;
  const size_t index = frames_.size();
  const size_t first = level > 0 ? last->first : index;
  if (level > guide_->unroll) throw Cutoff{span, false, first};
  const size_t steps = path_.size();
  const size_t deferred = deferred_.size();
  const bool mayGiveUp = call != nullptr && !(guide_->forks && mayFork_);
  const State start = mayGiveUp ? state_ : State();
  frames_.push_back({function, isRecursive || isAgain, undecided_, level, first});
  try {
    Term result = inside();
    frames_.resize(index);
    return result;
  } catch (const Cutoff& bound) {
    frames_.resize(index);
    if (!mayGiveUp || index > bound.kept) throw;
    path_.resize(steps);
    deferred_.resize(deferred);
    state_ = start;
    return call;
  }
}

Term Symbolic::runDefinition(Span span, Ref function, List<Term> arguments, Term call) {
  const Ref owner = ownerOf(function);
  const auto& definition = owner.decl->as<Definition>();
  const std::string name(function.decl->name.text());
  const bool isPure = isNameable(function) && !program_.typeOf(function)->has(Type::HasAccess);
  if (isPure && definition.body != nullptr &&
      std::ranges::all_of(arguments, [&](Term each) { return guide_->simplifier.isValue(each); })) {
    const Temporarily top(at_, program_.top());
    if (Term known = runOnMachine(*call)) return known;
  }
  if (const Effect* effect = natures_.effects.of(owner)) return runEffect(span, *effect, arguments[0]);
  if (definition.isSignature() && isPure) return runOpen(span, call);
  const auto enterCallee = [&] {
    for (size_t i = 0; i < definition.parameters.size(); ++i) bind(*definition.parameters[i], arguments[i]);
    if (definition.pre != nullptr && observer_ != nullptr)
      require(Condition::Kind::Precondition, span, name, evaluate(*definition.pre));
  };
  if (definition.body == nullptr) {
    if (natures_.communicates(owner)) throw Unsupported{span, "rslc does not run processes with unknowns"};
    inCallee(owner, [&] { return enterCallee(), nullptr; });
    if (Term rewritten = isPure ? rewrite(span, call).term : call; rewritten != call) return rewritten;
    return runImplicit(span, owner, arguments, call);
  }
  if (frames_.size() >= deepestCalls)
    throw Unsupported{span, "the calls are nested too deep to follow with unknowns"};
  const auto inside = [&] {
    enterCallee();
    Term result = named(evaluate(*definition.body), name);
    requireMember(Condition::Kind::Result, definition.body->span, "", result, call->type);
    if (definition.post == nullptr || observer_ == nullptr) return result;
    bind(*definition.result, result);
    require(Condition::Kind::Postcondition, definition.post->span, "",
            scoped(definition.post->type, [&] { return evaluate(*definition.post); }));
    return result;
  };
  Term result =
      framed(span, owner, natures_.calls.isCyclic(owner),
             isPure && !natures_.isImpure(owner) ? call : nullptr, [&] { return inCallee(owner, inside); });
  if (result != call || observer_ == nullptr) return result;
  inCallee(owner, [&] { return enterCallee(), nullptr; });
  if (!guide_->isSafe(owner))
    guide_->doubt(
        {span,
         fmt::format(
             "this call of `{}` cannot be followed to its end, and is not proved to return without a fault",
             name)});
  return call;
}

// The formula is stated as for a proof, so that the machine can search for its solutions.
Term Symbolic::runImplicit(Span span, Ref owner, List<Term> arguments, Term call) {
  const auto& definition = owner.decl->as<Definition>();
  const std::vector<Ref> written =
      writtenBy(accessesOfArrows(program_.types, definition.type, arguments.size()), owner.place);
  const bool isNamed = isNameable(owner) && !program_.typeOf(owner)->has(Type::HasAccess);
  const auto stated = [&](const std::function<Term()>& formula) {
    const Temporarily constants(constants_, constants_);
    return inCallee(owner, [&] {
      for (size_t i = 0; i < definition.parameters.size(); ++i) bind(*definition.parameters[i], arguments[i]);
      const Temporarily unguided(guide_, nullptr);
      return quietly(formula);
    });
  };
  Term exists = closedValue([&] {
    return stated([&] {
      return solutionExists(definition, {{arguments.begin(), arguments.end()}, call->type});
    });
  });
  const std::string name(definition.values[0]->name.text());
  if (exists == nullptr)
    throw Unsupported{span, fmt::format("rslc cannot state the condition of `{}` as a formula", name)};
  const std::vector<Term> solution = natures_.freeLocals.of(*exists).empty()
                                         ? guide_->solve(exists, isNamed ? call : nullptr, owner)
                                         : std::vector<Term>();
  const bool hasResult = !call->type->is(TypeKind::Unit);
  if (!solution.empty() && solution.size() >= written.size() + (hasResult ? 1 : 0)) {
    for (size_t i = 0; i < written.size(); ++i) slotOf(written[i], state_) = solution[i];
    return hasResult ? make_.tuple({}, List<Term>(solution).subspan(written.size())) : terms.unit();
  }
  if (!isNamed || !guide_->isSafe(owner))
    require(Condition::Kind::Solution, span, definition.isSignature() ? "type" : "", exists);
  if (!isNamed) {
    const Temporarily unguided(guide_, nullptr);
    const Temporarily exact(abstract_, abstract_);
    return quietly([&] { return applyContract(owner, arguments, call->type); });
  }
  Term fact = closedValue([&] {
    return stated([&] { return contractOn(definition, {{}, call->type}, call); });
  });
  if (fact != nullptr)
    push({.kind = Step::Kind::Fact,
          .term = fact,
          .source = Step::certain,
          .variable = arguments.empty() ? owner : Ref{}});
  return call;
}

}  // namespace rslc::eval
