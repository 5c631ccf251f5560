#include "eval/process/term_table.h"

#include <algorithm>

#include "base/hash.h"
#include "base/stack.h"
#include "eval/values/identity.h"

namespace rslc::eval {
namespace {

constexpr size_t firstSize = 64;

bool areSameParts(const Value& a, const Value& b) {
  return a.word() == b.word() || (!a.is(Kind::Process) && identical(a, b));
}

}  // namespace

void TermTable::intern(Value& term) {
  if (numberOf(term) != 0) return;
  uint64_t hash = term.object()->tag;
  for (Value& slot : std::span(term.object()->slots(), term.object()->count)) {
    const bool isTerm = slot.is(Kind::Process);
    if (isTerm && numberOf(slot) == 0) withStack([&] { intern(slot); });
    hash = hashOf(hash, isTerm ? numberOf(slot) : hashOfValue(slot));
  }
  hash ^= hash >> 32U;
  if (count_ >= entries_.size() / 4 * 3) grow();
  for (size_t at = hash;; ++at) {
    Entry& entry = entries_[at & (entries_.size() - 1)];
    if (!entry.term.isObject()) {
      term.object()->stamp = static_cast<uint32_t>(++count_);
      entry = {hash, term};
      return;
    }
    if (entry.hash == hash && formOf(entry.term) == formOf(term) &&
        std::ranges::equal(entry.term.slots(), term.slots(), areSameParts)) {
      term = entry.term;
      return;
    }
  }
}

void TermTable::grow() {
  decltype(entries_) larger(std::max(entries_.size() * 2, firstSize));
  for (Entry& entry : entries_) {
    if (!entry.term.isObject()) continue;
    size_t at = entry.hash;
    while (larger[at & (larger.size() - 1)].term.isObject()) ++at;
    larger[at & (larger.size() - 1)] = std::move(entry);
  }
  entries_ = std::move(larger);
}

}  // namespace rslc::eval
