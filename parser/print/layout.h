// The house style: for each construct, where its lines may end and how far the next ones are indented.
#pragma once

#include "parser/ast.h"
#include "parser/print/listing.h"

namespace rslc::print {

/// Marks the gaps of the listing from which the file was parsed, and tells the two meanings of `*` apart.
void layOut(const ast::File& file, Listing& listing);

}  // namespace rslc::print
