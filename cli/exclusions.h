// The paths that the settings keep out of the search of a folder.
#pragma once

#include <filesystem>

#include "parser/files.h"

namespace rslc::cli {

/// As in .gitignore, a pattern without a slash matches a name at any depth, and any other starts at `base`.
/// What is in an excluded folder is excluded too.
class Exclusions {
public:
  /// A pattern that matches a path which the user has named does not hold within that path.
  Exclusions(const Files& files, std::filesystem::path base, const std::vector<std::string>& named);

  void add(std::string pattern);
  bool operator()(const std::string& path) const;

private:
  using Names = std::vector<std::string>;

  Names namesOf(const std::string& path) const;

  const Files* files_;
  std::filesystem::path base_;
  std::vector<Names> named_;
  std::vector<Names> patterns_;
};

}  // namespace rslc::cli
