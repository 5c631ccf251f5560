// Ctrl-C, as a request to stop the evaluation at hand rather than the program.
#pragma once

#include <csignal>

#include "eval/limits.h"

namespace rslc::cli {

/// Catches SIGINT for as long as it lives. A second one, before the first has been dealt with, ends the
/// program.
class Interruption {
public:
  Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption();

  bool happened() const;
  /// Makes ready for the next one.
  void clear() const;
  eval::Limits watching(eval::Limits limits) const;

private:
  struct sigaction previous_ {};
};

}  // namespace rslc::cli
