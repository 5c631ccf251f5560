// Paths as the repository that holds them knows them, which is how a code review finds its files.
#pragma once

#include <filesystem>
#include <unordered_map>

#include "base/sources.h"
#include "parser/files.h"

namespace rslc::cli {

/// The folder of a file, or the folder itself, from the root.
std::filesystem::path folderAround(const Files& files, const std::string& path);
bool isRepository(const Files& files, const std::filesystem::path& folder);

class Repository {
public:
  /// It is the one around the current folder if that holds the input, or else the one around the input.
  /// Without either, the current folder stands for it.
  Repository(const Files& files, const std::string& input);

  /// It starts with `../` if the file lies outside.
  const std::string& pathOf(const Source& source) const;
  const std::filesystem::path& root() const { return root_; }

private:
  const Files& files_;
  std::filesystem::path root_;
  mutable std::unordered_map<const Source*, std::string> paths_;
};

}  // namespace rslc::cli
