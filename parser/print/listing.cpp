#include "parser/print/listing.h"

#include <algorithm>

#include "lexer/lexer.h"
#include "parser/parser.h"
#include "parser/print/layout.h"

namespace rslc::print {
namespace {

bool touchesNext(Tok kind) {
  return isOneOf(kind, Tok::LParen, Tok::LBracket, Tok::LBrace, Tok::LList, Tok::LIndex, Tok::LElements,
                 Tok::Dot);
}

bool touchesPrevious(Tok kind) {
  return isOneOf(kind, Tok::RParen, Tok::RBracket, Tok::RBrace, Tok::RList, Tok::RIndex, Tok::RElements,
                 Tok::Dot, Tok::Comma, Tok::Question, Tok::Backquote);
}

void findGaps(Listing& listing, List<Span> comments) {
  uint32_t end = listing.source.span().begin;
  const auto lineEndsBefore = [&](Span next) {
    return std::ranges::count(listing.source.text({end, std::max(end, next.begin)}), '\n');
  };
  Tok previous = Tok::EndOfFile;
  for (const Token& token : listing.tokens) {
    const auto first = static_cast<uint32_t>(listing.comments.size());
    const bool isLast = token.kind == Tok::EndOfFile;
    for (; !comments.empty() && (isLast || comments[0].begin < token.span.begin);
         comments = comments.subspan(1)) {
      const auto lineEnds = lineEndsBefore(comments[0]);
      if (listing.comments.size() > first) listing.comments.back().endsLine = lineEnds > 0;
      listing.comments.push_back(
          {comments[0], lineEnds > 0 || end == listing.source.span().begin, true, lineEnds > 1});
      end = comments[0].end;
    }
    const auto lineEnds = lineEndsBefore(token.span);
    if (listing.comments.size() > first) listing.comments.back().endsLine = lineEnds > 0 || isLast;
    listing.gaps.push_back(
        {first, static_cast<uint32_t>(listing.comments.size()), lineEnds > 1,
         touchesNext(previous) || (touchesPrevious(token.kind) && previous != Tok::Comma)});
    end = token.span.end;
    previous = token.kind;
  }
}

}  // namespace

std::vector<Span> Listing::pieces() const {
  std::vector<Span> result;
  for (size_t i = 0; i < tokens.size(); ++i) {
    for (const Comment& comment : commentsIn(gaps[i])) result.push_back(comment.span);
    if (i + 1 < tokens.size()) result.push_back(tokens[i].span);
  }
  return result;
}

std::optional<Listing> listingOf(const Source& source, List<uint32_t> guessed, Diagnostics& diagnostics) {
  Symbols symbols;
  Arena arena;
  Diagnostics found;
  const ast::File file = parse(source, guessed, symbols, arena, found);
  if (found.hasErrors()) {
    diagnostics.append(found);
    return std::nullopt;
  }
  Listing listing{source, lex(source, {}, found).tokens};
  findGaps(listing, file.comments);
  layOut(file, listing);
  return listing;
}

}  // namespace rslc::print
