#include "cli/repository.h"

namespace rslc::cli {
namespace {

namespace fs = std::filesystem;

/// Empty if there is none.
fs::path repositoryAround(const Files& files, fs::path folder) {
  for (; !isRepository(files, folder); folder = folder.parent_path()) {
    if (folder == folder.parent_path()) return {};
  }
  return folder;
}

}  // namespace

fs::path folderAround(const Files& files, const std::string& path) {
  const fs::path whole = files.absolute(path);
  return files.status(whole).kind == Files::Kind::Folder ? whole : whole.parent_path();
}

bool isRepository(const Files& files, const fs::path& folder) {
  return files.status(folder / ".git").kind != Files::Kind::Missing;
}

Repository::Repository(const Files& files, const std::string& input)
    : files_(files), root_(repositoryAround(files, files.absolute("."))) {
  const fs::path folder = folderAround(files, input);
  if (root_.empty() || *folder.lexically_relative(root_).begin() == "..")
    root_ = repositoryAround(files, folder);
  if (root_.empty()) root_ = files.absolute(".");
}

const std::string& Repository::pathOf(const Source& source) const {
  const auto [entry, isNew] = paths_.try_emplace(&source);
  if (isNew) entry->second = fs::path(files_.absolute(source.path())).lexically_relative(root_);
  return entry->second;
}

}  // namespace rslc::cli
