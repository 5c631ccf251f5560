#include "parser/builder.h"

#include <algorithm>

namespace rslc::parser {

using ast::ExprKind;

ast::Name Builder::name(Tok op, Span span) {
  Symbol& symbol = operators_[static_cast<size_t>(op)];
  if (!symbol) symbol = symbols_.intern(spelling(op));
  return {symbol, span};
}

Builder::Exprs Builder::present(Operands operands) {
  return arena_.copy(Exprs(operands.begin(), std::find(operands.begin(), operands.end(), nullptr)));
}

const ast::Expr* Builder::expr(ExprKind kind, Span span, Operands operands, Tok token) {
  return make<Expr>(kind, token, span, present(operands));
}

const ast::Expr* Builder::exprOf(ExprKind kind, Span span, Exprs operands) {
  return make<Expr>(kind, Tok{}, span, operands);
}

const ast::Expr* Builder::applied(ExprKind kind, Span span, const Expr* function, Exprs arguments) {
  const std::span<const Expr*> operands = arena_.array<const Expr*>(arguments.size() + 1);
  operands[0] = function;
  std::copy(arguments.begin(), arguments.end(), operands.begin() + 1);
  return exprOf(kind, span, operands);
}

const ast::Expr* Builder::named(Span span, const Expr* qualifier, ast::Name name) {
  return with<ast::Named>(ExprKind::Name, span, name, {qualifier});
}

const ast::Expr* Builder::operation(Span span, Tok op, Span opSpan, Operands operands) {
  return with<ast::Named>(ExprKind::Operator, span, name(op, opSpan), operands);
}

const ast::Expr* Builder::disambiguation(Span span, const Expr* inner, Span colon, const ast::Type* type) {
  if (inner->kind == ExprKind::Disambiguation)
    complaints_.report(colon, Message::NoChaining, ":", "another `:`");
  return with<ast::Typed>(ExprKind::Disambiguation, span, type, {inner});
}

const ast::Expr* Builder::binder(ExprKind kind, Span span, Typings typings, Operands operands, Tok token) {
  return make<ast::Binder>(Expr{kind, token, span, present(operands)}, typings);
}

const ast::Expr* Builder::match(ExprKind kind, Span span, const ast::Pattern* pattern, Operands operands) {
  return with<ast::Match>(kind, span, pattern != nullptr ? Patterns(one(pattern)) : Patterns(), operands);
}

const ast::Pattern* Builder::pattern(ast::PatternKind kind, Span span, Patterns parts, const Expr* value) {
  return make<ast::Pattern>(kind, span, parts, Symbol{}, value);
}

const ast::Pattern* Builder::bind(ast::Name name) {
  return make<ast::Pattern>(ast::PatternKind::Bind, name.span, Patterns(), name.symbol);
}

const ast::Typing* Builder::typing(Span span, Patterns bindings, const ast::Type* type, bool distinct) {
  return make<ast::Typing>(span, bindings, type, distinct);
}

const ast::Type* Builder::type(ast::TypeKind kind, Span span, List<const ast::Type*> parts, Tok symbol) {
  return make<ast::Type>(kind, symbol, span, parts);
}

const ast::Type* Builder::typeName(const Expr* path) {
  return node(ast::Type{.kind = ast::TypeKind::Named, .span = path->span, .name = path});
}

ast::Definition Builder::head(ast::DefinitionKind kind, Span span, ast::Name name) const {
  const auto repair = std::lower_bound(repairs_.begin(), repairs_.end(), span.begin);
  return {kind, repair != repairs_.end() && *repair <= span.end, span, name};
}

const ast::Definition* Builder::value(Span span, ast::ValueDefinition parts) {
  static_cast<ast::Definition&>(parts) = head(ast::DefinitionKind::Value, span);
  const bool defined = parts.body != nullptr || parts.restriction != nullptr || parts.formal != nullptr;
  if (defined && parts.typing->bindings.size() > 1) {
    complaints_.report(parts.typing->span, Message::SeveralDefined);
    parts.repaired = true;
  }
  return node(parts);
}

const ast::Definition* Builder::variable(ast::DefinitionKind kind, Span span, ast::VariableDefinition parts) {
  static_cast<ast::Definition&>(parts) = head(kind, span);
  if (parts.initial != nullptr && parts.names.size() > 1) {
    complaints_.report(parts.names[0].span.to(parts.names.back().span), Message::SeveralInitialised);
    parts.repaired = true;
  }
  return node(parts);
}

const ast::Definition* Builder::typeDefinition(ast::DefinitionKind kind, Span span, ast::Name name,
                                               ast::TypeDefinition parts) {
  static_cast<ast::Definition&>(parts) = head(kind, span, name);
  return node(parts);
}

const ast::Definition* Builder::statement(ast::DefinitionKind kind, Span span, ast::Name name,
                                          const Expr* expr, ast::Name system) {
  return make<ast::Statement>(head(kind, span, name), expr, system);
}

const ast::Declaration* Builder::declaration(Tok keyword, Span span, Definitions definitions,
                                             Typings forall) {
  extents.push_back(span);
  for (const ast::Definition* definition : definitions) {
    extents.push_back(definition->span);
    if (definition->kind != ast::DefinitionKind::Theory) continue;
    for (const ast::Definition* claim : ast::as<ast::Theory>(*definition).claims)
      extents.push_back(claim->span);
  }
  return make<ast::Declaration>(keyword, span, definitions, forall);
}

const ast::FormalApplication* Builder::operatorApplication(Span span, ast::Name op,
                                                           List<ast::Name> operands) {
  using Form = ast::FormalApplication::Form;
  Growing<const ast::Pattern*> bindings{};
  for (const ast::Name& operand : operands) bindings = add(bindings, bind(operand));
  const Patterns parameters = one(pattern(ast::PatternKind::Product, span, bindings));
  return make<ast::FormalApplication>(operands.size() == 1 ? Form::Prefix : Form::Infix, span, op,
                                      parameters);
}

const ast::Rule* Builder::choice(Span span, List<const ast::Rule*> parts, List<Token> joins) {
  for (size_t i = 0; i < joins.size(); ++i) {
    if (parts[i]->kind == ast::RuleKind::Guarded && parts[i]->guard == nullptr) {
      complaints_.report(joins[i].span, Message::CommandAfterElse);
    } else if (i > 0 && joins[i].kind != joins[i - 1].kind) {
      complaints_.report(joins[i].span, Message::MixedChoices);
    }
  }
  return node(ast::Rule{.kind = ast::RuleKind::Choice, .span = span, .parts = parts, .joins = joins});
}

}  // namespace rslc::parser
