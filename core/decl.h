// The declarations of core. Everything in one is written in terms of its home, the place where its text
// stands; Program::view carries it to another instance of that place.
#pragma once

#include <memory_resource>
#include <unordered_map>
#include <vector>

#include "core/expr.h"

namespace rslc::core {

/// Beside each kind, its node type if that is not Decl.
enum class DeclKind : uint8_t {
  Scheme,  // Module; as are the next four
  Object,
  Formal,
  Block,     // the declarations of a `local`
  Theory,    // or a development relation; its `in class |-` are objects without names
  Instance,  // Instance
  Relation,  // Relation
  Sort,      // Sort
  Abbreviation,
  Restriction,  // Restriction
  Definition,   // Definition
  Value,        // Value
  Variable,     // Variable
  Channel,
  Axiom,     // Statement
  TestCase,  // Statement
  System,    // a transition system or an assertion about one, which have only a name here
};

struct Decl {
  DeclKind kind;
  /// An RSL* generic: its type is an array over its indices, and it is never used without them.
  bool generic;
  uint32_t id;
  Symbol name;
  Span span;
  const Place* home;
  /// The declared type; for an abbreviation what it stands for; for an object array that of its index.
  const Type* type;

  bool isModule() const { return kind <= DeclKind::Theory; }
  Ref self() const { return {home, this}; }

  template <class Derived>
  const Derived& as() const {
    return static_cast<const Derived&>(*this);
  }
};

struct Value;

/// Whatever holds declarations. Those of all the classes in its class expression share its place.
struct Module : Decl {
  const Place* place;
  /// In source order. The parts of a variant or a value definition are reached through it.
  std::pmr::vector<const Decl*> members;
  List<const Module*> formals;
  /// For an object array, the definition of its index values.
  const Decl* index;
};

/// How the text written at `from` is read at `to`.
struct Substitution {
  const Place* from;
  const Place* to;
  /// Where a scheme that is defined in a class was found. What it uses of that class is viewed from there.
  const Place* outer;
  /// What stands for each entity that is bound: those of the formal parameters, or of the old side of a
  /// relation.
  std::pmr::unordered_map<Ref, Ref> bindings;
  bool bound;
};

struct Actual {
  Ref object;
  List<Subscript> subscripts;
};

/// One occurrence of a scheme's name as a class.
struct Instance : Decl {
  const Module* scheme;
  Substitution substitution;
  List<Actual> actuals;
};

/// `new {= old` or `new [= old`, which hold statically.
struct Relation : Decl {
  Actual newObject;
  Actual oldObject;
  Substitution substitution;
};

struct Field {
  const Type* type;
  const Value* destructor;
  const Value* reconstructor;
};

struct Constructor {
  const Value* value;  // null for the wildcard
  std::span<Field> fields;
};

/// A sort, which has no constructors, or a variant, record or union.
struct Sort : Decl {
  List<Constructor> constructors;
  bool isUnion;
};

/// The `binding :- predicate` of a subtype. Inside an expression, it may use the locals around it.
struct Restriction : Decl {
  const Pattern* binding;
  const Expr* predicate;
};

/// A value definition, of any form. What is not written is null.
struct Definition : Decl {
  List<const Value*> values;
  /// One for each parameter list of a function definition.
  List<const Pattern*> parameters;
  const Expr* body;
  const Expr* restriction;
  const Pattern* result;
  const Expr* post;
  const Expr* pre;

  /// It gives its values a type, and no more.
  bool isSignature() const { return body == nullptr && post == nullptr && restriction == nullptr; }
};

struct Value : Decl {
  enum class Role : uint8_t { Defined, Index, Constructor, Destructor, Reconstructor };
  Role role;
  /// A Definition for the first two roles, and otherwise a Sort.
  const Decl* owner;
  /// In a Definition, the components that lead to it through the product binding. In a Sort, its
  /// constructor and then its field.
  List<uint32_t> path;

  /// A constructor, destructor or reconstructor.
  bool isOfVariant() const { return owner->kind == DeclKind::Sort; }
};

/// The Definition or Sort of a Value.
inline Ref ownerOf(Ref value) { return {value.place, value.decl->as<Value>().owner}; }

/// Whether it is a sort without constructors.
inline bool isAbstract(const Type* type) {
  return type->is(TypeKind::Sort) && type->structure->ref.decl->as<Sort>().constructors.empty();
}

/// None unless it is a variant.
inline List<Constructor> constructorsOf(const Type* type) {
  return type->is(TypeKind::Sort) ? type->structure->ref.decl->as<Sort>().constructors : List<Constructor>();
}

struct Variable : Decl {
  const Expr* initial;
};

/// The name is null if it has none.
struct Statement : Decl {
  const Expr* expr;
};

/// The expressions that are written in a definition, restriction, variable or axiom.
std::vector<const Expr*> textOf(const Decl& decl);

}  // namespace rslc::core
