// Machine: constants and variables. A slot is filled when it is first read, so that definitions may come in
// any order, and an object array may have any number of elements.
#include <fmt/core.h>

#include "base/temporarily.h"
#include "base/text.h"
#include "core/accesses.h"
#include "core/print.h"
#include "eval/compile/definitions.h"
#include "eval/machine/machine.h"
#include "eval/values/maps.h"
#include "eval/values/order.h"
#include "eval/values/sets.h"

namespace rslc::eval {
namespace {

/// Of a longer cycle, only the start is named.
constexpr size_t shownCycle = 12;

[[noreturn]] void stopAtUnknown(const Slot& slot) {
  throw Stop{Stop::Kind::Open,
             fmt::format("`{}` may have been written by an earlier evaluation that was left open",
                         slot.initial->name),
             Cause::UnknownVariable};
}

}  // namespace

Machine::Context Machine::takeWindow(const Instruction& instruction) {
  Value* first = registers_ + instruction.a;
  return {std::make_move_iterator(first), std::make_move_iterator(first + instruction.extra)};
}

Store& Machine::storeFor(const Slot& slot, const Context& context) {
  return (slot.inBlock ? context[0] : globals_).as<Store>();
}

Value Machine::fetch(const Slot& slot, const Context& context, Value held, bool keep) {
  if (slot.indices > 0 && !held.isMark()) {
    const Value* element = resultOf(held, slot.keyIn(asList(context)));
    held = element != nullptr ? *element : Value::absent();
  }
  if (!held.isMark()) return held;
  if (held.is(Mark::Unknown)) stopAtUnknown(slot);
  if (held.is(Mark::Running)) {
    // Its equation may have one solution, many or none.
    const auto start = std::find(computing_.rbegin(), computing_.rend(), &slot).base() - 1;
    const auto length = static_cast<size_t>(computing_.end() - start);
    const std::string cycle = joined(std::span(start, std::min(length, shownCycle)), " -> ",
                                     [](const Slot* member) { return member->initial->name; });
    stopAsOpen(fmt::format("`{0}` is defined in terms of itself: {1}{2} -> {0}", slot.initial->name, cycle,
                           length > shownCycle ? " -> ..." : ""));
  }
  if (!slot.isVariable) return computeConstant(slot, context);
  Value initial = computeInitial(slot, context);
  if (keep) put(slot, context, initial);
  return initial;
}

// It has one value on every path of a process. That is any of its choices, except where all of them count.
Value Machine::computeInitial(const Slot& slot, const Context& context) {
  const Temporarily plain(mode, {nullptr, mode.choices == Choices::Examined ? mode.choices : Choices::First});
  return call(*slot.initial, asList(context));
}

Value Machine::valuesOn(const Slot& channel, const Context& context) {
  return fetch(channel, context, storeFor(channel, context).slot(channel.number), true);
}

Value Machine::openStore(const Instruction& instruction) {
  const Layout& layout = *instruction.pointer<Layout>();
  Value store = makeStore(layout);
  auto& values = store.as<Store>().values;
  Value* first = registers_ + instruction.a;
  values.assign(std::make_move_iterator(first), std::make_move_iterator(first + instruction.extra));
  values.resize(layout.slots.size(), Value::absent());
  return store;
}

Value Machine::computeConstant(const Slot& slot, const Context& context) {
  /// If the run stops, this leaves the constant to be worked out again.
  struct Attempt {
    Machine& machine;
    const Slot& slot;
    Store& store;
    bool done = false;

    ~Attempt() {
      machine.computing_.pop_back();
      if (!done) store.values[slot.number] = Value::absent();
    }
  };
  put(slot, context, Value::mark(Mark::Running));
  computing_.push_back(&slot);
  Attempt attempt{*this, slot, storeFor(slot, context)};
  Value value = computeInitial(slot, context);
  put(slot, context, value);
  attempt.done = true;

  return value;
}

void Machine::put(const Slot& slot, const Context& context, Value value) {
  Value& held = storeFor(slot, context).slot(slot.number);
  if (slot.indices == 0) {
    held = std::move(value);
  } else {
    if (held.is(Mark::Unknown)) stopAtUnknown(slot);
    // An update that a limit cuts short must not be left in the slot.
    Value map = std::exchange(held, Value::mark(slot.isVariable ? Mark::Unknown : Mark::Absent));
    if (map.isMark()) map = tree::make(Kind::Map, 2);
    overrideEntry(map, slot.keyIn(asList(context)), std::move(value));
    held = std::move(map);
  }
}

// The context is that of the object itself, after a store.
void Machine::initialise(const core::Place* object, const Context& context) {
  auto& store = context[0].as<Store>();
  const std::span<const Value> prefix = asList(context).subspan(1);
  spend(static_cast<int64_t>(store.layout->slots.size()));
  if (prefix.empty())
    std::erase_if(forgotten_, [&](const core::Place* place) { return core::owns(object, place); });
  for (const Slot* slot : store.layout->slots) {
    if (!slot->isVariable || !core::owns(object, slot->entity.place)) continue;
    Value& held = store.slot(slot->number);
    if (prefix.empty()) {
      held = Value::absent();
    } else if (held.is(Mark::Unknown)) {
      stopAtUnknown(*slot);
    } else if (!held.isMark()) {
      held = filtered(held, [&](const Value& key) {
        return !std::ranges::equal(prefix, slot->indicesIn(key).first(prefix.size()), equal);
      });
    }
  }
}

Value Machine::blank(const Slot& slot) const {
  const auto encloses = [&](const core::Place* object) { return object->encloses(slot.entity.place); };
  return Value::mark(slot.isVariable && !slot.inBlock && std::ranges::any_of(forgotten_, encloses)
                         ? Mark::Unknown
                         : Mark::Absent);
}

Value Machine::savedIn(const Value& saved, const Slot& slot) const {
  return slot.number < saved.slots().size() ? saved[slot.number] : blank(slot);
}

Value Machine::save(Store& store) {
  spend(static_cast<int64_t>(store.values.size()));
  Context values(store.values.begin(), store.values.end());
  return makeObject(Kind::Compound, {values.data(), values.size()});
}

void Machine::restore(Store& store, const Value& saved) {
  for (const Slot* slot : store.layout->slots) {
    if (slot->isVariable) store.slot(slot->number) = savedIn(saved, *slot);
  }
}

// A closure in a store may refer to that store, and counting references would never free the two. One that
// outlives the `local` works its constants out again.
void Machine::close(Store& store, bool keepVariables) {
  for (const Slot* slot : store.layout->slots) {
    if (slot->entity.decl != nullptr && !(slot->isVariable && keepVariables))
      store.slot(slot->number) = Value::mark(slot->isVariable ? Mark::Unknown : Mark::Absent);
  }
}

void Machine::forgetWrites(const core::Expr& expr, const core::Place* at) {
  for (const core::Access& access : itemsOf(accessesOf(library_.program.types, expr))) {
    if (access.mode != core::Mode::Write) continue;
    const core::Ref target = library_.program.view(at, access.target);
    if (target.decl == nullptr) forgotten_.push_back(target.place);
    const Slot* named = target.decl != nullptr ? &slotOf(library_, target) : nullptr;
    extendGlobals();
    for (const Slot* slot : library_.globals.slots) {
      if (named != nullptr ? slot == named : slot->isVariable && target.place->encloses(slot->entity.place))
        globalSlots_[slot->number] = Value::mark(Mark::Unknown);
    }
  }
}

void Machine::extendGlobals() {
  auto& values = globals_.as<Store>().values;
  while (values.size() < library_.globals.slots.size())
    values.push_back(blank(*library_.globals.slots[values.size()]));
  globalSlots_ = values.data();
}

void Machine::forget() {
  std::ranges::fill(globals_.as<Store>().values, Value::absent());
  stamps_.forget();
  complaints_.clear();
}

Value Machine::held(core::Ref variable) {
  const uint32_t number = slotOf(library_, variable).number;
  extendGlobals();
  return globalSlots_[number];
}

void Machine::assign(core::Ref variable, Value value) {
  const uint32_t number = slotOf(library_, variable).number;
  extendGlobals();
  globalSlots_[number] = std::move(value);
}

void Machine::reset() {
  forgotten_.clear();

  restore(globals_.as<Store>(), objectOf(Kind::Compound));
}

}  // namespace rslc::eval
