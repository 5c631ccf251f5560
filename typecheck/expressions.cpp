#include "typecheck/expressions.h"

#include <array>

#include "base/stack.h"
#include "lexer/literals.h"
#include "typecheck/operators.h"
#include "typecheck/type_exprs.h"
#include "typecheck/type_order.h"

namespace rslc::check {
namespace {

Expr* inferLiteral(Context& cx, const ast::Expr& syntax) {
  const Span span = syntax.span;
  switch (syntax.token) {
    case Tok::True:
    case Tok::False: return cx.make.truth(span, syntax.token == Tok::True);
    case Tok::IntLiteral: return cx.make.literal(span, cx.types.integer, cx.sources.text(span));
    case Tok::RealLiteral: return cx.make.literal(span, cx.types.real, cx.sources.text(span));
    case Tok::CharLiteral:
    case Tok::TextLiteral:
      return cx.make.literal(span, syntax.token == Tok::CharLiteral ? cx.types.character : cx.types.text,
                             cx.arena.text(unquoted(cx.sources.text(span))));
    default: return cx.make.literal(span, cx.types.unit, "");
  }
}

Expr* inferBasic(Context& cx, const ast::Expr& syntax) {
  if (syntax.token == Tok::Skip) return cx.make.literal(syntax.span, cx.types.unit, "");
  const ExprKind kind = syntax.token == Tok::Chaos  ? ExprKind::Chaos
                        : syntax.token == Tok::Stop ? ExprKind::Stop
                                                    : ExprKind::Swap;
  return drafted(cx.make.make(kind, syntax.span, cx.types.any));
}

/// A chain such as `a + b + c` leans to the left, and is followed by a loop.
Expr* inferOperator(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  SmallVector<const ast::Named*> chain;
  const ast::Expr* first = &syntax;
  for (; first->kind == ast::ExprKind::Operator; first = first->operands[0])
    chain.push_back(&ast::as<ast::Named>(*first));
  Expr* result = infer(cx, scope, *first);
  for (auto link = chain.rbegin(); link != chain.rend(); ++link) {
    const ast::Named& operation = **link;
    const std::array operands = {result,
                                 operation.operands.size() > 1 ? infer(cx, scope, operation[1]) : nullptr};
    result = applyOperator(cx, scope, operation.span, operation.name,
                           List<Expr*>(operands).first(operation.operands.size()));
  }
  return result;
}

Expr* inferConnective(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  const Role role{Note::RoleOperand, cx.symbols.intern(spelling(syntax.token))};
  Expr* left = expect(cx, scope, syntax[0], cx.types.boolean, role);
  if (syntax.token == Tok::Not) return cx.make.make(ExprKind::Not, syntax.span, cx.types.boolean, {left});
  const ExprKind kind = syntax.token == Tok::And  ? ExprKind::And
                        : syntax.token == Tok::Or ? ExprKind::Or
                                                  : ExprKind::Implies;
  return cx.make.make(kind, syntax.span, cx.types.boolean,
                      {left, expect(cx, scope, syntax[1], cx.types.boolean, role)});
}

Expr* inferEquivalence(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  std::array sides = {infer(cx, scope, syntax[0]), infer(cx, scope, syntax[1])};
  const Type* type = join(cx, scope, sides, 1, nullptr, Note::TheSides);
  // As a choice between the two sides, they are settled to one type.
  Expr* both = settleAlone(cx, drafted(cx.make.makeOf(ExprKind::InternalChoice, syntax.span, type, sides)));
  Expr* pre = optionalCondition(cx, scope, syntax.optional(2), syntax.span, Note::APrecondition);
  if (both->type->is(TypeKind::Error)) return both;
  return cx.make.make(ExprKind::Equivalence, syntax.span, cx.types.boolean,
                      {pre, both->operands[0], both->operands[1]});
}

Expr* inferDisambiguation(Context& cx, const Scope& scope, const ast::Typed& syntax) {
  const Type* type = checkType(cx, scope, *syntax.type);
  Expr* expr = expect(cx, scope, syntax[0], type, {Note::RoleDisambiguated});
  return expr->draft ? cx.errorExpr(syntax.span) : expr;
}

Expr* inferBare(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint) {
  using Kind = ast::ExprKind;
  switch (syntax.kind) {
    case Kind::Literal: return inferLiteral(cx, syntax);
    case Kind::Basic: return inferBasic(cx, syntax);
    case Kind::Name: return inferName(cx, scope, ast::as<ast::Named>(syntax));
    case Kind::PreName: return inferPreName(cx, scope, syntax);
    case Kind::Bracketed: return infer(cx, scope, syntax[0], hint);
    case Kind::Product: return inferProduct(cx, scope, syntax.span, syntax.operands, hint);
    case Kind::Set:
    case Kind::List:
    case Kind::Map:
    case Kind::Array: return inferEnumeration(cx, scope, syntax, hint);
    case Kind::SetRange:
    case Kind::ListRange: return inferRange(cx, scope, syntax);
    case Kind::SetComprehension:
    case Kind::MapComprehension:
    case Kind::ArrayComprehension: return inferComprehension(cx, scope, ast::as<ast::Binder>(syntax), hint);
    case Kind::ListComprehension:
    case Kind::For: return inferOverList(cx, scope, ast::as<ast::Match>(syntax), hint);
    case Kind::Lambda: return inferLambda(cx, scope, ast::as<ast::Binder>(syntax), hint);
    case Kind::Application:
    case Kind::Index: return inferApplication(cx, scope, syntax);
    case Kind::Quantified: return inferQuantified(cx, scope, ast::as<ast::Binder>(syntax));
    case Kind::Equivalence: return inferEquivalence(cx, scope, syntax);
    case Kind::Post: return inferPost(cx, scope, ast::as<ast::Match>(syntax));
    case Kind::Disambiguation: return inferDisambiguation(cx, scope, ast::as<ast::Typed>(syntax));
    case Kind::Operator: return inferOperator(cx, scope, syntax);
    case Kind::Connective: return inferConnective(cx, scope, syntax);
    case Kind::Combinator: return inferCombinator(cx, scope, syntax, hint);
    case Kind::Always:
      return cx.make.make(ExprKind::Always, syntax.span, cx.types.boolean,
                          {expectBool(cx, scope, syntax[0], Note::AQuantifiedBody)});
    case Kind::Comprehended: return inferComprehended(cx, scope, ast::as<ast::Binder>(syntax), hint);
    case Kind::Initialise: return inferInitialise(cx, scope, syntax);
    case Kind::Assignment: return inferAssignment(cx, scope, syntax);
    case Kind::Input:
    case Kind::Output: return inferCommunication(cx, scope, syntax);
    case Kind::Local: return inferLocal(cx, scope, ast::as<ast::Local>(syntax), hint);
    case Kind::Let: return inferLet(cx, scope, ast::as<ast::Let>(syntax), hint);
    case Kind::If: return inferIf(cx, scope, syntax, hint);
    case Kind::Case: return inferCase(cx, scope, ast::as<ast::Match>(syntax), hint);
    case Kind::While:
    case Kind::Until: return inferLoop(cx, scope, syntax);
    case Kind::Fitting:
    case Kind::ObjectArray:
    case Kind::ClassScope:
    case Kind::ClassRelation:
    case Kind::ObjectRelation: break;
  }
  cx.report(syntax.span, Message::ObjectAsValue);
  return cx.errorExpr(syntax.span);
}

}  // namespace

Expr* infer(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint) {
  return withStack([&] { return inferBare(cx, scope, syntax, hint); });
}

Expr* expect(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* type, const Role& role) {
  return settle(cx, infer(cx, scope, syntax, type), type, role);
}

Expr* expectBool(Context& cx, const Scope& scope, const ast::Expr& syntax, Note what) {
  return expect(cx, scope, syntax, cx.types.boolean, {what});
}

Expr* optionalCondition(Context& cx, const Scope& scope, const ast::Expr* syntax, Span span, Note what) {
  return syntax != nullptr ? expectBool(cx, scope, *syntax, what) : cx.make.truth(span, true);
}

const Type* partOfHint(const Type* hint, TypeKind kind, size_t part) {
  return hint != nullptr && hint->is(kind) && part < hint->structure->parts.size() ? hint->part(part)
                                                                                   : nullptr;
}

}  // namespace rslc::check
