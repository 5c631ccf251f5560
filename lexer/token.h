// Tokens, and the classes of them that the parser's helpers ask about.
#pragma once

#include <string_view>

#include "base/span.h"

namespace rslc {

enum class Tok : uint8_t {
#define RSLC_TOKEN(name, spelling) name,
#include "lexer/tokens.def"
};

constexpr size_t tokenKinds = static_cast<size_t>(Tok::Star) + 1;

struct Token {
  Span span;
  Tok kind;
  bool startsLine;
};

/// The ASCII spelling, or a description for the kinds that have many.
std::string_view spelling(Tok kind);
/// Empty if it has only the one in ASCII.
std::string_view unicodeSpelling(Tok kind);

inline bool isReservedWord(Tok kind) { return kind >= Tok::UnitType && kind <= Tok::Write; }
inline bool isTypeLiteral(Tok kind) { return kind >= Tok::UnitType && kind <= Tok::TextType; }
inline bool isTypeSuffix(Tok kind) { return kind >= Tok::SetSuffix && kind <= Tok::InflistSuffix; }

template <class... Kinds>
bool isOneOf(Tok kind, Kinds... kinds) {
  return ((kind == kinds) || ...);
}

/// The token that closes a bracket or block, or EndOfFile if `kind` opens none. `while` and `for` leave
/// that to their `do`.
Tok closerOf(Tok kind);
bool isCloser(Tok kind);

/// `type`, `value` and the other words that begin a declaration.
bool startsDeclaration(Tok kind);

}  // namespace rslc
