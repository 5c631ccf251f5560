// Reads the values in a solver's model.
#pragma once

#include <deque>
#include <string>

#include "eval/terms.h"

namespace rslc::smt {

/// The values in a reply to `get-value`, which are taken in the order that they were asked for.
class Model {
public:
  Model(core::Program& program, std::string_view reply);

  /// Takes as many as make a value of this type. Null if one is missing, or is not a rational number or a
  /// Boolean, as its type demands.
  eval::Term take(const core::Type* type);

private:
  bool skip(std::string_view token);
  eval::Term takeNumber(const core::Type* type);

  core::Program& program_;
  std::deque<std::string> tokens_;
};

}  // namespace rslc::smt
