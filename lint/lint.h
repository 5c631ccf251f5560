// Warnings about specifications that are well-formed, and probably not what their authors meant.
#pragma once

#include "lint/levels.h"

namespace rslc::lint {

using FileFilter = std::function<bool(const LoadedFile&)>;

/// Runs the rules that are not allowed, on those sound files that are wanted. Levels::apply then has the last
/// word on what they report.
void lint(Specification& specification, const Levels& levels, const FileFilter& isWanted,
          Diagnostics& diagnostics);

}  // namespace rslc::lint
