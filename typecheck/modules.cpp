#include "typecheck/modules.h"

#include <algorithm>

namespace rslc::check {

void Modules::enter(const LoadedFile& file) {
  current_ = &file;
  reachedFrom_.resize(file.index + 1);
  reachedFrom_[file.index] = &file;
  frontier_ = {&file};
}

void Modules::add(Symbol name, const core::Module* module) {
  std::vector<Entry>& entries = byName_[name];
  if (entries.empty()) names_.push_back(name);
  entries.push_back({current_, module});
}

List<Modules::Entry> Modules::named(Symbol name) const {
  const auto found = byName_.find(name);
  return found == byName_.end() ? List<Entry>() : found->second;
}

bool Modules::inContext(const LoadedFile& wanted) {
  while (reachedFrom_[wanted.index] != current_ && !frontier_.empty()) {
    const LoadedFile* file = frontier_.back();
    frontier_.pop_back();
    for (const LoadedFile* next : file->context) {
      if (reachedFrom_[next->index] == current_) continue;
      reachedFrom_[next->index] = current_;
      frontier_.push_back(next);
    }
  }
  return reachedFrom_[wanted.index] == current_;
}

bool Modules::isDoubtedInContext(Symbol name) {
  const auto found = doubters_.find(name);
  return found != doubters_.end() &&
         std::ranges::any_of(found->second, [&](const LoadedFile* file) { return inContext(*file); });
}

Modules::Reach Modules::reach(const Entry& entry) {
  if (inContext(*entry.file)) return Reach::InContext;
  return entry.file->index >= current_->firstOfBatch ? Reach::Earlier : Reach::None;
}

}  // namespace rslc::check
