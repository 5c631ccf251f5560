// The code for whole expressions, functions, constants and initial values, with the checks of their
// contracts. A definition is compiled at one place, when it is first used there.
#pragma once

#include "eval/compile/compiler.h"

namespace rslc::eval {

/// The code for an expression, which was written at the place of which `at` is an instance. Its free locals
/// are the parameters.
const Code& compileExpression(Library& library, const Expr& expr, const core::Place* at,
                              const std::string& name, List<const core::Local*> parameters = {});

/// The code of a closure that leaves its results to the model.
const Code& openFunctionOf(Library& library, size_t arity);

/// The code for a Definition with parameters and a body. It takes the first list of them, and then its
/// context.
const Code& functionAt(Library& library, core::Ref definition, Library::Use use);

/// For a Variable, a channel, or a Definition that is not such a function.
const Slot& slotOf(Library& library, core::Ref entity);

inline bool isExplicitFunction(const core::Definition& definition) {
  return definition.body != nullptr && !definition.parameters.empty();
}

/// Binds the arguments, which are in the first registers, to a parameter of this type.
void bindParameters(Compiler& c, const core::Pattern& parameters, const Type* type);

}  // namespace rslc::eval
