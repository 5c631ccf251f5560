#include "eval/process/memory.h"

#include "eval/values/identity.h"
#include "eval/values/maps.h"
#include "eval/values/sets.h"
#include "eval/values/store.h"

namespace rslc::eval {

const Value* Layer::find(Cell cell) const {
  for (const Layer* layer = this; layer != nullptr; layer = layer->below) {
    const Value* value = layer->writes_.isObject() ? resultOf(layer->writes_[0], Value::size(cell)) : nullptr;
    if (value != nullptr) return value;
  }
  return nullptr;
}

Value& Layer::ownMap() {
  if (!writes_.isObject()) {
    std::array map = {tree::make(Kind::Map, 2)};
    writes_ = makeTerm(Form::Writes, map);
  } else if (writes_.isShared()) {
    writes_ = copyOf(writes_);
  }
  return slotOf(writes_, 0);
}

void Layer::set(Cell cell, Value value) { overrideEntry(ownMap(), Value::size(cell), std::move(value)); }

void Layer::erase(Cell cell) {
  if (!writes_.isObject() || resultOf(writes_[0], Value::size(cell)) == nullptr) return;
  removeMember(ownMap(), Value::size(cell));
  if (sizeOf(writes_[0]) == 0) writes_ = Value();
}

Value Layer::flattened() const {
  if (below == nullptr) return writes_.isObject() ? copyOf(writes_) : Value();
  Layer all(below->flattened(), nullptr);
  forEachWrite(writes_, [&](Cell cell, const Value& value) { all.set(cell, value); });
  return all.writes_;
}

void forEachWrite(const Value& writes, const std::function<void(Cell, const Value&)>& visit) {
  if (!writes.isObject()) return;
  for (Cursor cursor(writes[0]); cursor; ++cursor)
    visit(static_cast<Cell>((*cursor).asSize()), cursor.result());
}

Memory::Memory(Stores stores, Memory* outer)
    : places(outer != nullptr ? outer->places : own_),
      footprints(places),
      position(outer != nullptr ? outer->position : 0),
      stores_(std::move(stores)),
      outer_(outer) {}

// A closure may take a store beyond the run, and its name means nothing there.
Memory::~Memory() {
  for (const Places::Activation& activation : own_.activations()) {
    if (activation.store.isObject()) activation.store.as<Store>().name = 0;
  }
}

Value Memory::under(Cell cell) const {
  const Places::CellInfo& info = places.cell(cell);
  return info.slot != nullptr ? stores_(*info.slot, info.context) : Value::absent();
}

Value Memory::read(Cell cell) {
  for (Memory* memory = this; memory != nullptr; memory = memory->outer_) {
    memory->footprints.useVariable(cell, memory->position, false);
    if (memory != this && memory->footprints.isShared(cell)) memory->footprints.giveUp();
  }
  const Value* written = layer->find(cell);
  return written != nullptr ? *written : under(cell);
}

void Memory::write(Cell cell, Value value) {
  footprints.useVariable(cell, position, true);
  keep(cell, std::move(value));
}

// A write that changes nothing leaves no entry, so that it makes no new state; but what is under a named
// `local` differs from path to path. An alternative keeps its write, since a rival may change the variable
// meanwhile.
void Memory::keep(Cell cell, Value value) {
  const Places::CellInfo& info = places.cell(cell);
  const bool isDropped = value.is(Mark::Absent) && (info.slot == nullptr || info.activation != 0);
  if (layer->below != nullptr ? isDropped && layer->below->find(cell) == nullptr
                              : isDropped || (info.activation == 0 && identical(value, under(cell)))) {
    layer->erase(cell);
  } else {
    layer->set(cell, std::move(value));
  }
}

Value Memory::wholeSlot(const Slot& slot, const Value& store, Value held) const {
  const uint32_t name = places.nameOf(store);
  forEachWrite(layer->flattened(), [&](Cell cell, const Value& value) {
    const Places::CellInfo& info = places.cell(cell);
    if (info.slot != &slot || info.activation != name ||
        (slot.inBlock && name == 0 && info.context[0].word() != store.word()))
      return;
    if (slot.indices == 0) {
      held = value;
    } else if (!held.is(Mark::Unknown)) {
      if (held.isMark()) held = tree::make(Kind::Map, 2);
      overrideEntry(held, slot.keyIn(asList(info.context)), value);
    }
  });
  return held;
}

void Memory::useAny() {
  for (Memory* memory = this; memory != nullptr; memory = memory->outer_) {
    if (memory->position != 0) memory->footprints.giveUp();
  }
}

Value Memory::openDepths(Position owner, const Layer& in) {
  const Value* depths = in.find(places.openDepthsOf(owner));
  return depths != nullptr && !depths->isMark() ? *depths : tree::make(Kind::Set, 1);
}

void Memory::open(const Value& store) {
  Value depths = openDepths(position, *layer);
  // The depths before the first gap are their own indices.
  size_t depth = sizeOf(depths);
  while (depth > 0 && elementAt(depths, depth - 1).asSize() >= depth) --depth;
  const uint32_t name = store.as<Store>().name = places.activationAt(position, depth);
  places.activation(name).store = store;
  addMember(depths, Value::size(depth));
  keep(places.openDepthsOf(position), std::move(depths));
}

void Memory::close(const Value& store) {
  if (places.nameOf(store) == 0) return;
  const Places::Activation& activation = places.activation(places.nameOf(store));
  for (const Cell cell : activation.cells) keep(cell, Value::absent());
  Value depths = openDepths(activation.owner, *layer);
  removeMember(depths, Value::size(activation.depth));
  keep(places.openDepthsOf(activation.owner), sizeOf(depths) > 0 ? depths : Value::absent());
}

bool Memory::isHidden(Cell cell, const Value& writes) {
  const uint32_t name = places.cell(cell).activation;
  if (name == 0) return false;
  const Places::Activation& activation = places.activation(name);
  return !contains(openDepths(activation.owner, Layer(writes, nullptr)), Value::size(activation.depth));
}

void Memory::chooseHead(Cell cell, const Value& member) {
  Layer* bottom = layer;
  while (bottom->below != nullptr) bottom = bottom->below;
  if (bottom->find(cell) == nullptr) bottom->set(cell, member);
}

void Memory::commit(const Value& writes) {
  forEachWrite(writes, [&](Cell cell, const Value& value) { keep(cell, value); });
}

}  // namespace rslc::eval
