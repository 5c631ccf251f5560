// Writes the instructions of one Code. Registers are given out and taken back as on a stack.
#pragma once

#include "eval/compile/library.h"

namespace rslc::eval {

/// Jumps whose target is still to be placed.
using Label = std::vector<size_t>;

/// The word of a small integer or a mark, if it fits in an operand.
std::optional<uint32_t> asOperand(const Value& value);

class Assembler {
public:
  Assembler(Library& owner, Code& target) : library(owner), code(target) {}
  Assembler(const Assembler&) = delete;
  Assembler& operator=(const Assembler&) = delete;
  ~Assembler() = default;

  Library& library;
  Code& code;
  /// Of the instructions that are emitted next.
  Span span{};
  /// The first free register.
  Register next = 0;

  Register fresh(size_t count = 1);
  /// `count` fresh registers for the operands of an instruction whose result is wanted in `target`. They
  /// start with the target if that is the last register in use.
  Register window(Register target, size_t count);

  template <class Extra = int>
  Instruction& emit(Op op, uint32_t a = 0, uint32_t b = 0, uint32_t c = 0, Extra extra = {}) {
    return append({op, 0, static_cast<uint16_t>(extra), a, b, c});
  }
  Instruction& emitPointing(Op op, Register a, const void* pointer, size_t extra = 0);
  void move(Register target, Register source);
  void load(Register target, Value constant);
  Register constant(Value value);

  size_t here() const { return code.instructions.size(); }
  /// The same, for the target of a jump that is still to come.
  size_t markEntry() {
    reachable_ = true;
    return here();
  }
  void jump(Op op, uint32_t a, uint32_t b, Label& label);
  void jump(Label& label);
  void jumpBack(Op op, uint32_t a, uint32_t b, size_t target);
  void place(const Label& label);

  /// The remark is about the `count` registers from `first` on.
  void remark(Remark remark, Register first = 0, size_t count = 0);

  void open(std::string reason) { remark({Remark::Kind::Open, {std::move(reason)}}); }
  /// The same for the jumps to a label. It is put after the function, out of the way of the usual path.
  void failAt(Label label, Remark remark, Register first, size_t count);
  /// Gives the last instruction the words for its fault; see Code::faults.
  void explainFault(std::vector<std::string> words, std::vector<const core::Type*> types = {});

  void returnWith(Register result) { emit(Op::Return, result); }
  /// What follows is run also when the caller has seen to the subtypes of the arguments.
  void markTrustedEntry() { trustedEntry_ = here(); }
  void finish();

private:
  struct Failure {
    Label label;
    Span span;
    Remark remark;
    Register first;
    size_t count;
  };

  Instruction& append(Instruction instruction);

  std::vector<Failure> failures_;
  size_t trustedEntry_ = 0;
  bool reachable_ = true;
};

}  // namespace rslc::eval
