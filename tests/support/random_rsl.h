// Random well-typed RSL, for use inside a property.
#pragma once

#include <gmpxx.h>

#include <string>
#include <string_view>

namespace rslc::test {

/// Near a power of two at which a half word, a tagged word, a word or a pair of words overflows.
mpz_class nearBoundary();

/// What the expressions need declared.
constexpr std::string_view declarationsOfRandom =
    "type Shape == dot | box(width : Int <-> widen, filled : Bool)\n";
/// Their free names.
constexpr std::string_view typingsOfRandom =
    "b : Bool, i : Int, r : Real, s : Int-set, l : Int-list, m : Int -m-> Int, v : Shape";

/// Gives each of those names a random small value: `b = true, i = 2`, and so on.
std::string randomValues();

enum class Faults : uint8_t { Never, Maybe };

/// `type` is the capital of a free name, `P` for a pair of an Int and a Real, or `?` for any of them. With
/// `huge`, some numbers are near a boundary.
std::string randomExpression(char type, int depth, Faults faults = Faults::Never, bool huge = false);

/// One without free names, that has a value.
std::string groundExpression(int depth, bool huge);

}  // namespace rslc::test
