// Conditionals, loops and the combinators.
#include <array>

#include "typecheck/expressions.h"
#include "typecheck/hints.h"
#include "typecheck/patterns.h"

namespace rslc::check {
namespace {

/// rsltc lets two processes that never end, such as `chaos || stop`, stand for a value of any type.
Expr* inferConcurrent(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  std::array sides = {infer(cx, scope, syntax[0]), infer(cx, scope, syntax[1])};
  const bool endless = sides[0]->type->is(TypeKind::Any) && sides[1]->type->is(TypeKind::Any);
  const Role role{Note::RoleOperand, cx.symbols.intern(spelling(syntax.token))};
  for (Expr*& side : sides) side = settle(cx, side, cx.types.unit, role);
  return drafted(cx.make.makeOf(syntax.token == Tok::Parallel ? ExprKind::Parallel : ExprKind::Interlock,
                                syntax.span, endless ? cx.types.any : cx.types.unit, sides));
}

}  // namespace

Expr* inferIf(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint) {
  const size_t count = syntax.operands.size() / 2;
  const ast::Expr* otherwise = syntax.optional(count * 2);
  SmallVector<Expr*> conditions;
  SmallVector<Expr*> branches;
  for (size_t i = 0; i < count; ++i) {
    conditions.push_back(expectBool(cx, scope, syntax[2 * i], Note::ACondition));
    branches.push_back(otherwise != nullptr
                           ? infer(cx, scope, syntax[2 * i + 1], hint)
                           : expect(cx, scope, syntax[2 * i + 1], cx.types.unit, {Note::RoleWithoutElse}));
  }
  branches.push_back(otherwise != nullptr ? infer(cx, scope, *otherwise, hint)
                                          : cx.make.literal(syntax.span, cx.types.unit, ""));
  const Type* type = join(cx, scope, {branches.data(), branches.size()}, 1, hint, Note::TheBranches);
  Expr* result = branches.back();
  for (size_t i = count; i-- > 0;) {
    const Span span = i == 0 ? syntax.span : syntax[2 * i].span.to(syntax.span);
    result = drafted(cx.make.make(ExprKind::If, span, type, {conditions[i], branches[i], result}));
  }
  return result;
}

Expr* inferCase(Context& cx, const Scope& scope, const ast::Match& syntax, const Type* hint) {
  SmallVector<Expr*, 8> operands = {settleFully(cx, infer(cx, scope, syntax[0]))};
  const auto patterns = cx.arena.array<const core::Pattern*>(syntax.patterns.size());
  for (size_t i = 0; i < patterns.size(); ++i) {
    BinderScope inner(&scope);
    patterns[i] = checkBranchPattern(cx, inner, *syntax.patterns[i], operands[0]->type);
    operands.push_back(infer(cx, inner, syntax[i + 1], hint));
  }
  const Type* type = join(cx, scope, {operands.data() + 1, patterns.size()}, 1, hint, Note::TheBranches);
  return drafted(cx.make.with<core::Match>(ExprKind::Case, syntax.span, type, asList(operands),
                                           List<const core::Pattern*>(patterns)));
}

Expr* inferLoop(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  checkHints(cx, scope, syntax.span, syntax.span, true);
  const bool isWhile = syntax.kind == ast::ExprKind::While;
  Expr* condition = expectBool(cx, scope, syntax[isWhile ? 0 : 1], Note::ACondition);
  Expr* body = expect(cx, scope, syntax[isWhile ? 1 : 0], cx.types.unit, {Note::RoleLoopBody});
  return isWhile ? cx.make.make(ExprKind::While, syntax.span, cx.types.unit, {condition, body})
                 : cx.make.make(ExprKind::Until, syntax.span, cx.types.unit, {body, condition});
}

Expr* inferCombinator(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint) {
  if (syntax.token == Tok::Parallel || syntax.token == Tok::Interlock)
    return inferConcurrent(cx, scope, syntax);
  if (syntax.token == Tok::Semicolon) {
    Expr* first = expect(cx, scope, syntax[0], cx.types.unit, {Note::RoleStatement});
    Expr* second = infer(cx, scope, syntax[1], hint);
    return drafted(cx.make.make(ExprKind::Sequence, syntax.span, second->type, {first, second}));
  }
  std::array sides = {infer(cx, scope, syntax[0], hint), infer(cx, scope, syntax[1], hint)};
  const Type* type = join(cx, scope, sides, 1, hint, Note::TheSides);
  const ExprKind kind =
      syntax.token == Tok::ExternalChoice ? ExprKind::ExternalChoice : ExprKind::InternalChoice;
  return drafted(cx.make.makeOf(kind, syntax.span, type, sides));
}

Expr* inferComprehended(Context& cx, const Scope& scope, const ast::Binder& syntax, const Type* hint) {
  BinderScope inner(&scope);
  const List<core::Typing> typings = bindTypings(cx, scope, inner, syntax.typings);
  const bool parallel = syntax.token == Tok::Parallel;
  Expr* body = parallel
                   ? expect(cx, inner, syntax[0], cx.types.unit, {Note::RoleOperand, cx.symbols.intern("||")})
                   : infer(cx, inner, syntax[0], hint);
  Expr* restriction = checkLimitation(cx, inner, syntax, typings, syntax.optional(1));
  const ExprKind choice =
      syntax.token == Tok::ExternalChoice ? ExprKind::ExternalChoiceOver : ExprKind::InternalChoiceOver;
  return drafted(cx.make.binder(parallel ? ExprKind::ParallelOver : choice, syntax.span, body->type, typings,
                                {restriction, body}));
}

}  // namespace rslc::check
