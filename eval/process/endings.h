// The ways in which processes end: each with a result and a final state.
#pragma once

#include <map>

#include "eval/process/state_space.h"

namespace rslc::eval {

/// Gives the same number, from 0, to the states that are Done and that nothing outside can tell apart.
class Endings {
public:
  /// For those of all these spaces.
  Endings(System& system, std::initializer_list<const StateSpace*> spaces);

  uint32_t numberOf(const Value& state);
  /// The result, and the variables that are not the same in all endings.
  std::string wordsFor(uint32_t number, const core::Type* result);

private:
  System& system_;
  std::vector<Cell> differing_;
  std::vector<Value> endings_;
  std::map<Value, uint32_t, Ascending> numbers_;
};

}  // namespace rslc::eval
