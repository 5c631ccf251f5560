#include "typecheck/definitions.h"

#include "base/text.h"
#include "core/accesses.h"
#include "typecheck/access_rules.h"
#include "typecheck/clashes.h"
#include "typecheck/declarations.h"
#include "typecheck/expressions.h"
#include "typecheck/hints.h"
#include "typecheck/patterns.h"
#include "typecheck/settling.h"
#include "typecheck/systems.h"
#include "typecheck/theories.h"

namespace rslc::check {
namespace {

/// Whether the left side of a function definition repeats the name in its signature.
bool checkFormalName(Context& cx, const core::Definition& definition, const ast::FormalApplication& formal) {
  if (!definition.name) {
    cx.report(definition.span, Message::FunctionNeedsName);
  } else if (formal.name.symbol != definition.name) {
    cx.report(formal.name.span, Message::FormalName, formal.name.symbol, definition.name)
        .note(definition.span, Note::SignatureHere);
  }
  return formal.name.symbol == definition.name;
}

const core::Pattern* bindParameters(Context& cx, BinderScope& scope, Symbol function,
                                    const ast::Pattern& list, const Type* type) {
  if (list.parts.size() == 1) return checkPattern(cx, scope, *list.parts[0], type);
  const size_t wanted = type->is(TypeKind::Product) ? type->structure->parts.size()
                        : type->is(TypeKind::Unit)  ? 0
                                                    : 1;
  if (wanted != list.parts.size() && !type->is(TypeKind::Error)) {
    cx.report(list.span, Message::ParameterCount, function, counted(wanted, "parameter"), cx.show(type),
              list.parts.size());
    type = cx.types.error;
  }
  return list.parts.empty() ? cx.make.pattern(core::PatternKind::Wildcard, list.span)
                            : checkPattern(cx, scope, list, type);
}

void checkFunction(Context& cx, const Scope& outer, core::Definition& definition,
                   const ast::ValueDefinition& syntax) {
  const ast::FormalApplication& formal = *syntax.formal;
  if (!checkFormalName(cx, definition, formal)) return;
  BinderScope scope(&outer);
  const auto parameters = cx.arena.array<const core::Pattern*>(formal.parameters.size());
  const Type* result = definition.type;
  const core::Accesses* allowed = nullptr;
  for (size_t i = 0; i < parameters.size(); ++i) {
    result = cx.program.unfold(result);
    if (!result->is(TypeKind::Function) && !result->is(TypeKind::Error)) {
      cx.report(formal.parameters[i]->span, i == 0 ? Message::NotAFunctionSignature : Message::TooManyLists,
                definition.name, cx.show(definition.type));
      result = cx.types.error;
    }
    const bool known = result->is(TypeKind::Function);
    parameters[i] =
        bindParameters(cx, scope, definition.name, *formal.parameters[i], known ? result->part(0) : result);
    allowed = cx.types.unite(allowed, result->structure->accesses);
    if (known) result = result->part(1);
  }
  definition.parameters = parameters;
  const bool comparable = !result->is(TypeKind::Error);

  if (syntax.body != nullptr) {
    for (const Span start : {definition.span, formal.span})
      checkHints(cx, scope, start, definition.span, false);
    definition.body = expect(cx, scope, *syntax.body, result, {Note::RoleResult, definition.name});
    checkReadOnlyParts(cx, *definition.body);
    if (comparable) requireDeclared(cx, *definition.body, allowed, definition, false);
  }
  if (syntax.pre != nullptr) {
    definition.pre = expectBool(cx, scope, *syntax.pre, Note::APrecondition);
    requireReadOnly(cx, *definition.pre, Note::APrecondition);
    if (comparable) requireDeclared(cx, *definition.pre, allowed, definition, true);
  }
  if (syntax.post != nullptr) {
    BinderScope inner(&scope, Scope::Kind::Post);
    definition.result = syntax.post->result != nullptr
                            ? checkPattern(cx, inner, *syntax.post->result, result)
                            : cx.make.pattern(core::PatternKind::Wildcard, formal.span);
    definition.post = expectBool(cx, inner, *syntax.post->condition, Note::APostcondition);
    requireReadOnly(cx, *definition.post, Note::APostcondition);
    if (comparable) requireDeclared(cx, *definition.post, allowed, definition, true);
  }
}

void checkValue(Context& cx, const Scope& scope, core::Definition& definition,
                const ast::ValueDefinition& syntax) {
  if (syntax.formal != nullptr) return checkFunction(cx, scope, definition, syntax);
  if (syntax.body != nullptr) {
    const Symbol name = definition.name ? definition.name : cx.symbols.intern(cx.quote(definition.span));
    definition.body = expect(cx, scope, *syntax.body, definition.type, {Note::RoleValue, name});
    requirePure(cx, *definition.body, Note::AConstant);
  } else if (syntax.restriction != nullptr) {
    definition.restriction = expectBool(cx, scope, *syntax.restriction, Note::ARestriction);
    requirePure(cx, *definition.restriction, Note::AConstant);
  }
}

void checkVariable(Context& cx, const Scope& scope, core::Variable& variable,
                   const ast::VariableDefinition& syntax) {
  checkAccessCycle(cx, variable);
  if (syntax.initial == nullptr) return;
  variable.initial = expect(cx, scope, *syntax.initial, variable.type, {Note::RoleInitial, variable.name});
  requirePure(cx, *variable.initial, Note::AnInitialValue);
}

void checkBody(Context& cx, core::Decl& decl) {
  const Origin& origin = cx.origin(decl);
  const ast::Definition& syntax = *origin.syntax;
  const Scope& scope = *origin.scope;
  const Temporarily viewpoint(cx.viewpoint, decl.home);
  if (decl.kind == DeclKind::Theory)
    return checkTheory(cx, scope, static_cast<core::Module&>(decl), ast::as<ast::Theory>(syntax));
  if (syntax.repaired) return;
  switch (syntax.kind) {
    case ast::DefinitionKind::Value:
      return checkValue(cx, scope, static_cast<core::Definition&>(decl),
                        ast::as<ast::ValueDefinition>(syntax));
    case ast::DefinitionKind::Variable:
      return checkVariable(cx, scope, static_cast<core::Variable&>(decl),
                           ast::as<ast::VariableDefinition>(syntax));
    case ast::DefinitionKind::Channel: return checkAccessCycle(cx, decl);
    case ast::DefinitionKind::Union: return checkUnion(cx, decl.as<core::Sort>());
    case ast::DefinitionKind::Axiom:
      static_cast<core::Statement&>(decl).expr =
          checkAxiom(cx, scope, *ast::as<ast::Statement>(syntax).expr, origin.forall);
      return;
    case ast::DefinitionKind::TestCase:
      static_cast<core::Statement&>(decl).expr =
          checkTestCase(cx, scope, *ast::as<ast::Statement>(syntax).expr);
      return;
    case ast::DefinitionKind::System: return checkSystem(cx, scope, ast::as<ast::System>(syntax));
    case ast::DefinitionKind::Assertion: return checkAssertion(cx, scope, ast::as<ast::Statement>(syntax));
    default: return;
  }
}

}  // namespace

void checkUnit(Context& cx, const std::function<void()>& declare) {
  Unit unit;
  {
    const Temporarily current(cx.unit, &unit);
    declare();
    for (const core::Decl* decl : unit.declarations) elaborate(cx, *decl);
  }
  for (const std::function<void()>& check : unit.waiting) check();
  for (core::Decl* decl : unit.declarations) checkBody(cx, *decl);
}

const Expr* checkTestCase(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  const Expr* expr = settleAlone(cx, infer(cx, scope, syntax));
  checkReadOnlyParts(cx, *expr);
  return expr;
}

const Expr* checkAxiom(Context& cx, const Scope& scope, const ast::Expr& syntax,
                       List<const ast::Typing*> forall) {
  BinderScope inner(&scope);
  const List<core::Typing> typings = bindTypings(cx, scope, inner, forall);
  Expr* expr = expectBool(cx, inner, syntax, Note::AnAxiom);
  requireReadOnly(cx, *expr, Note::AnAxiom);
  return typings.empty() ? expr
                         : cx.make.binder(ExprKind::All, syntax.span, cx.types.boolean, typings, {expr});
}

}  // namespace rslc::check
