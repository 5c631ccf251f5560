#include "eval/compile/liveness.h"

#include <boost/dynamic_bitset.hpp>

namespace rslc::eval {
namespace {

using Roles = std::array<Role, 3>;
using Registers = boost::dynamic_bitset<>;

constexpr std::array roles = {
#define RSLC_OP(name, a, b, c) Roles{Role::a, Role::b, Role::c},
#include "eval/machine/ops.def"
};

/// Instructions times registers. Larger code is left unmarked, which is always safe.
constexpr size_t mostBits = size_t{1} << 29U;

/// Turns the registers that are needed after the instruction into those that are needed before it.
void stepBack(Instruction& instruction, Registers& live) {
  const Roles& role = roles[static_cast<size_t>(instruction.op)];
  const std::array operands = {instruction.a, instruction.b, instruction.c};
  for (size_t i = 0; i < operands.size(); ++i) {
    if (role[i] == Role::Write || role[i] == Role::Window) live.reset(operands[i]);
  }
  for (size_t i = 0; i < operands.size(); ++i) {
    if (role[i] == Role::Read || role[i] == Role::Change) live.set(operands[i]);
    if (role[i] == Role::Row) live.set(operands[i], instruction.c, true);
    if (role[i] == Role::Window || role[i] == Role::Values) live.set(operands[i], instruction.extra, true);
    if (role[i] == Role::Cursor) live.set(operands[i]).set(operands[i] + 1, cursorRegisters - 1, instruction.op != Op::Begin);
  }
  for (size_t i = operands.size(); i-- > 0;) {
    if (role[i] != Role::Take) continue;
    const unsigned flag = 1U << i;
    instruction.dying = live.test_set(operands[i]) ? instruction.dying & ~flag : instruction.dying | flag;
  }
}

}  // namespace

bool fallsThrough(Op op) {
  return op != Op::Jump && op != Op::Loop && op != Op::Return && op != Op::Fail && op != Op::Enter &&
         op != Op::EnterClosure;
}

void markLastUses(Code& code) {
  const size_t count = code.instructions.size();
  if (count * code.registers > mostBits) return;
  // What is needed at each target of a jump.
  std::unordered_map<size_t, Registers> needed;
  const auto targetOf = [&](size_t at) { return at + static_cast<int32_t>(code.instructions[at].c); };
  const auto jumps = [&](size_t at) { return roles[static_cast<size_t>(code.instructions[at].op)][2] == Role::Target; };
  for (size_t at = 0; at < count; ++at) {
    if (jumps(at)) needed.try_emplace(targetOf(at), code.registers);
  }
  for (bool changed = true; std::exchange(changed, false);) {
    Registers live(code.registers);
    for (size_t at = count; at-- > 0;) {
      if (!fallsThrough(code.instructions[at].op)) live.reset();
      if (jumps(at)) live |= needed[targetOf(at)];
      stepBack(code.instructions[at], live);
      if (const auto target = needed.find(at); target != needed.end() && target->second != live) {
        target->second = live;
        changed = true;
      }
    }
  }
}

}  // namespace rslc::eval
