#include "eval/compile/assembler.h"

#include <algorithm>

#include "eval/compile/liveness.h"

namespace rslc::eval {

std::optional<uint32_t> asOperand(const Value& value) {
  if (value.isObject() || value.word() != static_cast<int32_t>(value.word())) return std::nullopt;
  return static_cast<uint32_t>(value.word());
}

Register Assembler::fresh(size_t count) {
  const Register first = next;
  next += static_cast<Register>(count);
  code.registers = std::max(code.registers, next);
  return first;
}

Register Assembler::window(Register target, size_t count) {
  if (target + 1 == next) --next;
  return fresh(std::max<size_t>(count, 1));
}

Instruction& Assembler::append(Instruction instruction) {
  reachable_ = fallsThrough(instruction.op);
  code.spans.push_back(span);
  return code.instructions.emplace_back(instruction);
}

Instruction& Assembler::emitPointing(Op op, Register a, const void* pointer, size_t extra) {
  Instruction& instruction = emit(op, a, 0, 0, extra);
  instruction.point(pointer);
  return instruction;
}

void Assembler::move(Register target, Register source) {
  if (target != source) emit(Op::Move, target, source);
}

void Assembler::load(Register target, Value constant) {
  if (const std::optional<uint32_t> word = asOperand(constant)) {
    emit(Op::Word, target, *word);
  } else {
    emitPointing(Op::Constant, target, library.keep(std::move(constant)));
  }
}

Register Assembler::constant(Value value) {
  const Register target = fresh();
  load(target, std::move(value));
  return target;
}

void Assembler::jump(Op op, uint32_t a, uint32_t b, Label& label) {
  label.push_back(here());
  emit(op, a, b);
}

void Assembler::jump(Label& label) {
  if (reachable_) jump(Op::Jump, 0, 0, label);
}

void Assembler::jumpBack(Op op, uint32_t a, uint32_t b, size_t target) {
  emit(op, a, b, static_cast<uint32_t>(target - here()));
}

void Assembler::place(const Label& label) {
  for (const size_t jump : label) code.instructions[jump].c = static_cast<uint32_t>(here() - jump);
  reachable_ = reachable_ || !label.empty();
}

void Assembler::remark(Remark remark, Register first, size_t count) {
  const bool stops = remark.kind == Remark::Kind::Fault || remark.kind == Remark::Kind::Open;
  emitPointing(stops ? Op::Fail : Op::Note, first, library.keep(std::move(remark)), count);
}

void Assembler::failAt(Label label, Remark remark, Register first, size_t count) {
  if (!label.empty()) failures_.push_back({std::move(label), span, std::move(remark), first, count});
}

void Assembler::explainFault(std::vector<std::string> words, std::vector<const core::Type*> types) {
  code.faults[here() - 1] = library.keep(Remark{Remark::Kind::Fault, std::move(words), std::move(types)});
}

void Assembler::finish() {
  for (Failure& failure : failures_) {
    if (code.isSpeculative(failure.label[0])) code.speculative.emplace_back(here(), here() + 1);
    place(failure.label);
    span = failure.span;
    remark(std::move(failure.remark), failure.first, failure.count);
  }
  // A label may stand at the very end, though no jump to it can be reached.
  emit(Op::Return);
  for (Instruction& instruction : code.instructions) {
    if (instruction.op == Op::Return || instruction.op == Op::Shift) instruction.b = code.registers;
    if (instruction.op != Op::Jump) continue;
    const Instruction& target = (&instruction)[instruction.c];
    if (target.op == Op::Return) instruction = {Op::Return, 0, 0, target.a, code.registers};
  }
  markLastUses(code);
  code.entries = {code.instructions.data(), code.instructions.data() + trustedEntry_};
  library.publish(code);
}

}  // namespace rslc::eval
