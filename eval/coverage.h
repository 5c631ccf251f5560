// Counts how often the parts of a specification run. A *region* is an expression that need not run when what
// holds it does: the body of a definition, a branch, the right operand of a connective, the body of a loop.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>

#include "core/program.h"

namespace rslc::eval {

class Coverage {
public:
  struct Region {
    Span span;
    /// Null for the outermost ones of a definition.
    const Region* outer;
    /// The name of the function, if this is its body.
    std::string function;
    uint64_t runs;
  };

  /// Finds the regions in the definitions of all modules. Test cases and axioms have none.
  explicit Coverage(const core::Program& program);
  Coverage(const Coverage&) = delete;
  Coverage& operator=(const Coverage&) = delete;
  ~Coverage() = default;

  /// Null if the expression is no region.
  uint64_t* counterOf(const core::Expr& expr);

  /// Each comes after the one around it.
  const std::deque<Region>& regions() const { return regions_; }

  /// The outermost of those that have never run, in source order.
  std::vector<const Region*> unrun() const;
  size_t countRun() const;

private:
  void addModule(const core::Module& module, const Region* outer, const std::string& prefix);
  void addRegion(const core::Expr* expr, const Region* outer, std::string function = "");
  void addParts(const core::Expr& expr, const Region* outer);

  std::deque<Region> regions_;
  std::unordered_map<const core::Expr*, Region*> byExpr_;
};

}  // namespace rslc::eval
