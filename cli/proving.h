// The commands `prove` and `obligations`.
#pragma once

#include "cli/report.h"

namespace rslc::cli {

smt::SolverFactory solversFor(const Options& options);

void runProver(const Options& options, const Environment& environment, Specification& specification,
               Report& report, Diagnostics& diagnostics);

}  // namespace rslc::cli
