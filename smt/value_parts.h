// Finite values, taken apart and put together by their types. These run inside Machine::attempt.
#pragma once

#include "eval/symbolic/terms.h"
#include "eval/values/value.h"

namespace rslc::smt {

struct Part {
  eval::Value value;
  const core::Type* type;
};
using Parts = std::vector<Part>;

/// The components, fields, elements or members, each with its declared type; for a map, keys and results in
/// turn.
Parts partsOf(core::Program& program, const eval::Value& value, const core::Type* type);
/// The reverse. The constructor matters only to a variant.
eval::Value assemble(const core::Type* type, size_t constructor, Parts parts);

/// Writes values as terms. A value of a sort has no term, so a new local stands for it.
class ValueWriter {
public:
  explicit ValueWriter(eval::Terms& terms) : terms_(terms) {}

  /// Null for a function, an array, or what a wildcard stands for.
  eval::Term termOf(const eval::Value& value, const core::Type* type);
  /// Those locals.
  std::vector<const core::Local*> elements() const;

private:
  eval::Term numberOf(const eval::Value& number, const core::Type* type);

  eval::Terms& terms_;
  std::vector<std::pair<int64_t, const core::Local*>> elements_;
};

}  // namespace rslc::smt
