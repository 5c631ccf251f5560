#include "lexer/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "base/text.h"

namespace rslc {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byteOrderMark = "\xEF\xBB\xBF";

/// Empty if an encoding is unknown, or cannot hold the text.
std::optional<std::string> converted(std::string bytes, const std::string& from, const std::string& to) {
  iconv_t converter = iconv_open(to.c_str(), from.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) return std::nullopt;
  std::optional<std::string> text = std::string();
  char* in = bytes.data();
  size_t inLeft = bytes.size();
  while (text && inLeft > 0) {
    std::array<char, 4096> buffer{};
    char* out = buffer.data();
    size_t outLeft = buffer.size();
    const bool stopped = iconv(converter, &in, &inLeft, &out, &outLeft) == static_cast<size_t>(-1);
    if (stopped && errno != E2BIG) {
      text.reset();
    } else {
      text->append(buffer.data(), out);
    }
  }
  iconv_close(converter);
  return text;
}

std::optional<std::string> toUtf8(std::string bytes, const std::string& encoding) {
  return converted(std::move(bytes), encoding, "UTF-8");
}

/// The name of the encoding if it is UTF-16 or UTF-32.
std::string wideEncoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  // Without a mark, ASCII in UTF-16 shows as zeros in every other byte.
  std::array<size_t, 2> zeros{};
  const size_t sample = std::min<size_t>(bytes.size(), 4096);
  for (size_t at = bytes.find('\0'); at < sample; at = bytes.find('\0', at + 1)) ++zeros[at % 2];
  if (zeros[1] > sample / 8 && zeros[0] <= zeros[1] / 8) return "UTF-16LE";
  if (zeros[0] > sample / 8 && zeros[1] <= zeros[0] / 8) return "UTF-16BE";
  return "";
}

bool isUtf8(std::string_view text) {
  for (size_t at = 0; at < text.size();) {
    const size_t bytes =
        static_cast<unsigned char>(text[at]) < 0x80 ? 1 : firstCharacter(text.substr(at)).bytes;
    if (bytes == 0) return false;
    at += bytes;
  }
  return true;
}

void normaliseLines(Decoded& decoded) {
  std::string& text = decoded.text;
  decoded.hasByteOrderMark = text.starts_with(byteOrderMark);
  if (decoded.hasByteOrderMark) text.erase(0, byteOrderMark.size());
  decoded.lineEnd = "\n";
  if (text.find('\r') != std::string::npos) {
    const size_t returns = std::ranges::count(text, '\r');
    const size_t feeds = std::ranges::count(text, '\n');
    size_t size = 0;
    for (size_t at = 0; at < text.size(); ++at) {
      if (text[at] == '\r' && text[at + 1] == '\n') continue;
      text[size++] = text[at] == '\r' ? '\n' : text[at];
    }
    const size_t pairs = text.size() - size;
    if (std::max(pairs, returns - pairs) > feeds - pairs)
      decoded.lineEnd = 2 * pairs >= returns ? "\r\n" : "\r";
    text.resize(size);
  }
  // DOS editors end a file with Ctrl-Z.
  const size_t tail = text.find_last_not_of("\x1A\n ") + 1;
  text.resize(std::min(text.size(), text.find('\x1A', tail)));
}

/// Keeps what is well-formed, since a UTF-8 file may hold a comment that was pasted from a legacy one.
void guessLegacyBytes(Decoded& decoded) {
  std::array<std::string, 128> upperHalf;
  std::string text;
  for (std::string_view rest = decoded.text; !rest.empty();) {
    const auto [code, bytes] = firstCharacter(rest);
    if (bytes == 0) {
      std::string& character = upperHalf[code - 0x80];
      if (character.empty())
        character = toUtf8(std::string(1, rest[0]), "WINDOWS-1252").value_or("\xEF\xBF\xBD");
      decoded.guessed.push_back(static_cast<uint32_t>(text.size()));
      decoded.guessedBytes += rest[0];
      text += character;
    } else {
      text += rest.substr(0, bytes);
    }
    rest.remove_prefix(std::max<size_t>(bytes, 1));
  }
  decoded.text = std::move(text);
}

}  // namespace

bool isKnownEncoding(const std::string& name) { return !name.empty() && toUtf8("", name).has_value(); }

Decoded decode(std::string bytes, const std::string& legacyEncoding) {
  std::string encoding = wideEncoding(bytes);
  bool wellFormed = encoding.empty() && isUtf8(bytes);
  if (encoding.empty() && !wellFormed) encoding = legacyEncoding;
  if (!encoding.empty()) {
    std::optional<std::string> text = toUtf8(std::move(bytes), encoding);
    if (!text) return {.problem = Message::WrongEncoding, .encoding = encoding};
    bytes = std::move(*text);
    wellFormed = true;
  }
  if (bytes.find('\0') != std::string::npos) return {.problem = Message::BinaryFile};
  Decoded decoded{.text = std::move(bytes), .encoding = encoding};
  normaliseLines(decoded);
  if (!wellFormed) guessLegacyBytes(decoded);
  return decoded;
}

std::optional<std::string> encode(const Decoded& decoded) {
  const std::string_view text = decoded.text;
  std::string bytes(decoded.hasByteOrderMark ? byteOrderMark : "");
  size_t guesses = 0;
  for (size_t at = 0; at < text.size(); ++at) {
    if (guesses < decoded.guessed.size() && decoded.guessed[guesses] == at) {
      bytes += decoded.guessedBytes[guesses++];
      at += firstCharacter(text.substr(at)).bytes - 1;
    } else {
      bytes += text[at] == '\n' ? decoded.lineEnd : text.substr(at, 1);
    }
  }
  return decoded.encoding.empty() ? bytes : converted(std::move(bytes), "UTF-8", decoded.encoding);
}

}  // namespace rslc
