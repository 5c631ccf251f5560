// Types as the user declared them, each with its maximal type, and static access descriptions. Both are
// interned, so equal ones are the same pointer.
#pragma once

#include <vector>

#include "base/arena.h"
#include "base/intern_table.h"
#include "core/place.h"

namespace rslc::core {

enum class Mode : uint8_t { Read, Write, In, Out };

struct Access {
  Mode mode;
  /// rsltc does not see this access, so that to leave it undeclared is only a warning.
  bool overlooked;
  /// Without a declaration, this is `any` of the object at the place.
  Ref target;

  friend bool operator==(const Access&, const Access&) = default;
};

bool precedes(const Access& a, const Access& b);

/// A sorted set that is not empty. No accesses are a null pointer.
struct Accesses {
  List<Access> items;
};

inline List<Access> itemsOf(const Accesses* accesses) {
  return accesses != nullptr ? accesses->items : List<Access>();
}

enum class TypeKind : uint8_t {
  Unit,
  Bool,
  Int,
  Real,
  Char,
  Sort,  // ref; variants, unions and records too
  Product,
  Set,
  List,
  Map,       // key, result
  Array,     // index, element
  Function,  // parameter, result; accesses

  // Each of these is its one part, or a subtype of it.
  Nat,
  Text,
  Abbreviation,  // ref
  Subtype,       // ref is the Restriction

  Recursive,  // ref: an abbreviation inside its own definition
  Any,        // of what has no value to go by: the members of `{}`, `chaos`
  OneOf,      // parts: the types that an overloaded expression may have. Only while checking.
  Error,      // fits everything, so that one mistake draws one message
};

struct Type {
  /// What occurs in it, at any depth.
  enum Trait : uint8_t {
    HasAny = 1,
    HasOneOf = 2,
    HasError = 4,
    HasRef = 8,
    HasAccess = 16,
    HasSubtype = 32,
    HasFunction = 64
  };

  TypeKind kind;
  /// A finite set, list or map, or a total function.
  bool narrow;
  uint8_t traits;
  List<const Type*> parts;
  Ref ref;
  const Accesses* accesses;

  /// The type without the names and restrictions at its top.
  const Type* structure;
  const Type* maximal;
  /// The maximal type without accesses. Types are distinguishable if their shapes differ.
  const Type* shape;

  bool has(unsigned wanted) const { return (traits & wanted) != 0; }
  bool is(TypeKind wanted) const { return structure->kind == wanted; }
  bool isCollection() const {
    return is(TypeKind::Set) || is(TypeKind::List) || is(TypeKind::Map) || is(TypeKind::Array);
  }
  /// Unit, Bool, Int, Real or Char.
  bool isScalar() const { return structure->kind <= TypeKind::Char; }
  const Type* part(size_t index) const { return structure->parts[index]; }
};

/// The type that its outermost abbreviations stand for.
inline const Type* withoutNames(const Type* type) {
  while (type->kind == TypeKind::Abbreviation || type->kind == TypeKind::Text) type = type->parts[0];
  return type;
}

class Types {
public:
  explicit Types(Arena& arena);

  const Type* make(TypeKind kind, List<const Type*> parts = {}, bool narrow = false, Ref ref = {},
                   const Accesses* accesses = nullptr);
  /// The same kind of type over other parts.
  const Type* withParts(const Type* type, List<const Type*> parts);

  const Type* product(List<const Type*> parts) { return make(TypeKind::Product, parts); }
  const Type* of(TypeKind kind, const Type* part, bool narrow = true);
  const Type* of(TypeKind kind, const Type* first, const Type* second, bool narrow = true);
  const Type* function(const Type* parameter, const Type* result, const Accesses* accesses, bool total);
  /// Unit for none, the type itself for one, and otherwise the product.
  const Type* tupleOf(List<const Type*> parts);

  const Accesses* accesses(std::vector<Access> items);
  const Accesses* unite(const Accesses* a, const Accesses* b);

private:
  void derive(Type& type);

  Arena& arena_;
  InternTable<Type> types_;
  InternTable<Accesses> accesses_;

public:
  const Type* const unit;
  const Type* const boolean;
  const Type* const integer;
  const Type* const real;
  const Type* const character;
  const Type* const natural;
  const Type* const text;
  const Type* const any;
  const Type* const error;
};

}  // namespace rslc::core
