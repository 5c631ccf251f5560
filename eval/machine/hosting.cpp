// Machine: the instructions of processes, and those that mean something else in one. A hosted thread reaches
// its variables through a Memory, and waits wherever another thread's move could make a difference.
#include <algorithm>

#include "core/accesses.h"
#include "eval/machine/machine.h"
#include "eval/process/equivalence.h"
#include "eval/process/examining.h"
#include "eval/values/collections.h"
#include "eval/values/order.h"

namespace rslc::eval {

Machine::Sequel Machine::intercept(const Instruction& instruction, Value* registers) {
  pc_ = &instruction;
  registers_ = registers;
  const Value* r = registers;
  const auto [op, dying, extra, a, b, c] = instruction;
  const auto window = [&](size_t count) { return Context(r + instruction.a, r + instruction.a + count); };
  switch (op) {
    case Op::Loop:
    case Op::Shift:
      hasTurn_ = false;
      if (!isThread_ || --quantum_ >= 0) return Sequel::Plain;
      return suspend(Form::Preempted, 0, {}), Sequel::Suspended;
    case Op::Global: return access(*library_.globals.slots[b], {}, nullptr);
    case Op::SetGlobal: return access(*library_.globals.slots[b], {}, r + a);
    case Op::SetMirrored: registers[a] = r[b]; return access(*library_.globals.slots[c], {}, r + b);
    case Op::Local: return access(*r[b].as<Store>().layout->slots[c], {r[b]}, nullptr);
    case Op::SetLocal: return access(*r[b].as<Store>().layout->slots[c], {r[b]}, r + a);
    case Op::Element: return access(*instruction.pointer<Slot>(), window(extra), nullptr);
    case Op::SetElement: return access(*instruction.pointer<Slot>(), window(extra - 1), r + a + extra - 1);
    case Op::Peek: return peek(instruction);
    case Op::Initialise:
      if (awaitTurn() == Sequel::Suspended) return Sequel::Suspended;
      initialiseHosted(instruction.pointer<core::Place>(), takeWindow(instruction));
      return Sequel::Next;
    case Op::OpenStore:
      if (!instruction.pointer<Layout>()->hasState) return Sequel::Plain;
      registers[a] = openStore(instruction);
      mode.memory->open(r[a]);
      return Sequel::Next;
    case Op::CloseStore:
      // Another path may still be inside the `local`, so the store keeps its variables.
      close(r[a].as<Store>(), true);
      if (extra == 0) mode.memory->close(r[a]);
      return Sequel::Next;
    case Op::Head: return chooseHead(instruction);
    case Op::Input:
    case Op::Output: return communicate(instruction);
    case Op::Stop: return suspend(Form::Stopped, 0, {}), Sequel::Suspended;
    case Op::Spawn: return spawn(instruction);
    case Op::Choose: return choose(instruction);
    default: return examine(instruction);
  }
}

Machine::Sequel Machine::access(const Slot& slot, const Context& context, const Value* written) {
  if (!slot.isVariable) return Sequel::Plain;
  // This mark only lets go of a value that is about to be updated, and older states hold that anyway.
  if (written != nullptr && written->is(Mark::Unknown)) return Sequel::Next;
  Memory& memory = *mode.memory;
  const Cell cell = memory.places.cellOf(slot, context);
  if (!std::exchange(hasTurn_, false) && memory.position != 0 && memory.footprints.isShared(cell)) {
    if (isThread_) return suspend(Form::Ready, cell, Value::truth(written != nullptr)), Sequel::Suspended;
    memory.useAny();
  }
  if (written != nullptr) return memory.write(cell, *written), Sequel::Next;
  Value value = memory.read(cell);
  if (value.isMark()) value = fetch(slot, context, value, false);
  registers_[pc_->a] = std::move(value);
  return Sequel::Next;
}

// Before an instruction that may use several variables at once.
Machine::Sequel Machine::awaitTurn() {
  if (std::exchange(hasTurn_, false) || !isThread_ || mode.memory->position == 0 ||
      !mode.memory->footprints.areLost())
    return Sequel::Plain;
  return suspend(Form::Ready, 0, {}), Sequel::Suspended;
}

Machine::Sequel Machine::peek(const Instruction& instruction) {
  const Value store = registers_[instruction.b];
  const Slot& slot = *store.as<Store>().layout->slots[instruction.c];
  if (!slot.isVariable) return Sequel::Plain;
  if (awaitTurn() == Sequel::Suspended) return Sequel::Suspended;
  Memory& memory = *mode.memory;
  Value held;
  if (slot.indices == 0) {
    const Cell cell = memory.places.cellOf(slot, Context(slot.inBlock ? 1 : 0, store));
    held = memory.read(cell);
    if (memory.footprints.isShared(cell)) memory.useAny();
  } else {
    memory.useAny();
    held = memory.wholeSlot(slot, store, store.as<Store>().slot(slot.number));
  }
  registers_[instruction.a] = std::move(held);
  return Sequel::Next;
}

// The context is that of the object itself, after a store.
void Machine::initialiseHosted(const core::Place* object, const Context& context) {
  Memory& memory = *mode.memory;
  auto& store = context[0].as<Store>();
  const std::span<const Value> prefix = asList(context).subspan(1);
  memory.useAny();
  spend(static_cast<int64_t>(store.layout->slots.size()));
  for (const Slot* slot : std::vector(store.layout->slots)) {
    if (!slot->isVariable || !core::owns(object, slot->entity.place)) continue;
    const auto clear = [&](std::span<const Value> indices) {
      Context element(slot->inBlock ? 1 : 0, context[0]);
      element.insert(element.end(), indices.begin(), indices.end());
      memory.write(memory.places.cellOf(*slot, element), Value::absent());
    };
    if (slot->indices == 0) {
      clear({});
      continue;
    }
    const Value elements = memory.wholeSlot(*slot, context[0], store.slot(slot->number));
    if (elements.is(Mark::Unknown)) fetch(*slot, {}, elements, false);
    if (elements.isMark()) continue;
    for (Cursor key(elements); key; ++key) {
      const std::span<const Value> indices = slot->indicesIn(*key);
      if (std::ranges::equal(prefix, indices.first(prefix.size()), equal)) clear(indices);
    }
  }
}

// Without a memory there are no cells yet; see System::adopt.
Machine::Sequel Machine::communicate(const Instruction& instruction) {
  Context context = takeWindow(instruction);
  Value message;
  if (instruction.op == Op::Output) {
    message = std::move(context.back());
    context.pop_back();
  }
  const Form form = instruction.op == Op::Output ? Form::Sending : Form::Receiving;
  if (mode.memory != nullptr) {
    suspend(form, mode.memory->places.cellOf(*instruction.pointer<Slot>(), context), std::move(message));
  } else {
    context.push_back(std::move(message));
    suspend(form, 0, makeObject(Kind::Compound, {context.data(), context.size()}));
  }
  return Sequel::Suspended;
}

Machine::Sequel Machine::spawn(const Instruction& instruction) {
  Value starts = take(instruction, Instruction::B);
  const auto form = static_cast<Form>(instruction.extra);
  if (sizeOf(starts) > 0) {
    suspend(form, wordOf(&instruction).asSize(), std::move(starts), instruction.c == 0);
  } else if (form == Form::Choice) {
    suspend(Form::Stopped, 0, {});
  } else {
    registers_[instruction.a] = Value();
    return Sequel::Next;
  }
  return Sequel::Suspended;
}

Machine::Sequel Machine::choose(const Instruction& instruction) {
  Value options = take(instruction, Instruction::B);
  const size_t count = sizeOf(options);
  if (count > 1 && mode.choices >= Choices::Every)
    return suspend(Form::Choosing, 0, std::move(options)), Sequel::Suspended;
  registers_[instruction.a] = elementAt(options, mode.choices == Choices::Seeded ? randomBelow(count) : 0);
  return Sequel::Next;
}

Machine::Sequel Machine::chooseHead(const Instruction& instruction) {
  hasTurn_ = false;
  const Value collection = registers_[instruction.b];
  if (mode.choices != Choices::Every || core::Builtin(instruction.extra) == core::Builtin::ListHead ||
      sizeOf(collection) < 2 || mode.memory->places.headsAreFixed)
    return Sequel::Plain;
  const Code& code = codeAt(&instruction);
  const Cell cell =
      mode.memory->places.cellOfHead(collection, code.headTypes.at(&instruction - code.instructions.data()));
  const Value* member = mode.memory->headOf(cell);
  if (member == nullptr) return suspend(Form::Choosing, cell, collection), Sequel::Suspended;
  registers_[instruction.a] = *member;
  return Sequel::Next;
}

Machine::Sequel Machine::examine(const Instruction& instruction) {
  if (awaitTurn() == Sequel::Suspended) return Sequel::Suspended;
  const Context closures = takeWindow(instruction);
  Value result;
  if (instruction.op == Op::Observe) {
    result = observe(*this, closures[0]);
  } else {
    const Comparison comparison =
        compareProcesses(*this, closures[0], closures[1], instruction.pointer<core::Type>());
    const Code& code = codeAt(&instruction);
    if (!comparison.difference.empty())
      difference_ = {code.spans[&instruction - code.instructions.data()], comparison.difference};
    result = Value::truth(comparison.areEquivalent);
  }
  registers_[instruction.a] = std::move(result);
  return Sequel::Next;
}

}  // namespace rslc::eval
