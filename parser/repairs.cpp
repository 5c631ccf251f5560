// The slips that people commonly make, each as an edit to try and the message to give if it works.
#include <algorithm>
#include <array>

#include "base/text.h"
#include "parser/mistake.h"

namespace rslc::parser {
namespace {

/// A repair that parses this many further tokens is taken to be right.
constexpr size_t lookahead = 200;

/// Pairs of what was written and what was meant.
constexpr std::array<std::pair<Tok, Tok>, 20> confusions = {{
    {Tok::Colon, Tok::Equal},      {Tok::Colon, Tok::ColonColon}, {Tok::Colon, Tok::SuchThat},
    {Tok::Equal, Tok::Is},         {Tok::Equal, Tok::Assign},     {Tok::Equal, Tok::Colon},
    {Tok::Equal, Tok::EqualEqual}, {Tok::EqualEqual, Tok::Equal}, {Tok::EqualEqual, Tok::Is},
    {Tok::Assign, Tok::Equal},     {Tok::Is, Tok::Equal},         {Tok::Implies, Tok::Arrow},
    {Tok::Arrow, Tok::MapsTo},     {Tok::Arrow, Tok::Implies},    {Tok::Semicolon, Tok::Comma},
    {Tok::Bar, Tok::SuchThat},     {Tok::Dot, Tok::SuchThat},     {Tok::In, Tok::Isin},
    {Tok::Isin, Tok::In},          {Tok::Times, Tok::Cross},
}};

/// Words of other languages.
constexpr std::array<std::pair<std::string_view, Tok>, 11> foreignWords = {{
    {"forall", Tok::All},
    {"and", Tok::And},
    {"or", Tok::Or},
    {"not", Tok::Not},
    {"elif", Tok::Elsif},
    {"implies", Tok::Implies},
    {"mod", Tok::Backslash},
    {"div", Tok::Slash},
    {"x", Tok::Cross},
    {"subset", Tok::Subset},
    {"intersect", Tok::Inter},
}};

class Repairer {
public:
  Repairer(const Mistake& mistake, Diagnostics& diagnostics)
      : m_(mistake),
        diagnostics_(diagnostics),
        at_(mistake.at),
        start_(mistake.outline.innermost().definition) {}

  std::optional<Edit> run() {
    const bool found = misspeltKeyword() || strayComma() || commaInsideDefinition() ||
                       commaBetweenDefinitions(true) || commaBetweenDefinitions(false) || missingClosers() ||
                       confusedSymbol() || reservedWord() || extraCloser() || missingToken();
    return found ? std::optional(edit_) : std::nullopt;
  }

private:
  Span span(size_t index) const { return m_.tokens[index].span; }

  /// Whether the edit lets the open definition parse to its end. It becomes the answer if so.
  bool works(Edit edit) {
    edit_ = std::move(edit);
    const size_t until = std::min(at_ + lookahead, m_.tokens.size());
    const Trial trial = tryEdit(m_, edit_, until);
    const auto shifted = [&](size_t index) { return index + edit_.inserted.size() - edit_.removed; };
    if (trial.reach >= shifted(until)) return true;
    const size_t edited = edit_.at + edit_.inserted.size();
    for (const Span definition : trial.definitions) {
      const bool around =
          definition.begin <= std::max(start_, edited) && definition.end >= std::min(edited, at_);
      if (around && trial.reach > std::max<size_t>(definition.end, shifted(at_)) + 1) return true;
    }
    // The head of a module is mended once its class opens. What is wrong inside is another mistake.
    for (size_t i = std::max(at_, edit_.at + edit_.removed); i < until && shifted(i) + 1 < trial.reach; ++i) {
      if (m_.kind(i) == Tok::Class) return true;
    }
    return false;
  }

