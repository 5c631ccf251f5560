// The order of maximal types that union definitions induce: which types are coercible to which, and their
// least upper bounds.
#pragma once

#include <optional>

#include "typecheck/context.h"

namespace rslc::check {

/// How many potential coercions lead from one type to the other. Accesses play no part.
Fit fit(Context& cx, const Type* from, const Type* to);
inline bool fits(Context& cx, const Type* from, const Type* to) { return fit(cx, from, to) != Fit::None; }

bool indistinguishable(Context& cx, const Type* a, const Type* b);

/// The constructor by which `from` enters the union `to`. `to` may be any type, and `from` need not fit.
std::optional<Ref> injection(Context& cx, const Type* from, const Type* to);

/// Null if there is no upper bound, and OneOf the minimal ones if there is no least.
const Type* leastUpperBound(Context& cx, const Scope& scope, const Type* a, const Type* b);

/// An access that a function in `given` may make, and the function in its place in `wanted` may not.
std::optional<core::Access> extraAccess(const Type* given, const Type* wanted);

/// The type of an expression that may have any of these types.
const Type* oneOf(Context& cx, List<const Type*> types);

/// The parts of a OneOf, or else the type alone.
List<const Type*> optionsOf(const Type* const& type);

/// All the types without OneOf that `type` stands for, but at most limits::readings.
std::vector<const Type*> readingsOf(Context& cx, const Type* type);

/// What `type` becomes where `target` is expected: Any is filled in, and the options that do not fit are
/// dropped.
const Type* narrowed(Context& cx, const Type* type, const Type* target);

inline bool isUndecided(const Type* type) {
  return type->has(Type::HasAny | Type::HasOneOf) && !type->has(Type::HasError);
}

}  // namespace rslc::check
