#include "eval/machine.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/small_vector.h"
#include "base/text.h"
#include "eval/compiler.h"
#include "eval/numbers.h"

namespace rslc::eval {
namespace {

using core::Builtin;

/// Of a deeper stack, the calls at its two ends are kept.
constexpr size_t shownCalls = 12;
constexpr size_t longestValue = 200;

constexpr const char* tooClose =
    "the approximation of a power with no rational value is too coarse to decide this";

/// The result, if the operands are small integers and it is one too.
inline std::optional<int64_t> computeSmall(Builtin builtin, int64_t a, int64_t b) {
  int64_t result = 0;
  switch (builtin) {
    case Builtin::IntLess: return a < b;
    case Builtin::IntAtMost: return a <= b;
    case Builtin::IntGreater: return a > b;
    case Builtin::IntAtLeast: return a >= b;
    case Builtin::IntAdd: result = a + b; break;
    case Builtin::IntSubtract: result = a - b; break;
    case Builtin::IntMultiply:
      if (__builtin_mul_overflow(a, b, &result)) return std::nullopt;
      break;
    case Builtin::IntDivide:
    case Builtin::Remainder:
      if (b == 0) return std::nullopt;
      result = builtin == Builtin::IntDivide ? a / b : a % b;
      break;
    default: return std::nullopt;
  }
  return result >= Value::leastSmall && result <= Value::largestSmall ? std::optional(result) : std::nullopt;
}

}  // namespace

Outcome Machine::run(const core::Expr& expr, const core::Place* at, std::string name) {
  outcome_ = {};
  stepsLeft_ = limits_.steps;
  enter(compileExpression(library_, expr, at, std::move(name)), 0);
  execute();
  registers_.clear();
  for (Activation& call : outcome_.stack) {
    if (!call.span.known()) call.span = expr.span;
  }
  return std::move(outcome_);
}

void Machine::assign(core::Ref definition, Value value) {
  Global& global = library_.globals[library_.numberOf(definition)];
  global.state = Global::State::Done;
  global.value = std::move(value);
}

// Whatever stops the run empties the stack of frames.
void Machine::execute() {
  while (!frames_.empty()) {
    Frame& frame = frames_.back();
    const Code& code = *frame.code;
    Value* r = &registers_[frame.base];
    const Instruction& instruction = code.instructions[frame.next++];
    const auto [op, builtin, a, b, c] = instruction;
    switch (op) {
      case Op::Move: r[a] = r[b]; break;
      case Op::Constant: r[a] = code.constants[b]; break;
      case Op::Global: loadGlobal(instruction); break;
      case Op::Captured: r[a] = r[Code::closure].as<Compound>().parts[b]; break;
      case Op::Closure: r[a] = makeClosure(code.functions[b], {r + c, code.functions[b]->captures}); break;
      case Op::Product: r[a] = makeProduct({r + b, c}); break;
      case Op::Component: r[a] = r[b].as<Compound>().parts[c]; break;
      case Op::Arithmetic: arithmetic(instruction, r); break;
      case Op::Equal:
        if (r[b].isSmall() && r[c].isSmall()) {
          r[a] = Value::truth(r[b].number() == r[c].number());
        } else if (const std::optional<bool> same = compare(r[b], r[c])) {
          r[a] = Value::truth(*same);
        }
        break;
      case Op::Not: r[a] = Value::truth(!r[b].isTrue()); break;
      case Op::JumpIfTrue: frame.next = r[a].isTrue() ? b : frame.next; break;
      case Op::JumpIfFalse: frame.next = r[a].isTrue() ? frame.next : b; break;
      case Op::Jump:
        if (b >= frame.next || spend(1)) frame.next = b;
        break;
      case Op::Call:
      case Op::TailCall: call(instruction); break;
      case Op::Return: leave(std::move(r[a])); break;
      case Op::Fail: fail(code.failures[b], r[a]); break;
    }
  }
}

void Machine::enter(const Code& code, size_t result, Global* computes) {
  frames_.push_back({&code, 0, registers_.size(), result, computes, outcome_.approximate});
  registers_.resize(registers_.size() + code.registers);
}

void Machine::call(const Instruction& instruction) {
  if (!spend(1)) return;
  if (frames_.size() >= limits_.depth)
    return stop(Outcome::Kind::Open, fmt::format("the calls are nested more than {} deep", limits_.depth));
  const Frame caller = frames_.back();
  Value closure = registers_[caller.base + instruction.b];
  Value argument = registers_[caller.base + instruction.c];
  const bool tail = instruction.op == Op::TailCall;
  if (tail) {
    frames_.pop_back();
    registers_.resize(caller.base);
  }
  enter(*closure.as<Compound>().code, tail ? caller.result : caller.base + instruction.a);
  registers_[frames_.back().base + Code::closure] = std::move(closure);
  registers_[frames_.back().base + Code::argument] = std::move(argument);
}

void Machine::leave(Value result) {
  const Frame frame = frames_.back();
  frames_.pop_back();
  registers_.resize(frame.base);
  if (Global* global = frame.computes) {
    *global = {global->definition, global->code, Global::State::Done, outcome_.approximate, result};
    outcome_.approximate |= frame.wasApproximate;
  }
  (frames_.empty() ? outcome_.value : registers_[frame.result]) = std::move(result);
}

void Machine::loadGlobal(const Instruction& instruction) {
  Global& global = library_.globals[instruction.b];
  const size_t target = frames_.back().base + instruction.a;
  if (global.state == Global::State::Done) {
    registers_[target] = global.value;
    outcome_.approximate |= global.approximate;
  } else if (global.state == Global::State::Running) {
    // Its equation may have one solution, many or none.
    stop(Outcome::Kind::Open, fmt::format("`{}` is defined in terms of itself", global.code->name));
  } else {
    if (global.code == nullptr) global.code = &compileDefinition(library_, global.definition);
    global.state = Global::State::Running;
    enter(*global.code, target, &global);
    outcome_.approximate = false;
  }
}

inline void Machine::arithmetic(const Instruction& instruction, Value* registers) {
  const Value& left = registers[instruction.b];
  const Value& right = registers[instruction.c];
  const std::optional<int64_t> result = left.isSmall() && right.isSmall()
                                            ? computeSmall(instruction.builtin, left.number(), right.number())
                                            : std::nullopt;
  if (!result) return computeExactly(instruction, registers);
  registers[instruction.a] = Value::small(*result);
}

void Machine::computeExactly(const Instruction& instruction, Value* registers) {
  const Value& left = registers[instruction.b];
  const Value& right = registers[instruction.c];
  const core::BuiltinInfo& info = infoOf(instruction.builtin);
  Computed result = compute(instruction.builtin, left, right, limits_.bits);
  if (result.outcome == Computed::Outcome::TooLarge)
    return stop(Outcome::Kind::Open, fmt::format("the result would have more than {} bits", limits_.bits));
  if (result.outcome == Computed::Outcome::TooClose) return stop(Outcome::Kind::Open, tooClose);
  if (result.outcome == Computed::Outcome::Undefined) {
    return stop(Outcome::Kind::Fault,
                fmt::format("{}: the operands of `{}` are {} and {}", violationOf(info.precondition),
                            info.spelling, abridged(showNumber(left)), abridged(showNumber(right))));
  }
  const bool approximate = result.outcome == Computed::Outcome::Approximate;
  outcome_.approximate |= approximate;
  // These weights make a step take roughly the same time whatever it does.
  const uint64_t bits = std::max({bitsOf(left), bitsOf(right), bitsOf(result.value)});
  const bool linear =
      instruction.builtin == Builtin::IntAdd || instruction.builtin == Builtin::IntSubtract ||
      (info.left == core::Form::Int && info.result == core::Form::Bool) ||
      (info.left == core::Form::Int && info.id != Builtin::IntPower && (left.isSmall() || right.isSmall()));
  if (spend(approximate ? 5000 : 4 + bits / (linear ? 1024 : 4)))
    registers[instruction.a] = std::move(result.value);
}

std::optional<bool> Machine::compare(const Value& left, const Value& right) {
  bool doubtful = false;
  for (SmallVector<std::pair<const Value*, const Value*>, 8> pending = {{&left, &right}}; !pending.empty();) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    if (!spend(1)) return std::nullopt;
    if (!a->isSmall() && a->object() == b->object()) continue;
    if (!a->isSmall() && a->object()->kind == Object::Kind::Product) {
      const std::vector<Value>& parts = a->as<Compound>().parts;
      for (size_t i = 0; i < parts.size(); ++i) pending.emplace_back(&parts[i], &b->as<Compound>().parts[i]);
    } else if (areTooClose(*a, *b)) {
      doubtful = true;
    } else if (compareNumbers(*a, *b) != 0) {
      return false;
    }
  }
  if (!doubtful) return true;
  stop(Outcome::Kind::Open, tooClose);
  return std::nullopt;
}

