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
};

}  // namespace rslc::eval