  /// The token with the error and those just before it, nearest first.
  std::vector<size_t> recent(size_t count) const {
    std::vector<size_t> indices;
    for (size_t back = 0; back < count && back <= at_; ++back) {
      if (m_.kind(at_ - back) != Tok::EndOfFile) indices.push_back(at_ - back);
    }
    return indices;
  }

  static std::optional<Tok> keywordLike(std::string_view word) {
    for (const auto& [foreign, meant] : foreignWords) {
      if (word == foreign) return meant;
    }
    NearestName nearest(word);
    std::optional<Tok> result;
    for (size_t i = 0; i < tokenKinds; ++i) {
      const auto kind = static_cast<Tok>(i);
      if (!isReservedWord(kind)) continue;
      nearest.offer(spelling(kind));
      if (nearest.best() == spelling(kind)) result = kind;
    }
    return result;
  }

  /// Two names in a row are the usual sign, but `exist (a, b) : T` is refused only at its `:-`.
  bool misspeltKeyword() {
    std::vector<size_t> suspects = recent(3);
    for (size_t i = at_; m_.kind(at_) == Tok::SuchThat && i > start_ && at_ - i < 30; --i)
      suspects.push_back(i - 1);
    for (const size_t index : suspects) {
      if (m_.kind(index) != Tok::Id) continue;
      const std::optional<Tok> meant = keywordLike(m_.text(index));
      const bool typeExpected = index > 0 && isOneOf(m_.kind(index - 1), Tok::Colon, Tok::Cross, Tok::Arrow);
      if (!meant || (typeExpected && !isTypeLiteral(*meant)) || (*meant == Tok::Cross && index != at_))
        continue;
      if (!works({index, 1, {*meant}, !startsDeclaration(*meant)})) continue;
      diagnostics_.report(span(index), Message::MisspeltKeyword, m_.text(index), spelling(*meant));
      return true;
    }
    return false;
  }

  bool strayComma() {
    const Tok found = m_.kind(at_);
    const bool endsList = isCloser(found) || startsDeclaration(found) ||
                          isOneOf(found, Tok::In, Tok::Comma, Tok::Pre, Tok::Post, Tok::EndOfFile);
    if (m_.before(1) != Tok::Comma || !endsList) return false;
    if (startsDeclaration(found) && isOneOf(m_.kind(at_ + 1), Tok::Colon, Tok::Comma)) return false;
    edit_ = {at_ - 1, 1, {}, found != Tok::End && found != Tok::Comma && isCloser(found)};
    if (tryEdit(m_, edit_, at_ + 1).reach < at_) return false;
    diagnostics_.report(span(at_), Message::StrayComma, describeToken(m_, at_))
        .note(span(at_ - 1), Note::RemoveComma);
    return true;
  }

  /// Between the fields of a short record, or between a function's signature and its definition.
  bool commaInsideDefinition() {
    const bool field = m_.section() == Tok::Type && m_.kind(at_) == Tok::Colon;
    const bool formal = m_.section() == Tok::Value && m_.kind(at_) == Tok::LParen && at_ == start_ + 1;
    if (!(field || formal) || m_.before(2) != Tok::Comma || !works({at_ - 2, 1, {}, false})) return false;
    diagnostics_.report(span(at_ - 2), field ? Message::CommaBetweenFields : Message::CommaAfterSignature);
    return true;
  }

  /// The next definition may have begun a few tokens back, where it could be read as part of this one.
  bool commaBetweenDefinitions(bool startsLine) {
    for (size_t index = at_; index > start_ && at_ - index < (startsLine ? 12 : 4); --index) {
      if (m_.kind(index) == Tok::Class) break;
      const bool afterLabel = index >= 3 && m_.kind(index - 1) == Tok::RBracket &&
                              m_.tokens[index - 3].startsLine && m_.kind(index - 3) == Tok::LBracket;
      const bool plausible =
          startsLine || isOneOf(m_.kind(index), Tok::Id, Tok::LBracket) || m_.section() != Tok::Value;
      if (m_.tokens[index].startsLine != startsLine || afterLabel || !plausible) continue;
      const Edit edit{index, 0, {Tok::Comma}, false};
      const Trial trial = tryEdit(m_, edit, std::min(at_ + 3, m_.tokens.size()));
      const bool endsDefinition = std::any_of(trial.definitions.begin(), trial.definitions.end(),
                                              [&](Span definition) { return definition.end == index; });
      if (!endsDefinition || trial.reach < at_ + 3 || !(works(edit) || startsLine)) continue;
      const uint32_t end = span(index - 1).end;
      diagnostics_.report(span(index), Message::MissingComma).note({end, end}, Note::AddComma);
      return true;
    }
    return false;
  }

