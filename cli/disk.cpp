#include "cli/disk.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <system_error>

namespace rslc::cli {
namespace {

std::string lastError() { return std::generic_category().message(errno); }

bool fill(int descriptor, std::string_view bytes, const struct stat& like) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count < 0 && errno != EINTR) return false;
    bytes.remove_prefix(count < 0 ? 0 : count);
  }
  // Only root may give a file away.
  const bool isOwned = fchown(descriptor, like.st_uid, like.st_gid) == 0 ||
                       fchown(descriptor, static_cast<uid_t>(-1), like.st_gid) == 0 || errno == EPERM;
  return isOwned && fchmod(descriptor, like.st_mode & ALLPERMS) == 0 && fsync(descriptor) == 0;
}

}  // namespace

std::string writeFile(const std::string& path, const std::string& bytes) {
  std::error_code ignored;  // the file will then fail to open
  std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
  std::ofstream file(path, std::ios::binary);
  file << bytes;
  file.close();
  return file ? "" : lastError();
}

std::string replaceFile(const std::string& path, const std::string& bytes) {
  std::error_code error;
  const std::filesystem::path target = std::filesystem::canonical(path, error);
  if (error) return error.message();
  struct stat info {};
  if (stat(target.c_str(), &info) != 0 || access(target.c_str(), W_OK) != 0) return lastError();
  // The search of a folder passes over a name that starts with a dot, should this be left behind.
  std::string temporary = target.parent_path() / ".rslc-XXXXXX";
  const int descriptor = mkstemp(temporary.data());
  if (descriptor < 0) return lastError();
  std::string failure = fill(descriptor, bytes, info) ? "" : lastError();
  if (close(descriptor) != 0 && failure.empty()) failure = lastError();
  if (failure.empty() && rename(temporary.c_str(), target.c_str()) != 0) failure = lastError();
  if (!failure.empty()) unlink(temporary.c_str());
  return failure;
}

}  // namespace rslc::cli
