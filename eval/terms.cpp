#include "eval/terms.h"

namespace rslc::eval {

using core::Builtin;
using core::ExprKind;

Term Terms::zero(const core::Type* type) {
  return make_.literal({}, type->maximal, type->is(core::TypeKind::Real) ? "0.0" : "0");
}

Term Terms::both(Term a, Term b) {
  if (isTrue(*a) || isTrue(*b)) return isTrue(*a) ? b : a;
  return make_.make(ExprKind::And, {}, types_.boolean, {a, b});
}

Term Terms::either(Term a, Term b) { return make_.make(ExprKind::Or, {}, types_.boolean, {a, b}); }

Term Terms::implies(Term a, Term b) {
  return isTrue(*a) ? b : make_.make(ExprKind::Implies, {}, types_.boolean, {a, b});
}

Term Terms::quantified(ExprKind kind, List<core::Typing> typings, Term body) {
  if (typings.empty()) return body;
  std::vector<core::Typing> all(typings.begin(), typings.end());
  if (kind == ExprKind::All && body->kind == ExprKind::All) {
    const List<core::Typing> inner = body->as<core::Binder>().typings;
    all.insert(all.end(), inner.begin(), inner.end());
    body = body->operands[0];
  }
  return make_.binder(kind, {}, types_.boolean, all, {body});
}

Term Terms::precondition(Builtin builtin, Term left, Term right) {
  const auto against = [&](Builtin relation, Term number) {
    return test(relation, number, zero(number->type));
  };
  switch (infoOf(builtin).precondition) {
    case core::Precondition::DivisorNotZero: return against(Builtin::NotEqual, right);
    case core::Precondition::IntPowerDefined:
      return both(against(Builtin::IntAtLeast, right),
                  either(against(Builtin::NotEqual, left), against(Builtin::NotEqual, right)));
    case core::Precondition::RealPowerDefined: {
      Term truncated = make_.builtin(Builtin::ToReal, {}, types_.real,
                                     {make_.builtin(Builtin::ToInt, {}, types_.integer, {right})});
      return both(either(against(Builtin::RealGreater, right), against(Builtin::NotEqual, left)),
                  either(against(Builtin::RealAtLeast, left), test(Builtin::Equal, truncated, right)));
    }
    default: return nullptr;
  }
}

bool isAtom(const core::Expr& term) {
  return term.kind == ExprKind::Literal || term.kind == ExprKind::Local || term.kind == ExprKind::Value;
}

}  // namespace rslc::eval
