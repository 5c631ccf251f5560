// What a proof may use, and what it then rests on.
#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "eval/symbolic/sequent.h"

namespace rslc::smt {

using eval::Sequent;
using eval::Step;
using eval::Term;

struct Obligation;

struct Support {
  /// Those that are not proved themselves.
  std::vector<const Obligation*> assumes;
  /// The axioms that were taken as assumptions.
  std::vector<core::Ref> assumptions;

  void add(const Support& more);
};

/// An explicit definition, with a local for each list of parameters.
struct Equation {
  std::vector<const core::Local*> parameters;
  Term domain;
  Term body;
};

/// A closed formula that is true in every model.
struct Fact {
  std::string comment;
  Term formula;
  /// For a contract, the call that it is about, in terms of the variables of its outermost quantifier.
  Term trigger;
};

/// How many lists of arguments the symbol of a definition takes.
size_t listsOf(core::Program& program, core::Ref definition);

struct Basis {
  /// A definition that has none here may have any value. A recursive one must be known to end.
  std::unordered_map<core::Ref, const Equation*> equations;
  std::vector<const Fact*> facts;
  Support support;
  /// The definitions that were left without their equations or contracts, and the axioms that were left out.
  std::vector<core::Ref> opaque;
  bool hasRecursion = false;
  /// It reaches a contract that is not proved.
  bool hasDoubts = false;
};

}  // namespace rslc::smt
