// What the user may choose of how a file is printed.
#pragma once

#include <cstddef>
#include <cstdint>

namespace rslc::print {

enum class Notation : uint8_t { AsWritten, Ascii, Unicode };

struct Style {
  static constexpr size_t leastWidth = 20;
  static constexpr size_t mostWidth = 1000;

  size_t width = 80;
  Notation notation = Notation::AsWritten;
  /// Only the symbols change.
  bool keepsLayout = false;
};

}  // namespace rslc::print
