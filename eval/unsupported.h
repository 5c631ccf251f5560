// The part of core that the evaluators handle, and the words for the rest.
#pragma once

#include <string>

#include "core/program.h"

namespace rslc::eval {

/// The construct at the top of the expression, in the plural: "sets", "variables". Empty if it is handled.
std::string_view unsupportedConstruct(core::Program& program, const core::Place* at, const core::Expr& expr);

std::string_view unsupportedPattern(const core::Pattern& pattern);
/// For an entity at this place.
std::string_view unsupportedPlace(const core::Place* place);

/// The same for the first part of a type whose values are not handled. Functions count as such a part unless
/// `functions` is set.
std::string_view unsupportedValues(const core::Type* type, bool functions);

/// Membership in a set that is enumerated or a range needs no set to be made.
bool isMembershipInDisplay(const core::Expr& expr);

std::string notYet(std::string_view construct);

}  // namespace rslc::eval
