// Listings for reports.
#pragma once

#include <string>

#include "parser/print/listing.h"

namespace rslc::print {

/// The file line by line, with its keywords in bold and its symbols as mathematics. It needs only the package
/// `amssymb`, so it can be pasted into another document.
std::string latexOf(const Listing& listing);

/// A whole document around such listings.
std::string latexDocument(std::string_view listings);

}  // namespace rslc::print
