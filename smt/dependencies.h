// Which value definitions use which.
#pragma once

#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "core/program.h"

namespace rslc::smt {

/// The nodes are value definitions and the restrictions of subtypes, each at a place.
class Dependencies {
public:
  enum class Through : uint8_t {
    Calls,       // what running a definition runs: its body and its precondition
    Everything,  // also its type, its postcondition and its restriction
  };

  Dependencies(core::Program& program, Through through) : program_(program), through_(through) {}

  /// Whether it uses itself, however indirectly. An implicit constant's own name in its restriction is no
  /// use.
  bool isCyclic(core::Ref node) { return visit(node).cyclic; }

  /// What a definition, restriction, axiom or other declaration uses directly.
  const std::vector<core::Ref>& usedBy(core::Ref user);

  /// Adds to `reached` what the declaration uses, however indirectly, until it holds `most`.
  void reach(core::Ref user, std::unordered_set<core::Ref>& reached, size_t most = SIZE_MAX);

private:
  struct Node {
    size_t order;
    size_t lowest;
    bool open;
    bool cyclic;
  };

  const Node& visit(core::Ref ref);
  void collect(const core::Place* at, const core::Expr* expr, std::vector<core::Ref>& used);
  void collect(const core::Type* type, std::vector<core::Ref>& used) const;

  core::Program& program_;
  Through through_;
  std::unordered_map<core::Ref, std::vector<core::Ref>> uses_;
  std::unordered_map<core::Ref, Node> nodes_;
  std::vector<Node*> open_;
};

}  // namespace rslc::smt
