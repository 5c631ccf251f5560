// The differences between two layouts of one file.
#pragma once

#include <string>

#include "parser/print/listing.h"

namespace rslc::print {

/// In the unified format, which `patch -p0` reads. The two have the same tokens and comments, and lines that
/// begin at the same one correspond, so this takes linear time.
std::string diff(const Listing& before, const Listing& after, std::string_view lineEnd);

}  // namespace rslc::print
