// The instructions of the register machine, and the code that core is compiled to.
#pragma once

#include <deque>
#include <unordered_map>
#include <unordered_set>

#include "core/program.h"
#include "eval/value.h"

namespace rslc::eval {

/// An index into the running function's frame.
using Register = uint32_t;

/// `a`, `b` and `c` are registers unless something else is said.
enum class Op : uint8_t {
  Move,         // a = b
  Constant,     // a = the constant numbered b
  Global,       // a = the value of the global numbered b, which is computed at its first use
  Captured,     // a = the captured value numbered b
  Closure,      // a = the function numbered b, which captures the registers from c on
  Product,      // a = the c registers from b on
  Component,    // a = the component of b numbered c
  Arithmetic,   // a = b builtin c
  Equal,        // a = (b = c)
  Not,          // a = ~b
  Jump,         // to the instruction numbered b
  JumpIfTrue,   // ... if a
  JumpIfFalse,  // ... unless a
  Call,         // a = b(c)
  TailCall,     // return b(c)
  Return,       // return a
  Fail,         // with the failure numbered b, about the value in a
};

struct Instruction {
  Op op;
  core::Builtin builtin;
  uint32_t a;
  uint32_t b;
  uint32_t c;
};

struct Failure {
  enum class Kind : uint8_t {
    Fault,            // the specification is wrong
    Open,             // rslc cannot tell the value
    ConstantOutside,  // to be reported once; the run goes on
  };

  Kind kind;
  /// If there is a type, the value is shown between the two texts.
  std::string before;
  const core::Type* type;
  std::string after;
};

/// A function of one argument. Its frame starts with the closure and the argument.
struct Code {
  static constexpr Register closure = 0;
  static constexpr Register argument = 1;

  /// Of the definition that it is part of.
  std::string name;
  uint32_t registers = 2;
  uint32_t captures = 0;
  std::vector<Instruction> instructions;
  std::vector<Span> spans;  // of each instruction
  std::vector<Value> constants;
  std::vector<const Code*> functions;
  std::vector<Failure> failures;
  /// The ranges of instructions whose effect an `is` or `post` looks at. A fault there is an effect like any
  /// other.
  std::vector<std::pair<size_t, size_t>> examined;
};

/// A value definition at one place. A function is a constant whose value is a closure.
struct Global {
  enum class State : uint8_t { Waiting, Running, Done };

  core::Ref definition;
  const Code* code;
  State state;
  bool approximate;
  Value value;
};

/// The code of a program, as far as it has been needed.
struct Library {
  core::Program& program;
  size_t bits;  // Limits::bits
  std::deque<Code> code;
  std::deque<Global> globals;
  std::unordered_map<core::Ref, uint32_t> numbers;

  /// The locals that are parameters, whose types are declared rather than inferred.
  std::unordered_set<const core::Local*> parameters;

  uint32_t numberOf(core::Ref definition) {
    const auto [entry, isNew] = numbers.try_emplace(definition, static_cast<uint32_t>(globals.size()));
    if (isNew) globals.push_back({definition});
    return entry->second;
  }
};

}  // namespace rslc::eval
