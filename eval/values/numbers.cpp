#include "eval/values/numbers.h"

#include <algorithm>

namespace rslc::eval {
namespace {

using core::Builtin;
using Ending = Computed::Outcome;

/// The significant decimal digits of an approximation.
constexpr unsigned long approximateDigits = 30;

bool isReal(const Value& value) { return value.is(Kind::Real); }
mpz_class integerOf(const Value& value) {
  return value.isSmall() ? mpz_class(value.number()) : value.as<BigInteger>().number;
}
/// The same without a copy of a large one.
const mpz_class& integerOf(const Value& value, mpz_class& spare) {
  return value.isSmall() ? spare = value.number() : value.as<BigInteger>().number;
}
/// To ask this of a real is to use it.
bool isApproximate(const Value& value) {
  const bool approximate = isReal(value) && value.as<Real>().error.has_value();
  detail::meter.hasApproximated |= approximate;
  return approximate;
}
mpf_class errorOf(const Value& real) { return real.as<Real>().error.value_or(0); }
size_t bitsOf(const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }

mpz_class power(const mpz_class& base, unsigned long exponent) {
  mpz_class result;
  mpz_pow_ui(result.get_mpz_t(), base.get_mpz_t(), exponent);
  return result;
}

/// Empty if it is too large. The exponent is not negative.
std::optional<mpz_class> boundedPower(const mpz_class& base, const mpz_class& exponent, size_t bits) {
  if (abs(base) <= 1) return power(base, exponent == 0 ? 0 : exponent % 2 == 0 ? 2 : 1);
  if (exponent * (bitsOf(base) - 1) > bits) return std::nullopt;
  return power(base, exponent.get_ui());
}

mpq_class scaled(const std::string& digits, long powerOfTen) {
  const mpq_class mantissa{mpz_class(digits, 10)};
  const mpz_class scale = power(10, std::abs(powerOfTen));
  return powerOfTen >= 0 ? mpq_class(mantissa * scale) : mpq_class(mantissa / scale);
}

Computed exact(Value value) { return {Ending::Defined, std::move(value)}; }

Computed integerPower(const mpz_class& base, const mpz_class& exponent, size_t bits) {
  if (exponent < 0 || (exponent == 0 && base == 0)) return {Ending::Undefined};
  std::optional<mpz_class> result = boundedPower(base, exponent, bits);
  return result ? exact(makeInteger(std::move(*result))) : Computed{Ending::TooLarge};
}

std::optional<mpq_class> exactRoot(const mpq_class& number, const mpz_class& degree) {
  if (sgn(number) == 0 || number == 1 || degree == 1) return number;
  mpq_class root;
  const bool exact = degree.fits_ulong_p() &&
                     mpz_root(root.get_num_mpz_t(), number.get_num_mpz_t(), degree.get_ui()) != 0 &&
                     mpz_root(root.get_den_mpz_t(), number.get_den_mpz_t(), degree.get_ui()) != 0;
  return exact ? std::optional(root) : std::nullopt;
}

/// The whole part of the exponent is applied by multiplication, and each binary digit of its fraction by one
/// more square root of the base.
Computed approximatePower(const mpq_class& base, const mpq_class& exponent, size_t bits) {
  constexpr unsigned long precision = 256;
  const mpz_class whole = exponent.get_num() / exponent.get_den();
  if ((whole + 1) * std::max(bitsOf(base.get_num()), bitsOf(base.get_den())) > bits)
    return {Ending::TooLarge};
  mpf_class root(base, precision);
  mpf_class result(0, precision);
  mpf_pow_ui(result.get_mpf_t(), root.get_mpf_t(), whole.get_ui());
  mpq_class fraction = exponent - whole;
  for (unsigned long digit = 0; digit < precision; ++digit) {
    root = sqrt(root);
    fraction *= 2;
    if (fraction < 1) continue;
    fraction -= 1;
    result *= root;
  }
  mp_exp_t point = 0;
  const std::string digits = result.get_str(point, 10, approximateDigits);
  return {Ending::Defined, makeReal(scaled(digits, point - static_cast<long>(digits.size())),
                                    mpf_class(scaled("1", point - static_cast<long>(approximateDigits))))};
}

Computed realPower(const mpq_class& base, const mpq_class& exponent, size_t bits) {
  if ((base == 0 && exponent <= 0) || (base < 0 && exponent.get_den() != 1)) return {Ending::Undefined};
  if (exponent < 0) return realPower(1 / base, -exponent, bits);
  const std::optional<mpq_class> root = exactRoot(base, exponent.get_den());
  if (!root) return approximatePower(base, exponent, bits);
  const std::optional<mpz_class> numerator = boundedPower(root->get_num(), exponent.get_num(), bits);
  const std::optional<mpz_class> denominator = boundedPower(root->get_den(), exponent.get_num(), bits);
  if (!numerator || !denominator) return {Ending::TooLarge};
  return exact(makeReal({*numerator, *denominator}));
}

/// GMP's `/` and `%` truncate towards zero, as RSL's do.
Computed computeOnIntegers(Builtin builtin, const mpz_class& a, const mpz_class& b, size_t bits) {
  switch (builtin) {
    case Builtin::IntAdd: return exact(makeInteger(a + b));
    case Builtin::IntSubtract: return exact(makeInteger(a - b));
    case Builtin::IntMultiply: return exact(makeInteger(a * b));
    case Builtin::IntDivide: return b == 0 ? Computed{Ending::Undefined} : exact(makeInteger(a / b));
    case Builtin::Remainder: return b == 0 ? Computed{Ending::Undefined} : exact(makeInteger(a % b));
    case Builtin::IntPower: return integerPower(a, b, bits);
    case Builtin::IntNegate: return exact(makeInteger(-a));
    case Builtin::IntAbs: return exact(makeInteger(abs(a)));
    case Builtin::ToReal: return exact(makeReal(mpq_class(a)));
    default: return exact(makeInteger(a));
  }
}

Computed computeOnReals(Builtin builtin, const mpq_class& a, const mpq_class& b, size_t bits) {
  switch (builtin) {
    case Builtin::RealAdd: return exact(makeReal(a + b));
    case Builtin::RealSubtract: return exact(makeReal(a - b));
    case Builtin::RealMultiply: return exact(makeReal(a * b));
    case Builtin::RealDivide: return b == 0 ? Computed{Ending::Undefined} : exact(makeReal(a / b));
    case Builtin::RealPower: return realPower(a, b, bits);
    case Builtin::RealNegate: return exact(makeReal(-a));
    case Builtin::RealAbs: return exact(makeReal(abs(a)));
    case Builtin::ToInt: return exact(makeInteger(a.get_num() / a.get_den()));
    default: return exact(makeReal(a));
  }
}

size_t bitsOf(const Value& number) {
  if (number.isSmall()) return 0;
  if (!isReal(number)) return bitsOf(number.as<BigInteger>().number);
  return bitsOf(number.as<Real>().number.get_num()) + bitsOf(number.as<Real>().number.get_den());
}

/// Stops if approximation leaves it in doubt which of the two is larger.
void requireApart(const Value& a, const Value& b) {
  if (!isApproximate(a) && !isApproximate(b)) return;
  const mpq_class& x = a.as<Real>().number;
  const mpq_class& y = b.as<Real>().number;
  if (mpf_class(abs(x - y)) <= 2 * (errorOf(a) + errorOf(b)))
    stopAsOpen("the approximation of a power with no rational value is too coarse to decide this");
}

/// Stops if the operator makes a decision that the error of an approximation could turn.
void requireDecidable(Builtin builtin, const Value& left, const Value& right) {
  if (builtin == Builtin::RealPower && isApproximate(right) && sgn(left.as<Real>().number) <= 0)
    requireApart(right, right);
  if (builtin == Builtin::RealDivide || builtin == Builtin::RealPower)
    return requireApart(builtin == Builtin::RealDivide ? right : left, makeReal(0));
  if (builtin != Builtin::ToInt) return;
  const mpq_class shifted = abs(left.as<Real>().number) + mpq_class(1, 2);
  const mpz_class nearest = sgn(left.as<Real>().number) * (shifted.get_num() / shifted.get_den());
  requireApart(left, makeReal(mpq_class(nearest)));
}

/// How far the true result may be from `result`. The operator is monotonic in each operand over so small a
/// range, so the extremes lie at the corners.
mpf_class errorOfResult(Builtin builtin, const Value& left, const Value& right, const Value& result,
                        size_t bits) {
  mpf_class error = errorOf(result);
  for (const int first : {-1, 1}) {
    for (const int second : {-1, 1}) {
      const Computed corner =
          computeOnReals(builtin, left.as<Real>().number + first * mpq_class(errorOf(left)),
                         right.as<Real>().number + second * mpq_class(errorOf(right)), bits);
      if (corner.outcome != Ending::Defined) requireApart(left, left);
      error = std::max<mpf_class>(
          error,
          mpf_class(abs(corner.value.as<Real>().number - result.as<Real>().number)) + errorOf(corner.value));
    }
  }
  return error;
}

/// Rounded to the last decimal place that the error leaves alone.
mpq_class sureDigitsOf(const Real& real, const mpf_class& error) {
  if (error == 0) return real.number;
  mp_exp_t point = 0;
  error.get_str(point, 10, 1);
  const mpq_class unit = scaled("1", point);
  const mpq_class units = abs(real.number) / unit + mpq_class(1, 2);
  return sgn(real.number) * mpz_class(units.get_num() / units.get_den()) * unit;
}

/// These weights make a step take roughly the same time whatever it does.
int64_t stepsFor(Builtin builtin, const Value& left, const Value& right, const Computed& result) {
  if (isApproximate(result.value)) return builtin == Builtin::RealPower ? 20000 : 1000;
  const size_t bits = std::max({bitsOf(left), bitsOf(right), bitsOf(result.value)});
  const bool linear = builtin == Builtin::IntAdd || builtin == Builtin::IntSubtract ||
                      (!isReal(left) && builtin != Builtin::IntPower && (left.isSmall() || right.isSmall()));
  return static_cast<int64_t>((isReal(left) ? 32 : 16) + bits / (linear ? 512 : bits < 4096 ? 32 : 2));
}

std::string showReal(const mpq_class& number) {
  mpz_class rest;
  const unsigned long twos = mpz_remove(rest.get_mpz_t(), number.get_den_mpz_t(), mpz_class(2).get_mpz_t());
  const unsigned long fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(5).get_mpz_t());
  if (rest != 1) return number.get_num().get_str() + ".0/" + number.get_den().get_str() + ".0";
  const unsigned long places = std::max({twos, fives, 1UL});
  std::string digits = mpz_class(abs(number.get_num()) * power(10, places) / number.get_den()).get_str();
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  return (number < 0 ? "-" : "") + digits.insert(digits.size() - places, ".");
}

}  // namespace

