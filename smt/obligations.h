// The proof obligations of a program, as closed pure formulas.
#pragma once

#include "eval/symbolic.h"
#include "smt/dependencies.h"

namespace rslc::smt {

struct Obligation {
  /// The module, the definition, the kind, and a count within that definition.
  std::string id;
  std::string_view kind;
  Span span;
  /// What must hold, in words.
  std::string requirement;
  /// Null if it cannot be stated yet, for the reason given.
  eval::Term formula;
  std::string reason;
  /// The declaration that raises it.
  const core::Decl* source;
  /// An axiom of a class is an obligation only if it turns out to be a claim.
  bool mayBeAssumption;
};

/// Those of the files that the user named, or with `all` of their contexts too, in source order. Each scheme
/// is taken once, for any parameters.
std::vector<Obligation> obligationsOf(core::Program& program, Symbols& symbols, Dependencies& calls,
                                      Dependencies& uses, bool all);

/// The name that the ids of a definition's obligations begin with.
std::string pathOf(const core::Decl& decl);

}  // namespace rslc::smt
