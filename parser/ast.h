// The syntax tree. It follows the text closely (brackets and short forms are kept), and lives in an arena.
#pragma once

#include "base/arena.h"
#include "base/symbol.h"
#include "lexer/token.h"

namespace rslc::ast {

struct Class;
struct Declaration;
struct Expr;
struct Type;

/// An identifier, or an operator by its ASCII spelling.
struct Name {
  Symbol symbol;
  Span span;
};

template <class Derived, class Base>
const Derived& as(const Base& node) {
  return static_cast<const Derived&>(node);
}

// ---- Patterns, and bindings, which are the patterns made of names and products.

enum class PatternKind : uint8_t {
  Wildcard,
  Bind,           // name
  Equal,          // value: a literal, or a name with or without `=`
  Product,        // parts
  Record,         // value(parts)
  Enumeration,    // <. parts .>
  Concatenation,  // <. parts .> ^ rest, where rest is the last of the parts
};

struct Pattern {
  PatternKind kind;
  Span span;
  List<const Pattern*> parts;
  Symbol name;
  const Expr* value;
};

struct Typing {
  Span span;
  List<const Pattern*> bindings;
  const Type* type;
  bool distinct;  // RSL*: the bindings take different values
};

// ---- Types

enum class AccessKind : uint8_t {
  Named,         // name
  Any,           // name is the qualifier, or null
  Enumerated,    // parts
  Comprehended,  // one part, typings, and perhaps a restriction
};

struct Access {
  AccessKind kind;
  Span span;
  const Expr* name;
  List<const Access*> parts;
  List<const Typing*> typings;
  const Expr* restriction;
};

struct AccessDescription {
  Tok mode;
  List<const Access*> accesses;
};

enum class TypeKind : uint8_t {
  Literal,    // symbol
  Named,      // name
  Product,    // parts
  Suffixed,   // one part, symbol
  Map,        // two parts, symbol
  Function,   // two parts, symbol, accesses
  Array,      // index and element
  Subtype,    // typing, restriction
  Bracketed,  // one part
};

struct Type {
  TypeKind kind;
  Tok symbol;
  Span span;
  List<const Type*> parts;
  const Expr* name;
  List<const AccessDescription*> accesses;
  const Typing* typing;
  const Expr* restriction;
};

// ---- Expressions. Object expressions are among them, because only scope tells `O[i]` from `a[i]`.

/// Beside each kind: its node type if that is not Expr, and its operands. Those in brackets may be absent.
enum class ExprKind : uint8_t {
  Literal,             // token says which; `()` has the token LParen
  Basic,               // token is chaos, skip, stop or swap
  Name,                // Named: [qualifier]
  PreName,             // name
  Bracketed,           // inner
  Product,             // components
  Set,                 // members
  List,                // elements
  Map,                 // key, value, key, value...
  Array,               // elements
  SetRange,            // first, last
  ListRange,           // first, last
  SetComprehension,    // Binder: member, [restriction]
  MapComprehension,    // Binder: key, value, [restriction]
  ListComprehension,   // Match: list, element, [restriction]
  ArrayComprehension,  // Binder: element
  Lambda,              // Binder: body
  Application,         // function, arguments
  Index,               // array, indices
  Quantified,          // Binder: body
  Equivalence,         // left, right, [precondition]
  Post,                // Match (the pattern may be absent): subject, postcondition, [precondition]
  Disambiguation,      // Typed: inner
  Operator,            // Named: one or two operands
  Connective,          // token; one or two operands
  Combinator,          // token; left, right
  Always,              // body
  Comprehended,        // Binder, token: body, [restriction]
  Initialise,          // [qualifier]
  Assignment,          // variable, value
  Input,               // channel
  Output,              // channel, value
  Local,               // Local: body
  Let,                 // Let: body
  If,                  // condition, branch, condition, branch..., [else branch]
  Case,                // Match: subject, then a branch for each pattern
  While,               // condition, body
  Until,               // body, condition
  For,                 // Match: list, body, [restriction]
  Fitting,             // Fitting: object
  ObjectArray,         // Binder: object
  ClassScope,          // OnClasses: claim
  ClassRelation,       // OnClasses
  ObjectRelation,      // new, old
};

struct Expr {
  ExprKind kind;
  Tok token;
  Span span;
  List<const Expr*> operands;

