// Compatibility: definitions that share a scope must differ in name, or be values of distinguishable types.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

void checkCompatible(Context& cx, const Table& table);

/// `span` is that of the second class.
void checkExtension(Context& cx, const Signature& first, const Signature& second, Span span);

/// The new names of a `use`.
void checkRenaming(Context& cx, const Signature& renamed);

void checkListedOnce(Context& cx, const Scope& offered, List<const ast::Item*> items);

/// Reports the overloads, and the members of unions, that the actual parameters have made the same.
void checkOverloadsStayDistinct(Context& cx, const core::Instance& instance);

/// The members of a union, and the maximal types of variables and channels, must not lead back to them.
void checkUnion(Context& cx, const core::Sort& sort);
void checkAccessCycle(Context& cx, const core::Decl& variable);

}  // namespace rslc::check
