#include "typecheck/coercion.h"

#include <array>

#include "base/stack.h"
#include "typecheck/type_order.h"

namespace rslc::check {
namespace {

using core::Builtin;
using core::Local;

/// Each conversion names the value first, so that it is evaluated once and no name in it can be captured.
class Converter {
public:
  Converter(Context& cx, Expr* expr, const Type* target)
      : cx_(cx),
        make_(cx.make),
        span_(expr->span),
        expr_(expr),
        from_(expr->type),
        to_(target),
        whole_(fresh("whole", from_)) {}

  Expr* convert() {
    if (from_->is(TypeKind::Product)) return product();
    return make_.let(span_, make_.bind(whole_), expr_, collection());
  }

private:
  const Local* fresh(std::string_view name, const Type* type) {
    return make_.local(cx_.symbols.intern(name), span_, type->maximal);
  }
  Expr* use(const Local* local) { return make_.use(span_, local); }
  Expr* part(Expr* value, size_t index) { return coerce(cx_, value, to_->part(index)); }
  Expr* builtin(Builtin builtin, const Type* type, const Local* left, const Local* right) {
    return make_.builtin(builtin, span_, type, {use(left), use(right)});
  }
  Expr* over(ExprKind kind, const Local* local, core::ExprFactory::Operands operands) {
    return make_.binder(kind, span_, to_, std::array{core::Typing{make_.bind(local), local->type}}, operands);
  }

  Expr* product() {
    SmallVector<const core::Pattern*> names;
    SmallVector<Expr*> components;
    for (const Type* type : from_->structure->parts) {
      const Local* local = fresh(fmt::format("part{}", names.size() + 1), type);
      components.push_back(part(use(local), names.size()));
      names.push_back(make_.bind(local));
    }
    return make_.let(span_, make_.tuplePattern(span_, asList(names)), expr_,
                     make_.tuple(span_, asList(components)));
  }

  Expr* collection() {
    const Local* each = fresh("each", (from_->is(TypeKind::Function) ? to_ : from_)->part(0));
    const Type* truth = cx_.types.boolean;
    switch (from_->structure->kind) {
      case TypeKind::Set:
        return over(ExprKind::SetComprehension, each,
                    {builtin(Builtin::InSet, truth, each, whole_), part(use(each), 0)});
      case TypeKind::List:
        return make_.match(ExprKind::ListComprehension, span_, to_, make_.bind(each),
                           {use(whole_), make_.truth(span_, true), part(use(each), 0)});
      case TypeKind::Map:
        return over(ExprKind::MapComprehension, each,
                    {builtin(Builtin::InMap, truth, each, whole_), part(use(each), 0),
                     part(builtin(Builtin::MapResult, from_->part(1), whole_, each), 1)});
      case TypeKind::Array:
        each = make_.local(each->name, span_, to_->part(0));
        return over(ExprKind::ArrayComprehension, each,
                    {part(builtin(Builtin::ArrayElement, from_->part(1), whole_, each), 1)});
      default: {
        Expr* result = part(make_.call(span_, use(whole_), coerce(cx_, use(each), from_->part(0))), 1);
        Expr* lambda = over(ExprKind::Lambda, each, {result});
        lambda->type = cx_.types.function(each->type, to_->part(1), from_->structure->accesses, false);
        return lambda;
      }
    }
  }

  Context& cx_;
  core::ExprFactory& make_;
  Span span_;
  Expr* expr_;
  const Type* from_;
  const Type* to_;
  const Local* whole_;
};

Expr* constructorAt(Context& cx, Span span, Ref constructor) {
  return cx.make.reference(ExprKind::Value, span, cx.program.typeOf(constructor), constructor);
}

}  // namespace

Expr* coerce(Context& cx, Expr* expr, const Type* target) {
  if (indistinguishable(cx, expr->type, target)) return expr;
  return withStack([&] {
    if (const std::optional<Ref> constructor = injection(cx, expr->type, target)) {
      Expr* function = constructorAt(cx, expr->span, *constructor);
      return cx.make.call(expr->span, function, coerce(cx, expr, function->type->part(0)));
    }
    // Conversions inside a recursive type would have no end.
    if (expr->type->is(TypeKind::Recursive) || target->is(TypeKind::Recursive)) {
      cx.report(expr->span, Message::RecursiveCoercion, cx.show(expr->type), cx.show(target));
      return cx.errorExpr(expr->span);
    }
    return Converter(cx, expr, target).convert();
  });
}

const core::Pattern* coerce(Context& cx, const core::Pattern* pattern, const Type* from, const Type* target) {
  if (indistinguishable(cx, from, target)) return pattern;
  const std::optional<Ref> constructor = injection(cx, from, target);
  if (!constructor) return nullptr;
  const Expr* function = constructorAt(cx, pattern->span, *constructor);
  const core::Pattern* inner = withStack([&] { return coerce(cx, pattern, from, function->type->part(0)); });
  return inner == nullptr ? nullptr
                          : cx.make.pattern(core::PatternKind::Record, pattern->span, {&inner, 1}, function);
}

}  // namespace rslc::check
