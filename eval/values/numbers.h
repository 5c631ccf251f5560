// Exact arithmetic. Integers are machine words until they overflow into GMP, and reals are rationals.
#pragma once

#include <gmpxx.h>

#include <optional>

#include "core/builtins.h"
#include "eval/values/value.h"

namespace rslc::eval {

/// The digits that GMP holds for a number, which count against the budget.
class Digits {
public:
  explicit Digits(size_t limbs) : bytes_(limbs * sizeof(mp_limb_t) + overhead) { charge(bytes_); }
  Digits(Digits&& other) noexcept : bytes_(std::exchange(other.bytes_, 0)) {}
  ~Digits() { refund(bytes_); }

private:
  static constexpr size_t overhead = 16;
  size_t bytes_;
};

struct BigInteger : Object {
  mpz_class number;
  Digits digits;
};

struct Real : Object {
  mpq_class number;
  Digits digits;
  /// If it rests on a power with no rational value: how far from it the true number may be.
  std::optional<mpf_class> error;
};

Value makeInteger(mpz_class number);
Value makeReal(mpq_class number, std::optional<mpf_class> error = {});

/// The number that a literal spells. Empty if it would have more than about `bits` bits.
std::optional<mpq_class> parseNumber(std::string_view literal, size_t bits);

Value successor(const Value& integer);
/// How many integers there are from the first to the last, or SIZE_MAX if that is less.
size_t countFromTo(const Value& first, const Value& last);

/// Both are integers, or both reals. The result is negative, zero or positive. If approximation leaves it in
/// doubt, this ends the evaluation as open.
int compareNumbers(const Value& a, const Value& b);
/// A real without a finite decimal form is written as a quotient, and an approximate one to its sure digits.
std::string showNumber(const Value& number);

struct Computed {
  enum class Outcome : uint8_t {
    Defined,

    Undefined,  // the operator's precondition is false
    TooLarge,
  };

  Outcome outcome;
  Value value;
};

/// Whether the operator takes only numbers. Equality does not.
bool isArithmetic(core::Builtin builtin);

/// Applies an arithmetic operator, and charges for it. A prefix operator ignores `right`.
Computed compute(core::Builtin builtin, const Value& left, const Value& right, size_t bits);

}  // namespace rslc::eval
