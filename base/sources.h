// The decoded text of every file in a run, and the way from a span to its file, line and column.
#pragma once

#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "base/span.h"

namespace rslc {

/// Counts from 1, and columns in characters.
struct Position {
  uint32_t line;
  uint32_t column;
};

/// UTF-8 text whose lines end in a line feed.
class Source {
public:
  Source(std::string path, std::string text, uint32_t base)
      : path_(std::move(path)), text_(std::move(text)), base_(base) {}

  const std::string& path() const { return path_; }
  std::string_view text() const { return text_; }
  std::string_view text(Span span) const { return text().substr(span.begin - base_, span.end - span.begin); }
  Span span() const { return {base_, base_ + static_cast<uint32_t>(text_.size())}; }
  Span start() const { return {base_, base_}; }

  Position position(uint32_t offset) const;
  /// The line that holds `offset`, without its line feed.
  Span lineAt(uint32_t offset) const;

private:
  size_t lineIndex(uint32_t offset) const;

  std::string path_;
  std::string text_;
  uint32_t base_;
  mutable std::vector<uint32_t> lineStarts_;  // filled when a position is first asked for
  // Columns are counted from the last one asked for, so that many messages on one long line stay cheap.
  mutable Position last_{};
  mutable uint32_t lastOffset_ = 0;
};

class Sources {
public:
  /// Null if the 32-bit address space of spans has no room left for it.
  const Source* add(std::string path, std::string text);

  /// The span must be known.
  const Source& of(Span span) const;
  std::string_view text(Span span) const { return of(span).text(span); }
  Position position(Span span) const { return of(span).position(span.begin); }

private:
  std::deque<Source> sources_;
};

}  // namespace rslc
