// What all the proofs of one program share: its units, and its definitions as formulas.
#pragma once

#include <map>

#include "smt/axioms.h"
#include "smt/obligation.h"

namespace rslc::smt {

class Knowledge {
public:
  using Ref = core::Ref;

  /// What a definition says of its results.
  enum class Promise : uint8_t {
    Type,
    Form,  // Symbolic::exactMembership
    Postcondition,
    Solution,  // all that a definition without a body says
  };

  Knowledge(core::Program& source, Symbols& symbols)
      : program(source), terms(source, symbols), natures(source, symbols), axioms(terms, natures) {}

  core::Program& program;
  eval::Terms terms;
  eval::Natures natures;
  Axioms axioms;

  Unit& unitOf(Ref declaration);
  /// A unit may use what is decided only of those before it in this order, so that no proof rests on itself.
  bool precedes(const Unit& earlier, const Unit& later);

  /// Null if the body is no formula, as where it has a loop.
  const Equation* equationOf(Ref definition);
  /// Null if it promises nothing, or nothing that a formula can say.
  const Fact* contractOf(Ref definition, Promise promise);
  /// The body of the explicit function that the term calls, for its arguments. Null if there is none, or it
  /// recurses.
  Term unfolded(Term call);

  /// The declarations that a sequent names.
  std::vector<Ref> usedBy(const Sequent& sequent);
  /// The definitions among those, or that those call, which recurse, loop or have `chaos` in them.
  std::vector<Ref> thatMayNotEnd(List<Ref> declarations);
  /// All that they reach, apart from those in a `local`.
  std::vector<core::Ref> definitionsFrom(List<core::Ref> declarations);
  /// Whether what a definition without a body demands of its result depends on that result.
  bool isCircular(Ref definition);
  /// Whether a type has values only if some subtype has.
  bool reachesRestriction(Ref declaration);
  bool reachesRecursiveVariant(Ref declaration);

private:
  Equation stateEquation(Ref definition);
  Fact stateContract(Ref definition, Promise promise);

  std::unordered_map<Ref, Unit> units_;
  std::unordered_map<Ref, Equation> equations_;
  std::unordered_map<std::pair<Ref, Promise>, Fact, PairHash> contracts_;
  core::Dependencies::Memo defined_;
  core::Dependencies::Memo endless_;
  core::Dependencies::Memo restricted_;
  core::Dependencies::Memo recursive_;
};

}  // namespace rslc::smt
