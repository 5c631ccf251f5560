// The graph of the states that a process can reach, found breadth first.
#pragma once

#include "eval/process/reduction.h"
#include "eval/process/system.h"

namespace rslc::eval {

/// In the order in which they were found, from 0.
using StateId = uint32_t;

/// A communication with the environment.
struct Event {
  Cell channel;
  bool isOutput;
  Value value;
};

class StateSpace {
public:
  /// Of a move that the environment does not see.
  static constexpr uint32_t silent = 0;

  struct Edge {
    StateId target;
    uint32_t label;
  };

  enum class Ending : uint8_t {
    None,
    Done,
    Stuck,   // it has no move of its own
    Failed,  // whatever its other threads still do
  };

  struct Plan {
    /// If given, the environment takes part, and this gives each event a label.
    std::function<uint32_t(const Event&)> labelOf;
    /// Leaves out orders of independent moves, which keeps all endings and cycles. Not with an environment.
    bool reduces;
    /// If given, the search ends at the first failure of which this is true.
    std::function<bool(Spot)> isWanted;
    size_t mostStates;
  };

  /// `start` gives the first state. It is asked again whenever the search has to start again.
  StateSpace(System& system, std::function<Value()> start);

  /// What was found before a limit stays, and `limit` then says which it was.
  void search(const Plan& plan);
  std::optional<Stop> limit;

  /// Those whose moves are known.
  StateId size() const { return static_cast<StateId>(endings_.size()); }
  const Value& operator[](StateId state) const { return states_[state]; }
  Ending endingOf(StateId state) const { return endings_[state]; }
  std::span<const Edge> edgesOf(StateId state) const {
    return std::span(edges_).subspan(firstEdges_[state], firstEdges_[state + 1] - firstEdges_[state]);
  }

  /// A shortest one in the graph, from the first state.
  std::vector<StateId> pathTo(StateId state) const;
  /// By state: whether silent moves can go on from it for ever.
  std::vector<bool> divergences() const;
  /// A silent move between the two. The system is left showing the first.
  std::optional<Move> moveBetween(StateId from, StateId to);

private:
  template <class T>
  using Vector = std::vector<T, Counted<T>>;

  /// Returns false if it has to be done again.
  bool pass(const Plan& plan);
  void expand(StateId state, const Plan& plan);
  void addOffers(StateId state, const Plan& plan);
  void findMoves(StateId state);
  StateId add(Value state, StateId parent);

  System& system_;
  std::function<Value()> start_;
  Reduction reduction_;
  Value shown_;
  std::vector<Move> moves_;

  Vector<Value> states_;
  Vector<StateId> parents_;
  /// By the number of a term in the table.
  Vector<StateId> numbers_;
  Vector<Ending> endings_;
  Vector<size_t> firstEdges_;
  Vector<Edge> edges_;
  size_t mostStates_ = 0;
};

}  // namespace rslc::eval
