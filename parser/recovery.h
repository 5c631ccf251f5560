// Reports the syntax errors in a list of tokens, and mends it until it parses.
#pragma once

#include <optional>
#include <vector>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "lexer/token.h"

namespace rslc::parser {

struct Recovered {
  std::vector<Token> tokens;
  /// The offsets of the edits that were guesses, in ascending order.
  std::vector<uint32_t> guesses;
  /// See ast::File::doubtful.
  std::vector<std::string> doubtful;
  /// The context clause or a whole module was skipped.
  bool lostModule = false;
};

/// Empty if there are too many errors to go on.
std::optional<Recovered> recover(const Source& source, std::vector<Token> tokens, Diagnostics& diagnostics);

}  // namespace rslc::parser
