// Symbolic: whether calls return, be they of partial functions or within a recursion.
#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/symbolic/function_types.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::Definition;

/// Ends the trial of a base case.
struct Recurses {};

bool isLambda(const core::Expr* body) { return body != nullptr && body->kind == core::ExprKind::Lambda; }

}  // namespace

void Symbolic::addCallee(Ref definition) {
  if (std::ranges::count(callees_, definition) == 0) callees_.push_back(definition);
}

void Symbolic::requireReturn(Span span, std::string name, Ref callee) {
  if (observer_ == nullptr || (callee.decl != nullptr && examined_.decl != nullptr &&
                               natures_.calls.areOneRecursion(examined_, callee)))
    return;
  Sequent reached = sequent(terms.truth(false));
  reached.abstract = true;
  observer_->hear({Condition::Kind::Convergence, span, std::move(name), std::move(reached), callee, false});
}

// A function that is held in its own argument can recurse without any definition's doing so.
void Symbolic::requireNoKnot(Span span, Term function) {
  if (observer_ == nullptr || guide_ != nullptr || function->kind == ExprKind::Lambda ||
      !function->type->structure->narrow)
    return;
  std::vector<Ref> used;
  natures_.uses.collect(function->type->part(0), used);
  const auto holdsFunction = [](Ref member) {
    return member.decl->kind == core::DeclKind::Sort &&
           std::ranges::any_of(member.decl->as<core::Sort>().constructors,
                               [](const core::Constructor& constructor) {
                                 return std::ranges::any_of(constructor.fields, [](const core::Field& field) {
                                   return field.type->has(Type::HasFunction);
                                 });
                               });
  };
  const auto mayHoldIt = [&](Ref part) {
    return natures_.uses.isCyclic(part) &&
           std::ranges::any_of(natures_.uses.groupOf(part).members, holdsFunction);
  };
  if (std::ranges::any_of(used, mayHoldIt)) requireReturn(span, nameOfFunction(*function), {});
}

void Symbolic::requireTotal(Span span, Term value, const Type* type) {
  if (!type->has(Type::HasFunction)) return;
  if (value->kind == ExprKind::Product) {
    for (size_t i = 0; i < value->operands.size(); ++i)
      withStack([&] { requireTotal(span, value->operands[i], type->part(i)); });
    return;
  }
  if (!isLessTotal(value->type, type)) return;
  const auto [callee, lists] = applicationOf(*value);
  const Ref owner = callee->kind == ExprKind::Value ? ownerOf(callee->as<core::Reference>().ref) : Ref{};
  const auto* definition = owner.decl != nullptr && owner.decl->kind == core::DeclKind::Definition
                               ? &owner.decl->as<Definition>()
                               : nullptr;
  const size_t own = definition == nullptr ? 0
                                           : std::max<size_t>(definition->parameters.size(),
                                                              isLambda(definition->body) ? 1 : 0);
  const Type* given = value->type;
  bool asksMore = false;
  for (size_t list = lists; list < own; ++list) {
    asksMore = asksMore || isLessTotal(program_.unfold(type)->part(0), program_.unfold(given)->part(0));
    given = program_.unfold(given)->part(1);
    type = program_.unfold(type)->part(1);
  }
  // A definition tells whether it returns itself, but not whether the functions that it gives do.
  const bool isItself = own > lists && !asksMore && !isLessTotal(given, type);
  // Its precondition was asked of all arguments where it became a value.
  if (isItself && !mayDiverge(program_, *definition)) return;
  if (unfolded_.decl != nullptr) throw Recurses();
  const bool tells = definition != nullptr && (isItself || definition->body == nullptr) &&
                     (examined_.decl == nullptr || !natures_.calls.areOneRecursion(examined_, owner));
  requireReturn(span, nameOfFunction(*value), tells ? owner : Ref{});
}

// A call outside the callee's domain is no step of the recursion, since the definition says nothing of it;
// unless it takes the recursion to tell.
void Symbolic::recurse(Span span, Ref callee, List<Term> arguments, Term call) {
  const auto& definition = callee.decl->as<Definition>();
  const auto ofCallee = [&](const std::function<Term()>& say) {
    return scoped(program_.types.boolean, [&] { return inCallee(callee, say); });
  };
  Sequent reached = sequent(terms.truth(true));
  aside([&] {
    Term domain = ofCallee([&] {
      return natures_.recursesInPrecondition(callee) ? bindParameters(definition, arguments, true)
                                                     : enterWith(definition, arguments, true);
    });
    push({.kind = Step::Kind::Fact, .term = domain, .source = Step::certain});
    reached = sequent(terms.truth(true));
  });
  observer_->descend(
      {head_, callee, span, {{arguments.begin(), arguments.end()}, state_}, std::move(reached), !inLambda_});
  if (call == nullptr) return;
  const auto promise = [&](size_t source, const std::function<Term()>& promised) {
    Term fact = ofCallee([&] {
      Term domain = enterWith(definition, arguments, true);
      return terms.implies(domain, promised());
    });
    if (!isTrue(*fact)) push({.kind = Step::Kind::Fact, .term = fact, .source = source});
  };
  promise(Step::resultOfRecursion, [&] { return membership(call, call->type); });
  promise(Step::formOfRecursion, [&] { return exactMembership(call, call->type); });
  if (definition.post == nullptr) return;
  promise(Step::postOfRecursion, [&] {
    bind(*definition.result, call);
    return evaluate(*definition.post);
  });
}

// Such a call has a value even where the recursion may have no end, and a contract would not say which. Only
// a claim asks whether all that it calls returns, and so can do without the condition that this call does.
Term Symbolic::writeOutBaseCase(Ref definition, List<Term> arguments) {
  const auto& own = definition.decl->as<Definition>();
  if (oracle_ == nullptr || unfolded_.decl != nullptr || own.body == nullptr ||
      !natures_.calls.isCyclic(definition) ||
      (!mayDiverge(program_, own) && !natures_.isImpure(definition)) || mayStop(*own.body))
    return nullptr;
  const Temporarily unfolded(unfolded_, definition);
  const auto unfold = [&] {
    return inCallee(definition, [&] {
      if (!oracle_->holds(sequent(enterWith(own, arguments)), true)) throw Recurses();
      return named(evaluate(*own.body), own.values[0]->name.text());
    });
  };
  try {
    aside(unfold);
  } catch (const Recurses&) {
    return nullptr;
  } catch (const Unsupported&) {
    return nullptr;
  }
  return unfold();
}

bool Symbolic::isDeadRecursion(const Expr& expr) {
  std::vector<Ref> used;
  natures_.calls.collect(at_, &expr, used);
  if (std::ranges::none_of(used,
                           [&](Ref callee) { return natures_.calls.areOneRecursion(unfolded_, callee); }))
    return false;
  if (oracle_->holds(sequent(terms.truth(false)), true)) return true;
  if (expr.kind != ExprKind::If && expr.kind != ExprKind::Case && expr.kind != ExprKind::Let)
    throw Recurses();
  return false;
}

}  // namespace rslc::eval
