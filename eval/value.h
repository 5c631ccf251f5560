// Run-time values. They carry no types: core says what each one is.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/type.h"

namespace rslc::eval {

struct Code;

/// The head of every value that does not fit in a word.
struct Object {
  enum class Kind : uint8_t { Integer, Real, Product, Closure };

  Kind kind;
  size_t references = 1;
};

/// One word: a small integer, which also serves for Booleans and `()`, or a counted reference to an immutable
/// object. An integer that can be small always is.
class Value {
public:
  static constexpr int64_t largestSmall = INT64_MAX >> 1;
  static constexpr int64_t leastSmall = -largestSmall - 1;

  Value() = default;
  static Value small(int64_t number) { return Value(static_cast<uintptr_t>(number) << 1U | 1U); }
  static Value truth(bool holds) { return small(holds ? 1 : 0); }
  /// Takes over the object's first reference.
  static Value owning(Object* object) { return Value(reinterpret_cast<uintptr_t>(object)); }

  Value(const Value& other) : bits_(other.bits_) {
    if (!isSmall()) ++object()->references;
  }
  Value(Value&& other) noexcept : bits_(std::exchange(other.bits_, 1)) {}
  Value& operator=(Value other) noexcept {
    std::swap(bits_, other.bits_);
    return *this;
  }
  ~Value() {
    if (!isSmall() && --object()->references == 0) destroy(object());
  }

  bool isSmall() const { return (bits_ & 1U) != 0; }
  int64_t number() const { return static_cast<int64_t>(bits_) >> 1; }
  bool isTrue() const { return number() != 0; }
  // NOLINTNEXTLINE(performance-no-int-to-ptr): this is the tagging
  Object* object() const { return reinterpret_cast<Object*>(bits_); }

  template <class Derived>
  const Derived& as() const {
    return *static_cast<const Derived*>(object());
  }

private:
  explicit Value(uintptr_t bits) : bits_(bits) {}
  static void destroy(Object* object);

  uintptr_t bits_ = 1;
};

/// A product, or a closure with the values that it has captured.
struct Compound : Object {
  std::vector<Value> parts;
  const Code* code;
};

Value makeProduct(std::span<const Value> parts);
Value makeClosure(const Code* code, std::span<const Value> captured);

/// As RSL that reads back to the same value, but cut off with `...` after about `limit` bytes.
std::string show(const Value& value, const core::Type* type, size_t limit = size_t{64} << 20U);

}  // namespace rslc::eval
