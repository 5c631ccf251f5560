// Values as RSL text that reads back to the same value.
#pragma once

#include <string>

#include "core/program.h"
#include "eval/values/value.h"

namespace rslc::eval {

/// Constructors are qualified as they would be in the class at `from`. A function, a rule, and a text too
/// large for memory end the evaluation as open.
std::string show(core::Program& program, const core::Place* from, const Value& value, const core::Type* type);

/// The same for a message: it is cut off after a line or two, and has words for what cannot be written.
std::string sketch(core::Program& program, const core::Place* from, const Value& value,
                   const core::Type* type);

}  // namespace rslc::eval
