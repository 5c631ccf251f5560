// The comments that start with `--@`.
#pragma once

#include "lexer/lexer.h"
#include "parser/ast.h"

namespace rslc::parser {

/// Gives the file its hints and allowances. `extents` is Builder::extents.
void readHints(const Source& source, const Lexed& lexed, std::vector<Span> extents, Symbols& symbols,
               Arena& arena, Diagnostics& diagnostics, ast::File& file);

}  // namespace rslc::parser
