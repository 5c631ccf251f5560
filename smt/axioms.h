// Which axioms are claims and which assumptions, and which are in force where.
#pragma once

#include <unordered_set>

#include "eval/symbolic/natures.h"
#include "smt/basis.h"

namespace rslc::smt {

class Axioms {
public:
  using Ref = core::Ref;

  Axioms(eval::Terms& terms, eval::Natures& natures) : terms_(terms), natures_(natures) {}

  bool isClaim(Ref axiom);
  /// Null if it cannot be stated as a formula.
  const Fact* factOf(Ref axiom);

  /// The axioms in force at a place that speak of a definition or a sort: claims of what they use directly,
  /// and assumptions of the open things that they reach.
  std::vector<Ref> about(Ref symbol, const core::Place* viewpoint);
  /// The assumptions that bear, however indirectly, on what these declarations reach; in the order of their
  /// text.
  std::vector<Ref> assumptionsOn(List<Ref> declarations, const core::Place* viewpoint);
  bool reachesSort(List<Ref> declarations);
  /// Whether there are too many objects to have found them all.
  bool isIncomplete() const { return incomplete_; }

  /// The explicit constants in sight, which make good examples of their types.
  const std::vector<Ref>& constantsAt(const core::Place* viewpoint);

private:
  struct Scope {
    std::unordered_map<Ref, std::vector<Ref>> axioms;
    std::vector<Ref> constants;
  };

  /// The variables without initial values that the axiom speaks of after an `initialise`.
  std::vector<Ref> firstValuesIn(Ref axiom);
  std::vector<Ref> openIn(List<Ref> declarations);
  const Scope& scopeAt(const core::Place* root);
  bool hasAxioms(const core::Module& module);

  eval::Terms& terms_;
  eval::Natures& natures_;
  core::Dependencies::Memo open_;
  std::unordered_map<const core::Place*, Scope> scopes_;
  std::unordered_map<const core::Module*, bool> withAxioms_;
  std::unordered_map<Ref, bool> claims_;
  std::unordered_map<Ref, Fact> facts_;
  bool incomplete_ = false;
};

}  // namespace rslc::smt
