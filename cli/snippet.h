// A line of source as it is shown under a message.
#pragma once

#include <string>

#include "base/sources.h"

namespace rslc::cli {

struct Snippet {
  /// Safe to print, with tabs expanded. A long line is cut down to the part around the span.
  std::string line;
  /// Blanks, and then `^~~~` under the span.
  std::string marker;
};

Snippet snippetAt(const Source& source, Span span);

}  // namespace rslc::cli
