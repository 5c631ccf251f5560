// From the bytes of a file, as people save it, to UTF-8 text whose lines end in a line feed, and back.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/diagnostics.h"

namespace rslc {

struct Decoded {
  std::string text;
  /// Where in `text` a byte that was not UTF-8 was read as Windows-1252, for want of better knowledge.
  std::vector<uint32_t> guessed;
  /// Why there is no text. The message's one blank is for `encoding`.
  std::optional<Message> problem;
  /// Empty for UTF-8.
  std::string encoding;
  /// The rest is for saving it as it was: a byte for each that was guessed, and the commonest line end.
  std::string guessedBytes;
  std::string_view lineEnd;
  bool hasByteOrderMark;
};

bool isKnownEncoding(const std::string& name);

/// UTF-16 and UTF-32 are recognised by their byte-order mark or their zero bytes. Other files are UTF-8 if
/// they are well-formed as such, and otherwise in `legacyEncoding` if that is given.
Decoded decode(std::string bytes, const std::string& legacyEncoding);

/// The reverse. Empty if the text has a character that its encoding lacks.
std::optional<std::string> encode(const Decoded& decoded);

}  // namespace rslc
