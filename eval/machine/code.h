// The code that core is compiled to, for a machine with registers.
#pragma once

#include <algorithm>
#include <cstring>
#include <functional>
#include <unordered_map>
#include <vector>

#include "base/span.h"
#include "core/type.h"
#include "eval/values/store.h"

namespace rslc::eval {

/// An index into the running function's frame. The frame of a callee starts where its caller has put the
/// arguments, and leaves the result in their place.
using Register = uint32_t;

enum class Op : uint8_t {
#define RSLC_OP(name, a, b, c) name,
#include "eval/machine/ops.def"
};

/// What an instruction does with an operand.
enum class Role : uint8_t {
  None,    // it is no register
  Target,  // it is the distance to another instruction
  Read,
  Take,  // reads it, and empties it if Instruction::dying says so
  Write,
  Change,
  Row,     // takes the c registers from this one on
  Window,  // takes the x registers from this one on, and may leave a result in the first
  Values,  // reads the x registers from this one on
  Cursor,  // changes the `cursorRegisters` from this one on
};

/// A collection, and how far a loop has got in it.
constexpr uint32_t cursorRegisters = 6;

struct Instruction {
  enum Operand : uint8_t { A = 1, B = 2, C = 4 };

  Op op;
  /// The operands whose values are not needed again. To let go of them at once is what leaves a collection
  /// with one owner, who can update it in place. For Op::Field, C says this of the field. For a call, this is
  /// the index into Code::entries.
  uint8_t dying;
  uint16_t extra;
  uint32_t a;
  uint32_t b;
  uint32_t c;

  /// This takes the place of b and c.
  template <class T>
  T* pointer() const {
    void* address = nullptr;
    std::memcpy(&address, &b, sizeof(address));
    return static_cast<T*>(address);
  }
  void point(const void* address) { std::memcpy(&b, &address, sizeof(address)); }
};

/// Words with values between them.
struct Remark {
  enum class Kind : uint8_t {
    Fault,
    Open,
    ConstantOutside,  // to be reported once; the run goes on
    Reason,           // part of why a test case is false
  };

  Kind kind;
  /// One more than there are types, or as many.
  std::vector<std::string> words;
  /// One for each register, or else that of their product.
  std::vector<const core::Type*> types;
  Cause cause;
};

/// A function. Its frame starts with its arguments, which a closure or a context follows.
struct Code {
  enum Entry : uint8_t {
    Checked,
    Trusted,  // skips the subtype checks of the arguments
  };

  std::array<const Instruction*, 2> entries;
  uint32_t registers;
  /// Of the definition that it is part of.
  std::string name;
  std::vector<Instruction> instructions;
  std::vector<Span> spans;  // of each instruction
  /// For each instruction that applies a partial operator to collections, the words for its fault. For a
  /// choice, the words for what is chosen.
  std::unordered_map<size_t, const Remark*> faults;
  /// For each `hd` of a set or map, the shape of what it takes.
  std::unordered_map<size_t, const core::Type*> headTypes;
  /// The ranges of instructions that run ahead of conditions which might guard them, so that a fault there
  /// need not be one of the specification.
  std::vector<std::pair<size_t, size_t>> speculative;
  /// For a test of membership in a type that depends on no local: its number, from 1.
  uint32_t test;
  bool testsNat;
  /// For an operand of `||` or `++`: what a chart calls it, and the type of what a comprehension binds for
  /// it.
  std::string title;
  const core::Type* bound;

  /// Until this has been called, the entries lead to the stub.
  std::function<void()> compile;
  Instruction stub;

  bool isSpeculative(size_t at) const {
    return std::ranges::any_of(speculative,
                               [&](auto range) { return range.first <= at && at < range.second; });
  }

  /// As the first slot of a closure holds it, which its alignment allows.
  Value asValue() const { return Value::ofWord(reinterpret_cast<int64_t>(this)); }
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the reverse of the above
  static const Code& of(const Value& closure) { return *reinterpret_cast<const Code*>(closure[0].word()); }
};

/// A constant, variable or channel at one place. Its *context* is the store of the nearest `local` around it,
/// if there is one, and then the index of each object array between that and the entity.
struct Slot {
  /// A Definition, a Variable or a channel; or nothing, for what a `local` has captured.
  core::Ref entity;
  bool isVariable;
  bool inBlock;
  uint32_t number;
  /// With any, the slot holds a map from their product.
  uint32_t indices;
  /// Computes the value, or the initial value, from the context.
  /// For a channel, it lists the values of the type.
  const Code* initial;

  Value keyIn(std::span<const Value> context) const {
    SmallVector<Value> key(context.end() - indices, context.end());
    return indices == 1 ? key[0] : makeObject(Kind::Compound, {key.data(), key.size()});
  }
  std::span<const Value> indicesIn(const Value& key) const {
    return indices == 1 ? std::span(&key, 1) : key.slots();
  }
};

/// What has to be kept of a frame while its thread waits at one instruction.
struct FrameShape {
  const Code* code;
  const Instruction* at;
  /// Whether the instruction is still to be run. If not, it waits for the value of its register a.
  bool repeats;
  std::vector<Register> live;
  /// The first registers of the loops over collections that are under way.
  std::vector<Register> cursors;
};

}  // namespace rslc::eval