  /// Whether the layout puts the token after a comma inside a bracket or block. The innermost block may still
  /// be one that ends at the comma.
  bool seemsInside(size_t opener, size_t index, bool innermost) const {
    const Token& token = m_.tokens[index];
    const bool block = closerFor(m_.tokens[opener]) == Tok::End;
    if (!token.startsLine) return !block;
    return !(block && innermost) && column(m_.source, token) > indentation(m_.source, m_.tokens[opener]);
  }

  /// In `case`, a comma and a name can still be the next branch, so the closers may belong before them.
  bool missingClosers() {
    const std::vector<size_t>& openers = m_.outline.openers;
    for (size_t index = at_; index + 4 > at_ && index > 0; --index) {
      if (index < at_ && m_.kind(index) != Tok::Comma) continue;
      std::vector<Tok> closers;
      for (auto opener = openers.rbegin(); opener != openers.rend() && closers.size() < 8; ++opener) {
        if (*opener >= index ||
            (m_.kind(index) == Tok::Comma && seemsInside(*opener, index + 1, closers.empty())))
          break;
        if (m_.kind(index) == Tok::Comma && m_.kind(*opener) == Tok::Class &&
            m_.outline.containers.size() == 2)
          break;
        closers.push_back(closerFor(m_.tokens[*opener]));
        const bool onlyClass = closers.size() == 1 && isOneOf(m_.kind(*opener), Tok::Class, Tok::Theory);
        if (!works({index, 0, closers, !onlyClass})) continue;
        reportUnclosed(openers.back(), index);
        return true;
      }
    }
    return false;
  }

  /// An inner block that lacks its `end` takes that of the block around it. The layout tells which it was.
  void reportUnclosed(size_t opener, size_t closedAt) {
    if (closerFor(m_.tokens[opener]) == Tok::End) {
      const std::vector<size_t>& outdented = m_.outline.outdented;
      const auto thief = std::find_if(outdented.begin(), outdented.end(),
                                      [&](size_t block) { return block > opener && block >= start_; });
      if (thief != outdented.end()) {
        opener = *thief;
        edit_.guess = true;
      }
    }
    const Tok closer = closerFor(m_.tokens[opener]);
    Diagnostic& error =
        diagnostics_.report(span(opener), Message::Unclosed, m_.text(opener), spelling(closer));
    error.note(span(closedAt), Note::ExpectedCloser, spelling(closer), describeToken(m_, closedAt));
    for (size_t i = opener; m_.kind(opener) == Tok::If && i < closedAt; ++i) {
      if (m_.kind(i) != Tok::If || m_.kind(i - 1) != Tok::Else) continue;
      error.note(span(i - 1).to(span(i)), Note::ElseIf);
      break;
    }
  }

  bool confusedSymbol() {
    for (const size_t index : recent(2)) {
      const Tok written = m_.kind(index) == Tok::Star ? Tok::Times : m_.kind(index);
      std::vector<Tok> candidates;
      for (const auto& [wrong, right] : confusions) {
        if (wrong == written) candidates.push_back(right);
      }
      if (index == at_ && isCloser(written) && !m_.outline.openers.empty() &&
          m_.outline.openers.back() >= start_) {
        candidates.push_back(closerFor(m_.tokens[m_.outline.openers.back()]));
      }
      for (const Tok meant : candidates) {
        if (!works({index, 1, {meant}})) continue;
        diagnostics_.report(span(index), Message::WrongSymbol, spelling(meant), m_.text(index));
        return true;
      }
    }
    return false;
  }

