// What the fuzz targets share.
#pragma once

#include <cstdlib>

#include "parser/files.h"

namespace rslc::fuzz {

inline void require(bool holds) {
  if (!holds) std::abort();
}

/// A file is named after its first module, so that context clauses find it.
inline std::string nameOf(std::string_view text) {
  const size_t keyword = std::min(text.find("scheme "), text.find("object "));
  if (keyword == std::string_view::npos) return "X.rsl";
  text.remove_prefix(text.find(' ', keyword) + 1);
  return std::string(text.substr(0, text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_"))) + ".rsl";
}

/// A line `---` in the input starts another file. Returns the path of the first.
inline std::string addFiles(std::string_view input, MemoryFiles& files) {
  constexpr std::string_view separator = "\n---\n";
  std::string first = nameOf(input.substr(0, input.find(separator)));
  do {
    const std::string_view text = input.substr(0, input.find(separator));
    files.add(nameOf(text), std::string(text));
    input.remove_prefix(std::min(input.size(), text.size() + separator.size()));
  } while (!input.empty());
  return first;
}

}  // namespace rslc::fuzz
