// Products, sets, lists, maps and arrays, and the `for` loop, which is a list comprehension at heart.
#include "typecheck/expressions.h"
#include "typecheck/hints.h"
#include "typecheck/patterns.h"

namespace rslc::check {
namespace {

/// Evaluating the elements of a list may have effects, but not the others.
Expr* inferMember(Context& cx, const Scope& scope, const ast::Expr& syntax, TypeKind kind, const Type* hint) {
  Expr* member = infer(cx, scope, syntax, hint);
  return kind == TypeKind::List ? member : preferReadOnly(cx, member);
}

TypeKind typeKindOf(ast::ExprKind kind) {
  switch (kind) {
    case ast::ExprKind::Set:
    case ast::ExprKind::SetComprehension: return TypeKind::Set;
    case ast::ExprKind::Map:
    case ast::ExprKind::MapComprehension: return TypeKind::Map;
    case ast::ExprKind::Array:
    case ast::ExprKind::ArrayComprehension: return TypeKind::Array;
    default: return TypeKind::List;
  }
}

Expr* checkListSource(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  Expr* list = settleFully(cx, preferReadOnly(cx, infer(cx, scope, syntax)));
  if (list->type->is(TypeKind::List) || list->type->is(TypeKind::Error)) return list;
  Diagnostic& error = cx.report(syntax.span, Message::NotAList, cx.show(list->type));
  if (list->type->is(TypeKind::Set)) error.advise(Note::SetsHaveNoOrder);
  return cx.errorExpr(syntax.span);
}

}  // namespace

Expr* inferProduct(Context& cx, const Scope& scope, Span span, List<const ast::Expr*> components,
                   const Type* hint) {
  SmallVector<Expr*, 8> parts;
  const bool hinted =
      partOfHint(hint, TypeKind::Product, 0) != nullptr && hint->structure->parts.size() == components.size();
  for (const ast::Expr* component : components) {
    parts.push_back(infer(cx, scope, *component,
                          components.size() == 1 ? hint
                          : hinted               ? hint->part(parts.size())
                                                 : nullptr));
  }
  return cx.make.tuple(span, asList(parts));
}

Expr* inferEnumeration(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint) {
  const TypeKind kind = typeKindOf(syntax.kind);
  const size_t stride = kind == TypeKind::Map ? 2 : 1;
  const auto hintFor = [&](size_t index) {
    return partOfHint(hint, kind, kind == TypeKind::Array ? 1 : index % stride);
  };
  SmallVector<Expr*, 8> members;
  for (const ast::Expr* member : syntax.operands)
    members.push_back(inferMember(cx, scope, *member, kind, hintFor(members.size())));
  const std::span<Expr*> all(members.data(), members.size());
  const Type* first =
      join(cx, scope, all, stride, hintFor(0), kind == TypeKind::Map ? Note::TheKeys : Note::TheMembers);
  const auto make = [&](ExprKind exprKind, const Type* type) {
    return drafted(cx.make.makeOf(exprKind, syntax.span, type, all));
  };
  switch (kind) {
    case TypeKind::Set: return make(ExprKind::Set, cx.types.of(kind, first));
    case TypeKind::Array: return make(ExprKind::Array, cx.types.of(kind, cx.types.any, first));
    case TypeKind::Map:
      return make(ExprKind::Map, cx.types.of(kind, first,
                                             join(cx, scope, all.subspan(all.empty() ? 0 : 1), stride,
                                                  hintFor(1), Note::TheResults)));
    default: return make(ExprKind::List, cx.types.of(kind, first));
  }
}

Expr* inferRange(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  const bool set = syntax.kind == ast::ExprKind::SetRange;
  Expr* first = expect(cx, scope, syntax[0], cx.types.integer, {Note::RoleBound});
  Expr* last = expect(cx, scope, syntax[1], cx.types.integer, {Note::RoleBound});
  return cx.make.make(set ? ExprKind::SetRange : ExprKind::ListRange, syntax.span,
                      cx.types.of(set ? TypeKind::Set : TypeKind::List, cx.types.integer), {first, last});
}

Expr* inferComprehension(Context& cx, const Scope& scope, const ast::Binder& syntax, const Type* hint) {
  const TypeKind kind = typeKindOf(syntax.kind);
  BinderScope inner(&scope);
  const List<core::Typing> typings = bindTypings(cx, scope, inner, syntax.typings);
  Expr* first =
      inferMember(cx, inner, syntax[0], kind, partOfHint(hint, kind, kind == TypeKind::Array ? 1 : 0));
  if (kind == TypeKind::Array) {
    return drafted(cx.make.binder(ExprKind::ArrayComprehension, syntax.span,
                                  cx.types.of(kind, typings[0].type, first->type), typings, {first}));
  }
  Expr* second =
      kind == TypeKind::Map ? inferMember(cx, inner, syntax[1], kind, partOfHint(hint, kind, 1)) : nullptr;
  Expr* restriction = checkLimitation(cx, inner, syntax, typings, syntax.optional(second != nullptr ? 2 : 1));
  if (second == nullptr) {
    return drafted(cx.make.binder(ExprKind::SetComprehension, syntax.span, cx.types.of(kind, first->type),
                                  typings, {restriction, first}));
  }
  return drafted(cx.make.binder(ExprKind::MapComprehension, syntax.span,
                                cx.types.of(kind, first->type, second->type), typings,
                                {restriction, first, second}));
}

Expr* inferOverList(Context& cx, const Scope& scope, const ast::Match& syntax, const Type* hint) {
  Expr* list = checkListSource(cx, scope, syntax[0]);
  BinderScope inner(&scope);
  const core::Pattern* binding = checkPattern(
      cx, inner, *syntax.patterns[0], list->type->is(TypeKind::List) ? list->type->part(0) : list->type);
  Expr* restriction = optionalCondition(cx, inner, syntax.optional(2), syntax.span, Note::ARestriction);
  if (syntax.kind == ast::ExprKind::For) {
    checkHints(cx, inner, syntax.span, syntax.span, true);
    Expr* body = expect(cx, inner, syntax[1], cx.types.unit, {Note::RoleLoopBody});
    return cx.make.match(ExprKind::For, syntax.span, cx.types.unit, binding, {list, restriction, body});
  }
  Expr* element = infer(cx, inner, syntax[1], partOfHint(hint, TypeKind::List, 0));
  return drafted(cx.make.match(ExprKind::ListComprehension, syntax.span,
                               cx.types.of(TypeKind::List, element->type), binding,
                               {list, restriction, element}));
}

}  // namespace rslc::check
