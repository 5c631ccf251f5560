// Splits a source into tokens and comments.
#pragma once

#include <vector>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "lexer/token.h"

namespace rslc {

struct Lexed {
  /// Ends with EndOfFile. What was reported as unreadable is an Invalid token.
  std::vector<Token> tokens;
  std::vector<Span> comments;
  /// False if the scanner gave up, so that the tokens are not worth parsing.
  bool complete = true;
};

/// `guessed` is Decoded::guessed.
Lexed lex(const Source& source, List<uint32_t> guessed, Diagnostics& diagnostics);

}  // namespace rslc
