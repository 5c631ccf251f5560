// Random RSL that follows the grammar and no more, for use inside a property.
#pragma once

#include <string>

namespace rslc::test {

/// A scheme that ends with test cases, in a random layout with comments. Operators are seldom bracketed, so
/// now and then it has a syntax error.
std::string randomScheme();

}  // namespace rslc::test
