// How an evaluation ended.
#pragma once

#include <string>
#include <vector>

#include "base/span.h"
#include "eval/values/value.h"

namespace rslc::eval {

/// A call under way, and the place that it has got to.
struct Activation {
  std::string name;
  Span span;
};

/// Something that a run has shown of the text at a span.
struct Finding {
  Span span;
  std::string text;
};

/// What the processes of one run have done, and where they then stand.
struct Trace {
  struct Entry {
    /// Indices into `processes`. They differ for a communication.
    size_t from;
    size_t to;
    std::string text;
    Span span;
  };

  std::vector<std::string> processes;
  /// How many events came before those that are kept.
  size_t omitted;
  std::vector<Entry> events;
  /// So many of the last events then repeat for ever.
  size_t repeating;
  std::vector<Entry> waits;
};

struct Outcome {
  enum class Kind : uint8_t { Value, Fault, Open };

  Kind kind;
  Value value;
  /// It rests on a power with no rational value.
  bool approximate;
  /// What went wrong, or why the value is open, and the calls under way then, innermost first.
  std::string explanation;
  std::vector<Activation> stack;
  /// Why the value is false, from the whole expression down to its parts.
  std::vector<Finding> reasons;
  Cause cause;
  /// Empty unless there have been processes or choices.
  Trace trace;
  /// It may rest on something that was passed over and has no value, such as a condition outside its range.
  bool hidesFaults;
};

/// Ends the evaluation with an outcome that is no value.
[[noreturn]] inline void stopWith(Outcome outcome) {
  const Stop::Kind kind = outcome.kind == Outcome::Kind::Fault ? Stop::Kind::Fault : Stop::Kind::Open;
  throw Stop{kind, outcome.explanation, outcome.cause, std::make_shared<Outcome>(std::move(outcome))};
}

}  // namespace rslc::eval
