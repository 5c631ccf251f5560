#include "base/symbol.h"

namespace rslc {

Symbol Symbols::intern(std::string_view text) {
  const size_t hash = std::hash<std::string_view>{}(text);
  const auto matches = [&](const Symbol::Entry& entry) { return entry.text == text; };
  const auto make = [&] {
    return arena_.make<Symbol::Entry>(arena_.text(text), static_cast<uint32_t>(hash),
                                      static_cast<uint32_t>(table_.size()));
  };
  return {table_.intern(hash, matches, make).first};
}

}  // namespace rslc
