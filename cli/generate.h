// The man page and the shells' completions. They are made from the options themselves, so they cannot go
// stale.
#pragma once

#include "cli/commands.h"

namespace rslc::cli {

/// `what` is `man`, `bash`, `zsh` or `fish`.
Exit generate(const std::string& what, const Environment& environment);

}  // namespace rslc::cli
