// The variants that are not free: an axiom equates terms of their constructors, so that their values cannot
// be told apart by form.
#pragma once

#include <optional>
#include <unordered_set>

#include "core/program.h"

namespace rslc::core {

/// Adds those that this axiom equates.
void findEquated(const Expr& axiom, std::unordered_set<const Decl*>& variants);

class Equated {
public:
  explicit Equated(const Program& program) : program_(program) {}
  bool contains(const Decl& variant);

private:
  const Program& program_;
  std::optional<std::unordered_set<const Decl*>> variants_;
};

}  // namespace rslc::core
