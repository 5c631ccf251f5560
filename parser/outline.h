// The brackets, blocks, declarations and definitions that are open at some token, and how to read the
// layout around them. Error recovery steers by this.
#pragma once

#include <optional>
#include <vector>

#include "base/sources.h"
#include "parser/attempt.h"

namespace rslc::parser {

/// The file, a class or a theory: what holds definitions that can be skipped one by one. Positions are
/// token indices.
struct Container {
  size_t body;                    // just after the opener
  std::optional<size_t> keyword;  // of the declaration that is open
  size_t firstDefinition;         // of that declaration
  size_t definition;              // the start of the one that is open
};

struct Outline {
  std::vector<size_t> openers;        // outermost first
  std::vector<Container> containers;  // outermost first; the first is the file
  /// Blocks whose `end` stands to the left of them, so that it probably belongs to an outer block.
  std::vector<size_t> outdented;

  const Container& innermost() const { return containers.back(); }
};

/// The tokens before `at` must be acceptable to the grammar, and `trial` a run over at least those.
Outline outlineAt(const Source& source, List<Token> tokens, size_t at, const Trial& trial);

/// The closer of an opener in an Outline.
Tok closerFor(const Token& opener);

/// The width of the blanks that begin the token's line, and the width of all that stands before the token.
size_t indentation(const Source& source, const Token& token);
size_t column(const Source& source, const Token& token);

}  // namespace rslc::parser
