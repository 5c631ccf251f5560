// Machine: threads. One that has to wait leaves the stack as a chain of frames, which are values and never
// change. It comes back a frame at a time, so that the cost of a wait is that of the frames that have run.
#include <fmt/core.h>

#include "base/temporarily.h"
#include "eval/compile/liveness.h"
#include "eval/machine/loop_cursor.h"
#include "eval/machine/machine.h"
#include "eval/values/maps.h"

namespace rslc::eval {
namespace {

/// The turns of loops and the tail calls after which a thread lets others run.
constexpr int quantum = 4096;

const FrameShape& shapeIn(const Value& frame) { return *addressIn<FrameShape>(frame[1]); }

}  // namespace

template <class Work>
std::optional<Outcome> Machine::guard(Work work) {
  const Instruction* pc = pc_;
  const std::ptrdiff_t depth = frame_ - frames_.data();
  const std::ptrdiff_t offset = registers_ - stack_.data();
  try {
    work();
    return std::nullopt;
  } catch (const Stop& stop) {
    if (pc_ == pc) pc_ = nullptr;
    Outcome outcome = stopped(stop, depth + 1);
    pc_ = pc;
    frame_ = frames_.data() + depth;
    registers_ = stack_.data() + offset;
    return outcome;
  }
}

Value Machine::start(const Value& closure) { return runThread({}, closure, &Code::of(closure)); }
Value Machine::resume(const Value& frames, Value result) {
  return runThread(frames, std::move(result), nullptr);
}

Value Machine::runThread(Value frames, Value result, const Code* first) {
  const Temporarily thread(isThread_, true);
  const Temporarily below(below_, &frames);
  const Temporarily turns(quantum_, quantum);
  std::optional<Outcome> failure = guard([&] {
    if (first != nullptr) {
      Value* window = openWindow(first->registers);
      window[0] = std::move(result);
      result = runIn(window, first->entries[Code::Checked]);
    }
    while (frames.isObject() && !result.is(Kind::Process)) {
      const FrameShape& shape = shapeIn(frames);
      spend(static_cast<int64_t>(shape.live.size()) + 1);
      Value* window = openWindow(shape.code->registers);
      for (size_t i = 0; i < shape.live.size(); ++i) window[shape.live[i]] = frames[i + 2];
      if (!shape.repeats) window[shape.at->a] = std::move(result);
      hasTurn_ = shape.repeats;
      frames = Value(framesOf(frames));
      result = runIn(window, shape.repeats ? shape.at : shape.at + 1);
    }
  });
  if (!failure) return result.is(Kind::Process) ? std::move(result) : makeProcess(Form::Done, {}, 0, result);
  addStack(frames, *failure);
  if (failure->cause == Cause::Limit) stopWith(std::move(*failure));
  return failedWith(std::move(*failure));
}

// One failure has one number, or a loop that can fail would have no end of states.
Value Machine::failedWith(Outcome outcome) {
  std::string key = outcome.explanation;
  for (const Activation& call : outcome.stack) key += fmt::format(" {}", call.span.begin);
  const auto [entry, isNew] = failureNumbers_.try_emplace(std::move(key), failures_.size());
  if (isNew) failures_.push_back(std::move(outcome));
  constexpr int64_t stepsOfFailure = 200;
  spend(stepsOfFailure);
  return makeProcess(Form::Failed, {}, entry->second);
}

const FrameShape& Machine::shapeAt(const Instruction* instruction) {
  const auto known = shapes_.find(instruction);
  if (known != shapes_.end()) return known->second;
  return shapes_[instruction] = shapeOf(codeAt(instruction), instruction);
}

Value Machine::captured(const Instruction* instruction, Value* registers, Value below) {
  const FrameShape& shape = shapeAt(instruction);
  for (const Register first : shape.cursors) reinterpret_cast<LoopCursor*>(registers + first)->unloadLeaf();
  SmallVector<Value, 16> slots = {std::move(below), wordOf(&shape)};
  for (const Register live : shape.live) slots.push_back(std::move(registers[live]));
  return makeTerm(Form::Frame, {slots.data(), slots.size()});
}

void Machine::suspend(Form form, size_t number, Value value, bool keepsFrame) {
  Frame* first = frame_;
  while (first[-1].next->op != Op::Halt) --first;
  Value* window = first < frame_ ? first->registers : registers_;
  Value frames = isThread_ ? *below_ : Value();
  for (const Frame* frame = first; frame < frame_; ++frame)
    frames = captured(frame->next - 1, frame->registers, std::move(frames));
  if (keepsFrame) frames = captured(pc_, registers_, std::move(frames));
  std::fill(window, registers_ + shapeAt(pc_).code->registers, Value());
  *window = makeProcess(form, std::move(frames), number, std::move(value));
  frame_ = first - 1;
}

void Machine::addStack(const Value& frames, Outcome& outcome) {
  for (const Value* frame = &frames; frame->isObject(); frame = &framesOf(*frame))
    addCall(shapeIn(*frame).at, outcome);
}

std::string Machine::wordsForChoice(const Value& frames, const Value& chosen) {
  const FrameShape& shape = shapeIn(frames);
  if (shape.at->op == Op::Head) return "";
  return worded(*shape.code->faults.at(shape.at - shape.code->instructions.data()), {&chosen, 1});
}

Value Machine::stored(const Slot& slot, const Context& context) {
  Value held = storeFor(slot, context).slot(slot.number);
  if (slot.indices > 0 && !held.isMark()) {
    const Value* element = resultOf(held, slot.keyIn(asList(context)));
    held = element != nullptr ? *element : Value::absent();
  }
  if (!held.is(Mark::Absent) || slot.entity.decl->as<core::Variable>().initial == nullptr) return held;
  // An initial value that cannot be had matters only if it is read.
  std::optional<Outcome> failure = guard([&] { held = fetch(slot, context, held, true); });
  if (failure && failure->cause == Cause::Limit) stopWith(std::move(*failure));
  return held;
}

void Machine::seed(uint64_t seed) {
  seed_ = seed;
  mode.choices = Choices::Seeded;
}

// This is SplitMix64, since a seed must give the same run with any standard library.
size_t Machine::randomBelow(size_t bound) {
  uint64_t mixed = random_ += 0x9E3779B97F4A7C15U;
  mixed = (mixed ^ (mixed >> 30U)) * 0xBF58476D1CE4E5B9U;
  mixed = (mixed ^ (mixed >> 27U)) * 0x94D049BB133111EBU;
  return (mixed ^ (mixed >> 31U)) % bound;
}

}  // namespace rslc::eval
