// Symbolic: applications and subtypes, which are where conditions come from.
#include <algorithm>
#include <array>
#include <utility>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/symbolic.h"
#include "eval/unsupported.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

/// Subtypes are written out in place, and shared abbreviations can make that exponential.
constexpr size_t mostSubtypes = 20000;

}  // namespace

// What has been demanded may be relied on further along the path, so that one mistake fails one condition.
void Symbolic::require(Condition::Kind kind, Span span, std::string_view demandedBy, Term goal,
                       bool informative) {
  if (!listener_) return;
  listener_({kind, span, demandedBy, underPath(goal)});
  if (informative && !isTrue(*goal)) push({.term = goal, .derived = true});
}

Term Symbolic::evaluateBuiltin(const Expr& expr) {
  if (isMembershipInDisplay(expr)) return scoped([&] { return evaluateMembership(expr); });
  Term left = evaluate(expr[0]);
  if (expr.operands.size() == 1) return rebuilt(expr, {&left, 1});
  Term right = evaluate(expr[1]);
  if (Term precondition = listener_ ? terms.precondition(expr.builtin, left, right) : nullptr) {
    const bool division = infoOf(expr.builtin).precondition == core::Precondition::DivisorNotZero;
    const bool constant = right->kind == ExprKind::Literal && (division || left->kind == ExprKind::Literal);
    require(Condition::Kind::Operator, expr.span, infoOf(expr.builtin).spelling, precondition, !constant);
  }
  return rebuilt(expr, std::array{left, right});
}

Term Symbolic::evaluateMembership(const Expr& expr) {
  Term value = named(evaluate(expr[0]), "member");
  const Expr& set = expr[1];
  Term holds = nullptr;
  if (set.kind == ExprKind::SetRange) {
    Term above = terms.test(Builtin::IntAtMost, evaluate(set[0]), value);
    holds = terms.both(above, terms.test(Builtin::IntAtMost, value, evaluate(set[1])));
  } else {
    for (const Expr* member : set.operands) {
      Term same = terms.test(Builtin::Equal, value, evaluate(*member));
      holds = holds == nullptr ? same : terms.either(holds, same);
    }
  }
  if (holds == nullptr) holds = terms.truth(false);
  return expr.builtin == Builtin::InSet ? holds : terms.negation(holds);
}

Term Symbolic::evaluateCall(const Expr& call) {
  std::vector<const Expr*> calls;
  const Expr* callee = &call;
  for (; callee->kind == ExprKind::Call; callee = callee->operands[0]) calls.push_back(callee);
  if (callee->kind != ExprKind::Value || call.type->is(TypeKind::Function))
    throw Unsupported{call.span, notYet("functions as values")};
  if (call.stateful) throw Unsupported{call.span, notYet("variables and channels")};
  std::vector<Term> arguments;
  arguments.reserve(calls.size());
  for (const Expr* each : calls) arguments.push_back(evaluate((*each)[1]));
  std::reverse(arguments.begin(), arguments.end());

  Term result = evaluateValue(callee->as<core::Reference>());
  const core::Ref function = result->as<core::Reference>().ref;
  const auto& definition = function.decl->as<core::Value>().owner->as<core::Definition>();
  const std::string_view name = function.decl->name.text();
  const bool defined =
      definition.body != nullptr || definition.post != nullptr || definition.restriction != nullptr;
  if (defined && definition.parameters.size() != arguments.size())
    throw Unsupported{call.span, notYet("functions as values")};
  for (Term argument : arguments) {
    if (const Type* type = result->type->part(0); listener_ && type->has(Type::HasSubtype)) {
      require(Condition::Kind::Argument, call.span, name, membership(argument, type),
              argument->kind != ExprKind::Literal);
    }
    result = make_.call(call.span, result, argument);
  }
  if (listener_ && definition.pre != nullptr) {
    Term pre = scoped([&] {
      // The callee's locals may be the caller's own, if it calls itself.
      const Temporarily locals(locals_, {});
      const Temporarily place(at_, function.place);
      for (size_t i = 0; i < arguments.size(); ++i) bind(*definition.parameters[i], arguments[i]);
      return quietly(*definition.pre);
    });
    require(Condition::Kind::Precondition, call.span, name, pre);
  }
  return result;
}

Term Symbolic::membership(Term value, const Type* type) {
  if (const std::string_view values = unsupportedValues(type, false); !values.empty())
    throw Unsupported{value->span, notYet(values)};
  if (!type->has(Type::HasSubtype)) return terms.truth(true);
  if (++work_ > mostSubtypes) throw Unsupported{value->span, "the subtypes here are too large to write out"};
  if (type->kind == TypeKind::Nat) return terms.test(Builtin::IntAtLeast, value, terms.zero(type));
  return withStack([&] {
    return scoped([&] {
      if (type->kind == TypeKind::Abbreviation) return membership(value, type->parts[0]);
      if (type->kind == TypeKind::Subtype) return restriction(value, type);
      Term all = terms.truth(true);
      const std::vector<Term> components = componentsOf(value);
      for (size_t i = 0; i < components.size(); ++i)
        all = terms.both(all, membership(components[i], type->parts[i]));
      return all;
    });
  });
}

Term Symbolic::restriction(Term value, const Type* subtype) {
  const auto& restriction = subtype->ref.decl->as<core::Restriction>();
  const core::Pattern& binding = *restriction.binding;
  if (binding.local != nullptr) value = named(value, binding.local->name.text());
  Term base = membership(value, subtype->parts[0]);
  const Temporarily place(at_, subtype->ref.place);
  bind(binding, value);
  return terms.both(base, quietly(*restriction.predicate));
}

void Symbolic::examineRestrictions(const Type* type) {
  if (!listener_ || !type->has(Type::HasSubtype) || type->kind == TypeKind::Abbreviation) return;
  for (const Type* part : type->parts) withStack([&] { examineRestrictions(part); });
  if (type->kind != TypeKind::Subtype) return;
  const auto& restriction = type->ref.decl->as<core::Restriction>();
  quantified(ExprKind::All, [&] {
    forAll(*restriction.binding, type->parts[0]);
    return evaluate(*restriction.predicate);
  });
}

}  // namespace rslc::eval
