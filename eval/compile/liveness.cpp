#include "eval/compile/liveness.h"

namespace rslc::eval {
namespace {

using Roles = std::array<Role, 3>;

constexpr std::array roles = {
#define RSLC_OP(name, a, b, c) Roles{Role::a, Role::b, Role::c},
#include "eval/machine/ops.def"
};

/// What is still needed of a register's value: a bit for each of its first fields, and one for the rest of
/// it.
using Need = uint16_t;
using Needs = std::vector<Need>;
constexpr Need everything = 0xFFFF;
constexpr Need rest = 0x8000;

Need needOfField(uint32_t field) { return field < 15 ? 1U << field : everything; }

/// Instructions times registers. Larger code is left unmarked, which is always safe.
constexpr size_t mostWork = size_t{1} << 27U;

void setFlag(Instruction& instruction, unsigned flag, bool value) {
  instruction.dying = value ? instruction.dying | flag : instruction.dying & ~flag;
}

/// Turns what is needed after the instruction into what is needed before it.
void stepBack(Instruction& instruction, Needs& live) {
  const auto [op, dying, extra, a, b, c] = instruction;
  const Roles& role = roles[static_cast<size_t>(op)];
  const std::array operands = {a, b, c};
  const auto fill = [&](Register first, size_t count, Need need) {
    std::fill_n(live.begin() + first, count, need);
  };
  Need ofSource = everything;
  if (op == Op::Move) ofSource = live[a] | rest;
  if (op == Op::Field) ofSource = needOfField(c) | rest;
  for (size_t i = 0; i < operands.size(); ++i) {
    if (role[i] == Role::Write || role[i] == Role::Window) live[operands[i]] = 0;
  }
  if (op == Op::Field) setFlag(instruction, Instruction::C, (live[b] & needOfField(c)) == 0);
  for (size_t i = 0; i < operands.size(); ++i) {
    if (role[i] == Role::Read)
      live[operands[i]] |= op == Op::JumpUnlessTag || op == Op::JumpUnlessWord ? rest : everything;
    if (role[i] == Role::Change)
      live[operands[i]] = op == Op::SetField && c < 15 ? everything & ~needOfField(c) : everything;
    if (role[i] == Role::Row) fill(operands[i], c, everything);
    if (role[i] == Role::Window || role[i] == Role::Values) fill(operands[i], extra, everything);
    if (role[i] == Role::Cursor) fill(operands[i], cursorRegisters, op == Op::Begin ? 0 : everything);
  }
  if (op == Op::Begin) live[a] = everything;
  for (size_t i = operands.size(); i-- > 0;) {
    if (role[i] != Role::Take) continue;
    setFlag(instruction, 1U << i, live[operands[i]] == 0);
    live[operands[i]] |= ofSource;
  }
}

size_t targetOf(const std::vector<Instruction>& instructions, size_t at) {
  return at + static_cast<int32_t>(instructions[at].c);
}

/// Sets the flags, and returns what is needed before the instruction numbered `wanted`.
Needs analyse(std::vector<Instruction>& instructions, size_t registers, size_t wanted) {
  const size_t count = instructions.size();
  Needs found(registers, everything);
  if (count * registers > mostWork) return found;
  std::unordered_map<size_t, Needs> atTargets;
  const auto jumps = [&](size_t at) {
    return roles[static_cast<size_t>(instructions[at].op)][2] == Role::Target;
  };
  for (size_t at = 0; at < count; ++at) {
    if (jumps(at)) atTargets.try_emplace(targetOf(instructions, at), registers);
  }
  for (bool changed = true; std::exchange(changed, false);) {
    Needs live(registers);
    for (size_t at = count; at-- > 0;) {
      if (!fallsThrough(instructions[at].op)) std::ranges::fill(live, 0);
      if (jumps(at))
        std::ranges::transform(live, atTargets[targetOf(instructions, at)], live.begin(),
                               std::bit_or<Need>());
      stepBack(instructions[at], live);
      if (at == wanted) found = live;
      if (const auto target = atTargets.find(at); target != atTargets.end() && target->second != live) {
        target->second = live;
        changed = true;
      }
    }
  }
  return found;
}

}  // namespace

bool fallsThrough(Op op) {
  return op != Op::Jump && op != Op::Loop && op != Op::Return && op != Op::Fail && op != Op::Enter &&
         op != Op::EnterClosure;
}

void markLastUses(Code& code) { analyse(code.instructions, code.registers, SIZE_MAX); }

FrameShape shapeOf(const Code& code, const Instruction* at) {
  const bool awaitsValue =
      at->op == Op::Call || at->op == Op::CallClosure || (at->op >= Op::Input && at->op <= Op::Choose);
  FrameShape shape{&code, at, !awaitsValue};
  const auto index = static_cast<size_t>(at - code.instructions.data());
  std::vector<Instruction> instructions = code.instructions;
  const Needs needs = analyse(instructions, code.registers, awaitsValue ? index + 1 : index);
  for (Register r = 0; r < code.registers; ++r) {
    if (needs[r] != 0 && (!awaitsValue || r != at->a)) shape.live.push_back(r);
  }
  for (size_t end = index; end < instructions.size(); ++end) {
    const Instruction& last = instructions[end];
    if (last.op == Op::Next && targetOf(instructions, end) <= index && needs[last.a] != 0)
      shape.cursors.push_back(last.a);
  }
  return shape;
}

}  // namespace rslc::eval
