// Machine: the loop that runs instructions. It handles the frequent ones in their frequent cases, and leaves
// the rest to `perform`. Each instruction jumps straight to the next one's handler, which the processor
// predicts far better than one shared `switch`.
#include "eval/machine/loop_cursor.h"
#include "eval/machine/machine.h"
#include "eval/values/lists.h"
#include "eval/values/numbers.h"
#include "eval/values/order.h"

#pragma GCC diagnostic ignored "-Wpedantic"  // the addresses of labels

// GCC would otherwise merge the jumps that end the handlers into one.
#ifndef __clang__
#pragma GCC optimize("no-gcse", "no-crossjumping")
#endif

namespace rslc::eval {
namespace {

#define RSLC_HOT [[gnu::always_inline]] inline

RSLC_HOT int64_t wordIn(uint32_t operand) { return static_cast<int32_t>(operand); }
RSLC_HOT bool areSmall(const Value& a, const Value& b) { return !Value::isObject(a.word() | b.word()); }

RSLC_HOT Value taken(Value& value, bool dying) { return dying ? std::move(value) : value; }
RSLC_HOT void release(Value& value) {
  if (value.isObject()) value = Value();
}
/// After an instruction that has read b and written a.
RSLC_HOT void finish(const Instruction* pc, Value* r, Value result) {
  if ((pc->dying & Instruction::B) != 0) r[pc->b] = Value();
  r[pc->a] = std::move(result);
}

/// The quotient of the words of two integers. Division is far quicker on 32 bits, and a shift quicker still.
RSLC_HOT int64_t quotient(int64_t dividend, int64_t divisor) {
  if (((dividend | divisor) >> 32) != 0) return dividend / divisor;
  return static_cast<uint32_t>(dividend) / static_cast<uint32_t>(divisor);
}
RSLC_HOT int64_t quotientBySmall(int64_t dividend, int64_t divisor) {
  const bool shifts = (divisor & (divisor - 1)) == 0 && dividend >= 0;
  return shifts ? dividend >> __builtin_ctzll(divisor) : quotient(dividend, divisor);
}

constexpr bool differsIfHosted(Op op) {
  return op == Op::Head || op == Op::Loop || op == Op::Shift ||
         (op >= Op::Global && op <= Op::CloseStore && op != Op::Earlier && op != Op::Globals);
}

}  // namespace

// NOLINTBEGIN(bugprone-macro-parentheses): they are statements
#define RSLC_GO(target)                          \
  do {                                           \
    pc = target;                                 \
    goto* handlers[static_cast<size_t>(pc->op)]; \
  } while (false)
#define RSLC_NEXT() RSLC_GO(pc + 1)
#define RSLC_JUMP_IF(condition)                               \
  do {                                                        \
    if (condition) RSLC_GO(pc + static_cast<int32_t>(pc->c)); \
    RSLC_NEXT();                                              \
  } while (false)
/// Completes an instruction whose result is the small integer with the word `word`, if `condition` gave that.
#define RSLC_SMALL_IF(condition)    \
  do {                              \
    if (!(condition)) [[unlikely]]  \
      goto Perform;                 \
    r[pc->a] = Value::ofWord(word); \
    RSLC_NEXT();                    \
  } while (false)
// NOLINTEND(bugprone-macro-parentheses)

void Machine::execute(const Instruction* pc, Value* r) {
  // NOLINTBEGIN(bugprone-macro-parentheses): they are labels
  static const void* const plain[] = {
#define RSLC_OP(name, a, b, c) &&name,
#include "eval/machine/ops.def"
  };
  static const void* const hosted[] = {
#define RSLC_OP(name, a, b, c) differsIfHosted(Op::name) ? &&Intercept : &&name,
#include "eval/machine/ops.def"
  };
  // NOLINTEND(bugprone-macro-parentheses)
  const void* const* const handlers = mode.memory != nullptr ? hosted : plain;
  const Code* callee = nullptr;
  size_t entry = Code::Checked;
  int64_t word = 0;
  RSLC_GO(pc);

  // ---- Values
Move:
  r[pc->a] = taken(r[pc->b], pc->dying != 0);
  RSLC_NEXT();
Word:
  r[pc->a] = Value::ofWord(wordIn(pc->b));
  RSLC_NEXT();
Constant:
  r[pc->a] = *pc->pointer<Value>();
  RSLC_NEXT();
Compound:
  pc_ = pc;
  r[pc->a] = makeObject(Kind::Compound, {r + pc->b, pc->c}, pc->extra);
  RSLC_NEXT();
Closure:
  pc_ = pc;
  r[pc->a] = makeObject(Kind::Closure, {r + pc->b, pc->c});
  RSLC_NEXT();
Leaf:
  pc_ = pc;
  r[pc->a] = makeObject(static_cast<Kind>(pc->extra), {r + pc->b, pc->c}, pc->c);
  RSLC_NEXT();
Field:
  finish(pc, r,
         taken(r[pc->b].object()->slots()[pc->c], (pc->dying & Instruction::C) != 0 && !r[pc->b].isShared()));
  RSLC_NEXT();

  // ---- Integers
Add:
  RSLC_SMALL_IF(areSmall(r[pc->b], r[pc->c]) &&
                !__builtin_add_overflow(r[pc->b].word(), r[pc->c].word(), &word));
Subtract:
  RSLC_SMALL_IF(areSmall(r[pc->b], r[pc->c]) &&
                !__builtin_sub_overflow(r[pc->b].word(), r[pc->c].word(), &word));
Multiply:
  RSLC_SMALL_IF(areSmall(r[pc->b], r[pc->c]) &&
                !__builtin_mul_overflow(r[pc->b].word(), r[pc->c].number(), &word));
Divide:
  if (!areSmall(r[pc->b], r[pc->c]) || r[pc->c].word() <= 0) goto Perform;
  r[pc->a] = Value::small(quotient(r[pc->b].word(), r[pc->c].word()));
  RSLC_NEXT();
Remainder:
  if (!areSmall(r[pc->b], r[pc->c]) || r[pc->c].word() <= 0) goto Perform;
  r[pc->a] = Value::ofWord(r[pc->b].word() - quotient(r[pc->b].word(), r[pc->c].word()) * r[pc->c].word());
  RSLC_NEXT();
AddSmall:
  RSLC_SMALL_IF(!r[pc->b].isObject() && !__builtin_add_overflow(r[pc->b].word(), wordIn(pc->c), &word));
MultiplySmall:
  RSLC_SMALL_IF(!r[pc->b].isObject() && !__builtin_mul_overflow(r[pc->b].number(), wordIn(pc->c), &word));
DivideSmall:
  if (r[pc->b].isObject()) goto Perform;
  r[pc->a] = Value::small(quotientBySmall(r[pc->b].word(), pc->c));
  RSLC_NEXT();
RemainderSmall:
  if (r[pc->b].isObject()) goto Perform;
  r[pc->a] = Value::ofWord(r[pc->b].word() - quotientBySmall(r[pc->b].word(), pc->c) * pc->c);
  RSLC_NEXT();
Abs:
  word = r[pc->b].word();
  if (r[pc->b].isObject() || word == INT64_MIN) goto Perform;
  r[pc->a] = Value::ofWord(word < 0 ? -word : word);
  RSLC_NEXT();

  // ---- Collections
Size:
  pc_ = pc;
  finish(pc, r, Value::size(sizeOf(r[pc->b])));
  RSLC_NEXT();
Head:
  pc_ = pc;
  if (sizeOf(r[pc->b]) == 0 || mode.choices == Choices::Examined || library_.isTrial) goto Perform;
  finish(pc, r, elementAt(r[pc->b], 0));
  RSLC_NEXT();
Index:
  if (!r[pc->c].isSmall() || r[pc->c].asSize() - 1 >= sizeOf(r[pc->b])) goto Perform;
  finish(pc, r, elementAt(r[pc->b], r[pc->c].asSize() - 1));
  RSLC_NEXT();
Operate:
  pc_ = pc;
  registers_ = r;
  {
    // If both operands are one register, it dies as the second.
    Value left = taken(r[pc->b], (pc->dying & Instruction::B) != 0);
    Value result = operate(core::Builtin(pc->extra), std::move(left),
                           taken(r[pc->c], (pc->dying & Instruction::C) != 0));
    r = registers_;
    r[pc->a] = std::move(result);
  }
  RSLC_NEXT();
Drop:
  pc_ = pc;
  r[pc->a] = dropElements(taken(r[pc->b], pc->dying != 0), pc->c);
  RSLC_NEXT();
Extend:
  pc_ = pc;
  extend(r[pc->a], taken(r[pc->b], pc->dying != 0), pc->extra != 0);
  RSLC_NEXT();
Finish:
  pc_ = pc;
  if (r[pc->b].object()->count > 0) r[pc->a] = tree::join(std::move(r[pc->b]), std::move(r[pc->a]));
  RSLC_NEXT();
Push:
  if (!tree::canPush(r[pc->a])) [[unlikely]] {
    pc_ = pc;
    tree::Builder::makeRoom(r[pc->c], r[pc->a]);
  }
  tree::push(r[pc->a], taken(r[pc->b], pc->dying != 0));
  RSLC_NEXT();
Begin:
  for (size_t i = 1; i < cursorRegisters; ++i) r[pc->a + i] = Value();
  RSLC_NEXT();
Next : {
  auto& cursor = *reinterpret_cast<LoopCursor*>(r + pc->a);
  if (cursor.at.word() == cursor.end.word()) [[unlikely]] {
    pc_ = pc;
    if (!cursor.loadLeaf()) RSLC_NEXT();
  }
  word = cursor.at.word();
  new (&cursor.at) Value(Value::ofWord(word + cursor.stride.word()));
  r[pc->b] = *reinterpret_cast<const Value*>(word);  // NOLINT(performance-no-int-to-ptr): it is an address
}
  RSLC_JUMP_IF(true);

  // ---- Jumps
Loop:
  pc_ = pc;
  spend();
Jump:
  RSLC_JUMP_IF(true);
Count:
  pc_ = pc;
  if (compare(r[pc->a], r[pc->b]) >= 0) RSLC_NEXT();
  r[pc->a] = areSmall(r[pc->a], r[pc->b]) ? Value::small(r[pc->a].number() + 1) : successor(r[pc->a]);
  spend();
  RSLC_JUMP_IF(true);
JumpIfLess:
  if (areSmall(r[pc->a], r[pc->b])) [[likely]]
    RSLC_JUMP_IF(r[pc->a].word() < r[pc->b].word());
  pc_ = pc;
  RSLC_JUMP_IF(compareNumbers(r[pc->a], r[pc->b]) < 0);
JumpIfAtMost:
  if (areSmall(r[pc->a], r[pc->b])) [[likely]]
    RSLC_JUMP_IF(r[pc->a].word() <= r[pc->b].word());
  pc_ = pc;
  RSLC_JUMP_IF(compareNumbers(r[pc->a], r[pc->b]) <= 0);
JumpIfEqual:
  pc_ = pc;
  RSLC_JUMP_IF(equal(r[pc->a], r[pc->b]));
JumpUnlessEqual:
  pc_ = pc;
  RSLC_JUMP_IF(!equal(r[pc->a], r[pc->b]));
JumpIfLessSmall:
  if (!r[pc->a].isObject()) [[likely]]
    RSLC_JUMP_IF(r[pc->a].word() < wordIn(pc->b));
  RSLC_JUMP_IF(sgn(r[pc->a].as<BigInteger>().number) < 0);
JumpUnlessLessSmall:
  if (!r[pc->a].isObject()) [[likely]]
    RSLC_JUMP_IF(r[pc->a].word() >= wordIn(pc->b));
  RSLC_JUMP_IF(sgn(r[pc->a].as<BigInteger>().number) > 0);
JumpIfWord:
  RSLC_JUMP_IF(r[pc->a].word() == wordIn(pc->b));
JumpUnlessWord:
  RSLC_JUMP_IF(r[pc->a].word() != wordIn(pc->b));
JumpIfEmpty:
JumpUnlessEmpty:
  pc_ = pc;
  word = sizeOf(r[pc->a]) == 0 ? 1 : 0;
  if (pc->dying != 0) r[pc->a] = Value();
  RSLC_JUMP_IF((word != 0) == (pc->op == Op::JumpIfEmpty));
JumpUnlessTag:
  RSLC_JUMP_IF(!r[pc->a].isObject() || r[pc->a].object()->tag != pc->b);
JumpIfRule:
  RSLC_JUMP_IF(r[pc->a].is(Kind::Rule));
JumpIfNoRules:
  RSLC_JUMP_IF(!hasRules_);
JumpUnlessChoosing:
  RSLC_JUMP_IF(mode.choices == Choices::First);
JumpIfHosted:
  RSLC_JUMP_IF(mode.memory != nullptr);
JumpIfStamped:
  RSLC_JUMP_IF(stamps_.has(r[pc->a], pc->b));

  // ---- Calls
#define RSLC_ENTER()                                                      \
  if (r + callee->registers > stack_.data() + stack_.size()) [[unlikely]] \
    r = makeRoom(r, callee->registers);                                   \
  RSLC_GO(callee->entries[entry])
#define RSLC_CALL()                                           \
  pc_ = pc;                                                   \
  spend();                                                    \
  if (frame_ == frames_.data() + frames_.size()) [[unlikely]] \
    growFrames();                                             \
  *frame_++ = {pc + 1, r};                                    \
  r += pc->a;                                                 \
  RSLC_ENTER()
Call:
  callee = pc->pointer<Code>();
  entry = pc->dying;
  RSLC_CALL();
CallClosure:
  callee = &Code::of(r[pc->a + pc->extra - 1]);
  entry = Code::Checked;
  RSLC_CALL();
Shift:
  pc_ = pc;
  spend();
  for (size_t i = 0; i < pc->extra; ++i) r[i] = std::move(r[pc->a + i]);
  for (size_t i = pc->extra; i < pc->b; ++i) release(r[i]);
  RSLC_NEXT();
Enter:
  callee = pc->pointer<Code>();
  entry = pc->dying;
  RSLC_ENTER();
EnterClosure:
  callee = &Code::of(r[pc->extra - 1]);
  entry = Code::Checked;
  RSLC_ENTER();
Compile:
  callee = pc->pointer<Code>();
  entry = Code::Checked;
  std::exchange(pc->pointer<Code>()->compile, nullptr)();
  extendGlobals();
  RSLC_ENTER();
Return:
  swap(r[0], r[pc->a]);
  for (size_t i = 1, size = pc->b; i < size; ++i) release(r[i]);
  r = (--frame_)->registers;
  RSLC_GO(frame_->next);
Halt:
  return;

  // ---- Constants and variables
Global:
  if (globalSlots_[pc->b].isMark()) [[unlikely]]
    goto Perform;
  r[pc->a] = globalSlots_[pc->b];
  RSLC_NEXT();
SetGlobal:
  globalSlots_[pc->b] = taken(r[pc->a], pc->dying != 0);
  RSLC_NEXT();
SetMirrored:
  globalSlots_[pc->c] = r[pc->a] = r[pc->b];
  RSLC_NEXT();
Local : {
  const Value& held = r[pc->b].as<Store>().slot(pc->c);
  if (held.isMark()) [[unlikely]]
    goto Perform;
  r[pc->a] = held;
}
  RSLC_NEXT();
SetLocal:
  r[pc->b].as<Store>().slot(pc->c) = taken(r[pc->a], pc->dying != 0);
  RSLC_NEXT();
Hit:
  *pc->pointer<uint64_t>() += library_.counting ? 1 : 0;
  RSLC_NEXT();

  // clang-format off
Input: Output: Stop: Spawn: Choose: Equivalent: Observe: Intercept:
  // clang-format on
  switch (intercept(*pc, r)) {
    case Sequel::Plain: goto* plain[static_cast<size_t>(pc->op)];
    case Sequel::Suspended: return;
    case Sequel::Next: r = registers_;
  }
  RSLC_NEXT();

  // clang-format off
SetField: AddMember: RemoveMember: OverrideEntry: AddEntry: Span: Rule: NextSubset: AllLists: AllMaps:
Element: SetElement: Earlier: Peek: Initialise: Globals: OpenStore: CloseStore:
Stamp: Every: RequireListed: AskValue: AskResult: Fail: Note: OperateOn: Perform:
  // clang-format on
  r = perform(*pc, r);
  RSLC_NEXT();
}

}  // namespace rslc::eval
