// The sizes past which rslc refuses its input. docs/files.md states them.
#pragma once

#include <cstddef>

namespace rslc::limits {

constexpr size_t fileBytes = size_t{128} << 20U;

/// Brackets and blocks that are open at once.
constexpr size_t nesting = 2000;

/// After this many in one file, the rest of it is not read.
constexpr size_t syntaxErrors = 100;

/// The readings of one operand that overload resolution lists before it asks for a disambiguation.
constexpr size_t readings = 4096;

/// The embedded objects that one static implementation relation may compare.
constexpr size_t comparedObjects = 20000;

}  // namespace rslc::limits
