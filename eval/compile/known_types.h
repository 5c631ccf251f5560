// What declared types say of a value, so that it need not be tested again. A parameter, a variable, a field
// and a function's result have all been tested. A constant has not, since one outside its subtype stays
// usable.
//
// A known type may be null, which says nothing.
#pragma once

#include "eval/compile/compiler.h"

namespace rslc::eval {

Demand demandOf(Library& library, const Type* type);

/// Whether every value of the known type is in the wanted one.
bool isWithin(Library& library, const Type* known, const Type* wanted);

const Type* knownType(Compiler& c, const Expr& expr);
/// Whether the value of the expression is sure to be in the type.
bool settles(Compiler& c, const Expr& expr, const Type* wanted);

const Type* knownPart(const Type* known, size_t index);
/// For another collection of the same elements.
const Type* knownStructure(const Type* known);
/// The declared type of an entity at this place, unless it can mean something else for each element of an
/// array.
const Type* trusted(const Type* declared, const core::Place* place);

}  // namespace rslc::eval
