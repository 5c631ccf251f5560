// Expressions that bind names over a body: lambda, the quantifiers, `post`, `let` and `local`.
#include "core/accesses.h"
#include "typecheck/classes.h"
#include "typecheck/definitions.h"
#include "typecheck/expressions.h"
#include "typecheck/patterns.h"

namespace rslc::check {
namespace {

/// A sort, variable or channel from inside `block` that the type mentions.
std::optional<Ref> escaping(const Type* type, const core::Place* block) {
  std::unordered_set<const Type*> seen;
  for (std::vector<const Type*> pending = {type->maximal}; !pending.empty();) {
    const Type* next = pending.back();
    pending.pop_back();
    if (!next->has(Type::HasRef) || next->kind == TypeKind::OneOf || !seen.insert(next).second) continue;
    if (next->ref.decl != nullptr && block->encloses(next->ref.place)) return next->ref;
    for (const core::Access& access : itemsOf(next->accesses)) {
      if (block->encloses(access.target.place)) return access.target;
    }
    pending.insert(pending.end(), next->parts.begin(), next->parts.end());
  }
  return std::nullopt;
}

/// One definition of a `let`: a pattern and its value, or typings and their restriction.
struct LetStep {
  const core::Pattern* pattern;
  List<core::Typing> typings;
  Expr* value;
};

LetStep checkLetDefinition(Context& cx, BinderScope& scope, const ast::LetDefinition& syntax) {
  scope.seal();
  if (syntax.pattern != nullptr) {
    Expr* value = settleFully(cx, infer(cx, scope, *syntax.value));
    return {checkPattern(cx, scope, *syntax.pattern, value->type), {}, value};
  }
  const List<core::Typing> typings = bindTypings(cx, scope, scope, {&syntax.typing, 1});
  return {nullptr, typings, optionalCondition(cx, scope, syntax.value, syntax.span, Note::ARestriction)};
}

}  // namespace

Expr* inferLambda(Context& cx, const Scope& scope, const ast::Binder& syntax, const Type* hint) {
  BinderScope inner(&scope);
  const core::Typing parameter = joinTypings(cx, syntax.span, bindTypings(cx, scope, inner, syntax.typings));
  Expr* body = infer(cx, inner, syntax[0], partOfHint(hint, TypeKind::Function, 1));
  const Type* type = cx.types.function(parameter.type, body->type, accessesOf(cx.types, *body), true);
  return drafted(cx.make.binder(ExprKind::Lambda, syntax.span, type, {&parameter, 1}, {body}));
}

Expr* inferQuantified(Context& cx, const Scope& scope, const ast::Binder& syntax) {
  BinderScope inner(&scope);
  const List<core::Typing> typings = bindTypings(cx, scope, inner, syntax.typings);
  Expr* body = expectBool(cx, inner, syntax[0], Note::AQuantifiedBody);
  const bool all = syntax.token == Tok::All;
  if (Expr* distinct = checkLimitation(cx, inner, syntax, typings, nullptr); !isTrue(*distinct)) {
    body =
        cx.make.make(all ? ExprKind::Implies : ExprKind::And, body->span, cx.types.boolean, {distinct, body});
  }
  const ExprKind kind = all                           ? ExprKind::All
                        : syntax.token == Tok::Exists ? ExprKind::Exists
                                                      : ExprKind::ExistsUnique;
  return cx.make.binder(kind, syntax.span, cx.types.boolean, typings, {body});
}

Expr* inferPost(Context& cx, const Scope& scope, const ast::Match& syntax) {
  Expr* subject = infer(cx, scope, syntax[0]);
  BinderScope inner(&scope, Scope::Kind::Post);
  const bool named = !syntax.patterns.empty();
  subject = named ? settleFully(cx, subject) : settleAlone(cx, subject);
  const core::Pattern* result = named ? checkPattern(cx, inner, *syntax.patterns[0], subject->type)
                                      : cx.make.pattern(core::PatternKind::Wildcard, syntax.span);
  Expr* post = expectBool(cx, inner, syntax[1], Note::APostcondition);
  Expr* pre = optionalCondition(cx, scope, syntax.optional(2), syntax.span, Note::APrecondition);
  return cx.make.match(ExprKind::Post, syntax.span, cx.types.boolean, result, {pre, subject, post});
}

Expr* inferLet(Context& cx, const Scope& scope, const ast::Let& syntax, const Type* hint) {
  BinderScope inner(&scope);
  SmallVector<LetStep> steps;
  for (const ast::LetDefinition* definition : syntax.definitions)
    steps.push_back(checkLetDefinition(cx, inner, *definition));
  Expr* body = infer(cx, inner, syntax[0], hint);
  for (size_t i = steps.size(); i-- > 0;) {
    const LetStep& step = steps[i];
    const Span span = i == 0 ? syntax.span : syntax.definitions[i]->span.to(syntax.span);
    body = drafted(step.pattern != nullptr ? cx.make.let(span, step.pattern, step.value, body)
                                           : cx.make.binder(ExprKind::Choose, span, body->type, step.typings,
                                                            {step.value, body}));
  }
  return body;
}

Expr* inferLocal(Context& cx, const Scope& scope, const ast::Local& syntax, const Type* hint) {
  core::Module& block = *cx.program.declareModule(DeclKind::Block, {}, syntax.span, scope.place);
  const Scope* inner = nullptr;
  checkUnit(cx, [&] { inner = &declareAll(cx, scope, block, syntax.declarations); });
  Expr* body = infer(cx, *inner, syntax[0], hint);
  if (const std::optional<Ref> local = escaping(body->type, block.place)) {
    cx.report(syntax[0].span, Message::LocalEscapes, cx.show(body->type), cx.show(*local));
  }
  return drafted(cx.make.with<core::BlockExpr>(ExprKind::Block, syntax.span, body->type, {&body, 1},
                                               static_cast<const core::Decl*>(&block)));
}

}  // namespace rslc::check
