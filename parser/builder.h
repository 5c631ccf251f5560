// The actions of the grammar: each makes one node of the syntax tree.
#pragma once

#include <array>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "parser/ast.h"

namespace rslc::parser {

/// A list under construction. It is trivial, so that it can lie on the parser's stack.
template <class T>
struct Growing {
  T* items;
  uint32_t size;
  uint32_t capacity;

  operator List<T>() const { return {items, size}; }
};

class Builder {
public:
  using Expr = ast::Expr;
  using Exprs = List<const Expr*>;
  using Typings = List<const ast::Typing*>;
  using Patterns = List<const ast::Pattern*>;
  using Definitions = List<const ast::Definition*>;
  /// The operands of a node. Null ones, which must come last, are left out.
  using Operands = std::initializer_list<const Expr*>;

  /// `repairs` are the offsets, in ascending order, at which the tokens were mended by a guess. Without a
  /// source, as in a trial parse, names get no symbols.
  Builder(const Source* source, Symbols& symbols, Arena& arena, List<uint32_t> repairs = {})
      : source_(source), symbols_(symbols), arena_(arena), repairs_(repairs) {}

  template <class T>
  Growing<T> add(Growing<T> list, std::type_identity_t<T> item) {
    if (list.size == list.capacity) {
      list.capacity = list.size == 0 ? 2 : list.size * 2;
      T* larger = arena_.array<T>(list.capacity).data();
      std::copy_n(list.items, list.size, larger);
      list.items = larger;
    }
    list.items[list.size++] = item;
    return list;
  }

  template <class T>
  Growing<T> one(T item) {
    return add(Growing<T>{}, item);
  }

  template <class T>
  Growing<T> two(T first, std::type_identity_t<T> second) {
    return add(one(first), second);
  }

  template <class T, class... Args>
  const T* make(Args... args) {
    return arena_.make<T>(args...);
  }

  template <class T>
  const T* node(const T& value) {
    return arena_.make<T>(value);
  }

  ast::Name name(Span span) {
    return {source_ != nullptr ? symbols_.intern(source_->text(span)) : Symbol{}, span};
  }
  ast::Name name(Tok op, Span span);

  const Expr* expr(ast::ExprKind kind, Span span, Operands operands, Tok token = {});
  const Expr* exprOf(ast::ExprKind kind, Span span, Exprs operands);
  const Expr* applied(ast::ExprKind kind, Span span, const Expr* function, Exprs arguments);
  const Expr* named(Span span, const Expr* qualifier, ast::Name name);
  const Expr* operation(Span span, Tok op, Span opSpan, Operands operands);
  const Expr* disambiguation(Span span, const Expr* inner, Span colon, const ast::Type* type);
  const Expr* binder(ast::ExprKind kind, Span span, Typings typings, Operands operands, Tok token = {});
  const Expr* match(ast::ExprKind kind, Span span, const ast::Pattern* pattern, Operands operands);

  /// A node of a type derived from Expr, whose one further field is `extra`.
  template <class T, class Extra>
  const Expr* with(ast::ExprKind kind, Span span, Extra extra, Operands operands) {
    return make<T>(Expr{kind, {}, span, present(operands)}, extra);
  }

  const ast::Pattern* pattern(ast::PatternKind kind, Span span, Patterns parts = {},
                              const Expr* value = nullptr);
  const ast::Pattern* bind(ast::Name name);
  const ast::Typing* typing(Span span, Patterns bindings, const ast::Type* type, bool distinct = false);

  const ast::Type* type(ast::TypeKind kind, Span span, List<const ast::Type*> parts, Tok symbol = {});
  const ast::Type* typeName(const Expr* path);

  ast::Definition head(ast::DefinitionKind kind, Span span, ast::Name name = {}) const;
  const ast::Definition* value(Span span, ast::ValueDefinition parts);
  const ast::Definition* variable(ast::DefinitionKind kind, Span span, ast::VariableDefinition parts);
  const ast::Definition* typeDefinition(ast::DefinitionKind kind, Span span, ast::Name name,
                                        ast::TypeDefinition parts = {});
  const ast::Definition* statement(ast::DefinitionKind kind, Span span, ast::Name name, const Expr* expr,
                                   ast::Name system = {});
  const ast::Declaration* declaration(Tok keyword, Span span, Definitions definitions, Typings forall = {});
  const ast::FormalApplication* operatorApplication(Span span, ast::Name op, List<ast::Name> operands);
  const ast::Rule* choice(Span span, List<const ast::Rule*> parts, List<Token> joins);

  /// The mistakes that the grammar lets through, because they are best explained here.
  const Diagnostics& complaints() const { return complaints_; }

  ast::File file{};
  ast::Input input{};
  /// The spans of all declarations and definitions.
  std::vector<Span> extents;

private:
  Exprs present(Operands operands);

  const Source* source_;
  Symbols& symbols_;
  Arena& arena_;
  List<uint32_t> repairs_;
  std::array<Symbol, tokenKinds> operators_{};
  Diagnostics complaints_;
};

}  // namespace rslc::parser
