// Which of the modules in the files a name refers to. Contexts are transitive.
#pragma once

#include <unordered_map>
#include <vector>

#include "core/decl.h"
#include "parser/loader.h"

namespace rslc::check {

class Modules {
public:
  /// How a module is known in the current file, best first.
  enum class Reach : uint8_t {
    InContext,  // or in the file itself
    Earlier,    // it happens to have been read before
    None,
  };

  struct Entry {
    const LoadedFile* file;
    /// Null for a file that could not be read or parsed, which may be presumed to hold its namesake.
    const core::Module* module;
  };

  void enter(const LoadedFile& file);
  const LoadedFile& current() const { return *current_; }
  void add(Symbol name, const core::Module* module);

  /// All the modules with this name, in whatever file.
  List<Entry> named(Symbol name) const;
  Reach reach(const Entry& entry);
  const std::vector<Symbol>& names() const { return names_; }

  /// An error in the current file may have cost the name a definition. Its uses then draw no further errors,
  /// there and in the files that have this one in their context.
  void doubt(Symbol name) { doubters_[name].push_back(current_); }
  bool isDoubtful(Symbol name) { return !doubters_.empty() && isDoubtedInContext(name); }

private:
  bool isDoubtedInContext(Symbol name);
  bool inContext(const LoadedFile& wanted);

  const LoadedFile* current_ = nullptr;
  std::unordered_map<Symbol, std::vector<Entry>> byName_;
  std::vector<Symbol> names_;
  std::unordered_map<Symbol, std::vector<const LoadedFile*>> doubters_;
  // A search of the current file's context that goes on only as far as it is asked to.
  std::vector<const LoadedFile*> frontier_;
  std::vector<const LoadedFile*> reachedFrom_;  // by the index of a file
};

}  // namespace rslc::check
