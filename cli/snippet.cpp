#include "cli/snippet.h"

#include <algorithm>

#include "base/text.h"

namespace rslc::cli {
namespace {

constexpr uint32_t reach = 100;  // bytes of context on either side of the span's start
constexpr size_t tabStop = 4;

void append(std::string& shown, std::string_view text) {
  for (size_t tab = text.find('\t'); tab != std::string_view::npos; tab = text.find('\t')) {
    shown += printable(text.substr(0, tab));
    shown.append(tabStop - characterCount(shown) % tabStop, ' ');
    text.remove_prefix(tab + 1);
  }
  shown += printable(text);
}

}  // namespace

Snippet snippetAt(const Source& source, Span span) {
  const Span line = source.lineAt(span.begin);
  const auto boundary = [&](uint32_t offset) {
    while (offset < line.end && continuesCharacter(source.text({offset, offset + 1})[0])) ++offset;
    return offset;
  };
  const uint32_t first = boundary(span.begin - std::min(reach, span.begin - line.begin));
  const uint32_t last = boundary(span.begin + std::min(reach, line.end - span.begin));
  const uint32_t begin = boundary(span.begin);
  const uint32_t end = boundary(std::min(span.end, last));

  std::string shown = first > line.begin ? "..." : "";
  append(shown, source.text({first, begin}));
  const size_t before = characterCount(shown);
  append(shown, source.text({begin, end}));
  const size_t width = characterCount(shown) - before;
  append(shown, source.text({end, last}));
  if (last < line.end) shown += "...";
  shown.erase(shown.find_last_not_of(' ') + 1);
  return {shown, std::string(before, ' ') + '^' + std::string(std::max<size_t>(width, 1) - 1, '~')};
}

}  // namespace rslc::cli
