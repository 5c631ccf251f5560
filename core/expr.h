// Expressions and patterns of core: names are resolved, coercions explicit and short forms expanded.
#pragma once

#include <functional>

#include "base/span.h"
#include "base/symbol.h"
#include "core/builtins.h"
#include "core/type.h"

namespace rslc::core {

struct Expr;

/// A value that a parameter, `let`, quantifier or pattern binds.
struct Local {
  Symbol name;
  Span span;
  const Type* type;
};

enum class PatternKind : uint8_t {
  Wildcard,
  Bind,           // local
  Equal,          // value
  Product,        // parts
  Record,         // value is the function; one part
  Enumeration,    // parts
  Concatenation,  // parts, of which the last takes the rest of the list
};

struct Pattern {
  PatternKind kind;
  Span span;
  List<const Pattern*> parts;
  const Local* local;
  const Expr* value;
};

/// A binding that ranges over a declared type.
struct Typing {
  const Pattern* binding;
  const Type* type;
};

/// Beside each kind: its node type if that is not Expr, and its operands.
enum class ExprKind : uint8_t {
  Literal,     // Literal
  Local,       // LocalUse
  Value,       // Reference
  Read,        // Reference
  PreName,     // Reference
  Assign,      // Reference: value
  Input,       // Reference
  Output,      // Reference: value
  Initialise,  // Reference, with a place and no declaration
  Chaos,
  Stop,
  Swap,

  Product,             // components
  Set,                 // members
  List,                // elements
  Map,                 // key, result, key, result...
  Array,               // elements
  SetRange,            // first, last
  ListRange,           // first, last
  SetComprehension,    // Binder: restriction, member
  MapComprehension,    // Binder: restriction, key, result
  ListComprehension,   // Match: list, restriction, element
  ArrayComprehension,  // Binder: element

  Lambda,   // Binder with one typing: body
  Call,     // function, argument
  Builtin,  // one or two operands

  Not,  // operand
  And,  // left, right; as are the next two
  Or,
  Implies,
  All,  // Binder: body; as are the next two
  Exists,
  ExistsUnique,
  Always,       // body
  Equivalence,  // precondition, left, right
  Post,         // Match: precondition, subject, postcondition

  Sequence,  // left, right; as are the next four
  ExternalChoice,
  InternalChoice,
  Parallel,
  Interlock,
  ExternalChoiceOver,  // Binder: restriction, body; as are the next two
  InternalChoiceOver,
  ParallelOver,

  Block,   // BlockExpr: body
  Let,     // Match: value, body
  Choose,  // Binder: restriction, body. This is the implicit `let`.
  If,      // condition, then, else
  Case,    // Match: subject, then a branch for each pattern
  While,   // condition, body
  Until,   // body, condition
  For,     // Match: list, restriction, body

  /// What the checker has not decided yet, or could not. No program without errors has one.
  Unresolved,
};

inline bool isReference(ExprKind kind) { return kind >= ExprKind::Value && kind <= ExprKind::Initialise; }
/// Whether the node is a Binder.
bool isBinder(ExprKind kind);
inline bool isMatch(ExprKind kind) {
  return kind == ExprKind::ListComprehension || kind == ExprKind::Post || kind == ExprKind::Let ||
         kind == ExprKind::Case || kind == ExprKind::For;
}

struct Expr {
  ExprKind kind;
  Builtin builtin;
  /// Something in it names a variable or a channel, or calls a function that does.
  bool stateful;
  /// While checking: its type awaits what the context expects.
  bool draft;
  Span span;
  /// Only the maximal type is a fact about the value. The rest keeps the user's names for messages.
  const Type* type;
  std::span<Expr*> operands;

  const Expr& operator[](size_t index) const { return *operands[index]; }

