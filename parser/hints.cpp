#include "parser/hints.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "parser/parser.h"

namespace rslc::parser {
namespace {

constexpr std::string_view mark = "--@";

/// The first word at or after the start of `rest`, which then becomes the text after it.
Span takeWord(const Source& source, Span& rest) {
  const std::string_view text = source.text(rest);
  const size_t start = std::min(text.find_first_not_of(" \t,"), text.size());
  const size_t end = std::min(text.find_first_of(" \t,(", start), text.size());
  const Span word = {rest.begin + static_cast<uint32_t>(start), rest.begin + static_cast<uint32_t>(end)};
  rest.begin = word.end;
  return word;
}

bool startsLine(const Source& source, Span comment) {
  return source.text({source.lineAt(comment.begin).begin, comment.begin}).find_first_not_of(" \t") ==
         std::string_view::npos;
}

/// What starts at the token, or else the innermost thing around it. Before the first module, the whole file.
Span extentAt(const Source& source, List<Span> extents, Span token) {
  if (token.begin <= extents[0].begin) return source.span();
  auto after = std::ranges::upper_bound(extents, token.begin, {}, &Span::begin);
  while (after != extents.begin() && !after[-1].contains(token)) --after;
  return after != extents.begin() ? after[-1] : Span();
}

/// The codes end with the line, or where a reason follows them after `--`.
void readCodes(const Source& source, Span rest, Span extent, std::vector<ast::Allowance>& allowances,
               Diagnostics& diagnostics) {
  for (Span word = takeWord(source, rest); word.begin < word.end && !source.text(word).starts_with("--");
       word = takeWord(source, rest)) {
    if (const Code* code = findCode(source.text(word)); code != nullptr && code->level != Level::Error) {
      allowances.push_back({code->name, extent});
      continue;
    }
    Diagnostic& warning = diagnostics.report(word, Message::UnknownAllowance, abridged(source.text(word)));
    if (const std::string_view near = nearestWarning(source.text(word)); !near.empty())
      warning.advise(Note::DidYouMean, near);
  }
}

}  // namespace

void readHints(const Source& source, const Lexed& lexed, std::vector<Span> extents, Symbols& symbols,
               Arena& arena, Diagnostics& diagnostics, ast::File& file) {
  std::vector<ast::Hint> hints;
  std::vector<ast::Allowance> allowances;
  bool areSorted = false;
  for (const Span comment : lexed.comments) {
    if (!source.text(comment).starts_with(mark)) continue;
    Span rest = {comment.begin + static_cast<uint32_t>(mark.size()), comment.end};
    const std::string_view word = source.text(takeWord(source, rest));
    const auto next = std::ranges::lower_bound(lexed.tokens, comment.end, {},
                                               [](const Token& token) { return token.span.begin; });
    if (word == "decreases" || word == "invariant") {
      // The expression keeps its place in the file.
      const Source text(source.path(), std::string(source.text(rest)), rest.begin);
      const size_t errors = diagnostics.size();
      const ast::Expr* expr = parseInput(text, symbols, arena, diagnostics).expr;
      if (expr != nullptr && next != lexed.tokens.end()) {
        hints.push_back({word == "decreases", comment, expr, next->span.begin});
      } else if (diagnostics.size() == errors) {
        diagnostics.report(comment, Message::UnknownHint);
      }
    } else if (Span probe = rest; word != "allow" || source.text(takeWord(source, probe)).empty()) {
      diagnostics.report(comment, Message::UnknownHint);
    } else if (next == lexed.tokens.end() || isCloser(next->kind) || !startsLine(source, comment)) {
      diagnostics.report(comment, Message::StrayAllowance);
    } else {
      if (!std::exchange(areSorted, true)) std::ranges::sort(extents, {}, &Span::begin);
      readCodes(source, rest, extentAt(source, extents, next->span), allowances, diagnostics);
    }
  }
  file.hints = arena.copy(hints);
  file.allowances = arena.copy(allowances);
}

}  // namespace rslc::parser
