// From a source to its syntax tree.
#pragma once

#include "base/diagnostics.h"
#include "base/sources.h"
#include "parser/ast.h"

namespace rslc {

/// Reports every independent syntax error, and returns the definitions that parsed. `guessed` is
/// Decoded::guessed.
ast::File parse(const Source& source, List<uint32_t> guessed, Symbols& symbols, Arena& arena,
                Diagnostics& diagnostics);

/// Reports the first syntax error, and then returns nothing.
ast::Input parseInput(const Source& source, Symbols& symbols, Arena& arena, Diagnostics& diagnostics);

/// Whether the text is not yet an input but could become one, or declares a function, of which more may
/// follow.
bool isUnfinishedInput(std::string text);

}  // namespace rslc