Value makeInteger(mpz_class number) {
  if (number >= Value::leastSmall && number <= Value::largestSmall) return Value::small(number.get_si());
  Digits digits(mpz_size(number.get_mpz_t()));
  return Value::owning(new (allocate(sizeof(BigInteger)))
                           BigInteger{{1, Kind::Integer}, std::move(number), std::move(digits)});
}

Value makeReal(mpq_class number, std::optional<mpf_class> error) {
  Digits digits(mpz_size(number.get_num_mpz_t()) + mpz_size(number.get_den_mpz_t()));
  return Value::owning(new (allocate(sizeof(Real)))
                           Real{{1, Kind::Real}, std::move(number), std::move(digits), std::move(error)});
}

std::optional<mpq_class> parseNumber(std::string_view literal, size_t bits) {
  const size_t mark = std::min(literal.find('E'), literal.size());
  std::string digits(literal.substr(0, mark));
  mpz_class exponent = mark < literal.size() ? mpz_class(std::string(literal.substr(mark + 1)), 10) : 0;
  if (const size_t point = digits.find('.'); point != std::string::npos) {
    digits.erase(point, 1);
    exponent -= digits.size() - point;
  }
  if ((abs(exponent) + digits.size()) * 3 > bits) return std::nullopt;
  return scaled(digits, exponent.get_si());
}

