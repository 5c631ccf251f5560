// Machine: runs, the stack, and what is said when a run ends early.
#include "eval/machine/machine.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/compile/definitions.h"
#include "eval/compile/explanations.h"
#include "eval/process/schedule.h"
#include "eval/values/show.h"

namespace rslc::eval {
namespace {

/// Of a longer stack or list of reasons, those at its two ends are kept.
constexpr size_t shownCalls = 12;
constexpr size_t shownReasons = 12;

constexpr size_t initialRegisters = 256;
constexpr size_t initialFrames = 64;
/// What a call from C++ is taken to use of the native stack.
constexpr size_t nativeBytes = 1024;

constexpr std::array<Instruction, 2> halt = {{{Op::Halt}, {Op::Halt}}};

/// Moves the items to a vector of a new size, which counts against the budget.
template <class Item>
void resize(std::vector<Item>& items, size_t size) {
  charge(size * sizeof(Item));
  std::vector<Item> resized(size);
  std::move(items.begin(), items.begin() + static_cast<std::ptrdiff_t>(std::min(size, items.size())),
            resized.begin());
  refund(items.size() * sizeof(Item));
  items = std::move(resized);
}

}  // namespace

Machine::Machine(core::Program& program, const Limits& limits, Coverage* coverage, Model* model)
    : limits_(limits),
      library_(program, limits.bits, coverage, model),
      caller_([this](const Value& closure, const Value& argument) { return callClosure(closure, argument); }),
      globals_(makeStore(library_.globals)) {}

Outcome Machine::run(const core::Expr& expr, const core::Place* at, const std::string& name) {
  viewpoint_ = at;
  return runCode(compileExpression(library_, expr, at, name), expr.span);
}

// The reasons come from a second run, so that only a test case that is false pays for them.
Outcome Machine::runExplained(const core::Expr& expr, const core::Place* at, const std::string& name) {
  if (!expr.type->is(core::TypeKind::Bool)) return run(expr, at, name);
  auto& globals = globals_.as<Store>();
  const Value before = expr.stateful ? save(globals) : Value();
  Outcome outcome = run(expr, at, name);
  if (outcome.kind != Outcome::Kind::Value || outcome.value.isTrue()) return outcome;
  const Value after = save(globals);
  const std::optional<Finding> difference = difference_;
  if (expr.stateful) restore(globals, before);
  {
    const Temporarily uncounted(library_.counting, false);
    // Each level runs those below it again, which for a deep recursion would take far longer than the test.
    const Temporarily steps(limits_.steps, std::min(limits_.steps, 8 * stepsTaken_ + 1'000'000));
    runCode(compileExplanation(library_, expr, at, name), expr.span);
  }
  restore(globals, after);
  for (const Reason& reason : std::exchange(reasons_, {})) {
    const Code& code = codeAt(reason.instruction);
    outcome.reasons.push_back({code.spans[reason.instruction - code.instructions.data()],
                               worded(*reason.instruction->pointer<Remark>(), reason.values)});
  }
  // An `is` that is false may have been negated, and so be no reason.
  const Span blamed = outcome.reasons.empty() ? expr.span : outcome.reasons.back().span;
  if (difference && (blamed.contains(difference->span) || !expr.span.contains(difference->span)))
    outcome.reasons.push_back(*difference);
  return outcome;
}

const Code& Machine::prepare(const core::Expr& expr, const core::Place* at,
                             List<const core::Local*> parameters, const std::string& name) {
  viewpoint_ = at;
  const Limits none{.megabytes = SIZE_MAX};
  const Budget budget(none);
  const Code& code = compileExpression(library_, expr, at, name, parameters);
  extendGlobals();
  return code;
}

Value Machine::openFunction(const core::Type* parameter, Value key) {
  return objectOf(Kind::Closure, openFunctionOf(library_, arityOf(parameter)).asValue(), std::move(key));
}

Outcome Machine::runCode(const Code& code, Span span) {
  return attempt([&] { return call(code, {}); }, span);
}

Outcome Machine::attempt(const std::function<Value()>& work, Span span) {
  extendGlobals();
  resize(stack_, initialRegisters);
  resize(frames_, std::min(initialFrames, limits_.depth + 2));
  frame_ = frames_.data();
  registers_ = stack_.data();
  pc_ = nullptr;
  random_ = seed_;
  difference_.reset();
  Outcome outcome{};
  takeApproximation();
  try {
    const Budget budget(limits_);
    outcome.value = work();
    stepsTaken_ = budget.stepsTaken();
  } catch (const Stop& stop) {
    outcome = stopped(stop, 0);
    if (outcome.stack.empty()) outcome.stack.push_back({"", span});
  }
  outcome.approximate = takeApproximation();
  outcome.hidesFaults = library_.hidesFaults;
  listings_.clear();
  failures_.clear();
  failureNumbers_.clear();
  resize(stack_, 0);
  resize(frames_, 0);
  return outcome;
}

Outcome Machine::stopped(const Stop& stop, size_t first) {
  Outcome outcome{stop.kind == Stop::Kind::Fault ? Outcome::Kind::Fault : Outcome::Kind::Open};
  outcome.explanation = stop.explanation;
  outcome.cause = stop.cause;
  if (stop.detail) outcome = *stop.detail;
  addCall(pc_, outcome);
  for (const Frame* frame = frame_; frame-- > frames_.data() + first;)
    addCall(frame->next != nullptr ? frame->next - 1 : nullptr, outcome);
  return outcome;
}

void Machine::addCall(const Instruction* instruction, Outcome& outcome) {
  if (instruction == nullptr || instruction->op == Op::Halt || instruction->op == Op::Compile) return;
  const Code& code = codeAt(instruction);
  const auto at = static_cast<size_t>(instruction - code.instructions.data());
  if (code.isSpeculative(at) && outcome.kind == Outcome::Kind::Fault) {
    outcome.explanation.insert(
        0, "a range had to be worked out ahead of the conditions written before it, and then: ");
    outcome.kind = Outcome::Kind::Open;
  }
  if (!code.spans[at].known()) return;
  if (outcome.stack.size() == shownCalls) outcome.stack.erase(outcome.stack.begin() + shownCalls / 2);
  outcome.stack.push_back({code.name, code.spans[at]});
}

// One frame keeps the caller's place, for the sake of call stacks, and a second leads back to C++.
Value* Machine::openWindow(size_t registers) {
  while (frame_ + 2 > frames_.data() + frames_.size()) growFrames();
  *frame_++ = {pc_ != nullptr ? pc_ + 1 : nullptr, registers_};
  *frame_++ = {&halt[1], registers_};
  return makeRoom(registers_ + (pc_ != nullptr ? codeAt(pc_).registers : 0), registers);
}

Value Machine::runIn(Value* window, const Instruction* first) {
  const Charge native(nativeBytes);
  const Instruction* pc = pc_;
  const std::ptrdiff_t offset = window - stack_.data();
  withStack([&] { execute(first, window); });
  pc_ = pc;
  registers_ = (--frame_)->registers;
  return std::move(stack_[offset]);
}

// Code is sequential until it has to wait. From then on it is a process, which nothing outside it answers.
Value Machine::call(const Code& code, std::span<const Value> arguments) {
  spend(4);
  const Temporarily whole(isThread_, false);
  Value* window = openWindow(code.registers);
  std::ranges::copy(arguments, window);
  Value result = runIn(window, code.entries[Code::Checked]);
  return result.is(Kind::Process) ? runClosed(*this, result) : std::move(result);
}

Value Machine::callClosure(const Value& closure, const Value& argument) {
  return call(Code::of(closure), std::array{argument, closure});
}

Value* Machine::makeRoom(Value* registers, size_t count) {
  Value* old = stack_.data();
  const auto offset = static_cast<size_t>(registers - old);
  if (offset + count <= stack_.size()) return registers;
  const auto address = reinterpret_cast<uintptr_t>(old);
  const auto moved = [&](const Value* pointer) {
    return stack_.data() + (reinterpret_cast<uintptr_t>(pointer) - address) / sizeof(Value);
  };
  resize(stack_, (offset + count) * 3 / 2);
  for (Frame* frame = frames_.data(); frame < frame_; ++frame) frame->registers = moved(frame->registers);
  registers_ = moved(registers_);
  return stack_.data() + offset;
}

void Machine::growFrames() {
  if (frames_.size() >= limits_.depth + 2) {
    stopAtLimit(
        fmt::format("the calls are nested more than {} deep; `--max-depth` sets this limit", limits_.depth));
  }
  const std::ptrdiff_t used = frame_ - frames_.data();
  resize(frames_, std::min(frames_.size() * 2, limits_.depth + 2));
  frame_ = frames_.data() + used;
}

const Code& Machine::codeAt(const Instruction* instruction) {
  const std::less<> before;
  if (lastCode_ == nullptr || before(instruction, lastCode_->instructions.data()) ||
      before(&lastCode_->instructions.back(), instruction))
    lastCode_ = &library_.codeAt(instruction);
  return *lastCode_;
}

std::string Machine::shown(const Value& value, const core::Type* type) const {
  return sketch(library_.program, viewpoint_, value, type);
}

std::string Machine::worded(const Remark& remark, std::span<const Value> values) {
  Context all(values.begin(), values.end());
  if (remark.types.size() == 1 && all.size() > 1)
    all = {makeObject(Kind::Compound, {all.data(), all.size()})};
  std::string text;
  for (size_t i = 0; i < remark.words.size(); ++i) {
    text += remark.words[i];
    if (i < remark.types.size()) text += shown(all[i], remark.types[i]);
  }
  return text;
}

void Machine::report(const Instruction& instruction) {
  const Remark& remark = *instruction.pointer<Remark>();
  const std::span<const Value> values(registers_ + instruction.a, instruction.extra);
  switch (remark.kind) {
    case Remark::Kind::Fault: stopAtFault(worded(remark, values), remark.cause);
    case Remark::Kind::Open: stopAsOpen(worded(remark, values));
    case Remark::Kind::Reason:
      if (reasons_.size() == shownReasons) reasons_.erase(reasons_.begin() + shownReasons / 3);
      reasons_.push_back({&instruction, {values.begin(), values.end()}});
      return;
    case Remark::Kind::ConstantOutside:
      if (std::ranges::count(complained_, &instruction) > 0) return;
      complained_.push_back(&instruction);
      const Code& code = codeAt(&instruction);
      complaints_.push_back({code.spans[&instruction - code.instructions.data()], worded(remark, values)});
  }
}

}  // namespace rslc::eval
