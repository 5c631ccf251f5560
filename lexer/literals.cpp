#include "lexer/literals.h"

#include <charconv>

#include "base/text.h"

namespace rslc {
namespace {

/// Takes up to `most` digits from the front of `rest`, and appends the character with that code.
bool takeCode(std::string_view& rest, size_t skip, size_t most, int base, std::string& text) {
  const std::string_view digits = rest.substr(skip, most);
  unsigned code = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), code, base);
  if (failure != std::errc()) return false;
  appendCharacter(text, code);
  rest.remove_prefix(end - rest.data());
  return true;
}

}  // namespace

std::string unquoted(std::string_view literal) {
  constexpr std::string_view letters = "abfnrtv";
  constexpr std::string_view controls = "\a\b\f\n\r\t\v";
  std::string text;
  for (std::string_view rest = literal.substr(1, literal.size() - 2); !rest.empty();) {
    char next = rest[0];
    if (next == '\\') {
      rest.remove_prefix(1);
      if (takeCode(rest, 0, 3, 8, text) || (rest[0] == 'x' && takeCode(rest, 1, 2, 16, text))) continue;
      const size_t letter = letters.find(rest[0]);
      next = letter == std::string_view::npos ? rest[0] : controls[letter];
    }
    text += next;
    rest.remove_prefix(1);
  }
  return text;
}

}  // namespace rslc
