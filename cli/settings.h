// The file rslc.toml. docs/ci.md lists what it may hold.
#pragma once

#include "cli/commands.h"

namespace rslc::cli {

enum class Settings : uint8_t { None, Read, Wrong };

/// Finds the file for the paths that were given, and sets the options that it speaks of. Its mistakes are
/// reported in the format that was given.
Settings readSettings(const Options& given, const Environment& environment, Options& options);

/// Warns once of each rslc.toml that the search of a folder has passed.
void reportIgnoredSettings(const Options& options, const Files& files, List<const Source*> found,
                           Diagnostics& diagnostics);

}  // namespace rslc::cli