Value successor(const Value& integer) {
  if (integer.isSmall() && integer.number() < Value::largestSmall) return Value::small(integer.number() + 1);
  return makeInteger(integerOf(integer) + 1);
}

size_t countFromTo(const Value& first, const Value& last) {
  if (first.isSmall() && last.isSmall()) return std::max<int64_t>(last.number() - first.number() + 1, 0);
  const mpz_class count = integerOf(last) - integerOf(first) + 1;
  return count < 0 ? 0 : count.fits_ulong_p() ? count.get_ui() : SIZE_MAX;
}

int compareNumbers(const Value& a, const Value& b) {
  spend(static_cast<int64_t>(std::min(bitsOf(a), bitsOf(b)) / 1024));
  if (isReal(a)) {
    requireApart(a, b);
    return cmp(a.as<Real>().number, b.as<Real>().number);
  }
  if (a.isSmall())
    return b.isSmall() ? (a.word() > b.word()) - (a.word() < b.word()) : -sgn(b.as<BigInteger>().number);
  return b.isSmall() ? sgn(a.as<BigInteger>().number)
                     : cmp(a.as<BigInteger>().number, b.as<BigInteger>().number);
}

std::string showNumber(const Value& number) {
  if (number.isSmall()) return std::to_string(number.number());
  if (isApproximate(number)) return showReal(sureDigitsOf(number.as<Real>(), errorOf(number)));
  return isReal(number) ? showReal(number.as<Real>().number) : number.as<BigInteger>().number.get_str();
}

