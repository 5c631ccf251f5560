// Each definition's maximal type, and the accesses that its body makes beside those that it declares.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/program.h"

namespace rslc::core {

struct Summary {
  struct AccessComparison {
    std::string declared;
    std::string made;
  };

  std::string_view kind;
  /// After the names of the modules that it is written in.
  std::string name;
  Span span;
  std::string maximalType;
  /// For a function with a body that declares or makes any.
  std::optional<AccessComparison> accesses;
};

/// What is written in the files that the user named, in source order.
std::vector<Summary> summarise(Program& program);

}  // namespace rslc::core
