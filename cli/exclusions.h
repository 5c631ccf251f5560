// The paths that the settings keep out of the search of a folder.
#pragma once

#include <filesystem>

#include "parser/files.h"

namespace rslc::cli {

/// As in .gitignore, a pattern without a slash matches a name at any depth, and any other starts at `base`.
/// What is in an excluded folder is excluded too.
class Exclusions {
public:
  Exclusions(const Files& files, std::filesystem::path base) : files_(&files), base_(std::move(base)) {}

  /// It is dropped if it matches one of the paths that the user has named.
  void add(std::string pattern, const std::vector<std::string>& named);
  bool operator()(const std::string& path) const;

private:
  using Names = std::vector<std::string>;

  Names namesOf(const std::string& path) const;

  const Files* files_;
  std::filesystem::path base_;
  std::vector<Names> patterns_;
};

}  // namespace rslc::cli
