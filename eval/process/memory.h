// The variables as one running thread sees them. While processes run, the machine's stores stay as they were,
// and what is written goes into layers over them, which are part of the state.
#pragma once

#include "eval/process/footprints.h"

namespace rslc::eval {

/// The writes of a Form::Layer, while a move changes them.
class Layer {
public:
  Layer(Value writes, Layer* under) : below(under), writes_(std::move(writes)) {}

  /// Null at the bottom.
  Layer* const below;

  /// In this layer or one below it; or else null.
  const Value* find(Cell cell) const;
  void set(Cell cell, Value value);
  void erase(Cell cell);
  /// As a Form::Layer holds them.
  const Value& writes() const { return writes_; }
  /// The same, with those below.
  Value flattened() const;

private:
  Value& ownMap();

  Value writes_;
};

/// Calls `visit` with each cell and its value.
void forEachWrite(const Value& writes, const std::function<void(Cell, const Value&)>& visit);

class Memory {
public:
  /// `stores` gives what is under all layers: a value or a mark.
  using Stores = std::function<Value(const Slot&, const SmallVector<Value>&)>;

  /// If there is an `outer` one, this is of an evaluation that its running thread makes in one step.
  Memory(Stores stores, Memory* outer);
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;
  ~Memory();

  Places& places;
  Footprints footprints;
  /// Of the thread that runs.
  Layer* layer = nullptr;
  Position position;

  /// The writes that a process starts with.
  Value firstWrites() const { return outer_ != nullptr ? outer_->layer->flattened() : Value(); }

  /// A value, or the mark of the store.
  Value read(Cell cell);
  void write(Cell cell, Value value);
  /// What is under all layers.
  Value under(Cell cell) const;
  /// What the store would hold in the slot, with all the elements of an array.
  Value wholeSlot(const Slot& slot, const Value& store, Value held) const;
  /// The thread has used variables in a way that no footprint records.
  void useAny();

  /// Names the store of a `local`.
  void open(const Value& store);
  /// Drops its variables.
  void close(const Value& store);
  /// Whether the channel or variable belongs to a `local` that was not yet open under these writes.
  bool isHidden(Cell cell, const Value& writes);

  /// What `hd` takes is no thread's secret, since it is a function.
  const Value* headOf(Cell cell) const { return layer->find(cell); }
  void chooseHead(Cell cell, const Value& member);

  /// Makes the writes of a chosen alternative.
  void commit(const Value& writes);

private:
  Value openDepths(Position owner, const Layer& in);
  void keep(Cell cell, Value value);

  Stores stores_;
  Memory* outer_;
  Places own_;
};

}  // namespace rslc::eval
