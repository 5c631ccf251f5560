// A file as the printer sees it: tokens, and the gaps between them. The printer changes only the gaps and the
// spelling of symbols, so it cannot lose a construct or a comment.
#pragma once

#include <optional>
#include <vector>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "lexer/token.h"

namespace rslc::print {

struct Comment {
  Span span;
  bool startsLine;
  bool endsLine;
  bool followsBlankLine;
};

/// When a line ends in a gap. The tokens from Gap::anchor to Gap::last are its group.
enum class Break : uint8_t {
  Never,     // unless a comment ends it
  Filling,   // if the tokens from here to the last do not fit on this line
  Hanging,   // after a bracket, if one of the items in it would not fit in line with the first
  Together,  // if the group does not fit on one line
  Always,
};

/// What comes before a token.
struct Gap {
  /// Its comments, as a range of Listing::comments.
  uint32_t firstComment;
  uint32_t endComment;
  /// Just before the token.
  bool hasBlankLine;
  /// On one line, the tokens touch.
  bool isTight;
  Break kind;
  /// A new line starts this many columns to the right of the anchor.
  uint8_t indent;
  uint32_t anchor;
  uint32_t last;
};

struct Listing {
  const Source& source;
  /// The last is EndOfFile. A `*` is either ListSuffix or Times.
  std::vector<Token> tokens;
  /// One for each token.
  std::vector<Gap> gaps;
  std::vector<Comment> comments;

  List<Comment> commentsIn(const Gap& gap) const {
    return List<Comment>(comments).subspan(gap.firstComment, gap.endComment - gap.firstComment);
  }
  Span spanOfGap(size_t index) const {
    return {index > 0 ? tokens[index - 1].span.end : source.span().begin,
            index + 1 < tokens.size() ? tokens[index].span.begin : source.span().end};
  }
  /// The tokens and the comments, in source order.
  std::vector<Span> pieces() const;
};

/// Empty if there are syntax errors, which are reported. `guessed` is Decoded::guessed.
std::optional<Listing> listingOf(const Source& source, List<uint32_t> guessed, Diagnostics& diagnostics);

}  // namespace rslc::print
