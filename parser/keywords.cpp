#include "parser/keywords.h"

#include <algorithm>

namespace rslc::parser {
namespace {

/// How far ahead a decision looks, so that marking stays linear.
constexpr size_t horizon = 1000;

class Marker {
public:
  Marker(const Source& source, std::span<Token> tokens) : source_(source), tokens_(tokens) {}

  void run() {
    for (at_ = 1; at_ < tokens_.size(); ++at_) {
      Tok& kind = tokens_[at_].kind;
      if (kind == Tok::Id) {
        kind = classifyName();
      } else if (kind == Tok::Times) {
        if (mayBeSuffix()) kind = Tok::Star;
      } else if (kind == Tok::Case || kind == Tok::Of) {
        inCaseSubject_ = kind == Tok::Case;
      } else if (kind == Tok::TransitionSystem) {
        afterSystem_ = true;
      }
    }
  }

private:
  Tok ahead(size_t distance) const { return tokens_[std::min(at_ + distance, tokens_.size() - 1)].kind; }
  Tok previous() const { return tokens_[at_ - 1].kind; }
  bool labelAhead() const {
    return ahead(1) == Tok::LBracket && ahead(2) == Tok::Id && ahead(3) == Tok::RBracket;
  }

  bool afterOperand() const {
    const Tok kind = previous();
    return (kind >= Tok::Id && kind <= Tok::TextType) || isCloser(kind) || isTypeSuffix(kind) ||
           isOneOf(kind, Tok::True, Tok::False, Tok::Star);
  }

  Tok classifyName() const {
    const std::string_view word = source_.text(tokens_[at_].span);
    if (word == "array") return startsArrayType() ? Tok::Array : Tok::Id;
    if (word == "forall") return previous() == Tok::Axiom && typingAhead() ? Tok::Forall : Tok::Id;
    if (word == "invariant") return labelAhead() && ahead(5) == Tok::Turnstile ? Tok::Invariant : Tok::Id;
    if (word == "distinct") {
      const bool inTypings = isOneOf(previous(), Tok::All, Tok::Exists, Tok::Comma, Tok::RuleChoice);
      return inTypings && ahead(1) == Tok::Id && ahead(2) == Tok::Comma ? Tok::Distinct : Tok::Id;
    }
    return afterSystem_ ? classifySectionWord(word) : Tok::Id;
  }

  /// A name cannot follow an operand, except after a label or as the left side of a function definition.
  Tok classifySectionWord(std::string_view word) const {
    if (word == "where")
      return labelAhead() && ahead(4) == Tok::Equal && ahead(5) == Tok::LParen ? Tok::Where : Tok::Id;
    for (const Tok kind :
         {Tok::InitConstraint, Tok::TransitionRules, Tok::TransitionRelation, Tok::StrengtheningInvariants}) {
      if (word == spelling(kind) && afterOperand() && ahead(1) != Tok::Colon) return kind;
    }
    return Tok::Id;
  }

  /// The distance to the token after the brackets that open at `distance`.
  size_t pastBrackets(size_t distance) const {
    size_t depth = 0;
    do {
      depth += closerOf(ahead(distance)) != Tok::EndOfFile ? 1 : 0;
      depth -= isCloser(ahead(distance)) ? 1 : 0;
    } while (++distance < horizon && depth > 0);
    return distance;
  }

  bool typingAhead() const {
    if (ahead(1) != Tok::LParen) return ahead(1) == Tok::Id;
    size_t distance = pastBrackets(1);
    while (distance < horizon &&
           !isOneOf(ahead(distance), Tok::SuchThat, Tok::All, Tok::Exists, Tok::LBracket)) {
      distance = closerOf(ahead(distance)) != Tok::EndOfFile ? pastBrackets(distance) : distance + 1;
    }
    return isOneOf(ahead(pastBrackets(1)), Tok::Colon, Tok::Comma) && ahead(distance) == Tok::SuchThat;
  }

  /// A type and then `of`, which is not the `of` in `case array(i) of`.
  bool startsArrayType() const {
    const Tok first = ahead(1);
    if (first == Tok::LParen ? inCaseSubject_
                             : !isTypeLiteral(first) && !isOneOf(first, Tok::Id, Tok::LSubtype)) {
      return false;
    }
    for (size_t distance = 1; distance < horizon;) {
      const Tok kind = ahead(distance);
      if (kind == Tok::Of) return true;
      if (isOneOf(kind, Tok::LParen, Tok::LSubtype, Tok::LBracket)) {
        distance = pastBrackets(distance);
      } else if (isTypeLiteral(kind) || (kind >= Tok::Cross && kind <= Tok::InflistSuffix) ||
                 isOneOf(kind, Tok::Id, Tok::Dot, Tok::Times)) {
        ++distance;
      } else {
        break;
      }
    }
    return false;
  }

  /// `Int*` is a list type, and `x : Int * 2` a product of numbers.
  bool mayBeSuffix() const {
    const bool touching = tokens_[at_ - 1].span.end == tokens_[at_].span.begin;
    const Tok next = ahead(1);
    return touching || isCloser(next) || startsDeclaration(next) ||
           isOneOf(next, Tok::Comma, Tok::Equal, Tok::SuchThat, Tok::Assign) ||
           (next >= Tok::Cross && next <= Tok::Reconstructor);
  }

  const Source& source_;
  std::span<Token> tokens_;
  size_t at_ = 0;
  bool inCaseSubject_ = false;
  bool afterSystem_ = false;
};

}  // namespace

void markKeywords(const Source& source, std::span<Token> tokens) { Marker(source, tokens).run(); }

}  // namespace rslc::parser
