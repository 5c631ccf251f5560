// From the paths that the user gives to the files that they stand for, and to the text of those.
#pragma once

#include <functional>
#include <optional>
#include <unordered_set>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "lexer/encoding.h"
#include "parser/files.h"

namespace rslc {

struct InputOptions {
  /// The encoding of the files that are not Unicode, if the user knows it.
  std::string encoding;
  /// The folders in which a context is looked for if it is not beside the file that names it.
  std::vector<std::string> searchPath;
  /// Whether the search of a folder passes over this file or folder. If empty, none.
  std::function<bool(const std::string& path)> isExcluded;
};

bool hasEnding(std::string_view name);
/// With its final slash, or empty.
std::string folderOf(const std::string& path);
/// The name of the file, without `.rsl`.
std::string_view stemOf(std::string_view path);

class Inputs {
public:
  using Visit = std::function<void(const std::string& file)>;

  Inputs(const Files& allFiles, InputOptions given, Sources& sources, Diagnostics& diagnostics)
      : files(allFiles), options(std::move(given)), sources_(sources), diagnostics_(diagnostics) {}

  const Files& files;
  const InputOptions options;

  /// `path` is `X.rsl`, `X`, or a folder to search. If it leads to nothing, that is reported.
  void find(const std::string& path, const Visit& visit);

  struct Text {
    const Source& source;
    /// Its own text has gone to the source. Empty if there is none, which has been reported.
    std::optional<Decoded> decoded;
  };
  /// `namedAt` is the place of the path in a context clause, or else unknown.
  Text read(const std::string& path, Span namedAt = {});

  std::optional<std::string> withEnding(const std::string& path) const;
  /// The file that `relative` would name where case does not count, as on Windows.
  std::optional<std::string> ignoringCase(const std::string& folder, std::string_view relative) const;

  /// Whether a path of the user's led to nothing that could be read.
  bool failed() const { return failed_; }

private:
  size_t search(const std::string& folder, std::unordered_set<std::string>& visited, const Visit& visit);
  Span placeFor(const std::string& path);

  Sources& sources_;
  Diagnostics& diagnostics_;
  bool failed_ = false;
};

}  // namespace rslc
