// Exact arithmetic. Integers are machine words until they overflow into GMP, and reals are rationals.
#pragma once

#include <gmpxx.h>

#include <optional>

#include "core/builtins.h"
#include "eval/value.h"

namespace rslc::eval {

struct BigInteger : Object {
  mpz_class number;
};

struct Real : Object {
  mpq_class number;
  /// It rests on a power with no rational value.
  bool approximate;
};

Value makeInteger(mpz_class number);
Value makeReal(mpq_class number, bool approximate = false);

/// The number that a literal spells. Empty if it would have more than about `bits` bits.
std::optional<mpq_class> parseNumber(std::string_view literal, size_t bits);

/// Both are integers, or both reals. The result is negative, zero or positive.
int compareNumbers(const Value& a, const Value& b);
/// Whether approximation leaves it in doubt which of the two is larger.
bool areTooClose(const Value& a, const Value& b);
size_t bitsOf(const Value& number);
/// A real without a finite decimal form is written as a quotient.
std::string showNumber(const Value& number);

struct Computed {
  enum class Outcome : uint8_t {
    Exact,
    Approximate,  // a power with no rational value
    Undefined,    // the operator's precondition is false
    TooLarge,
    TooClose,  // see areTooClose
  };

  Outcome outcome;
  Value value;
};

/// Whether the operator takes only numbers. Equality does not.
bool isArithmetic(core::Builtin builtin);

/// Applies an arithmetic operator. A prefix operator ignores `right`.
Computed compute(core::Builtin builtin, const Value& left, const Value& right, size_t bits);

}  // namespace rslc::eval
