// The command `deps`: the files as a graph, with an arrow from each to those in its context clause.
#pragma once

#include "cli/commands.h"

namespace rslc::cli {

Exit runDeps(const Options& options, const Environment& environment);

}  // namespace rslc::cli
