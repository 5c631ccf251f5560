// One state laid out in a row, and the moves that it allows.
#pragma once

#include "eval/process/places.h"

namespace rslc::eval {

/// An index into a Scene.
using Spot = uint32_t;
constexpr Spot nowhere = UINT32_MAX;

struct Move {
  /// A thread. One that is Done ends the choice of which it is an alternative.
  Spot mover;
  /// The receiver of an output, or the index of what is chosen. A communication without one is with the
  /// environment.
  uint32_t other = nowhere;
  /// Each side of the handshake chooses an alternative that has written, and the receiver's writes come
  /// first.
  bool receiverFirst = false;
};

class Scene {
public:
  struct Node {
    const Value* term;
    Form form;
    Spot parent;
    /// The first spot after all that is in it.
    Spot end;
    Position position;
    /// The nearest `++` around it of which neither side has ended.
    Spot cage;
    /// The outermost `|=|` that it is or lies in.
    Spot choice;
    /// For a Receiving thread, the next one on the same channel.
    Spot nextReceiver;
  };

  explicit Scene(Places& places) : places_(places) {}

  /// The state must outlive what is asked about it. Spot 0 is its Layer, and 1 its process.
  void show(const Value& state, Position position);

  const Node& operator[](Spot spot) const { return nodes_[spot]; }
  Spot size() const { return static_cast<Spot>(nodes_.size()); }
  bool holds(Spot whole, Spot part) const { return whole <= part && part < nodes_[whole].end; }

  bool isDone() const { return nodes_[1].form == Form::Done; }
  /// The first thread that has failed, or nowhere.
  Spot failure() const { return failure_; }

  /// Adds those that need nothing from outside. An output has a move for each receiver, and an input none.
  void addMovesOf(Spot spot, std::vector<Move>& moves) const;
  /// Whether it is a thread that offers a communication to the environment.
  bool offers(Spot spot) const;
  /// The alternatives with writes that a thread chooses by meeting the other, outermost first.
  SmallVector<Spot> writersChosenBy(Spot thread, Spot other) const;

private:
  void add(const Value& term, Node node);
  bool canResolve(Spot spot) const;
  bool canMeet(Spot sender, Spot receiver) const;

  Places& places_;
  std::vector<Node> nodes_;
  /// By channel.
  std::vector<Spot> firstReceivers_;
  std::vector<Cell> awaited_;
  Spot failure_ = nowhere;
};

}  // namespace rslc::eval
