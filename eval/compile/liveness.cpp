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

}  // namespace

bool fallsThrough(Op op) {
  return op != Op::Jump && op != Op::Loop && op != Op::Return && op != Op::Fail && op != Op::Enter &&
         op != Op::EnterClosure;
}

void markLastUses(Code& code) {
  const size_t count = code.instructions.size();
  if (count * code.registers > mostWork) return;
  std::unordered_map<size_t, Needs> atTargets;
  const auto targetOf = [&](size_t at) { return at + static_cast<int32_t>(code.instructions[at].c); };
  const auto jumps = [&](size_t at) {
    return roles[static_cast<size_t>(code.instructions[at].op)][2] == Role::Target;
  };
  for (size_t at = 0; at < count; ++at) {
    if (jumps(at)) atTargets.try_emplace(targetOf(at), code.registers);
  }
  for (bool changed = true; std::exchange(changed, false);) {
    Needs live(code.registers);
    for (size_t at = count; at-- > 0;) {
      if (!fallsThrough(code.instructions[at].op)) std::ranges::fill(live, 0);
      if (jumps(at)) std::ranges::transform(live, atTargets[targetOf(at)], live.begin(), std::bit_or<Need>());
      stepBack(code.instructions[at], live);
      if (const auto target = atTargets.find(at); target != atTargets.end() && target->second != live) {
        target->second = live;
        changed = true;
      }
    }
  }
}

}  // namespace rslc::eval
