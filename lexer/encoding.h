// From the bytes of a file, as people save it, to UTF-8 text whose lines end in a line feed.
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
  std::string encoding;
};

bool isKnownEncoding(const std::string& name);

/// UTF-16 and UTF-32 are recognised by their byte-order mark or their zero bytes. Other files are UTF-8 if
/// they are well-formed as such, and otherwise in `legacyEncoding` if that is given.
Decoded decode(std::string bytes, const std::string& legacyEncoding);

}  // namespace rslc
