// Where a definition stands. A scheme is checked once, at a place of its own; each use of it is another
// place, at which the same declarations mean other entities. Places are made only when they are reached.
#pragma once

#include <cstdint>

#include "base/hash.h"

namespace rslc::core {

struct Decl;

/// A path of objects, schemes, instantiations and `local` blocks from the top. Interned by Program. The
/// elements of an object array share one place.
struct Place {
  const Place* parent;    // null at the top
  const Decl* site;       // what makes this step
  const Place* instance;  // the nearest place, this one or above, whose site is an instantiation
  uint32_t depth;
  uint32_t id;

  /// Whether `other` is this place or lies within it.
  bool encloses(const Place* other) const {
    while (other->depth > depth) other = other->parent;
    return other == this;
  }
};

/// An entity: a declaration, at the place where it was written or at an instance of that place.
struct Ref {
  const Place* place;
  const Decl* decl;

  friend bool operator==(Ref, Ref) = default;
};

}  // namespace rslc::core

template <>
struct std::hash<rslc::core::Ref> {
  size_t operator()(rslc::core::Ref ref) const noexcept { return rslc::hashOf(ref.place, ref.decl); }
};
