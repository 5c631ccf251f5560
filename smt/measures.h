// The well-founded orders that termination and induction rest on.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

/// An integer, which must not be negative where it falls; or a value, whose parts are less than it.
bool isStructural(const core::Expr& measure);
/// An integer as it is, the size of a collection, or a value that has parts. Null for anything else.
Term asMeasure(Knowledge& knowledge, Term value);
/// Whether values of the type can hold others of a variant that is recursive.
bool hasParts(Knowledge& knowledge, const core::Type* type);

/// That `next` is less than `last`, or with `orEqual` no more. Both are measures. Only `deeply` is a part
/// looked for inside another of its own type.
Term isLess(Knowledge& knowledge, Term next, Term last, bool orEqual = false, bool deeply = false);

/// Only of such a variant is it sure that no value holds itself.
bool isFree(Knowledge& knowledge, const core::Type* type);

/// A step from a value to one of its parts.
struct Turn {
  /// An element is any of a list or a set, or a result of a map.
  enum class Kind : uint8_t { Component, Field, Element, Tail };

  Kind kind;
  /// Of the component or the field.
  uint32_t index;
  core::Ref variant;
  uint32_t constructor;

  friend bool operator==(const Turn&, const Turn&) = default;
};

/// That the turns lead from `whole` to `part`.
Term isAlong(eval::Terms& terms, Term part, Term whole, List<Turn> turns);

/// The pattern for one constructor of a variant, with a new local for each field.
const core::Pattern* patternFor(eval::Terms& terms, core::Ref variant, size_t constructor,
                                std::vector<Term>& fields);

}  // namespace rslc::smt
