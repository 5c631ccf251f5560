// The register machine. It keeps its own stack, so that deep recursion costs only memory, and tail calls
// none.
#pragma once

#include <optional>

#include "eval/code.h"
#include "eval/limits.h"

namespace rslc::eval {

/// A call under way, and the place that it has got to.
struct Activation {
  std::string name;
  Span span;
};

struct Outcome {
  enum class Kind : uint8_t { Value, Fault, Open };

  Kind kind;
  Value value;
  /// It rests on a power with no rational value.
  bool approximate;
  /// What went wrong, or why the value is open, and the calls under way then, innermost first.
  std::string explanation;
  std::vector<Activation> stack;
};

class Machine {
public:
  struct Complaint {
    Span span;
    std::string text;
  };

  Machine(core::Program& program, const Limits& limits) : library_{program, limits.bits}, limits_(limits) {}

  /// Evaluates a closed expression, which was written at the place of which `at` is an instance.
  Outcome run(const core::Expr& expr, const core::Place* at, std::string name = "");

  /// Picks a model: gives a value to a definition that has no body.
  void assign(core::Ref definition, Value value);

  /// The constants that have turned out to lie outside their subtypes.
  const std::vector<Complaint>& complaints() const { return complaints_; }

private:
  struct Frame {
    const Code* code;
    size_t next;       // instruction
    size_t base;       // of its registers
    size_t result;     // the caller's register for it, counted from the bottom of the stack
    Global* computes;  // if it is the first evaluation of one
    bool wasApproximate;
  };

  void execute();
  void enter(const Code& code, size_t result, Global* computes = nullptr);
  void call(const Instruction& instruction);
  void leave(Value result);
  void loadGlobal(const Instruction& instruction);
  void arithmetic(const Instruction& instruction, Value* registers);
  void computeExactly(const Instruction& instruction, Value* registers);
  /// Whether two values are equal. Empty if that has stopped the run.
  std::optional<bool> compare(const Value& left, const Value& right);
  void fail(const Failure& failure, const Value& value);
  /// Stops the run and returns false if there are not that many left.
  bool spend(uint64_t steps);
  void stop(Outcome::Kind kind, std::string explanation);

  Library library_;
  Limits limits_;
  std::vector<Complaint> complaints_;
  std::vector<Frame> frames_;
  std::vector<Value> registers_;
  uint64_t stepsLeft_ = 0;
  Outcome outcome_{};
};

}  // namespace rslc::eval
