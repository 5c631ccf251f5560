// The commands that read specifications: check, test and prove.
#pragma once

#include <iosfwd>

#include "eval/limits.h"
#include "typecheck/specification.h"

namespace rslc::cli {

enum class Exit : uint8_t { Well = 0, Wrong = 1, Usage = 2, Undecided = 3 };

struct Environment {
  const Files& files;
  std::ostream& out;
  std::ostream& err;
  bool colour;
};

enum class Command : uint8_t { Check, Test, Prove };

struct Options {
  Command command = Command::Check;
  std::vector<std::string> paths;
  CheckOptions check;
  bool json = false;
  bool types = false;
  eval::Limits limits;
  bool all = false;
  std::string z3 = "z3";
};

Exit runCommand(const Options& options, const Environment& environment);

}  // namespace rslc::cli
