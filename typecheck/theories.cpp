#include "typecheck/theories.h"

#include "base/stack.h"
#include "typecheck/clashes.h"
#include "typecheck/classes.h"
#include "typecheck/definitions.h"
#include "typecheck/implementation.h"
#include "typecheck/lookup.h"

namespace rslc::check {
namespace {

struct Anonymous {
  core::Module& object;
  const Signature* signature;

  Side side(Span span) const { return {{object.self(), signature, false}, nullptr, span}; }
};

Anonymous checkClass(Context& cx, const Scope& outer, core::Module& owner, const ast::Class& syntax) {
  core::Module& object = *cx.program.declareModule(DeclKind::Object, {}, syntax.span, owner.place);
  owner.members.push_back(&object);
  const Scope& scope = cx.keep(Scope{Scope::Kind::Class, &outer, object.place, &cx.newTable()});
  const Signature* signature = nullptr;
  checkUnit(cx, [&] { signature = declareClass(cx, scope, object, syntax); });
  return {object, signature};
}

void checkObjectRelation(Context& cx, const Scope& scope, core::Module& owner, const ast::Expr& syntax,
                         Symbol name) {
  const Subscripts newSubscripts = checkSubscripts(cx, scope, syntax[0]);
  const Subscripts oldSubscripts = checkSubscripts(cx, scope, syntax[1]);
  checkRelation(cx, owner, name, syntax.span,
                {resolveObject(cx, scope, syntax[0]), newSubscripts.index, syntax[0].span},
                {resolveObject(cx, scope, syntax[1]), oldSubscripts.index, syntax[1].span},
                newSubscripts.items, oldSubscripts.items);
}

bool isForm(const ast::Expr* syntax) {
  while (syntax->kind == ast::ExprKind::Bracketed) syntax = syntax->operands[0];
  return syntax->kind == ast::ExprKind::ClassScope || syntax->kind == ast::ExprKind::ClassRelation ||
         syntax->kind == ast::ExprKind::ObjectRelation;
}

void checkClaim(Context& cx, const Scope& scope, core::Module& owner, const ast::Expr& syntax,
                ast::Name name) {
  if (!isForm(&syntax)) {
    const Span span = name.symbol ? name.span : syntax.span;
    owner.members.push_back(cx.program.declare<core::Statement>(DeclKind::Axiom, name.symbol, span,
                                                                owner.place, checkAxiom(cx, scope, syntax)));
    return;
  }
  if (syntax.kind == ast::ExprKind::Bracketed) return checkClaim(cx, scope, owner, syntax[0], name);
  if (syntax.kind == ast::ExprKind::ObjectRelation)
    return checkObjectRelation(cx, scope, owner, syntax, name.symbol);

  const List<const ast::Class*> classes = ast::as<ast::OnClasses>(syntax).classes;
  const Anonymous first = checkClass(cx, scope, owner, *classes[0]);
  if (syntax.kind == ast::ExprKind::ClassRelation) {
    const Anonymous second = checkClass(cx, scope, owner, *classes[1]);
    checkRelation(cx, owner, name.symbol, syntax.span, first.side(classes[0]->span),
                  second.side(classes[1]->span));
    return;
  }
  // The claims get a module of their own, which tells them from the axioms of the class.
  core::Module& claims = *cx.program.declareModule(DeclKind::Theory, {}, syntax.span, first.object.place);
  first.object.members.push_back(&claims);
  const Scope& inside =
      cx.keep(Scope{Scope::Kind::Offered, &scope, first.object.place, nullptr, first.signature});
  const Temporarily viewpoint(cx.viewpoint, first.object.place);
  withStack([&] { checkClaim(cx, inside, claims, syntax[0], name); });
}

}  // namespace

void checkTheory(Context& cx, const Scope& outer, core::Module& theory, const ast::Theory& syntax) {
  const Scope& scope = cx.keep(Scope{Scope::Kind::Class, &outer, theory.place, &cx.newTable()});
  for (const ast::Name name : {syntax.newName, syntax.oldName}) {
    if (name.symbol && cx.modules.named(name.symbol).empty())
      cx.report(name.span, Message::RelationName, name.symbol);
  }
  std::unordered_map<Symbol, Span> names;
  for (const ast::Definition* claim : syntax.claims) {
    if (claim->kind == ast::DefinitionKind::Broken || claim->repaired) continue;
    const ast::Name name = claim->name;
    if (const auto [first, isNew] = names.try_emplace(name.symbol, name.span); name.symbol && !isNew) {
      cx.report(name.span, Message::Duplicate, "an axiom", name.symbol)
          .note(first->second, Note::FirstDefinition, name.symbol);
    }
    checkClaim(cx, scope, theory, *ast::as<ast::Statement>(*claim).expr, name);
  }
}

}  // namespace rslc::check
