#include "core/expr.h"

#include <algorithm>

#include "base/small_vector.h"
#include "base/stack.h"

namespace rslc::core {

bool isBinder(ExprKind kind) {
  switch (kind) {
    case ExprKind::SetComprehension:
    case ExprKind::MapComprehension:
    case ExprKind::ArrayComprehension:
    case ExprKind::Lambda:
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique:
    case ExprKind::ExternalChoiceOver:
    case ExprKind::InternalChoiceOver:
    case ExprKind::ParallelOver:
    case ExprKind::Choose: return true;
    default: return false;
  }
}

bool isTrue(const Expr& expr) {
  return expr.kind == ExprKind::Literal && expr.type->is(TypeKind::Bool) && expr.as<Literal>().text == "true";
}

bool isTotal(const Expr& operation) {
  const Precondition precondition = infoOf(operation.builtin).precondition;
  const Expr& last = *operation.operands.back();
  if (precondition == Precondition::DivisorNotZero)
    return last.kind == ExprKind::Literal && !last.as<Literal>().text.starts_with('0');
  return (precondition == Precondition::None || precondition == Precondition::Finite) &&
         operation.builtin != Builtin::MapUnion;
}

void forEachSubexpression(const Expr& expr, const std::function<void(const Expr&)>& visit) {
  std::vector<const Pattern*> patterns;
  for (std::vector<const Expr*> pending = {&expr}; !pending.empty();) {
    const Expr& next = *pending.back();
    pending.pop_back();
    visit(next);
    pending.insert(pending.end(), next.operands.rbegin(), next.operands.rend());
    if (next.kind == ExprKind::Let || next.kind == ExprKind::Case) {
      patterns.assign(next.as<Match>().patterns.begin(), next.as<Match>().patterns.end());
    }
    while (!patterns.empty()) {
      const Pattern& pattern = *patterns.back();
      patterns.pop_back();
      patterns.insert(patterns.end(), pattern.parts.begin(), pattern.parts.end());
      if (pattern.value != nullptr) pending.push_back(pattern.value);
    }
    for (const Subscript& subscript :
         isReference(next.kind) ? next.as<Reference>().subscripts : List<Subscript>()) {
      if (subscript.value != nullptr) pending.push_back(subscript.value);
    }
  }
}

Application applicationOf(const Expr& expr) {
  Application application{&expr, 0};
  for (; application.callee->kind == ExprKind::Call; ++application.lists)
    application.callee = application.callee->operands[0];
  return application;
}

void forEachLocal(const Pattern& pattern, const std::function<void(const Local*)>& visit) {
  if (pattern.local != nullptr) visit(pattern.local);
  for (const Pattern* part : pattern.parts) withStack([&] { forEachLocal(*part, visit); });
}

void forEachValue(const Pattern& pattern, const std::function<void(const Expr&)>& visit) {
  if (pattern.value != nullptr) visit(*pattern.value);
  for (const Pattern* part : pattern.parts) withStack([&] { forEachValue(*part, visit); });
}

Expr ExprFactory::head(ExprKind kind, Span span, const Type* type, List<Expr*> operands) {
  bool stateful = isReference(kind) && kind != ExprKind::Value;
  for (const Expr* operand : operands) stateful = stateful || operand->stateful;
  return {kind, {}, stateful, false, span, type, arena_.copy(operands)};
}

Expr* ExprFactory::literal(Span span, const Type* type, std::string_view text) {
  return with<Literal>(ExprKind::Literal, span, type, {}, text);
}

Expr* ExprFactory::use(Span span, const Local* local) {
  return with<LocalUse>(ExprKind::Local, span, local->type, {}, local);
}

Expr* ExprFactory::reference(ExprKind kind, Span span, const Type* type, Ref ref, List<Subscript> subscripts,
                             Operands operands) {
  return with<Reference>(kind, span, type, operands, ref, subscripts);
}

Expr* ExprFactory::builtin(Builtin builtin, Span span, const Type* type, Operands operands) {
  Expr* expr = make(ExprKind::Builtin, span, type, operands);
  expr->builtin = builtin;
  return expr;
}

Expr* ExprFactory::call(Span span, Expr* function, Expr* argument) {
  if (!function->type->is(TypeKind::Function))
    return make(ExprKind::Call, span, types_.error, {function, argument});
  Expr* expr = make(ExprKind::Call, span, function->type->part(1), {function, argument});
  expr->stateful = expr->stateful || function->type->structure->accesses != nullptr;
  return expr;
}

Expr* ExprFactory::tuple(Span span, List<Expr*> parts) {
  if (parts.size() < 2) return parts.empty() ? literal(span, types_.unit, "") : parts[0];
  SmallVector<const Type*, 8> types;
  bool draft = false;
  for (const Expr* part : parts) {
    types.push_back(part->type);
    draft = draft || part->draft;
  }
  Expr* expr = makeOf(ExprKind::Product, span, types_.product(asList(types)), parts);
  expr->draft = draft;
  return expr;
}

Expr* ExprFactory::binder(ExprKind kind, Span span, const Type* type, List<Typing> typings,
                          Operands operands) {
  return with<Binder>(kind, span, type, operands, List<Typing>(arena_.copy(typings)));
}

Expr* ExprFactory::match(ExprKind kind, Span span, const Type* type, const Pattern* pattern,
                         Operands operands) {
  return with<Match>(kind, span, type, operands,
                     List<const Pattern*>(arena_.make<const Pattern*>(pattern), 1));
}

Expr* ExprFactory::let(Span span, const Pattern* pattern, Expr* value, Expr* body) {
  return match(ExprKind::Let, span, body->type, pattern, {value, body});
}

const Pattern* ExprFactory::pattern(PatternKind kind, Span span, List<const Pattern*> parts,
                                    const Expr* value) {
  return arena_.make<Pattern>(kind, span, arena_.copy(parts), nullptr, value);
}

const Pattern* ExprFactory::bind(const Local* local) {
  return arena_.make<Pattern>(PatternKind::Bind, local->span, List<const Pattern*>(), local);
}

Expr* ExprFactory::valueOf(const Pattern& binding) {
  if (binding.local != nullptr) return use(binding.span, binding.local);
  SmallVector<Expr*> parts;
  for (const Pattern* part : binding.parts) parts.push_back(withStack([&] { return valueOf(*part); }));
  return tuple(binding.span, asList(parts));
}

const Pattern* ExprFactory::patternOf(const Expr& value) {
  if (value.kind == ExprKind::Local) return bind(value.as<LocalUse>().local);
  SmallVector<const Pattern*> parts;
  for (const Expr* part : value.operands) parts.push_back(withStack([&] { return patternOf(*part); }));
  return tuplePattern(value.span, asList(parts));
}

const Pattern* ExprFactory::tuplePattern(Span span, List<const Pattern*> parts) {
  if (parts.size() == 1) return parts[0];
  return pattern(parts.empty() ? PatternKind::Wildcard : PatternKind::Product, span, parts);
}

bool isIrrefutable(const Pattern& pattern) {
  if (pattern.kind == PatternKind::Wildcard || pattern.kind == PatternKind::Bind) return true;
  return pattern.kind == PatternKind::Product && std::ranges::all_of(pattern.parts, [](const Pattern* part) {
           return withStack([&] { return isIrrefutable(*part); });
         });
}

}  // namespace rslc::core
