// `rslc repl`: reads inputs one after another, and runs them in one state.
#pragma once

#include "cli/commands.h"

namespace rslc::cli {

/// On a terminal, it ends well unless the file cannot be opened. Otherwise the status is that of the worst
/// input.
Exit runRepl(const Options& options, const Environment& environment);

}  // namespace rslc::cli
