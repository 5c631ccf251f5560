// Puts the moves of one path into words, and says how it ends.
#pragma once

#include <deque>

#include "eval/process/system.h"

namespace rslc::eval {

/// With the indices of the arrays that it lies in: `Fork[2].up`.
std::string nameOfCell(System& system, Cell cell);
/// `c!1`, or `c?1` for an input of that value.
std::string wordsForEvent(System& system, Cell channel, bool isOutput, const Value& value);

/// Each function is about the state that the system shows.
class Tracer {
public:
  explicit Tracer(System& system) : system_(system) {}

  /// Only the last moves are kept.
  void record(Move move);

  Trace trace() { return traceRepeating(0); }
  Outcome failure();
  Outcome deadlock();
  /// The state is the same as it was so many moves ago.
  Outcome divergence(size_t period);

private:
  struct Noted {
    /// Counts all moves, even those that are not worth showing.
    size_t turn;
    Value mover;
    Position from;
    Position to;
    uint32_t option;
  };

  Trace traceRepeating(size_t period);
  std::string wordsFor(const Noted& move);
  std::string wordsForWait(const Value& thread);
  std::string titleOf(Position position);
  Span spanOf(const Value& thread);

  System& system_;
  std::deque<Noted> moves_;
  size_t turns_ = 0;
  size_t omitted_ = 0;
};

}  // namespace rslc::eval
