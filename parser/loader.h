// Reads the files that the user names and those that their context clauses name, each once.
#pragma once

#include <deque>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "parser/ast.h"
#include "parser/files.h"

namespace rslc {

struct LoadedFile {
  const Source* source;
  /// The file's name without its folder and ending, which should be the name of its module.
  Symbol stem;
  ast::File syntax;
  std::vector<const LoadedFile*> context;
  /// The names in the context clause that led to no file, or round a cycle.
  std::vector<Symbol> unloaded;
  /// Its place in Loader::files().
  size_t index;
  /// The first of Loader::files() that was read for the same path of the user's.
  size_t firstOfBatch;
  bool named;      // by the user, or in a folder that the user named
  bool inContext;  // of another file
};

class Loader {
public:
  /// The syntax trees are put in `arena`.
  Loader(const Files& files, std::string legacyEncoding, Sources& sources, Symbols& symbols, Arena& arena,
         Diagnostics& diagnostics);

  /// `path` is `X.rsl`, `X`, or a folder to search.
  void load(const std::string& path);

  /// Each file comes after its context.
  const std::vector<LoadedFile*>& files() const { return order_; }
  /// Whether a path of the user's led to nothing that could be read.
  bool inputFailed() const { return inputFailed_; }

private:
  size_t loadFolder(const std::string& folder, std::unordered_set<std::string>& visited);
  void loadNamed(const std::string& path);
  LoadedFile& loadFile(const std::string& path, const std::string& identity, Span namedAt);
  ast::File read(const std::string& path, Span namedAt, LoadedFile& file);
  void loadContext(LoadedFile& file, Span path);
  std::optional<std::string> withEnding(const std::string& path) const;
  std::optional<std::string> ignoringCase(const std::string& folder, std::string_view relative) const;
  void reportMissing(const std::string& folder, const std::string& relative, Span span);
  Span placeFor(const std::string& path);

  const Files& files_;
  std::string legacyEncoding_;
  Sources& sources_;
  Symbols& symbols_;
  Arena& arena_;
  Diagnostics& diagnostics_;
  std::unordered_map<std::string, LoadedFile> byIdentity_;
  std::vector<LoadedFile*> order_;
  std::vector<const LoadedFile*> loading_;
  size_t firstOfBatch_ = 0;
  bool inputFailed_ = false;
};

}  // namespace rslc