  template <class Derived>
  const Derived& as() const {
    return static_cast<const Derived&>(*this);
  }
};

/// The type tells its kind. The text is empty for `()`, `true` or `false`, the digits of a number as written,
/// or the characters of a character or text.
struct Literal : Expr {
  std::string_view text;
};

struct LocalUse : Expr {
  const Local* local;
};

/// One pair of brackets in an object expression. It selects an element of `array`; or, for
/// `[| typings :- object |]`, it binds the typings, to the index that a formal parameter is given if there is
/// no value.
struct Subscript {
  const Decl* array;
  List<Typing> typings;
  const Expr* value;
};

/// An array on the way to the entity that has no subscript here is one that encloses the expression.
struct Reference : Expr {
  Ref ref;
  List<Subscript> subscripts;
};

struct Binder : Expr {
  List<Typing> typings;
};

struct Match : Expr {
  List<const Pattern*> patterns;
};

struct BlockExpr : Expr {
  const Decl* block;
};

bool isTrue(const Expr& expr);
/// Whether the predefined operator of this node has a result for all finite operands that it may get.
bool isTotal(const Expr& operation);

/// Visits the expression and all that is in it, the values in its patterns and subscripts too, but not the
/// declarations of a `local`.
void forEachSubexpression(const Expr& expr, const std::function<void(const Expr&)>& visit);

/// A curried call, taken apart: `f(a)(b)` has the callee `f` and two lists. Anything else has none.
struct Application {
  const Expr* callee;
  size_t lists;
};
Application applicationOf(const Expr& expr);

/// Whether it matches every value of its type.
bool isIrrefutable(const Pattern& pattern);
void forEachLocal(const Pattern& pattern, const std::function<void(const Local*)>& visit);

/// Visits the values that a pattern compares with, and the functions of its records.
void forEachValue(const Pattern& pattern, const std::function<void(const Expr&)>& visit);

/// Makes expressions in an arena.
class ExprFactory {
public:
  using Operands = std::initializer_list<Expr*>;

  ExprFactory(Arena& arena, Types& types) : arena_(arena), types_(types) {}

  Expr* make(ExprKind kind, Span span, const Type* type, Operands operands = {}) {
    return makeOf(kind, span, type, operands);
  }
  Expr* makeOf(ExprKind kind, Span span, const Type* type, List<Expr*> operands) {
    return arena_.make<Expr>(head(kind, span, type, operands));
  }

  /// A node of a derived type, with that type's own fields.
  template <class Derived, class... Fields>
  Derived* with(ExprKind kind, Span span, const Type* type, List<Expr*> operands, Fields... fields) {
    return arena_.make<Derived>(head(kind, span, type, operands), fields...);
  }

  Expr* literal(Span span, const Type* type, std::string_view text);
  Expr* truth(Span span, bool value) { return literal(span, types_.boolean, value ? "true" : "false"); }
  Expr* use(Span span, const Local* local);
  Expr* reference(ExprKind kind, Span span, const Type* type, Ref ref, List<Subscript> subscripts = {},
                  Operands operands = {});
  Expr* builtin(Builtin builtin, Span span, const Type* type, Operands operands);
  Expr* call(Span span, Expr* function, Expr* argument);
  /// `()` for none, the expression itself for one, and otherwise the product.
  Expr* tuple(Span span, List<Expr*> parts);
  Expr* binder(ExprKind kind, Span span, const Type* type, List<Typing> typings, Operands operands);
  Expr* match(ExprKind kind, Span span, const Type* type, const Pattern* pattern, Operands operands);
  Expr* let(Span span, const Pattern* pattern, Expr* value, Expr* body);

  const Local* local(Symbol name, Span span, const Type* type) {
    return arena_.make<Local>(name, span, type);
  }
  const Pattern* pattern(PatternKind kind, Span span, List<const Pattern*> parts = {},
                         const Expr* value = nullptr);
  const Pattern* bind(const Local* local);
  /// The value that a binding has been matched with.
  Expr* valueOf(const Pattern& binding);
  /// The reverse, for a local or a product of such.
  const Pattern* patternOf(const Expr& value);
  /// The wildcard for none, the pattern itself for one, and otherwise the product.
  const Pattern* tuplePattern(Span span, List<const Pattern*> parts);

private:
  Expr head(ExprKind kind, Span span, const Type* type, List<Expr*> operands);

  Arena& arena_;
  Types& types_;
};

}  // namespace rslc::core
