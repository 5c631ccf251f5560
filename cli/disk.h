// Writing files. Each function returns why it failed, or nothing.
#pragma once

#include <string>

namespace rslc::cli {

/// Makes the folder too, if need be. The file may be a device or a pipe.
std::string writeFile(const std::string& path, const std::string& bytes);

/// A reader, or a crash, finds all of the old file or all of the new. It keeps its permissions, and its owner
/// as far as the user may give files away, and a symbolic link to it stays one. A file that the user may not
/// write is refused.
std::string replaceFile(const std::string& path, const std::string& bytes);

}  // namespace rslc::cli
