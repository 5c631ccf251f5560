// What a Session keeps from one run to the next.
#pragma once

#include "eval/symbolic/symbolic.h"
#include "smt/running/navigator.h"
#include "smt/running/session.h"

namespace rslc::smt {

/// Each run starts from a copy of one of the evaluators.
struct Session::Evaluators {
  /// It has only the assumptions on its path.
  std::optional<eval::Symbolic> first;
  /// It has the variables that the machine holds no value for.
  std::optional<eval::Symbolic> latest;

  /// What the machine has been told of a call or a constant: its value, or else why it has none.
  struct Answer {
    Term value;
    eval::Stop stop;
  };
  std::unordered_map<std::pair<Ref, std::string>, Answer, PairHash> answers;
};

}  // namespace rslc::smt
