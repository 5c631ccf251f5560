// Where specifications come from: the disk, or memory.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace rslc {

class Files {
public:
  enum class Kind : uint8_t { Missing, File, Folder };

  struct Status {
    Kind kind;
    /// The same for all the paths that lead to one file.
    std::string identity;
  };

  struct Contents {
    std::string bytes;
    /// Why it could not be read, if it could not.
    std::string failure;
    bool tooLarge = false;
  };

  Files() = default;
  Files(const Files&) = delete;
  Files& operator=(const Files&) = delete;
  virtual ~Files() = default;

  virtual Status status(const std::string& path) const = 0;
  /// From the root, without `.` or `..`, and with the links to folders followed.
  virtual std::string absolute(const std::string& path) const = 0;
  virtual Contents read(const std::string& path) const = 0;
  /// The names in a folder, sorted. If it cannot be listed, `failure` says why.
  virtual std::vector<std::string> list(const std::string& folder, std::string& failure) const = 0;
};

class DiskFiles final : public Files {
public:
  Status status(const std::string& path) const override;
  std::string absolute(const std::string& path) const override;
  Contents read(const std::string& path) const override;
  std::vector<std::string> list(const std::string& folder, std::string& failure) const override;
};

class MemoryFiles final : public Files {
public:
  void add(const std::string& path, std::string bytes);

  Status status(const std::string& path) const override;
  std::string absolute(const std::string& path) const override;
  Contents read(const std::string& path) const override;
  std::vector<std::string> list(const std::string& folder, std::string& failure) const override;

private:
  std::map<std::string, std::string> files_;
};

}  // namespace rslc
