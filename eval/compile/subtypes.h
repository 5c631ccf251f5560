// Testing a value against a declared type. Every type here is viewed already.
#pragma once

#include "eval/compile/compiler.h"

namespace rslc::eval {

/// Jumps if the value is not in the type. What `known` says of it is not tested again.
void testMember(Compiler& c, Register value, const Type* type, const Type* known, Label& outside);

/// Makes that a fault. `what` is "the result of `f`", or the like.
void requireMember(Compiler& c, Register value, const Type* type, const std::string& what,
                   Cause cause = Cause::Operation);

/// The same for a parameter whose arguments start at `first`. Those that `isSettled` holds of are left out.
void requireArguments(Compiler& c, Register first, size_t count, const Type* type, const std::string& what,
                      Cause cause, const std::function<bool(size_t)>& isSettled = {});

/// The words for a value that is outside a type.
Remark outsideOf(Compiler& c, Remark::Kind kind, const Type* type, const std::string& what);

}  // namespace rslc::eval
