// The comments that speak to the prover: `--@ decreases EXPR` and `--@ invariant EXPR`.
#pragma once

#include "lexer/lexer.h"
#include "parser/ast.h"

namespace rslc::parser {

List<ast::Hint> parseHints(const Source& source, const Lexed& lexed, Symbols& symbols, Arena& arena,
                           Diagnostics& diagnostics);

}  // namespace rslc::parser
