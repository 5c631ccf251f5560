// What is said of an obligation. docs/proving.md says what each verdict means.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

namespace rslc::smt {

using Duration = std::chrono::duration<double, std::milli>;

enum class Verdict : uint8_t { Proved, Refuted, Unknown };

struct Counterexample {
  /// Names, or calls of underspecified functions, and their values.
  std::vector<std::pair<std::string, std::string>> values;
  /// What goes wrong, if there is more to say than that the obligation is false.
  std::string failure;
  /// An expression that shows this when it is evaluated in the module. Empty if there is none.
  std::string replay;
};

}  // namespace rslc::smt
