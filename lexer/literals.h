// The characters that a character or text literal stands for.
#pragma once

#include <string>
#include <string_view>

namespace rslc {

/// Removes the quotes and replaces the escapes. An unknown escape stands for the character after the
/// backslash.
std::string unquoted(std::string_view literal);

}  // namespace rslc
