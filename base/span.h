// A range of source text.
#pragma once

#include <cstdint>

namespace rslc {

/// Byte offsets into the one address space that all Sources share. Offset 0 is in no source.
struct Span {
  uint32_t begin;
  uint32_t end;

  bool known() const { return begin != 0; }
  bool contains(Span other) const { return begin <= other.begin && other.end <= end; }
  Span to(Span last) const { return {begin, last.end}; }
  friend bool operator==(Span, Span) = default;
};

}  // namespace rslc
