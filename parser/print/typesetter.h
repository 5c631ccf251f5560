// Writes a listing out as text.
#pragma once

#include <string>

#include "parser/print/listing.h"
#include "parser/print/style.h"

namespace rslc::print {

/// Ends the lines where the gaps allow, so that they keep within the width if they can.
std::string typeset(const Listing& listing, Notation notation, size_t width);

/// Leaves the gaps as they were written, unless the new spelling would make two tokens one.
std::string respell(const Listing& listing, Notation notation);

}  // namespace rslc::print
