// Runs rslc in process, and reaches the repository's files and temporary ones.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "parser/files.h"

namespace rslc::test {

/// The bytes of each file, by its path.
using Texts = std::map<std::string, std::string>;

struct Run {
  int status;
  /// Standard output and standard error, as they would come out on one terminal.
  std::string output;
  Texts written;

  bool says(std::string_view text) const { return output.find(text) != std::string::npos; }
};

/// Each line of `typed` starts with its prompt, and is echoed when it is read. `onRead` is called just
/// before.
Run runWithInput(const Files& files, const std::vector<std::string>& arguments,
                 const std::vector<std::string>& typed,
                 const std::function<void(const std::string& line)>& onRead = {});
Run runOn(const Files& files, const std::vector<std::string>& arguments, bool colour = false);
Run run(const Texts& texts, const std::vector<std::string>& arguments, bool colour = false);

constexpr size_t promptLength = 5;

/// `scheme S = class DECLARATIONS end`, as the file S.rsl.
Texts schemeWith(std::string_view declarations);

/// What `rslc test` prints for one expression: its value, `fault` or `open`; or else the first error.
std::string valueOf(std::string_view expression, std::string_view declarations = "");

/// Serves texts to the libraries that take Files.
class TextFiles {
public:
  explicit TextFiles(const Texts& texts);
  const Files& files() const { return files_; }

private:
  MemoryFiles files_;
};

/// `NAME.rsl` after the first module in the text, or empty if it has none.
std::string fileNameFor(const std::string& text);

std::vector<std::string> linesOf(std::string_view text);
std::string repeated(std::string_view text, size_t times);

std::filesystem::path repository();
/// The files directly in a folder of the repository that have the extension, sorted.
std::vector<std::filesystem::path> filesIn(const std::filesystem::path& folder, std::string_view extension);
std::string readFile(const std::filesystem::path& path);
void writeFile(const std::filesystem::path& path, std::string_view bytes);

/// A new folder, which is removed with all that it holds.
class TemporaryFolder {
public:
  TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;
  ~TemporaryFolder();

  std::string path(const std::string& name = "") const { return (path_ / name).string(); }
  /// Returns the path of the new file.
  std::string add(const std::string& name, std::string_view bytes) const;

private:
  std::filesystem::path path_;
};

}  // namespace rslc::test
