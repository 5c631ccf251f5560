#include "typecheck/scope.h"

namespace rslc::check {
namespace {

constexpr size_t searchable = 8;

}  // namespace

size_t Table::slotOf(Symbol name) const {
  const size_t mask = slots_.size() - 1;
  size_t at = name.entry->hash & mask;
  while (slots_[at] != 0 && entries_[slots_[at] - 1].name != name) at = (at + 1) & mask;
  return at;
}

const Table::Entry* Table::newest(Symbol name) const {
  if (!slots_.empty()) {
    const uint32_t slot = slots_[slotOf(name)];
    return slot == 0 ? nullptr : &entries_[slot - 1];
  }
  for (size_t i = entries_.size(); i-- > 0;) {
    if (entries_[i].name == name) return &entries_[i];
  }
  return nullptr;
}

void Table::add(Symbol name, Space space, Entity entity) {
  const Entry* earlier = newest(name);
  entries_.push_back(
      {name, space, earlier == nullptr ? 0 : static_cast<uint32_t>(earlier - entries_.data() + 1), entity});
  if (entries_.size() <= searchable) return;
  size_t first = entries_.size() - 1;
  if (entries_.size() * 2 > slots_.size()) {
    slots_.assign(std::max(slots_.size() * 4, searchable * 8), 0);
    first = 0;
  }
  for (size_t i = first; i < entries_.size(); ++i)
    slots_[slotOf(entries_[i].name)] = static_cast<uint32_t>(i + 1);
}

void Table::unlink(const Entry& entry) {
  Entry* later = &entries_.back();
  while (before(*later) != &entry) later = &entries_[later->earlier - 1];
  later->earlier = entry.earlier;
}

}  // namespace rslc::check
