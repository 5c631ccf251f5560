// Checks what is typed at a prompt, in the module of the file that was checked last. It sees all that a test
// case at the end of that module would, and what the module offers.
#pragma once

#include "typecheck/context.h"

namespace rslc::check {

class Prompt {
public:
  explicit Prompt(Context& cx) : cx_(cx) {}

  /// Returns null for declarations, which later inputs see unless they have errors.
  const Expr* check(const ast::Input& input);
  const core::Place* place() { return scope().place; }
  /// Sorted.
  std::vector<std::string> completions(std::string_view start);

private:
  const Scope& scope();

  Context& cx_;
  core::Module* module_ = nullptr;
  const Scope* scope_ = nullptr;
};

}  // namespace rslc::check