  /// Many reserved words can start an expression or a declaration, so the error may come one token later.
  bool reservedWord() {
    for (const size_t index : recent(2)) {
      const Tok kind = m_.kind(index);
      const bool usedAsName =
          isOneOf(m_.kind(index + 1), Tok::Colon, Tok::Comma, Tok::RParen, Tok::Equal, Tok::EqualEqual,
                  Tok::ColonColon, Tok::Bar, Tok::RBracket) ||
          (index == at_ && index > 0 && isOneOf(m_.kind(index - 1), Tok::Bar, Tok::EqualEqual));
      if (!isReservedWord(kind) || isOneOf(kind, Tok::End, Tok::Is) || !usedAsName) continue;
      if (!works({index, 1, {Tok::Id}})) continue;
      diagnostics_.report(span(index), Message::ReservedWord, m_.text(index));
      return true;
    }
    return false;
  }

  /// An `end` too many closes the class, and is noticed only at what follows.
  bool extraCloser() {
    for (const size_t index : recent(4)) {
      if (index == at_ ? !isCloser(m_.kind(index)) : m_.kind(index) != Tok::End) continue;
      if (!works({index, 1, {}})) continue;
      diagnostics_.report(span(index), Message::ExtraCloser, m_.text(index));
      return true;
    }
    return false;
  }

  bool missingToken() {
    for (const Tok kind : {Tok::Then, Tok::In, Tok::Of, Tok::Do, Tok::With, Tok::Is, Tok::SuchThat,
                           Tok::Class, Tok::Value, Tok::Type, Tok::Colon, Tok::Equal, Tok::Comma}) {
      const bool inHead = !m_.outline.innermost().keyword || m_.outline.containers.size() == 1;
      const bool inExpression = isOneOf(kind, Tok::Colon, Tok::Equal, Tok::Is) && !inHead &&
                                tryEdit(m_, {at_, 0, {Tok::Plus, Tok::IntLiteral}}, at_).reach >= at_ + 2;
      // Between two operands, any operator might be missing.
      if (inExpression || (startsDeclaration(kind) && !inHead) || !works({at_, 0, {kind}})) continue;
      diagnostics_.report(span(at_), kind == Tok::Comma ? Message::MissingOperator : Message::MissingToken,
                          describeToken(m_, at_), spelling(kind));
      return true;
    }
    return missingSuchThat();
  }

  /// A body that begins with a brace can be read for a while as a fitting of the type before it.
  bool missingSuchThat() {
    for (const size_t index : recent(4)) {
      if (m_.kind(index) != Tok::LBrace || !works({index, 0, {Tok::SuchThat}})) continue;
      diagnostics_.report(span(index), Message::MissingToken, describeToken(m_, index),
                          spelling(Tok::SuchThat));
      return true;
    }
    return false;
  }

  const Mistake& m_;
  Diagnostics& diagnostics_;
  size_t at_;
  size_t start_;
  Edit edit_{};
};

}  // namespace

Trial tryEdit(const Mistake& mistake, const Edit& edit, size_t until) {
  const List<Token> kept = mistake.tokens.first(edit.at);
  std::vector<Token> tokens(kept.begin(), kept.end());
  for (const Tok kind : edit.inserted) tokens.push_back({{}, kind, false});
  for (size_t i = edit.at + edit.removed; i < std::min(until, mistake.tokens.size()); ++i) {
    tokens.push_back(mistake.tokens[i]);
  }
  return tryParsing(tokens);
}

std::optional<Edit> repair(const Mistake& mistake, Diagnostics& diagnostics) {
  return Repairer(mistake, diagnostics).run();
}

}  // namespace rslc::parser
