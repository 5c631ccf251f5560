// Machine: the instructions that the interpreter does not handle itself, and the predefined operators.
//
// What calls back into the machine may move the stack, so no reference to a register is held across that.
#include <fmt/core.h>

#include "base/stack.h"
#include "base/text.h"
#include "eval/machine/machine.h"
#include "eval/values/enumerations.h"
#include "eval/values/lists.h"
#include "eval/values/maps.h"
#include "eval/values/numbers.h"
#include "eval/values/order.h"
#include "eval/values/sets.h"

namespace rslc::eval {
namespace {

using core::Builtin;

Value withField(Value record, size_t field, Value value) {
  if (record.isShared()) {
    SmallVector<Value, 8> fields(record.slots().begin(), record.slots().end());
    record = makeObject(Kind::Compound, {fields.data(), fields.size()}, record.constructor());
  }
  record.object()->stamp = 0;
  record.object()->slots()[field] = std::move(value);
  return record;
}

bool isProperSubset(const Value& part, const Value& whole) {
  return sizeOf(part) < sizeOf(whole) && isSubset(part, whole);
}

}  // namespace

Value Machine::take(const Instruction& instruction, Instruction::Operand operand) {
  Value& value = registers_[operand == Instruction::B ? instruction.b : instruction.c];
  return (instruction.dying & operand) != 0 ? std::move(value) : value;
}

Value* Machine::perform(const Instruction& instruction, Value* registers) {
  pc_ = &instruction;
  registers_ = registers;
  const auto [op, dying, extra, a, b, c] = instruction;
  switch (op) {
    case Op::SetElement: {
      Context context = takeWindow(instruction);
      Value value = std::move(context.back());
      context.pop_back();
      put(*instruction.pointer<Slot>(), context, std::move(value));
      break;
    }
    case Op::Initialise: initialise(instruction.pointer<core::Place>(), takeWindow(instruction)); break;
    case Op::CloseStore: close(registers[a].as<Store>(), extra != 0); break;
    case Op::Stamp: stamps_.add(registers[a], b); break;
    case Op::RequireListed:
      if (registers[a].is(Kind::Rule)) refuseToList(registers[a], "this has to be finite, but ");
      break;
    case Op::Fail:
    case Op::Note: report(instruction); break;
    default: {
      Value result = valueOf(instruction);
      registers_[a] = std::move(result);
    }
  }
  return registers_;
}

Value Machine::valueOf(const Instruction& instruction) {
  const auto [op, dying, extra, a, b, c] = instruction;
  const auto first = [&] { return take(instruction, Instruction::B); };
  const auto second = [&] { return take(instruction, Instruction::C); };
  const Value* r = registers_;
  switch (op) {
    case Op::AddSmall:
    case Op::MultiplySmall:
    case Op::DivideSmall:
    case Op::RemainderSmall: return calculate(Builtin(extra), r[b], Value::ofWord(static_cast<int32_t>(c)));
    case Op::OperateOn:
    case Op::Abs:
    case Op::Head: return operate(Builtin(extra), first(), {});

    case Op::SetField: return withField(std::move(registers_[a]), c, first());
    case Op::AddMember:
    case Op::RemoveMember:

    case Op::OverrideEntry:
    case Op::AddEntry: return update(instruction);
    case Op::Span: {
      Value span = extra != 0 ? makeListRange(r[b], r[c]) : makeSetRange(r[b], r[c]);
      hasRules_ |= span.is(Kind::Rule);
      return span;
    }
    case Op::Rule: hasRules_ = true; return makeRule(RuleKind::Comprehension, first(), second());
    case Op::NextSubset: return nextSubset(r[b], r[a]);
    case Op::AllLists: return allLists(r[b], r[c]);
    case Op::AllMaps: return allMaps(r[b], r[c], extra != 0);
    case Op::Global: return fetch(*library_.globals.slots[b], {}, globalSlots_[b], true);
    case Op::Local: return fetch(*r[b].as<Store>().layout->slots[c], {r[b]}, r[b].as<Store>().slot(c), true);
    case Op::Element:
    case Op::Earlier: {
      const Slot& slot = *instruction.pointer<Slot>();
      Context context = takeWindow(instruction);
      if (op == Op::Element) return fetch(slot, context, storeFor(slot, context).slot(slot.number), true);
      Value held = std::move(context.back());
      context.pop_back();
      return fetch(slot, context, std::move(held), false);
    }
    case Op::AskValue: return library_.model->valueOf(*this, instruction.pointer<Slot>()->entity);
    case Op::AskResult: return library_.model->resultOf(*this, Value(r[b][1]), second());
    case Op::Peek: return r[b].as<Store>().slot(c);
    case Op::Globals: return globals_;
    case Op::OpenStore: return openStore(instruction);
    case Op::Every:
      return Value::truth(
          every(first(), 0, second(), extra != 0 ? Stamps::Part::Results : Stamps::Part::Keys));
    default: return operate(Builtin(extra), r[b], r[c]);
  }
}

Value Machine::update(const Instruction& instruction) {
  Value collection = std::move(registers_[instruction.a]);
  Value item = take(instruction, Instruction::B);

  if (instruction.op == Op::AddEntry) {
    addEntry(collection, item, take(instruction, Instruction::C));
    return collection;
  }
  const bool removes = instruction.op == Op::RemoveMember;
  const bool overrides = instruction.op == Op::OverrideEntry;
  const bool isRule = collection.is(Kind::Rule);
  Value target = isRule ? tree::make(overrides ? Kind::Map : Kind::Set, 2) : std::move(collection);
  if (overrides) {
    overrideEntry(target, std::move(item), take(instruction, Instruction::C));
  } else if (removes && !isRule) {
    removeMember(target, item);
  } else {
    addMember(target, std::move(item));
  }
  // NOLINTNEXTLINE(bugprone-use-after-move): a rule has not been moved
  return isRule ? makeRule(removes ? RuleKind::Difference : RuleKind::Union, collection, target)
                : std::move(target);
}

void Machine::faultOn(std::span<const Value> values) {
  const Code& code = codeAt(pc_);
  const Remark& remark = *code.faults.at(pc_ - code.instructions.data());
  stopAtFault(worded(remark, values.first(remark.types.size())));
}

void Machine::addEntry(Value& map, const Value& key, const Value& result) {
  if (const Value* other = eval::addEntry(map, key, result)) faultOn(std::array{key, *other, result});
}

Value Machine::calculate(Builtin builtin, const Value& left, const Value& right) {
  Computed result = compute(builtin, left, right, limits_.bits);
  if (result.outcome == Computed::Outcome::TooLarge) {
    stopAtLimit(
        fmt::format("the result would have more than {} bits; `--max-bits` sets this limit", limits_.bits));
  }
  if (result.outcome == Computed::Outcome::Undefined) {
    const core::BuiltinInfo& info = infoOf(builtin);
    stopAtFault(fmt::format("{}: the operands of `{}` are {} and {}", violationOf(info.precondition),
                            info.spelling, abridged(showNumber(left)), abridged(showNumber(right))));
  }

  return std::move(result.value);
}

Value Machine::operate(Builtin builtin, Value left, Value right) {
  const core::BuiltinInfo& info = infoOf(builtin);
  if (info.left == core::Form::Int || info.left == core::Form::Real) return calculate(builtin, left, right);
  if (builtin == Builtin::MapResult || builtin == Builtin::ArrayElement) {
    Value result = consult(left, right, caller_);
    if (result.isMark()) faultOn(std::array{right, left});
    return result;
  }
  if (hasRules_ && (right.is(Kind::Rule) || (left.is(Kind::Rule) && info.left != core::Form::A)))
    return applyToRules(builtin, left, right, caller_);
  switch (builtin) {
    case Builtin::ProperSubset: return Value::truth(isProperSubset(left, right));
    case Builtin::Subset: return Value::truth(isSubset(left, right));
    case Builtin::ProperSuperset: return Value::truth(isProperSubset(right, left));
    case Builtin::Superset: return Value::truth(isSubset(right, left));
    case Builtin::InSet:
    case Builtin::InMap: return Value::truth(contains(right, left));
    case Builtin::NotInSet:
    case Builtin::NotInMap: return Value::truth(!contains(right, left));
    case Builtin::InList: return Value::truth(isInList(left, right));
    case Builtin::NotInList: return Value::truth(!isInList(left, right));
    case Builtin::Difference:
    case Builtin::RestrictBy: return subtract(std::move(left), right);
    case Builtin::Concatenate: return concatenate(std::move(left), std::move(right));
    case Builtin::SetUnion: return unite(std::move(left), std::move(right));
    case Builtin::MapUnion:
      if (sizeOf(left) < sizeOf(right)) std::swap(left, right);
      for (Cursor cursor(right); cursor; ++cursor) addEntry(left, *cursor, cursor.result());
      return left;
    case Builtin::Override: return overrideMap(std::move(left), std::move(right));
    case Builtin::RestrictTo: return restrictTo(left, right);
    case Builtin::ComposeMaps: return composeMaps(left, right, caller_);
    case Builtin::Intersection: return intersect(left, right);
    case Builtin::Inds: return makeSetRange(Value::small(1), Value::size(sizeOf(left)));
    case Builtin::Dom: return objectOf(Kind::Domain, std::move(left));
    case Builtin::Elems:
    case Builtin::Rng: return listings_.membersOf(std::move(left));
    case Builtin::SetHead:
    case Builtin::MapHead:
      if (sizeOf(left) > 1 && mode.choices == Choices::Examined)
        stopAsOpen("`is` and `post` speak of every member that `hd` might take, and rslc takes only one");
      if (sizeOf(left) > 1) return elementAt(left, library_.model->choice % sizeOf(left));
      [[fallthrough]];
    case Builtin::ListHead:
      if (sizeOf(left) > 0) return elementAt(left, 0);
      [[fallthrough]];
    case Builtin::Tail:
      if (sizeOf(left) > 0) return dropElements(std::move(left), 1);
      [[fallthrough]];
    // The others come here only outside their domains, or never.
    default: faultOn(std::array{right, left});
  }
}

// Only a test that captures nothing always gives one answer, and so leaves stamps.
bool Machine::every(const Value& collection, size_t first, const Value& test, Stamps::Part part) {
  const Code& code = Code::of(test);
  const auto passes = [&](const Value& item) {
    if (code.testsNat) return compare(item, Value()) >= 0;
    return (code.test != 0 && stamps_.has(item, Stamps::fact(code.test, Stamps::Part::Whole))) ||
           callClosure(test, item).isTrue();
  };
  const uint32_t fact = Stamps::fact(code.test, part);
  if (code.test != 0 && stamps_.has(collection, fact)) return true;
  const Object& node = *collection.object();
  if (node.kind == Kind::Rule) return true;
  if (node.kind == Kind::Suffix || node.kind == Kind::Domain)
    return every(collection[0], node.kind == Kind::Suffix ? collection[1].asSize() : 0, test, part);
  if (node.kind == Kind::Range && code.testsNat) return passes(collection[0]);
  if (node.kind == Kind::Range) {
    for (Cursor cursor(collection); cursor; ++cursor) {
      if (!passes(*cursor)) return false;
    }
  } else if (node.height == 0) {
    spend(node.count / 2);
    for (size_t slot = first + (part == Stamps::Part::Results ? 1 : 0); slot < node.count;
         slot += tree::leafWidth(node)) {
      if (!passes(collection[slot])) return false;
    }
  } else {
    size_t skipped = first;
    for (size_t entry = tree::descend(node, skipped); entry * tree::branchWidth < node.count; ++entry) {
      if (!every(tree::childOf(node, entry), std::exchange(skipped, 0), test, part)) return false;
    }
  }
  if (code.test != 0 && first == 0) stamps_.add(collection, fact);
  return true;
}

}  // namespace rslc::eval
