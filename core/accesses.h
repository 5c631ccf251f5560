// The static accesses of an expression: the variables that it reads and writes, and the channels that it
// inputs from and outputs to.
#pragma once

#include <functional>

#include "core/decl.h"

namespace rslc::core {

/// Calls `visit` with each access, in source order, and with the expression that makes it.
void forEachAccess(const Expr& expr, const std::function<void(Access, const Expr&)>& visit);

const Accesses* accessesOf(Types& types, const Expr& expr);

/// Whether it does more than read.
bool hasEffect(const Expr& expr);

/// The accesses of the first `arrows` arrows of a function type.
const Accesses* accessesOfArrows(Types& types, const Type* function, size_t arrows);

/// Whether what is declared at `place` belongs to the object, as its `any` and its `initialise` see it.
bool owns(const Place* object, const Place* place);

/// Whether one that may make the accesses `allowed` may make this one. Writing allows reading.
bool covers(const Accesses* allowed, Access access);

}  // namespace rslc::core
