#include "base/symbol.h"

#include <utility>

namespace rslc {

const Symbol::Entry*& Symbols::slotOf(std::string_view text, uint32_t hash) {
  const size_t mask = slots_.size() - 1;
  size_t at = hash & mask;
  while (slots_[at] != nullptr && (slots_[at]->hash != hash || slots_[at]->text != text))
    at = (at + 1) & mask;
  return slots_[at];
}

Symbol Symbols::intern(std::string_view text) {
  if (size_t{size_} * 2 >= slots_.size()) {
    for (const Symbol::Entry* entry : std::exchange(slots_, decltype(slots_)(slots_.size() * 4))) {
      if (entry != nullptr) slotOf(entry->text, entry->hash) = entry;
    }
  }
  const auto hash = static_cast<uint32_t>(std::hash<std::string_view>{}(text));
  const Symbol::Entry*& slot = slotOf(text, hash);
  if (slot == nullptr) slot = arena_.make<Symbol::Entry>(arena_.text(text), hash, size_++);
  return {slot};
}

}  // namespace rslc
