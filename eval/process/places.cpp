#include "eval/process/places.h"

#include "eval/values/collections.h"
#include "eval/values/store.h"

namespace rslc::eval {

Cell Places::newCell(CellInfo info) {
  cells_.push_back(std::move(info));
  return static_cast<Cell>(cells_.size());
}

// A closure may have brought the store here from another run.
uint32_t Places::nameOf(const Value& store) const {
  const uint32_t name = store.as<Store>().name;
  return name <= activations_.size() ? name : 0;
}

Cell Places::cellOf(const Slot& slot, const SmallVector<Value>& context) {
  const uint32_t name = slot.inBlock ? nameOf(context[0]) : 0;
  // A store without a name is kept alive by its cells, so that its address stays its own.
  const Value store = slot.inBlock && name == 0 ? context[0] : Value::size(name);
  Cell& cell = entities_[{&slot, store.word()}][slot.indices > 0 ? slot.keyIn(asList(context)) : Value()];
  if (cell == 0) {
    cell = newCell({&slot, context, name});
    if (name != 0) activation(name).cells.push_back(cell);
  } else if (name != 0) {
    cells_[cell - 1].context[0] = context[0];
  }
  return cell;
}

Cell Places::cellOfHead(const Value& collection, const core::Type* member) {
  tree::Builder members(Kind::Set);
  for (Cursor key(collection); key; ++key) members.add(*key);
  Cell& cell = heads_[member][members.finish()];
  return cell != 0 ? cell : cell = newCell({});
}

Cell Places::openDepthsOf(Position at) {
  Cell& cell = position(at).openDepths;
  return cell != 0 ? cell : cell = newCell({});
}

Places::PositionInfo& Places::position(Position position) {
  if (positions_.empty()) positions_.emplace_back();
  return positions_[position];
}

const std::vector<Position>& Places::operandsAt(Position parent, const Instruction* site, size_t count) {
  std::vector<Position>& operands = operands_[{parent, site}];
  while (operands.size() < count) {
    const uint32_t depth = position(parent).depth + 1;
    positions_.push_back({parent, depth, site});
    operands.push_back(static_cast<Position>(positions_.size() - 1));
  }
  return operands;
}

bool Places::areConcurrent(Position a, Position b) {
  while (position(a).depth > position(b).depth) a = position(a).parent;
  while (position(b).depth > position(a).depth) b = position(b).parent;
  if (a == b) return false;
  while (position(a).parent != position(b).parent) {
    a = position(a).parent;
    b = position(b).parent;
  }
  return position(a).site == position(b).site;
}

uint32_t Places::activationAt(Position owner, size_t depth) {
  std::vector<uint32_t>& names = position(owner).activations;
  while (names.size() <= depth) {
    activations_.push_back({owner, names.size()});
    names.push_back(static_cast<uint32_t>(activations_.size()));
  }
  return names[depth];
}

}  // namespace rslc::eval
