// The layout of expressions, patterns and types.
#include <algorithm>

#include "base/stack.h"
#include "parser/print/stylist.h"

namespace rslc::print {
namespace {

using ast::as;
using Kind = ast::ExprKind;

/// Operators that are written in a row, as in `a + b - c`, are laid out as one construct.
enum class Chain : uint8_t { None, Processes, Statements, Or, And, Sum, Product };

Chain chainOf(const ast::Expr& expr, Tok op) {
  if (expr.kind == Kind::Combinator) return op == Tok::Semicolon ? Chain::Statements : Chain::Processes;
  if (op == Tok::Or) return Chain::Or;
  if (op == Tok::And) return Chain::And;
  if (isOneOf(op, Tok::Plus, Tok::Minus, Tok::Backslash, Tok::Caret, Tok::Union, Tok::Override))
    return Chain::Sum;
  return isOneOf(op, Tok::Times, Tok::Slash, Tok::Compose, Tok::Inter) ? Chain::Product : Chain::None;
}

bool isOperation(const ast::Expr& expr) {
  return expr.kind == Kind::Operator || expr.kind == Kind::Connective || expr.kind == Kind::Combinator;
}

}  // namespace

void Stylist::style(const ast::Expr& expr) {
  withStack([&] { isOperation(expr) ? styleOperation(expr) : styleNode(expr); });
}

void Stylist::styleNode(const ast::Expr& expr) {
  const uint32_t first = start(expr.span);
  const std::vector<Group> operands = styleEach(expr.operands);
  switch (expr.kind) {
    case Kind::Product:
    case Kind::Set:
    case Kind::List:
    case Kind::Array:
    case Kind::SetRange:
    case Kind::ListRange: return align(operands);
    case Kind::Map: return styleMap(expr);
    case Kind::SetComprehension:
    case Kind::Comprehended: return styleComprehension(expr, expr[0].span, expr.optional(1));
    case Kind::MapComprehension:
      hang(operands[0].first, expr[1].span);
      return styleComprehension(expr, expr[0].span.to(expr[1].span), expr.optional(2));
    case Kind::ListComprehension: return styleComprehension(expr, expr[1].span, expr.optional(2));
    case Kind::ArrayComprehension:
    case Kind::Lambda:
    case Kind::Quantified:
    case Kind::ObjectArray: align(styleEach(as<ast::Binder>(expr).typings)); return hang(first, expr[0].span);
    case Kind::Application:
    case Kind::Index:
      tighten(operands[0].last + 1);
      return alignArguments(first, List<Group>(operands).subspan(1));
    case Kind::Equivalence:
    case Kind::Post: return styleConditions(expr);
    case Kind::Disambiguation:
      hang(first, as<ast::Typed>(expr).type->span, Break::Filling);
      return style(*as<ast::Typed>(expr).type);
    case Kind::Output:
      if (!isOperation(expr[1])) {
        tighten(operands[1].first - 1);
        return tighten(operands[1].first);
      }
      [[fallthrough]];
    case Kind::Assignment:
    case Kind::ObjectRelation: return hang(first, expr[1].span);
    case Kind::Local: return styleLocal(as<ast::Local>(expr));
    case Kind::Let: return styleLet(as<ast::Let>(expr));
    case Kind::If: return styleIf(expr);
    case Kind::Case: return styleCase(as<ast::Match>(expr));
    case Kind::For:
      if (expr.optional(2) != nullptr) hang(first + 1, expr[2].span);
      [[fallthrough]];
    case Kind::While: return styleBlock(expr, expr[1]);
    case Kind::Until: styleBlock(expr, expr[0]); return allow(operands[1].first - 1, group(expr.span), 0);
    case Kind::Fitting: tighten(operands[0].last + 1); return styleRenames(as<ast::Fitting>(expr).renames);
    case Kind::ClassScope: style(*as<ast::OnClasses>(expr).classes[0]); return hang(first, expr[0].span);
    case Kind::ClassRelation:
      styleEach(as<ast::OnClasses>(expr).classes);
      return hang(first, as<ast::OnClasses>(expr).classes[1]->span);
    case Kind::Literal:
    case Kind::Basic:
    case Kind::Name:
    case Kind::PreName:
    case Kind::Bracketed:
    case Kind::Always:
    case Kind::Initialise:
    case Kind::Input:
    case Kind::Operator:
    case Kind::Connective:
    case Kind::Combinator: return;
  }
}

// ---- Operators

void Stylist::styleOperation(const ast::Expr& expr) {
  const uint32_t first = start(expr.span);
  if (expr.operands.size() == 2 && chainOf(expr, kindOf(after(expr[0].span))) != Chain::None)
    return styleChain(expr);
  styleEach(expr.operands);
  if (expr.operands.size() == 2) return hang(first, expr[1].span);
  if (isOneOf(kindOf(first), Tok::Not, Tok::Minus, Tok::Plus)) tighten(first + 1);
}

void Stylist::styleChain(const ast::Expr& expr) {
  const auto chainAt = [&](const ast::Expr& part) {
    return isOperation(part) && part.operands.size() == 2 ? chainOf(part, kindOf(after(part[0].span)))
                                                          : Chain::None;
  };
  const Chain chain = chainAt(expr);
  std::vector<const ast::Expr*> links;
  for (std::vector<const ast::Expr*> pending = {&expr}; !pending.empty();) {
    const ast::Expr* next = pending.back();
    pending.pop_back();
    if (chainAt(*next) == chain) {
      pending.insert(pending.end(), {next->operands[1], next->operands[0]});
    } else {
      links.push_back(next);
    }
  }
  const std::vector<Group> items = styleEach<ast::Expr>(links);
  const bool hasBlock = std::ranges::any_of(items, [&](Group item) { return kindOf(item.last) == Tok::End; });
  align(items, chain == Chain::Sum || chain == Chain::Product ? Break::Filling
               : chain == Chain::Statements && hasBlock       ? Break::Always
                                                              : Break::Together);
  // A combinator of processes gets a line to itself.
  for (size_t i = 1; chain == Chain::Processes && i < items.size(); ++i)
    allow(items[i].first - 1, group(expr.span), 0);
}

/// `is` and `post`, with their precondition.
void Stylist::styleConditions(const ast::Expr& expr) {
  const Group claim = group(expr[0].span.to(expr[1].span));
  expr.kind == Kind::Post ? allow(start(expr[1].span) - 1, claim, 0) : hang(claim.first, expr[1].span);
  if (expr.optional(2) != nullptr) allow(claim.last + 1, group(expr.span), 0);
}

// ---- Collections

void Stylist::styleMap(const ast::Expr& expr) {
  std::vector<Group> pairs;
  for (size_t i = 0; i < expr.operands.size(); i += 2) {
    pairs.push_back(group(expr[i].span.to(expr[i + 1].span)));
    hang(pairs.back().first, expr[i + 1].span);
  }
  align(pairs);
}

void Stylist::styleComprehension(const ast::Expr& expr, Span element, const ast::Expr* restriction) {
  const uint32_t limitation = after(element) + 1;
  const uint32_t end = restriction != nullptr ? start(restriction->span) : after(expr.span);
  allow(limitation, {start(element), end - 1}, 0);
  if (expr.kind != Kind::ListComprehension) align(styleEach(as<ast::Binder>(expr).typings));
  if (restriction != nullptr) hang(start(element), restriction->span);
}

// ---- Constructs that `end` closes

void Stylist::styleBlock(const ast::Expr& expr, const ast::Expr& body) {
  const Group whole = group(expr.span);
  allow(start(body.span), whole, step);
  allow(whole.last, whole, 0);
}

void Stylist::styleLocal(const ast::Local& expr) {
  const Group head = {start(expr.span), start(expr[0].span) - 1};
  for (const Group declaration : styleEach(expr.declarations))
    allow(declaration.first, head, step, expr.declarations.size() == 1 ? Break::Together : Break::Always);
  allow(head.last, head, 0);
  styleBlock(expr, expr[0]);
}

void Stylist::styleLet(const ast::Let& expr) {
  const Group head = {start(expr.span), start(expr[0].span) - 1};
  for (const ast::LetDefinition* definition : expr.definitions) {
    allow(start(definition->span), head, step);
    definition->pattern != nullptr ? style(*definition->pattern) : style(*definition->typing);
    if (definition->value == nullptr) continue;
    hang(start(definition->span), definition->value->span);
    style(*definition->value);
  }
  allow(head.last, head, 0);
  styleBlock(expr, expr[0]);
}

void Stylist::styleIf(const ast::Expr& expr) {
  const Group whole = group(expr.span);
  for (size_t i = 0; i < expr.operands.size(); i += 2) {
    const uint32_t keyword = start(expr[i].span) - 1;
    if (i > 0) allow(keyword, whole, 0);
    hang(keyword, expr[std::min(i + 1, expr.operands.size() - 1)].span);
  }
  allow(whole.last, whole, 0);
}

void Stylist::styleCase(const ast::Match& expr) {
  const Group whole = group(expr.span);
  const bool testsOnePattern =
      expr.patterns.size() == 1 ||
      (expr.patterns.size() == 2 && expr.patterns[1]->kind == ast::PatternKind::Wildcard);
  const Break kind = testsOnePattern ? Break::Together : Break::Always;
  const std::vector<Group> patterns = styleEach(expr.patterns);
  for (size_t i = 0; i < patterns.size(); ++i) {
    allow(patterns[i].first, whole, step, kind);
    hang(patterns[i].first, expr[i + 1].span);
  }
  allow(whole.last, whole, 0, kind);
}

// ---- Patterns and types

void Stylist::style(const ast::Pattern& pattern) {
  const std::vector<Group> parts = withStack([&] { return styleEach(pattern.parts); });
  if (pattern.value != nullptr) style(*pattern.value);
  if (pattern.kind == ast::PatternKind::Record) return alignArguments(start(pattern.span), parts);
  if (pattern.value != nullptr && pattern.value->span != pattern.span) tighten(start(pattern.value->span));
  align(parts);
}

void Stylist::style(const ast::Typing& typing) {
  align(styleEach(typing.bindings));
  hang(start(typing.span), typing.type->span);
  style(*typing.type);
}

void Stylist::style(const ast::Type& type) {
  const std::vector<Group> parts = withStack([&] { return styleEach(type.parts); });
  switch (type.kind) {
    case ast::TypeKind::Named: return style(*type.name);
    case ast::TypeKind::Product:
      for (size_t i = 1; i < parts.size(); ++i)
        allow(parts[i].first, {parts[0].first, parts[i].last}, 0, Break::Filling);
      return;
    case ast::TypeKind::Suffixed:
      listing_.tokens[parts[0].last + 1].kind = type.symbol;
      return tighten(parts[0].last + 1);
    case ast::TypeKind::Map:
    case ast::TypeKind::Function:
    case ast::TypeKind::Array: return styleArrow(type);
    case ast::TypeKind::Subtype:
      style(*type.typing);
      hang(start(type.typing->span), type.restriction->span);
      return style(*type.restriction);
    case ast::TypeKind::Literal:
    case ast::TypeKind::Bracketed: return;
  }
}

void Stylist::styleArrow(const ast::Type& type) {
  for (const ast::AccessDescription* description : type.accesses) {
    const std::vector<Group> accesses = styleEach(description->accesses);
    allow(accesses[0].first - 1, {start(type.span), accesses.back().last}, step, Break::Filling);
    align(accesses);
  }
  hang(start(type.span), type.parts[1]->span, Break::Filling);
}

void Stylist::style(const ast::Access& access) {
  align(withStack([&] { return styleEach(access.parts); }));
  align(styleEach(access.typings));
  for (const ast::Expr* part : {access.name, access.restriction}) {
    if (part != nullptr) style(*part);
  }
}

}  // namespace rslc::print
