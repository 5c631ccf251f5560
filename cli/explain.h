// `rslc explain`.
#pragma once

#include "cli/commands.h"

namespace rslc::cli {

/// The text of docs/diagnostics.md.
std::string_view diagnosticsPage();

/// The section of that page under the code's heading, or empty.
std::string_view explanationOf(std::string_view code);
/// Its first sentence.
std::string summaryOf(std::string_view code);

/// Describes one code, or lists them all if `code` is empty.
Exit explain(const std::string& code, const Environment& environment);

}  // namespace rslc::cli
