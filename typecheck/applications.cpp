// Applications of functions, lists and maps, and the indexing of arrays.
#include <algorithm>
#include <array>

#include "base/text.h"
#include "typecheck/expressions.h"
#include "typecheck/operators.h"
#include "typecheck/type_order.h"

namespace rslc::check {
namespace {

using core::Builtin;

/// The reading in which something of this type is applied, whatever the argument is.
std::optional<Alternative> asApplied(Context& cx, const Type* type, bool indexed) {
  if (type->is(TypeKind::Any)) {
    type = indexed ? cx.types.of(TypeKind::Array, type, type) : cx.types.function(type, type, nullptr, false);
  }
  if (type->is(TypeKind::Array) != indexed) return std::nullopt;
  switch (type->structure->kind) {
    case TypeKind::Function: return Alternative{type->part(1), type, type->part(0)};
    case TypeKind::List:
      return Alternative{type->part(0), type, cx.types.integer, &infoOf(Builtin::ListElement)};
    case TypeKind::Map: return Alternative{type->part(1), type, type->part(0), &infoOf(Builtin::MapResult)};
    case TypeKind::Array:
      return Alternative{type->part(1), type, type->part(0), &infoOf(Builtin::ArrayElement)};
    default: return std::nullopt;
  }
}

size_t arityOf(const Type* type) {
  return type->is(TypeKind::Product) ? type->structure->parts.size() : type->is(TypeKind::Unit) ? 0 : 1;
}

/// One argument may stand for a whole product, so that is a wrong count only if it is no product.
bool hasWrongCount(const ast::Expr& syntax, const Expr& argument, const Type* parameter) {
  const size_t given = syntax.operands.size() - 1;
  return given != arityOf(parameter) && (given != 1 || (arityOf(argument.type) == 1 && !argument.draft));
}

std::string whyLost(Context& cx, const ast::Expr& syntax, const Expr& argument, const Type* type) {
  const std::optional<Alternative> reading = asApplied(cx, type, syntax.kind == ast::ExprKind::Index);
  if (!reading) return worded(Note::LostAsConstant);
  const Type* parameter = reading->right;
  if (hasWrongCount(syntax, argument, parameter)) {
    return worded(Note::LostByCount, counted(arityOf(parameter), "argument"), syntax.operands.size() - 1);
  }
  for (size_t i = 0; syntax.operands.size() > 2 && i < argument.operands.size(); ++i) {
    if (!fits(cx, argument[i].type, parameter->part(i)))
      return worded(Note::LostByNthArgument, i + 1, cx.show(argument[i].type));
  }
  return worded(Note::LostByArgument, cx.show(argument.type));
}

Expr* reportOverloadsFail(Context& cx, const ast::Expr& syntax, ast::Name name, const Expr& callee,
                          const Expr& argument) {
  Diagnostic& error = cx.report(syntax.span, Message::NoMeaningApplies, name.symbol, cx.show(argument.type));
  const List<const Type*> types = optionsOf(callee.type);
  for (const Type* type : types.first(std::min(types.size(), listedCandidates))) {
    Span definition{};
    for (const Alternative& meaning :
         isOverloaded(callee) ? callee.as<Overloaded>().alternatives : List<Alternative>()) {
      if (meaning.result == type && callee.operands.empty()) definition = definitionOf(meaning);
    }
    error.note(definition, Note::Lost, fmt::format("{} : {}", name.symbol, cx.show(type)),
               whyLost(cx, syntax, argument, type));
  }
  return cx.errorExpr(syntax.span);
}

Expr* reportFailure(Context& cx, const ast::Expr& syntax, ast::Name name, Expr* callee, Expr* argument) {
  if (callee->type->is(TypeKind::OneOf)) return reportOverloadsFail(cx, syntax, name, *callee, *argument);
  const bool indexed = syntax.kind == ast::ExprKind::Index;
  const std::optional<Alternative> reading = asApplied(cx, callee->type, indexed);
  if (!reading) {
    Diagnostic& error = cx.report(syntax.span, indexed ? Message::NotIndexable : Message::NotApplicable,
                                  name.symbol, cx.show(callee->type));
    if (!indexed && (callee->type->is(TypeKind::Int) || callee->type->is(TypeKind::Real))) {
      error.advise(Note::WriteInstead, "a product of numbers", "a * b");
    } else if (asApplied(cx, callee->type, !indexed)) {
      error.advise(Note::OtherBrackets, indexed ? "(" : "[", indexed ? ")" : "]");
    } else if (syntax.operands.size() > 1 &&
               cx.sources.text(syntax[0].span.to(syntax[1].span))
                       .find('\n', syntax[0].span.end - syntax[0].span.begin) != std::string_view::npos) {
      error.advise(Note::CommaBeforeBracket);
    }
    return cx.errorExpr(syntax.span);
  }
  if (reading->builtin == nullptr && hasWrongCount(syntax, *argument, reading->right)) {
    Diagnostic& error = cx.report(syntax.span, Message::ArgumentCount, name.symbol,
                                  counted(arityOf(reading->right), "argument"), syntax.operands.size() - 1);
    const bool named = callee->kind == ExprKind::Value || callee->kind == ExprKind::Local;
    error.note(named ? definitionOf({.value = callee}) : Span{}, Note::HasType, name.symbol,
               cx.show(callee->type));
  } else {
    const Note role = reading->builtin == nullptr       ? Note::RoleArgument
                      : callee->type->is(TypeKind::Map) ? Note::RoleKey
                                                        : Note::RoleIndex;
    settle(cx, argument, reading->right, {role, name.symbol});
  }
  return cx.errorExpr(syntax.span);
}

/// The arguments as one value, with the brackets around them as its span.
Expr* inferArguments(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* hint) {
  return inferProduct(cx, scope, {syntax[0].span.end, syntax.span.end}, syntax.operands.subspan(1), hint);
}

/// `(+)(a, b)` is `a + b`.
Expr* applyBracketedOperator(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  SmallVector<Expr*> operands;
  for (const ast::Expr* operand : syntax.operands.subspan(1)) operands.push_back(infer(cx, scope, *operand));
  return applyOperator(cx, scope, syntax.span, ast::as<ast::Named>(syntax[0]).name, asList(operands));
}

bool isBracketedOperator(Context& cx, const ast::Expr& syntax) {
  if (syntax.kind != ast::ExprKind::Application || syntax[0].kind != ast::ExprKind::Name ||
      !syntax[0].operands.empty())
    return false;
  return std::ranges::any_of(
      cx.builtins(ast::as<ast::Named>(syntax[0]).name.symbol),
      [&](const core::BuiltinInfo& builtin) { return builtin.arity() + 1 == syntax.operands.size(); });
}

}  // namespace

Expr* inferApplication(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  if (isBracketedOperator(cx, syntax)) return applyBracketedOperator(cx, scope, syntax);
  const bool indexed = syntax.kind == ast::ExprKind::Index;
  const bool named = syntax[0].kind == ast::ExprKind::Name;
  Expr* callee =
      named ? inferName(cx, scope, ast::as<ast::Named>(syntax[0]), indexed) : infer(cx, scope, syntax[0]);
  const Type* hint = callee->type->is(TypeKind::Function) && !callee->draft ? callee->type->part(0) : nullptr;
  Expr* argument = inferArguments(cx, scope, syntax, hint);
  if (callee->type->is(TypeKind::Error) || (callee->draft && argument->type->has(Type::HasError)))
    return cx.errorExpr(syntax.span);

  SmallVector<Alternative> readings;
  const auto consider = [&](const Type* type) {
    std::optional<Alternative> reading = asApplied(cx, cx.program.unfold(type), indexed);
    if (!reading || !fits(cx, argument->type, reading->right)) return;
    if (reading->right->has(Type::HasAny) && !argument->type->has(Type::HasOneOf)) {
      reading->right = narrowed(cx, reading->right, argument->type);
      reading->left =
          cx.types.withParts(reading->left->structure, std::array{reading->right, reading->result});
    }
    readings.push_back(*reading);
  };
  if (callee->type->has(Type::HasOneOf)) {
    for (const Type* option : optionsOf(callee->type))
      std::ranges::for_each(readingsOf(cx, option), consider);
  } else {
    consider(callee->type);
  }
  const ast::Name name = named ? ast::as<ast::Named>(syntax[0]).name
                               : ast::Name{cx.symbols.intern(cx.quote(syntax[0].span)), syntax[0].span};
  if (readings.empty()) return reportFailure(cx, syntax, name, callee, argument);
  return overloaded(cx, syntax.span, name, std::array{callee, argument}, asList(readings));
}

Expr* checkArguments(Context& cx, const Scope& scope, const ast::Expr& syntax, const Type* type,
                     const Role& role) {
  return settle(cx, inferArguments(cx, scope, syntax, type), type, role);
}

}  // namespace rslc::check
