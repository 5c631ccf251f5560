// The program `rslc`, as a function.
#pragma once

#include "cli/commands.h"

namespace rslc::cli {

/// The arguments do not include the program's name.
Exit run(const std::vector<std::string>& arguments, const Environment& environment);

}  // namespace rslc::cli
