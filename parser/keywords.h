// Recognises the tokens whose meaning depends on their position: `array`, `where` and the other words that
// later dialects added without reserving them, and `*` as the list suffix.
#pragma once

#include <span>

#include "base/sources.h"
#include "lexer/token.h"

namespace rslc::parser {

void markKeywords(const Source& source, std::span<Token> tokens);

}  // namespace rslc::parser
