// Whether the recursions and the loops of a unit end. A measure that falls shows that one does; and a state
// that repeats, or a set of states that is never left, that it does not.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

struct Judge {
  /// `isGuess` says that a quick attempt will do.
  std::function<Result(const Sequent&, bool isGuess)> prove;
  /// Empty if no counterexamples are wanted.
  std::function<Result(const Sequent&)> refute;
  /// Gives its script. Empty if none are wanted.
  std::function<std::string(const Sequent&)> state;
};

/// Gives the obligation of each cycle that is not proved yet its formula and its result.
void decideTermination(Knowledge& knowledge, Unit& unit, const Judge& judge);

/// The measure of a head at another point. Null if that lacks something.
Term measureAt(eval::Terms& terms, const eval::Head& head, Term measure, const eval::Point& point);

}  // namespace rslc::smt
