// Static implementation: an actual parameter must match each visible name of its formal, and the left side of
// a relation each of the right side's.
#pragma once

#include "typecheck/objects.h"

namespace rslc::check {

/// Binds what can be bound by name alone. The types of the instance's entities depend on it.
void bindFormals(Context& cx, const core::Instance& instance);

/// Checks the actual parameters, and binds the formals' values.
void checkInstance(Context& cx, core::Instance& instance);

struct Side {
  ObjectView view;
  const Type* index;
  Span span;
};

/// Checks that one object statically implements another, and records the relation in `owner`.
void checkRelation(Context& cx, core::Module& owner, Symbol name, Span span, const Side& newSide,
                   const Side& oldSide, List<core::Subscript> newSubscripts = {},
                   List<core::Subscript> oldSubscripts = {});

}  // namespace rslc::check