void Machine::fail(const Failure& failure, const Value& value) {
  std::string text =
      failure.before +
      (failure.type != nullptr ? abridged(show(value, failure.type, longestValue), longestValue) : "") +
      failure.after;
  if (failure.kind == Failure::Kind::ConstantOutside) {
    complaints_.push_back({frames_.back().code->spans[frames_.back().next - 1], std::move(text)});
  } else {
    stop(failure.kind == Failure::Kind::Fault ? Outcome::Kind::Fault : Outcome::Kind::Open, std::move(text));
  }
}

bool Machine::spend(uint64_t steps) {
  if (steps > stepsLeft_) {
    stop(Outcome::Kind::Open,
         fmt::format("no value was reached in {} steps; `--max-steps` sets this limit", limits_.steps));
    return false;
  }
  stepsLeft_ -= steps;
  return true;
}

void Machine::stop(Outcome::Kind kind, std::string explanation) {
  outcome_.kind = kind;
  outcome_.explanation = std::move(explanation);
  for (size_t i = frames_.size(); i-- > 0;) {
    const Frame& frame = frames_[i];
    if (frame.computes != nullptr) frame.computes->state = Global::State::Waiting;
    const auto around = [&](const auto& range) {
      return range.first < frame.next && frame.next <= range.second;
    };
    if (outcome_.kind == Outcome::Kind::Fault && std::ranges::any_of(frame.code->examined, around)) {
      outcome_.kind = Outcome::Kind::Open;
      outcome_.explanation =
          "rslc does not apply `is` or `post` to what has no value yet: " + outcome_.explanation;
    }
    const Span span = frame.code->spans[frame.next - 1];
    const bool shown = i < shownCalls / 2 || frames_.size() - i <= shownCalls / 2;
    if (shown && (span.known() || i == 0)) outcome_.stack.push_back({frame.code->name, span});
  }
  frames_.clear();
}

}  // namespace rslc::eval
