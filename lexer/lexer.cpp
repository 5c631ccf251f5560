#include "lexer/lexer.h"

#include <algorithm>
#include <array>

#include "base/limits.h"
#include "base/text.h"
#include "lexer/scan.h"

namespace rslc {
namespace {

/// A character that word processors and PDF files put in place of a plain one.
struct Lookalike {
  char32_t code;
  std::string_view name;
  std::string_view replacement;
};

/// The alphabets of Europe and the Middle East lie below this code, and punctuation and symbols from it on.
constexpr unsigned firstSymbol = 0x2000;

constexpr std::array<Lookalike, 22> lookalikes = {{
    {U'“', "left double quotation mark", "\""},
    {U'”', "right double quotation mark", "\""},
    {U'„', "low double quotation mark", "\""},
    {U'″', "double prime", "\""},
    {U'«', "left guillemet", "\""},
    {U'»', "right guillemet", "\""},
    {U'‘', "left single quotation mark", "'"},
    {U'’', "right single quotation mark", "'"},
    {U'′', "prime", "'"},
    {U'´', "acute accent", "'"},
    {U'‐', "hyphen", "-"},
    {U'‑', "non-breaking hyphen", "-"},
    {U'‒', "figure dash", "-"},
    {U'–', "en dash", "-"},
    {U'—', "em dash", "--"},
    {U'−', "minus sign", "-"},
    {U'∗', "asterisk operator", "*"},
    {U'∼', "tilde operator", "~"},
    {U'˜', "small tilde", "~"},
    {U'ˆ', "modifier circumflex", "^"},
    {U'ﬁ', "ligature fi", "fi"},
    {U'ﬂ', "ligature fl", "fl"},
}};

}  // namespace

Scan::Scan(const Source& source, List<uint32_t> guessed, Diagnostics& diagnostics)
    : source_(source), guessed_(guessed), diagnostics_(diagnostics), match_(source.start()) {
  lexed_.tokens.reserve(source.text().size() / 3 + 1);
}

void Scan::text() {
  token(Tok::TextLiteral);
  const uint32_t base = source_.span().begin;
  const auto first = std::lower_bound(guessed_.begin(), guessed_.end(), match_.begin - base);
  if (first != guessed_.end() && *first < match_.end - base) diagnostics_.report(match_, Message::LegacyText);
}

void Scan::openComment() {
  if (commentDepth_++ == 0) comment_ = match_;
}

bool Scan::closeComment() {
  if (--commentDepth_ > 0) return false;
  lexed_.comments.push_back(comment_.to(match_));
  return true;
}

bool Scan::takePreNameMark() {
  if (lexed_.tokens.empty()) return false;
  const Token& previous = lexed_.tokens.back();
  if (previous.kind != Tok::Id || previous.span.end != match_.begin) return false;
  match_.end = match_.begin + 1;
  token(Tok::Backquote);
  return true;
}

bool Scan::conflictMarker() {
  inConflict_ = source_.text(match_).starts_with('<');
  diagnostics_.report(match_, Message::MergeConflict);
  return countError();
}

bool Scan::countError() {
  if (++errors_ < limits::syntaxErrors) return true;
  diagnostics_.report(match_, Message::TooManyErrors);
  lexed_.complete = false;
  return false;
}

bool Scan::refuse(Message message) {
  token(Tok::Invalid);
  diagnostics_.report(match_, message, abridged(source_.text(match_)));
  return countError();
}

bool Scan::strayCharacter() {
  // A foreign word is one mistake, however many letters it has.
  const bool sameLine = !startsLine_ && !lexed_.tokens.empty();
  if (sameLine && lexed_.tokens.back().kind == Tok::Invalid &&
      lexed_.tokens.back().span.end + 1 >= match_.begin) {
    lexed_.tokens.back().span.end = match_.end;
    return true;
  }
  token(Tok::Invalid);
  const Character first = firstCharacter(source_.text(match_));
  const Span span = {match_.begin, match_.begin + static_cast<uint32_t>(first.bytes)};
  const auto code = static_cast<unsigned>(first.code);
  const auto* lookalike = std::find_if(lookalikes.begin(), lookalikes.end(),
                                       [&](const Lookalike& item) { return item.code == first.code; });
  if (lookalike != lookalikes.end()) {
    diagnostics_.report(span, Message::Typographic, source_.text(span), code, lookalike->name,
                        lookalike->replacement);
    return countError();
  }
  Diagnostic& error = diagnostics_.report(span, Message::StrayCharacter, source_.text(span), code);
  if (code >= U'Α' && code <= U'ω') {
    error.advise(Note::GreekSpelling);
  } else if (code > 0x7F && code < firstSymbol) {
    error.advise(Note::AsciiNames);
  } else if (code == '%') {
    error.advise(Note::WriteInstead, "the remainder", "\\");
  } else if (code == '&') {
    error.advise(Note::WriteInstead, "\"and\"", "/\\");
  }
  return countError();
}

Lexed Scan::finish() && {
  if (commentDepth_ > 0) {
    diagnostics_.report(comment_, Message::UnclosedComment);
    match_ = comment_;
    token(Tok::Invalid);
  }
  // The end of the file is placed just after the last token, where a message about it is of most use.
  const uint32_t end = lexed_.tokens.empty() ? source_.span().begin : lexed_.tokens.back().span.end;
  lexed_.tokens.push_back({{end, end}, Tok::EndOfFile, true});
  return std::move(lexed_);
}

Lexed lex(const Source& source, List<uint32_t> guessed, Diagnostics& diagnostics) {
  Scan scan(source, guessed, diagnostics);
  runScanner(source.text(), scan);
  return std::move(scan).finish();
}

}  // namespace rslc
