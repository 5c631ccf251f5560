#include "parser/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <filesystem>
#include <system_error>

#include "base/limits.h"

namespace rslc {
namespace {

namespace fs = std::filesystem;

std::string lastError() { return std::generic_category().message(errno); }

Files::Contents readAll(int descriptor) {
  struct stat info {};
  if (fstat(descriptor, &info) != 0) return {.failure = lastError()};
  if (!S_ISREG(info.st_mode)) return {.failure = "it is not a regular file"};
  if (static_cast<size_t>(info.st_size) > limits::fileBytes) return {.tooLarge = true};
  std::string bytes(info.st_size, '\0');
  size_t size = 0;
  while (size < bytes.size()) {
    const ssize_t count = ::read(descriptor, bytes.data() + size, bytes.size() - size);
    if (count < 0 && errno != EINTR) return {.failure = lastError()};
    if (count == 0) break;
    size += std::max<ssize_t>(count, 0);
  }
  bytes.resize(size);
  return {std::move(bytes)};
}

/// Without `.`, `..`, or a slash at either end. The current folder is empty.
std::string normal(const std::string& path) {
  const std::string result = (fs::path("/") / path / "").lexically_normal().string();
  return result.size() == 1 ? "" : result.substr(1, result.size() - 2);
}

}  // namespace

Files::Status DiskFiles::status(const std::string& path) const {
  struct stat info {};
  if (stat(path.c_str(), &info) != 0) {
    // What exists but cannot be reached counts as a file, so that reading it gives the reason.
    const bool absent = (errno == ENOENT || errno == ENOTDIR) && lstat(path.c_str(), &info) != 0;
    return {absent ? Kind::Missing : Kind::File, path};
  }
  return {S_ISDIR(info.st_mode) ? Kind::Folder : Kind::File,
          std::to_string(info.st_dev) + ':' + std::to_string(info.st_ino)};
}

std::string DiskFiles::absolute(const std::string& path) const {
  std::error_code error;
  const fs::path whole = fs::absolute(path.empty() ? "." : path, error);
  const bool isFolder = status(whole).kind == Kind::Folder;
  const fs::path folder = fs::weakly_canonical(isFolder ? whole : whole.parent_path(), error);
  return (error ? whole.lexically_normal() : isFolder ? folder : folder / whole.filename()).string();
}

Files::Contents DiskFiles::read(const std::string& path) const {
  // Without O_NONBLOCK, opening a named pipe would wait for a writer.
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) return {.failure = lastError()};
  Contents contents = readAll(descriptor);
  close(descriptor);
  return contents;
}

std::vector<std::string> DiskFiles::list(const std::string& folder, std::string& failure) const {
  std::vector<std::string> names;
  std::error_code error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error);
       !error && entry != fs::directory_iterator(); entry.increment(error)) {
    names.push_back(entry->path().filename().string());
  }
  if (error) failure = error.message();
  std::sort(names.begin(), names.end());
  return names;
}

void MemoryFiles::add(const std::string& path, std::string bytes) { files_[normal(path)] = std::move(bytes); }

Files::Status MemoryFiles::status(const std::string& path) const {
  const std::string key = normal(path);
  std::string failure;
  return {files_.contains(key) ? Kind::File : list(key, failure).empty() ? Kind::Missing : Kind::Folder, key};
}

// The current folder is the root.
std::string MemoryFiles::absolute(const std::string& path) const { return '/' + normal(path); }

Files::Contents MemoryFiles::read(const std::string& path) const {
  const auto found = files_.find(normal(path));
  if (found == files_.end()) return {.failure = std::generic_category().message(ENOENT)};
  if (found->second.size() > limits::fileBytes) return {.tooLarge = true};
  return {found->second};
}

std::vector<std::string> MemoryFiles::list(const std::string& folder, std::string& /*failure*/) const {
  const std::string prefix = normal(folder).empty() ? "" : normal(folder) + '/';
  std::vector<std::string> names;
  for (auto file = files_.lower_bound(prefix); file != files_.end() && file->first.starts_with(prefix);
       ++file) {
    const std::string rest = file->first.substr(prefix.size());
    names.push_back(rest.substr(0, rest.find('/')));
  }
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

}  // namespace rslc