bool isArithmetic(Builtin builtin) {
  return infoOf(builtin).left == core::Form::Int || infoOf(builtin).left == core::Form::Real;
}

Computed compute(Builtin builtin, const Value& left, const Value& right, size_t bits) {
  const Value& second = infoOf(builtin).arity() == 2 ? right : left;
  if (isApproximate(left) || isApproximate(second)) requireDecidable(builtin, left, second);
  switch (builtin) {
    case Builtin::IntLess:
    case Builtin::RealLess: return exact(Value::truth(compareNumbers(left, right) < 0));
    case Builtin::IntAtMost:
    case Builtin::RealAtMost: return exact(Value::truth(compareNumbers(left, right) <= 0));
    case Builtin::IntGreater:
    case Builtin::RealGreater: return exact(Value::truth(compareNumbers(left, right) > 0));
    case Builtin::IntAtLeast:
    case Builtin::RealAtLeast: return exact(Value::truth(compareNumbers(left, right) >= 0));
    default: break;
  }
  std::array<mpz_class, 2> spare;
  Computed result =
      isReal(left) ? computeOnReals(builtin, left.as<Real>().number, second.as<Real>().number, bits)
                   : computeOnIntegers(builtin, integerOf(left, spare[0]), integerOf(second, spare[1]), bits);
  if (isReal(result.value) && (isApproximate(left) || isApproximate(second)))
    result.value =
        makeReal(result.value.as<Real>().number, errorOfResult(builtin, left, second, result.value, bits));
  spend(stepsFor(builtin, left, second, result));
  return bitsOf(result.value) > bits ? Computed{Ending::TooLarge} : std::move(result);
}

}  // namespace rslc::eval
