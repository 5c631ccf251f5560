// Small numbers for what the states of processes speak of: cells, positions in the tree of processes, and
// activations of a `local`. Each gets the same number on every path, which lets a state be recognised.
#pragma once

#include <map>

#include "base/hash.h"
#include "eval/machine/code.h"
#include "eval/process/terms.h"
#include "eval/values/order.h"

namespace rslc::eval {

/// An operand of `||` or `++`, by the way to it from the whole process, which is 0. An alternative of `|=|`
/// has the position of the choice.
using Position = uint32_t;

class Places {
public:
  // NOLINTNEXTLINE(bugprone-exception-escape): Boost's move shares its code with paths that allocate.
  struct CellInfo {
    /// Null if it is no variable or channel, but something that a run has to remember.
    const Slot* slot;
    /// That of its latest use.
    SmallVector<Value> context;
    /// Store::name.
    uint32_t activation;
  };

  struct PositionInfo {
    Position parent;
    uint32_t depth;
    /// The instruction that starts it.
    const Instruction* site;
    /// For people, from its latest start: its code, and the values that a comprehension has bound for it.
    const Code* code;
    Value bound;
    /// Holds the set of the depths of its open activations.
    Cell openDepths;
    std::vector<uint32_t> activations;
  };

  /// A `local` that a process has opened. Its depth is the least that none of its open ones had.
  struct Activation {
    Position owner;
    size_t depth;
    std::vector<Cell> cells;
    /// The latest.
    Value store;
  };

  /// `hd` takes the least member, as it does in a constant that the process may use.
  bool headsAreFixed = false;

  Cell cellOf(const Slot& slot, const SmallVector<Value>& context);
  /// Remembers which member or key `hd` takes. Only values of one maximal type can be compared.
  Cell cellOfHead(const Value& collection, const core::Type* member);
  Cell openDepthsOf(Position at);
  const CellInfo& cell(Cell cell) const { return cells_[cell - 1]; }

  /// Of the first `count` operands, and perhaps more.
  const std::vector<Position>& operandsAt(Position parent, const Instruction* site, size_t count);
  PositionInfo& position(Position position);
  size_t positionCount() const { return std::max<size_t>(positions_.size(), 1); }
  /// Whether processes at these positions can run at the same time.
  bool areConcurrent(Position a, Position b);

  uint32_t nameOf(const Value& store) const;
  uint32_t activationAt(Position owner, size_t depth);
  Activation& activation(uint32_t name) { return activations_[name - 1]; }
  std::vector<Activation>& activations() { return activations_; }

private:
  using ByKey = std::map<Value, Cell, Ascending>;

  Cell newCell(CellInfo info);

  std::vector<CellInfo> cells_;
  /// By the slot and the store, and then by the indices.
  std::unordered_map<std::pair<const Slot*, int64_t>, ByKey, PairHash> entities_;
  std::unordered_map<const core::Type*, ByKey> heads_;
  std::vector<PositionInfo> positions_;
  std::unordered_map<std::pair<Position, const Instruction*>, std::vector<Position>, PairHash> operands_;
  std::vector<Activation> activations_;
};

}  // namespace rslc::eval
