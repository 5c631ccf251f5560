// Run-time values. They carry no types: core says what each one is.
#pragma once

#include <span>
#include <utility>

#include "eval/values/budget.h"

namespace rslc::eval {

class Value;

/// Beside each kind: what its slots hold.
enum class Kind : uint8_t {
  Compound,  // the components of a product, or the fields of the constructor numbered `tag`
  Closure,   // the code, then what it has captured
  List,      // a node of a tree, as are the next two; see tree.h
  Set,
  Map,
  Suffix,   // a list that is a tree, and how many elements are dropped from it
  Range,    // the least and greatest member of a set of small integers
  Domain,   // the finite map of whose keys this is the set
  Rule,     // a set or map that cannot be listed; see rules.h
  Process,  // no value of RSL, but a term for the state of a process; see process/terms.h

  // These have no slots, and a type derived from Object.
  Integer,
  Real,
  Store,
};

/// The head of every value that does not fit in a word. Its slots follow it. It is changed only while it has
/// one reference, and never refers to itself, unless it is a Store.
struct Object {
  uint32_t references;
  Kind kind;
  uint8_t height;  // of a node
  uint16_t tag;    // for a node, the number of slots that it has room for
  uint32_t count;  // of slots in use
  /// Stands for the subtypes that it is known to be in; see stamps.h. Any change resets it to 0.
  uint32_t stamp;

  bool isNode() const { return kind >= Kind::List && kind <= Kind::Map; }
  Value* slots() { return reinterpret_cast<Value*>(this + 1); }
  const Value* slots() const { return reinterpret_cast<const Value*>(this + 1); }
};

/// What stands where there is no value.
enum class Mark : uint8_t {
  Absent,   // a key has no result, or a constant or variable has not been worked out yet
  Running,  // a constant is being worked out
  Unknown,  // a variable may have been written by an evaluation that was left open
};

/// One word: a counted reference to an object, a mark, or a small integer. Booleans, characters, `()` and
/// constructors without fields are small integers too. An integer that can be small always is.
class Value {
public:
  static constexpr int64_t largestSmall = INT64_MAX >> 2;
  static constexpr int64_t leastSmall = -largestSmall - 1;
  /// The word of a small integer is this many times the integer, so that words can be added and compared.
  static constexpr int64_t scale = 4;

  Value() = default;
  static Value small(int64_t number) { return Value(number * scale); }
  static Value size(size_t count) { return small(static_cast<int64_t>(count)); }
  static Value truth(bool holds) { return small(holds ? 1 : 0); }
  static Value mark(Mark mark) { return Value(static_cast<int64_t>(mark) * scale + 2); }
  static Value absent() { return mark(Mark::Absent); }
  /// The word must be that of a small integer.
  static Value ofWord(int64_t word) { return Value(word); }
  /// Takes over one of the object's references.
  static Value owning(Object* object) { return Value(reinterpret_cast<int64_t>(object) + 1); }

  [[gnu::always_inline]] Value(const Value& other) : word_(other.word_) {
    if (isObject()) ++object()->references;
  }
  [[gnu::always_inline]] Value(Value&& other) noexcept : word_(std::exchange(other.word_, 0)) {}
  [[gnu::always_inline]] Value& operator=(Value other) noexcept {
    std::swap(word_, other.word_);
    return *this;
  }
  [[gnu::always_inline]] ~Value() {
    if (isObject() && --object()->references == 0) destroy(object());
  }

  friend void swap(Value& a, Value& b) noexcept { std::swap(a.word_, b.word_); }

  int64_t word() const { return word_; }
  /// Whether any of the words that have been or-ed together is an object's.
  static bool isObject(int64_t words) { return (words & 1) != 0; }
  bool isObject() const { return isObject(word_); }
  bool isSmall() const { return (word_ & 3) == 0; }
  bool isMark() const { return (word_ & 3) == 2; }
  bool is(Mark which) const { return word_ == mark(which).word_; }
  bool is(Kind kind) const { return isObject() && object()->kind == kind; }
  bool isShared() const { return object()->references > 1; }

  int64_t number() const { return word_ >> 2; }
  size_t asSize() const { return static_cast<size_t>(number()); }
  bool isTrue() const { return word_ != 0; }
  // NOLINTNEXTLINE(performance-no-int-to-ptr): this is the tagging
  Object* object() const { return reinterpret_cast<Object*>(word_ - 1); }
  const Value& operator[](size_t slot) const { return object()->slots()[slot]; }
  std::span<const Value> slots() const { return {object()->slots(), object()->count}; }
  /// The number of the constructor that made a value of a variant type.
  size_t constructor() const { return isObject() ? object()->tag : asSize(); }

  template <class Derived>
  Derived& as() const {
    return *static_cast<Derived*>(object());
  }

private:
  explicit Value(int64_t word) : word_(word) {}
  static void destroy(Object* object);

  int64_t word_ = 0;
};

/// An object whose first `count` slots are still to be constructed.
inline Object* newObject(Kind kind, size_t room, size_t count, size_t tag) {
  return new (allocate(sizeof(Object) + room * sizeof(Value)))
      Object{1, kind, 0, static_cast<uint16_t>(tag), static_cast<uint32_t>(count), 0};
}

/// Takes the values out of `parts`.
inline Value makeObject(Kind kind, std::span<Value> parts, size_t tag = 0) {
  Object* object = newObject(kind, parts.size(), parts.size(), tag);
  for (size_t i = 0; i < parts.size(); ++i) new (object->slots() + i) Value(std::move(parts[i]));
  return Value::owning(object);
}

template <class... Parts>
Value objectOf(Kind kind, Parts... parts) {
  std::array<Value, sizeof...(parts)> all = {std::move(parts)...};
  return makeObject(kind, all);
}

}  // namespace rslc::eval
