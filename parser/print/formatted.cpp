#include "parser/print/formatted.h"

#include <algorithm>
#include <map>

#include "base/text.h"
#include "parser/print/diff.h"
#include "parser/print/latex.h"

namespace rslc::print {

std::optional<Formatted> Formatted::of(const Source& source, const Decoded& decoded, const Style& style,
                                       Diagnostics& diagnostics) {
  std::optional<Listing> before = listingOf(source, decoded.guessed, diagnostics);
  if (!before) return std::nullopt;
  auto text = std::make_unique<Source>(
      source.path(),
      style.keepsLayout ? respell(*before, style.notation) : typeset(*before, style.notation, style.width),
      1);
  Diagnostics unheard;
  std::optional<Listing> after = listingOf(*text, {}, unheard);
  if (const std::optional<Span> place = after ? firstDifference(*before, *after) : source.start()) {
    diagnostics.report(*place, Message::FormattingChangesMeaning);
    return std::nullopt;
  }
  return Formatted(std::move(*before), std::move(text), std::move(*after));
}

std::string Formatted::diff(std::string_view lineEnd) const { return print::diff(before_, after_, lineEnd); }

std::string Formatted::latex() const { return latexOf(after_); }

// A byte whose meaning was guessed goes back as it was, wherever its comment or token now stands.
std::optional<std::string> Formatted::bytes(const Decoded& decoded) const {
  Decoded result = decoded;
  result.text = text();
  std::map<uint32_t, char> guesses;
  const auto carry = [&](Span from, Span to) {
    if (before_.source.text(from) != source_->text(to)) return false;
    const uint32_t base = before_.source.span().begin;
    for (size_t next = std::ranges::lower_bound(decoded.guessed, from.begin - base) - decoded.guessed.begin();
         next < decoded.guessed.size() && decoded.guessed[next] < from.end - base; ++next)
      guesses[decoded.guessed[next] + base - from.begin + to.begin - source_->span().begin] =
          decoded.guessedBytes[next];
    return true;
  };
  bool hasNewSymbol = false;
  for (size_t i = 0; i < before_.tokens.size() && !decoded.guessed.empty(); ++i) {
    carry(before_.spanOfGap(i), after_.spanOfGap(i));
    const Span token = after_.tokens[i].span;
    if (!carry(before_.tokens[i].span, token) &&
        characterCount(source_->text(token)) != token.end - token.begin)
      hasNewSymbol = true;
  }
  for (size_t i = 0; i < before_.comments.size(); ++i)
    carry(before_.comments[i].span, after_.comments[i].span);
  result.guessed.clear();
  result.guessedBytes.clear();
  for (const auto& [offset, byte] : guesses) {
    result.guessed.push_back(offset);
    result.guessedBytes += byte;
  }
  return hasNewSymbol ? std::nullopt : encode(result);
}

std::optional<Span> firstDifference(const Listing& before, const Listing& after) {
  const auto sameToken = [&](const Token& a, const Token& b) {
    return a.kind == b.kind &&
           (!unicodeSpelling(a.kind).empty() || before.source.text(a.span) == after.source.text(b.span));
  };
  const auto sameComment = [&](const Comment& a, const Comment& b) {
    return before.source.text(a.span) == after.source.text(b.span);
  };
  const auto token = std::ranges::mismatch(before.tokens, after.tokens, sameToken).in1;
  if (token != before.tokens.end()) return token->span;
  const auto [comment, other] = std::ranges::mismatch(before.comments, after.comments, sameComment);
  if (comment != before.comments.end()) return comment->span;
  return other != after.comments.end() ? std::optional(before.source.start()) : std::nullopt;
}

}  // namespace rslc::print
