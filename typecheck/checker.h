// Checks every context condition, and lowers syntax trees to core.
#pragma once

#include "core/program.h"
#include "parser/loader.h"

namespace rslc::check {

/// Each file must come after its context. Their modules are added to `program`, which does not refer to the
/// syntax trees afterwards.
void checkFiles(List<LoadedFile*> files, const Sources& sources, Symbols& symbols, core::Program& program,
                Diagnostics& diagnostics);

}  // namespace rslc::check