  const Expr& operator[](size_t index) const { return *operands[index]; }
  const Expr* optional(size_t index) const { return index < operands.size() ? operands[index] : nullptr; }
};

struct Named : Expr {
  Name name;
};

struct Binder : Expr {
  List<const Typing*> typings;
};

struct Match : Expr {
  List<const Pattern*> patterns;
};

struct Typed : Expr {
  const Type* type;
};

struct Local : Expr {
  List<const Declaration*> declarations;
};

/// `pattern = value`, or `typing` with perhaps `:- value`.
struct LetDefinition {
  Span span;
  const Pattern* pattern;
  const Typing* typing;
  const Expr* value;
};

struct Let : Expr {
  List<const LetDefinition*> definitions;
};

/// A name in `hide`, `use` or a fitting, with the type that picks one overload.
struct Item {
  Name name;
  const Type* type;
};

struct Rename {
  const Item* newItem;
  const Item* oldItem;
};

struct Fitting : Expr {
  List<const Rename*> renames;
};

struct OnClasses : Expr {
  List<const Class*> classes;
};

// ---- Classes

enum class ClassKind : uint8_t {
  Basic,          // declarations
  Extend,         // two parts
  Hide,           // items, one part
  Use,            // renames, one part
  With,           // objects, one part
  Instantiation,  // name, and the actual parameters as objects
};

struct Class {
  ClassKind kind;
  Span span;
  List<const Class*> parts;
  List<const Declaration*> declarations;
  List<const Item*> items;
  List<const Rename*> renames;
  List<const Expr*> objects;
  Name name;
};

// ---- Definitions

enum class DefinitionKind : uint8_t {
  Scheme,  // SchemeDefinition
  Object,  // ObjectDefinition
  Sort,    // TypeDefinition, as are the next four
  Abbreviation,
  Variant,
  Union,
  Record,
  Value,      // ValueDefinition
  Variable,   // VariableDefinition
  Channel,    // VariableDefinition
  Axiom,      // Statement
  TestCase,   // Statement
  System,     // System
  Assertion,  // Statement
  Theory,     // Theory
  Relation,   // Theory
  Broken,     // what did not parse; its span covers the skipped text
};

struct Definition {
  DefinitionKind kind;
  /// It parses only after a guess at what was meant, so its expressions are not worth checking.
  bool repaired;
  Span span;
  Name name;
};

struct Declaration {
  Tok keyword;
  Span span;
  List<const Definition*> definitions;
  List<const Typing*> forall;
};

struct ObjectDefinition : Definition {
  List<const Typing*> indices;
  const Class* body;
};

struct SchemeDefinition : Definition {
  List<const Definition*> formals;
  const Class* body;
};

struct Component {
  Name destructor;
  const Type* type;
  Name reconstructor;
};

/// The wildcard constructor has no symbol.
struct Variant {
  Name constructor;
  List<const Component*> components;
};

struct TypeDefinition : Definition {
  const Type* type;
  List<const Variant*> variants;  // one without a constructor for a short record
  List<const Type*> members;      // null for the wildcard
};

/// The left side of a function definition. An operator's operands are its one parameter list.
struct FormalApplication {
  enum class Form : uint8_t { Applied, Prefix, Infix };
  Form form;
  Span span;
  Name name;
  List<const Pattern*> parameters;  // a product of any length, even none or one, for each list
};

struct Postcondition {
  const Pattern* result;
  const Expr* condition;
};

struct ValueDefinition : Definition {
  const Typing* typing;
  List<const Typing*> indices;  // of a generic
  const FormalApplication* formal;
  const Expr* body;
  const Expr* restriction;
  const Postcondition* post;
  const Expr* pre;
};

struct VariableDefinition : Definition {
  List<Name> names;
  List<const Typing*> indices;  // of a generic
  const Type* type;
  const Expr* initial;
};

struct Statement : Definition {
  const Expr* expr;
  Name system;  // of an assertion; a strengthening invariant has none, and is about the latest
};

struct Theory : Definition {
  List<const Definition*> claims;
  Name newName;  // of a development relation
  Name oldName;
};

// ---- Transition systems

struct Update {
  List<const Typing*> typings;
  const Expr* target;
  const Expr* value;
};

enum class RuleKind : uint8_t {
  Guarded,       // name is the label; guard is null for `else`; updates
  Group,         // name
  Choice,        // parts, with the combinator before each but the first in `joins`
  Comprehended,  // typings, one part
};

struct Rule {
  RuleKind kind;
  Span span;
  Name name;
  const Expr* guard;
  List<const Update*> updates;
  List<const Rule*> parts;
  List<Token> joins;
  List<const Typing*> typings;
};

struct RuleGroup {
  Name name;
  const Rule* rules;
};

struct System : Definition {
  List<const Definition*> inputs;
  List<const Definition*> variables;
  List<const Expr*> constraints;
  const Rule* rules;
  List<const RuleGroup*> groups;
  const Expr* relation;
};

// ---- Files

/// `--@ decreases EXPR` or `--@ invariant EXPR`.
struct Hint {
  bool isMeasure;
  Span span;
  const Expr* expr;
  /// Where the next token starts.
  uint32_t before;
};

/// One code of `--@ allow CODE, ...`.
struct Allowance {
  std::string_view code;
  /// The text that it is about.
  Span extent;
};

struct File {
  /// The spans of the paths in the context clause.
  List<Span> context;
  List<const Declaration*> modules;
  List<Span> comments;
  /// In source order. A file with a syntax error has none.
  List<Hint> hints;
  List<Allowance> allowances;
  /// Names that a definition with a syntax error may define. Their uses draw no further errors.
  List<Symbol> doubtful;
  /// False if so much was lost to errors that `modules` may lack what the file defines.
  bool complete;
};

/// What is typed at a prompt: an expression, or else any number of declarations.
struct Input {
  const Expr* expr;
  List<const Declaration*> declarations;
};

}  // namespace rslc::ast
