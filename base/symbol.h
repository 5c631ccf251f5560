// Interned names: identifiers, and operators by their ASCII spelling.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>

#include "base/arena.h"
#include "base/intern_table.h"

namespace rslc {

/// Equal names are the same symbol. `Symbol{}` is no name.
struct Symbol {
  struct Entry {
    std::string_view text;
    uint32_t hash;
    uint32_t index;
  };
  const Entry* entry;

  std::string_view text() const { return entry != nullptr ? entry->text : std::string_view(); }
  /// Counts from 0 in the order of interning, so that symbols can index a vector.
  uint32_t index() const { return entry->index; }
  explicit operator bool() const { return entry != nullptr; }
  friend bool operator==(Symbol, Symbol) = default;
};

class Symbols {
public:
  Symbol intern(std::string_view text);

private:
  Arena arena_;
  InternTable<Symbol::Entry> table_;
};

}  // namespace rslc

template <>
struct std::hash<rslc::Symbol> {
  size_t operator()(rslc::Symbol symbol) const noexcept { return symbol ? symbol.index() : 0; }
};
