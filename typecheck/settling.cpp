#include "typecheck/settling.h"

#include <algorithm>

#include "base/stack.h"
#include "core/accesses.h"
#include "typecheck/coercion.h"
#include "typecheck/overloading.h"
#include "typecheck/type_order.h"

namespace rslc::check {
namespace {

/// Whether the expression's value is that of its last operand.
bool yieldsLast(ExprKind kind) {
  return kind == ExprKind::Let || kind == ExprKind::Choose || kind == ExprKind::Block ||
         kind == ExprKind::Sequence || kind == ExprKind::ExternalChoiceOver ||
         kind == ExprKind::InternalChoiceOver;
}

/// The type that an operand of a draft must have if the whole has `type`. Null if it is already settled.
const Type* operandTarget(const Expr& expr, size_t operand, const Type* type) {
  const bool last = operand + 1 == expr.operands.size();
  switch (expr.kind) {
    case ExprKind::Product: return type->part(operand);
    case ExprKind::Set:
    case ExprKind::List: return type->part(0);
    case ExprKind::Map: return type->part(operand % 2);
    case ExprKind::Array:
    case ExprKind::ArrayComprehension:
    case ExprKind::Lambda: return type->part(1);
    case ExprKind::SetComprehension:
    case ExprKind::ListComprehension: return last ? type->part(0) : nullptr;
    case ExprKind::MapComprehension: return operand > 0 ? type->part(operand - 1) : nullptr;
    case ExprKind::If:
    case ExprKind::Case: return operand > 0 ? type : nullptr;
    case ExprKind::ExternalChoice:
    case ExprKind::InternalChoice: return type;
    default: return nullptr;
  }
}

void finish(Expr& expr, const Type* type) {
  expr.type = type;
  expr.draft = false;
  expr.stateful = expr.stateful || std::ranges::any_of(expr.operands, &Expr::stateful);
}

void settleOperands(Context& cx, Expr& expr, const Type* type) {
  for (size_t i = 0; i < expr.operands.size(); ++i) {
    if (const Type* target = operandTarget(expr, i, type))
      expr.operands[i] = settle(cx, expr.operands[i], target, {Note::RolePart});
  }
  if (expr.kind == ExprKind::Lambda)
    type = cx.types.function(type->part(0), type->part(1), accessesOf(cx.types, expr[0]), true);
  if ((expr.kind == ExprKind::Parallel || expr.kind == ExprKind::Interlock) && !type->is(TypeKind::Unit) &&
      !type->is(TypeKind::Any)) {
    cx.report(expr.span, Message::ProcessAsValue, cx.show(type));
  }
  finish(expr, type);
}

Expr* settleComponents(Context& cx, Expr* expr, const Type* target, const Role& role) {
  SmallVector<const Type*, 8> types;
  for (size_t i = 0; i < expr->operands.size(); ++i) {
    const Role part{role.what == Note::RoleArgument ? Note::RoleNthArgument : Note::RoleComponent, role.name,
                    i + 1};
    expr->operands[i] = settle(cx, expr->operands[i], target->part(i), part);
    types.push_back(expr->operands[i]->type);
  }
  finish(*expr, cx.types.product(asList(types)));
  return expr;
}

Expr* settleBare(Context& cx, Expr* expr, const Type* target, const Role& role) {
  if (isOverloaded(*expr)) return choose(cx, expr->as<Overloaded>(), target, role);
  if (yieldsLast(expr->kind)) {
    expr->operands.back() = settle(cx, expr->operands.back(), target, role);
    finish(*expr, expr->operands.back()->type);
    return expr;
  }
  if (expr->kind == ExprKind::Product && target->is(TypeKind::Product) &&
      target->structure->parts.size() == expr->operands.size()) {
    return settleComponents(cx, expr, target, role);
  }
  if (!fits(cx, expr->type, target)) return reportMismatch(cx, *expr, target, role);
  if (expr->draft && fit(cx, expr->type, target) == Fit::Unique) {
    const Type* type = narrowed(cx, expr->type, target);
    if (type->has(Type::HasOneOf)) {
      if (reportAmbiguityIn(cx, *expr)) return cx.errorExpr(expr->span);
      type = readingsOf(cx, type)[0];
    }
    settleOperands(cx, *expr, type);
  }
  if (fit(cx, expr->type, target) == Fit::Several) {
    cx.report(expr->span, Message::AmbiguousCoercion, cx.show(expr->type), cx.show(target));
    return cx.errorExpr(expr->span);
  }
  if (const std::optional<core::Access> extra = extraAccess(expr->type, target)) {
    cx.report(expr->span, Message::FunctionAccessesMore, cx.show(*extra), cx.show(target));
  }
  return coerce(cx, expr, target);
}

void adviseOnMismatch(Context& cx, const Expr& expr, const Type* target, Diagnostic& error) {
  const Type* type = expr.type;
  const auto holds = [&](const Type* collection, const Type* member) {
    return (collection->is(TypeKind::Set) || collection->is(TypeKind::List)) &&
           !collection->has(Type::HasAny) && fits(cx, member, collection->part(0));
  };
  if (type->is(TypeKind::Int) && target->is(TypeKind::Real)) {
    error.advise(Note::IntToReal);
  } else if (type->is(TypeKind::Real) && target->is(TypeKind::Int)) {
    error.advise(Note::RealToInt);
  } else if (target->is(TypeKind::Unit) && expr.kind == ExprKind::Builtin &&
             expr.builtin == core::Builtin::Equal) {
    error.advise(Note::WriteInstead, "an assignment", ":=");
  } else if (type->is(TypeKind::Function) && !target->is(TypeKind::Function) &&
             fits(cx, type->part(1), target)) {
    error.advise(Note::NotApplied);
  } else if (type->is(TypeKind::Set) && target->is(TypeKind::Map) && type->has(Type::HasAny)) {
    error.advise(Note::WriteInstead, "the empty map", "[]");
  } else if (type->is(TypeKind::Char) && holds(target, type)) {
    error.advise(Note::TextQuotes);
  } else if (holds(target, type)) {
    error.advise(Note::Singleton, target->is(TypeKind::Set) ? "{x}" : "<.x.>");
  } else {
    for (const Type* named : {target, type}) {
      const Type* meaning = named;
      while (meaning->kind == TypeKind::Abbreviation || meaning->kind == TypeKind::Subtype)
        meaning = meaning->parts[0];
      if (named->kind == TypeKind::Abbreviation) error.advise(Note::TypeIs, cx.show(named), cx.show(meaning));
    }
    if (cx.show(type) == cx.show(target)) error.advise(Note::Namesakes);
  }
}

}  // namespace

Expr* reportMismatch(Context& cx, const Expr& expr, const Type* target, const Role& role) {
  Diagnostic& error = cx.report(expr.span, Message::Mismatch, worded(role.what, role.name, role.position),
                                cx.show(target), cx.show(expr.type));
  adviseOnMismatch(cx, expr, target, error);
  return cx.errorExpr(expr.span);
}

Expr* settle(Context& cx, Expr* expr, const Type* target, const Role& role) {
  if (!expr->draft && expr->type->maximal == target->maximal) return expr;
  if (target->is(TypeKind::Error) || expr->type->is(TypeKind::Error)) return expr;
  if ((target->has(Type::HasError) || expr->type->has(Type::HasError)) && fits(cx, expr->type, target))
    return expr;
  return withStack([&] { return settleBare(cx, expr, target, role); });
}

Expr* settleAlone(Context& cx, Expr* expr) {
  Expr* settled = expr->draft ? settle(cx, expr, cx.types.any, {Note::RolePart}) : expr;
  return settled->draft ? cx.errorExpr(expr->span) : settled;
}

Expr* settleFully(Context& cx, Expr* expr) {
  expr = settleAlone(cx, expr);
  if (!isUndecided(expr->type)) return expr;
  cx.report(expr->span, Message::NeedsDisambiguation, cx.quote(expr->span));
  return cx.errorExpr(expr->span);
}

const Type* join(Context& cx, const Scope& scope, std::span<Expr*> exprs, size_t stride, const Type* hint,
                 Note what) {
  const Type* bound = cx.types.any;
  bool overloaded = false;
  for (size_t i = 0; i < exprs.size() && bound != nullptr; i += stride) {
    const Type* next = leastUpperBound(cx, scope, bound, exprs[i]->type);
    overloaded = overloaded || exprs[i]->type->has(Type::HasOneOf);
    if (next == nullptr && hint == nullptr) {
      cx.report(exprs[i]->span, Message::NoCommonType, wording(what), cx.show(exprs[i]->type),
                cx.show(bound));
      return cx.types.error;
    }
    bound = next;
  }
  if (bound == nullptr) {
    // They disagree, and what the context expects tells which of them is wrong.
    for (size_t i = 0; i < exprs.size(); i += stride) {
      if (fits(cx, exprs[i]->type, hint)) continue;
      return reportMismatch(cx, *exprs[i], hint, {Note::RoleEach, cx.symbols.intern(wording(what))})->type;
    }
    bound = hint;
  }
  if (bound->has(Type::HasOneOf) && !overloaded) {
    const std::vector<const Type*> bounds = readingsOf(cx, bound);
    cx.report(exprs[0]->span, Message::NoLeastBound, cx.show(bounds[0]), cx.show(bounds[1]));
  }
  for (size_t i = 0; i < exprs.size() && !isUndecided(bound); i += stride)
    exprs[i] = settle(cx, exprs[i], bound, {Note::RolePart});
  return bound;
}

Expr* drafted(Expr* expr) {
  expr->draft = isUndecided(expr->type) || std::ranges::any_of(expr->operands, &Expr::draft);
  expr->draft = expr->draft && !expr->type->is(TypeKind::Error);
  return expr;
}

}  // namespace rslc::check
