#include "lexer/token.h"

#include <array>

namespace rslc {

std::string_view spelling(Tok kind) {
  static constexpr std::array<std::string_view, tokenKinds> spellings = {
#define RSLC_TOKEN(name, spelling) spelling,
#include "lexer/tokens.def"
  };
  return spellings[static_cast<size_t>(kind)];
}

std::string_view unicodeSpelling(Tok kind) {
  static constexpr auto spellings = [] {
    std::array<std::string_view, tokenKinds> table{};
#define RSLC_SYMBOL(name, unicode, latex) table[static_cast<size_t>(Tok::name)] = unicode;
#include "lexer/symbols.def"
    return table;
  }();
  return spellings[static_cast<size_t>(kind)];
}

Tok closerOf(Tok kind) {
  switch (kind) {
    case Tok::LParen: return Tok::RParen;
    case Tok::LBracket: return Tok::RBracket;
    case Tok::LBrace: return Tok::RBrace;
    case Tok::LList: return Tok::RList;
    case Tok::LSubtype: return Tok::RSubtype;
    case Tok::LArray: return Tok::RArray;
    case Tok::LElements: return Tok::RElements;
    case Tok::LIndex: return Tok::RIndex;
    case Tok::Class:
    case Tok::Theory:
    case Tok::Local:
    case Tok::Let:
    case Tok::If:
    case Tok::Case:
    case Tok::Do: return Tok::End;
    default: return Tok::EndOfFile;
  }
}

bool isCloser(Tok kind) {
  return isOneOf(kind, Tok::RParen, Tok::RBracket, Tok::RBrace, Tok::RList, Tok::RSubtype, Tok::RArray,
                 Tok::RElements, Tok::RIndex, Tok::End);
}

bool startsDeclaration(Tok kind) {
  return isOneOf(kind, Tok::Scheme, Tok::Object, Tok::Type, Tok::Value, Tok::Variable, Tok::Channel,
                 Tok::Axiom, Tok::TestCase, Tok::TransitionSystem, Tok::LtlAssertion, Tok::Invariant,
                 Tok::StrengtheningInvariants);
}

}  // namespace rslc
