// Object expressions. What one names is found from the names alone; its indices, which need types, are
// checked apart from that.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

struct ObjectView {
  /// Null after an error, and then the signature is unknown.
  Ref object;
  const Signature* signature;
  /// It is a whole array, which needs an index before it can qualify a name.
  bool array;

  bool valid() const { return object.decl != nullptr; }
};

ObjectView viewOf(Context& cx, Ref object);
ObjectView resolveObject(Context& cx, const Scope& scope, const ast::Expr& syntax);
/// An object that is no array.
ObjectView resolveQualifier(Context& cx, const Scope& scope, const ast::Expr& syntax);

/// Resolves the objects of a With scope.
std::vector<const Signature*> openObjects(Context& cx, const Scope& scope);

struct Subscripts {
  List<core::Subscript> items;
  /// The type of the index that the object still needs, if it is an array.
  const Type* index;
};

/// Checks the indices and fittings in an object expression.
Subscripts checkSubscripts(Context& cx, const Scope& scope, const ast::Expr& syntax);

/// The same for the qualifier of a name, if it has one.
List<core::Subscript> subscriptsOfName(Context& cx, const Scope& scope, const ast::Expr& name);

}  // namespace rslc::check
