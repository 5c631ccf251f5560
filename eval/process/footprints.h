// Which processes have been seen to use each variable and channel. A search takes this to be all that they
// ever use, and starts again if that turns out to be false. When one gets through without a surprise, no
// order that it left out could have made a difference: the first use that the footprints lack would have been
// reached by steps that they do account for.
#pragma once

#include "eval/process/places.h"

namespace rslc::eval {

class Footprints {
public:
  struct Uses {
    /// The readers and the writers of a variable; or those that input and those that output.
    std::array<std::vector<Position>, 2> by;
    /// One process may write the variable while another uses it.
    bool isShared;
  };

  explicit Footprints(Places& places) : places_(places) {}

  /// Nothing is recorded until this is called.
  void learn() { state_ = State::Learning; }
  /// From now on, any step may depend on any other.
  void giveUp();
  bool areKnown() const { return state_ == State::Learning; }

  void useVariable(Cell variable, Position user, bool writes) {
    if (areKnown()) use(variable, user, writes, true);
  }
  void useChannel(Cell channel, Position user, bool outputs) {
    if (areKnown()) use(channel, user, outputs, false);
  }
  const Uses& usesOf(Cell cell);
  /// Whether another process must get the chance to move before one uses the variable.
  bool isShared(Cell variable) { return state_ == State::Lost || (areKnown() && usesOf(variable).isShared); }
  bool areLost() const { return state_ == State::Lost; }

  /// A search has left out a move for their sake.
  void relyOn() { isReliedOn_ = true; }
  /// Counts the news that a search may have been wrong without.
  size_t surprises() const { return surprises_; }
  void startSearch() {
    isReliedOn_ = false;
    surprises_ = 0;
  }

private:
  enum class State : uint8_t { Unused, Learning, Lost };

  void use(Cell cell, Position user, bool gives, bool isVariable);

  Places& places_;
  State state_ = State::Unused;
  std::vector<Uses> uses_;
  bool isReliedOn_ = false;
  size_t surprises_ = 0;
};

}  // namespace rslc::eval
