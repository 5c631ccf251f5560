// One run of the grammar over a list of tokens.
#pragma once

#include <vector>

#include "parser/builder.h"

namespace rslc::parser {

/// Whether the tokens are a file. If so, the tree is in `builder.file`.
bool parseInto(Builder& builder, List<Token> tokens);

struct Trial {
  /// The index of the first token that the grammar refuses, or the number of tokens if there is none.
  size_t reach;
  /// The definitions that parsed, as ranges of token indices.
  std::vector<Span> definitions;
};

Trial tryParsing(List<Token> tokens);

}  // namespace rslc::parser
