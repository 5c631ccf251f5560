#include "parser/hints.h"

#include <algorithm>

#include "parser/parser.h"

namespace rslc::parser {

List<ast::Hint> parseHints(const Source& source, const Lexed& lexed, Symbols& symbols, Arena& arena,
                           Diagnostics& diagnostics) {
  constexpr std::string_view mark = "--@";
  constexpr std::string_view blanks = " \t";
  std::vector<ast::Hint> hints;
  for (const Span comment : lexed.comments) {
    const std::string_view text = source.text(comment);
    if (!text.starts_with(mark)) continue;
    const size_t start = std::min(text.find_first_not_of(blanks, mark.size()), text.size());
    const size_t end = std::min(text.find_first_of(" \t(", start), text.size());
    const std::string_view word = text.substr(start, end - start);
    if (word != "decreases" && word != "invariant") {
      if (word != "allow") diagnostics.report(comment, Message::UnknownHint);
      continue;
    }
    // The expression keeps its place in the file.
    const Source rest(source.path(), std::string(text.substr(end)),
                      comment.begin + static_cast<uint32_t>(end));
    const size_t errors = diagnostics.size();
    const ast::Expr* expr = parseInput(rest, symbols, arena, diagnostics).expr;
    const auto next = std::ranges::lower_bound(lexed.tokens, comment.end, {},
                                               [](const Token& token) { return token.span.begin; });
    if (expr != nullptr && next != lexed.tokens.end()) {
      hints.push_back({word == "decreases", comment, expr, next->span.begin});
    } else if (diagnostics.size() == errors) {
      diagnostics.report(comment, Message::UnknownHint);
    }
  }
  return arena.copy(hints);
}

}  // namespace rslc::parser
