// The command `fmt`.
#pragma once

#include "cli/commands.h"

namespace rslc::cli {

Exit runFormatter(const Options& options, const Environment& environment);

}  // namespace rslc::cli
