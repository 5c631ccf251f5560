// Reads the files that the user names and those that their context clauses name, each once.
#pragma once

#include <unordered_map>

#include "parser/ast.h"
#include "parser/inputs.h"

namespace rslc {

struct LoadedFile {
  const Source* source;
  /// The file's name without its folder and ending, which should be the name of its module.
  Symbol stem;
  ast::File syntax;
  std::vector<const LoadedFile*> context;
  /// Where the context clause names each of those.
  std::vector<Span> contextPaths;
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
  Loader(const Files& files, InputOptions options, Sources& sources, Symbols& symbols, Arena& arena,
         Diagnostics& diagnostics)
      : files_(files),
        inputs_(files, std::move(options), sources, diagnostics),
        symbols_(symbols),
        arena_(arena),
        diagnostics_(diagnostics) {}

  /// `path` is `X.rsl`, `X`, or a folder to search.
  void load(const std::string& path);

  /// Each file comes after its context.
  const std::vector<LoadedFile*>& files() const { return order_; }
  /// Whether a path of the user's led to nothing that could be read.
  bool inputFailed() const { return inputs_.failed(); }

private:
  LoadedFile& loadFile(const std::string& path, const std::string& identity, Span namedAt);
  void loadContext(LoadedFile& file, Span path);
  void reportMissing(const std::string& folder, const std::string& relative, Span span);

  const Files& files_;
  Inputs inputs_;
  Symbols& symbols_;
  Arena& arena_;
  Diagnostics& diagnostics_;
  std::unordered_map<std::string, LoadedFile> byIdentity_;
  std::vector<LoadedFile*> order_;
  std::vector<const LoadedFile*> loading_;
  size_t firstOfBatch_ = 0;
};

}  // namespace rslc
