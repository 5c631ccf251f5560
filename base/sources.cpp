#include "base/sources.h"

#include <algorithm>
#include <limits>

#include "base/text.h"

namespace rslc {

size_t Source::lineIndex(uint32_t offset) const {
  if (lineStarts_.empty()) {
    lineStarts_.push_back(base_);
    for (size_t at = text_.find('\n'); at != std::string::npos; at = text_.find('\n', at + 1)) {
      lineStarts_.push_back(base_ + static_cast<uint32_t>(at) + 1);
    }
  }
  return std::upper_bound(lineStarts_.begin(), lineStarts_.end(), offset) - lineStarts_.begin() - 1;
}

Position Source::position(uint32_t offset) const {
  const size_t index = lineIndex(offset);
  const auto line = static_cast<uint32_t>(index + 1);
  if (last_.line != line) {
    last_ = {line, 1};
    lastOffset_ = lineStarts_[index];
  }
  const auto between = static_cast<uint32_t>(
      characterCount(text({std::min(offset, lastOffset_), std::max(offset, lastOffset_)})));
  last_.column = offset >= lastOffset_ ? last_.column + between : last_.column - between;
  lastOffset_ = offset;
  return last_;
}

Span Source::lineAt(uint32_t offset) const {
  const size_t index = lineIndex(offset);
  return {lineStarts_[index], index + 1 < lineStarts_.size() ? lineStarts_[index + 1] - 1 : span().end};
}

const Source* Sources::add(std::string path, std::string text) {
  // The gap of one keeps the end of a file apart from the start of the next.
  const uint32_t base = sources_.empty() ? 1 : sources_.back().span().end + 1;
  if (text.size() >= std::numeric_limits<uint32_t>::max() - base) return nullptr;
  return &sources_.emplace_back(std::move(path), std::move(text), base);
}

const Source& Sources::of(Span span) const {
  return *std::partition_point(sources_.begin(), sources_.end(),
                               [&](const Source& source) { return source.span().end < span.begin; });
}

}  // namespace rslc
