// Words for a syntax error that no small edit mends.
#include "base/text.h"
#include "parser/mistake.h"

namespace rslc::parser {
namespace {

bool accepts(const Mistake& mistake, Tok kind) {
  return tryEdit(mistake, {mistake.at, 0, {kind}}, mistake.at).reach > mistake.at;
}

bool isComparison(Tok kind) { return (kind >= Tok::Equal && kind <= Tok::NotIsin) || kind == Tok::Isin; }

std::string_view describeSection(Tok keyword) {
  switch (keyword) {
    case Tok::Type: return "a type definition";
    case Tok::Value: return "a value definition";
    case Tok::Axiom: return "an axiom";
    case Tok::TestCase: return "a test case";
    default: return "a definition";
  }
}

/// The grammar is asked about one token of each class, and then about the punctuation.
std::string expected(const Mistake& mistake) {
  if (mistake.at == 0) return "a module, such as `scheme NAME = class ... end`";
  if (accepts(mistake, Tok::Broken)) return std::string(describeSection(mistake.section()));
  if (accepts(mistake, Tok::Skip)) return "an expression";
  if (accepts(mistake, Tok::Extend)) return "a class expression, such as `class ... end`";
  const bool mayEnd = accepts(mistake, Tok::Comma) || accepts(mistake, Tok::End);
  if (!mayEnd && accepts(mistake, Tok::NatType)) return "a type";
  if (accepts(mistake, Tok::IntLiteral)) return "a pattern";
  std::vector<std::string> options;
  if (accepts(mistake, Tok::Implies)) {
    options.emplace_back("an operator");
  } else {
    if (!mayEnd && accepts(mistake, Tok::Id)) return "a name";
    for (const Tok kind : {Tok::Colon, Tok::Equal, Tok::EqualEqual, Tok::ColonColon, Tok::Is, Tok::Post}) {
      if (accepts(mistake, kind)) options.push_back(fmt::format("`{}`", spelling(kind)));
    }
  }
  if (accepts(mistake, Tok::Arrow) && !accepts(mistake, Tok::Cross)) options.emplace_back("`->`");
  for (const Tok kind :
       {Tok::Comma,    Tok::SuchThat, Tok::MapsTo, Tok::Guard,    Tok::Turnstile, Tok::Then, Tok::Else,
        Tok::In,       Tok::Of,       Tok::Do,     Tok::Until,    Tok::With,      Tok::For,  Tok::RParen,
        Tok::RBracket, Tok::RBrace,   Tok::RList,  Tok::RSubtype, Tok::RArray,    Tok::End}) {
    if (accepts(mistake, kind)) options.push_back(fmt::format("`{}`", spelling(kind)));
  }
  if (accepts(mistake, Tok::Theory)) {
    options.emplace_back(accepts(mistake, Tok::EndOfFile) ? "the end of the file" : "a module");
  } else if (accepts(mistake, Tok::Channel)) {
    options.emplace_back(options.size() > 1 ? "a new declaration"
                                            : "a declaration, such as `type` or `value`");
  }
  if (options.empty()) return "something else";
  const std::string last = options.back();
  options.pop_back();
  return options.empty() ? last : joined(options, ", ", std::identity()) + " or " + last;
}

/// Adds what the tokens around the mistake suggest.
void advise(const Mistake& mistake, Diagnostic& error) {
  const Tok found = mistake.kind(mistake.at);
  const Tok previous = mistake.before(1);
  const std::vector<size_t>& openers = mistake.outline.openers;
  const Tok opener = openers.empty() ? Tok::EndOfFile : mistake.kind(openers.back());
  if (isTypeSuffix(found) && accepts(mistake, Tok::Minus)) {
    error.advise(Note::SuffixInExpression, mistake.text(mistake.at).substr(1));
  } else if (found == Tok::Not && mistake.kind(mistake.at + 1) == Tok::Isin) {
    error.advise(Note::WriteInstead, "\"is not in\"", "~isin");
  } else if (found == Tok::Not && mistake.kind(mistake.at + 1) == Tok::Arrow) {
    error.advise(Note::WriteInstead, "the arrow of a partial function", "-~->");
  } else if (previous == Tok::Star && accepts(mistake, Tok::Cross)) {
    error.advise(Note::StarAsSuffix);
  } else if (found == Tok::Equal && previous == Tok::Bang) {
    error.advise(Note::WriteInstead, "\"is not equal to\"", "~=");
  } else if (found == Tok::Equal && opener == Tok::Let && accepts(mistake, Tok::Cross)) {
    error.advise(Note::TypedLet);
  } else if (found == Tok::Cross && accepts(mistake, Tok::Implies)) {
    error.advise(Note::ProductValue);
  } else if (found == Tok::Comma && opener == Tok::LParen && accepts(mistake, Tok::Cross)) {
    error.advise(Note::WriteInstead, "a product type", "A >< B");
  } else if (found == Tok::MapsTo && opener != Tok::LBracket) {
    error.advise(Note::WriteInstead, "a map", "[key +> value]");
  } else if (isReservedWord(found) && !mistake.tokens[mistake.at].startsLine && startsDeclaration(found) &&
             accepts(mistake, Tok::Skip)) {
    error.advise(Note::IsReserved, mistake.text(mistake.at));
  } else if (found == Tok::LSubtype && accepts(mistake, Tok::Skip)) {
    error.advise(Note::SubtypeInExpression);
  } else if (isOneOf(found, Tok::LList, Tok::LBrace, Tok::LBracket) && accepts(mistake, Tok::NatType)) {
    error.advise(Note::CollectionType, found == Tok::LList    ? "T-list"
                                       : found == Tok::LBrace ? "T-set"
                                                              : "K -m-> V");
  } else if (found == Tok::Underscore && opener == Tok::LParen) {
    error.advise(Note::WildcardInBinding);
  } else if (found == Tok::Minus && accepts(mistake, Tok::Underscore)) {
    error.advise(Note::NegativePattern);
  } else if (!openers.empty() && openers.back() >= mistake.outline.innermost().definition &&
             mistake.tokens[mistake.at].startsLine) {
    error.note(mistake.tokens[openers.back()].span, Note::StillOpen, mistake.text(openers.back()));
  }
}

}  // namespace

std::string describeToken(const Mistake& mistake, size_t index) {
  const Tok kind = mistake.kind(index);
  if (kind == Tok::EndOfFile)
    return mistake.kind(0) == Tok::Prompt ? "the end of the input" : std::string(spelling(kind));
  return fmt::format("{}`{}`", kind == Tok::Id ? "the name " : "", abridged(mistake.text(index)));
}

void describe(const Mistake& mistake, Diagnostics& diagnostics) {
  const Token& token = mistake.tokens[mistake.at];
  const std::string_view text = mistake.text(mistake.at);
  if (mistake.tokens.size() == 1) {
    diagnostics.report(token.span, Message::EmptyFile);
  } else if (isOneOf(token.kind, Tok::All, Tok::Exists, Tok::ExistsUnique, Tok::Lambda, Tok::Always) &&
             accepts(mistake, Tok::Skip)) {
    diagnostics.report(token.span, Message::NeedsBrackets, text, mistake.text(mistake.at - 1))
        .advise(Note::BracketQuantifier, text, mistake.text(mistake.at - 1));
  } else if (isTypeSuffix(token.kind) && isTypeSuffix(mistake.before(1))) {
    diagnostics.report(token.span, Message::SuffixNeedsBrackets, mistake.text(mistake.at - 1), text);
  } else if ((isComparison(token.kind) || isOneOf(token.kind, Tok::Power, Tok::Is)) &&
             accepts(mistake, Tok::Implies)) {
    diagnostics.report(token.span, Message::NoChaining, text,
                       isComparison(token.kind) ? "another comparison" : fmt::format("another `{}`", text));
  } else if (const std::vector<size_t>& openers = mistake.outline.openers;
             !openers.empty() && openers.back() >= mistake.outline.innermost().definition &&
             (token.kind == Tok::Comma || startsDeclaration(token.kind)) && accepts(mistake, Tok::End)) {
    diagnostics
        .report(mistake.tokens[openers.back()].span, Message::Unclosed, mistake.text(openers.back()), "end")
        .note(token.span, Note::ExpectedCloser, "end", describeToken(mistake, mistake.at));
  } else {
    advise(mistake, diagnostics.report(token.span, Message::Expected, expected(mistake),
                                       describeToken(mistake, mistake.at)));
  }
}

}  // namespace rslc::parser
