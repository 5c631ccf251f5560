// The meaning of the combinators: how a process starts, and the state after each move.
#pragma once

#include <optional>

#include "base/temporarily.h"
#include "eval/machine/machine.h"
#include "eval/process/memory.h"
#include "eval/process/scene.h"
#include "eval/process/term_table.h"

namespace rslc::eval {

constexpr const char* endlessWords = "this never ends: it comes back to a state that it has been in";

/// For as long as it lives, the machine runs threads for it. It may be made in the middle of another's move.
class System {
public:
  System(Machine& runner, Machine::Choices choices);

  Machine& machine;
  Memory memory;
  /// What `after` is about.
  Scene scene;
  TermTable table;

  /// The state in which a closure starts that has no parameters.
  Value start(const Value& closure);
  /// The same for a process that a sequential run has turned into.
  Value adopt(Value process);

  void show(const Value& state) { scene.show(state, root_); }
  /// `input` is what the environment gives a Receiving thread.
  Value after(Move move, const Value& input = {});

  /// Of a Failed thread, with the calls that have led to it.
  Outcome failureAt(Spot spot);
  /// The calls under way in any thread.
  void addStack(Spot spot, Outcome& outcome);
  /// Whether the environment can use the channel or the variable.
  bool isVisible(Cell cell) { return !memory.isHidden(cell, firstWrites_); }
  /// Makes the writes of a state for good.
  void commit(const Value& state);

private:
  struct Step {
    Move move;
    /// The second thread of a handshake, and what is handed over.
    Spot receiver;
    const Value& message;
  };

  Value stateOf(const std::function<Value()>& process);
  Value settle(Value process);
  Value runOn(Value thread);
  Value spawn(const Value& request);
  Value followedBy(Value process, const Value& frames);
  Value joined(Value parallel);

  Value changed(Spot spot, const Step& step);
  Value changedThread(Spot spot, const Step& step);
  Value changedChoice(Spot spot, const Step& step);
  Value changedLayer(Spot spot, const Step& step, Layer* below);
  void commitIfMeeting(Spot parallel, const Step& step);
  bool isInvolved(Spot spot, const Step& step) const;

  Memory* outer_;
  Temporarily<Machine::Mode> mode_;
  Position root_;
  Value firstWrites_;
};

}  // namespace rslc::eval
