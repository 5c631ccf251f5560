// Works out the range of an integer that a quantifier binds, from its type and from the conjuncts that guard
// the quantifier's body.
#pragma once

#include <functional>
#include <optional>

#include "core/program.h"

namespace rslc::eval {

/// The loosest of the limits, plus `offset`. Without limits it is the offset alone.
struct Bound {
  std::vector<const core::Expr*> limits;
  /// Where the limit is viewed from.
  const core::Place* at;
  int offset;
};

/// Every value that matters is at least each lower bound, and at most each upper one.
struct Range {
  std::vector<Bound> lower;
  std::vector<Bound> upper;
};

/// `known` says whether a local has a value by the time that this one is chosen.
Range planRange(const core::Binder& quantifier, const core::Place* at, const core::Local* variable,
                const core::Type* type, const std::function<bool(const core::Local*)>& known);

}  // namespace rslc::eval
