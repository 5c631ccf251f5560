// What a formula that is true says of the calls of underspecified functions, as rules for rewriting them.
#pragma once

#include "eval/symbolic/natures.h"

namespace rslc::eval {

struct RewriteRule {
  /// The Definition that `call` names.
  core::Ref definition;
  /// A call or a constant. Its locals stand for any values of their types that meet the conditions.
  Term call;
  std::vector<Term> conditions;
  /// Null if the formula only speaks of the call, so that this has a value.
  Term result;
};

/// An equation is read from left to right, unless only its right side is such a call. The formula is closed.
std::vector<RewriteRule> rulesIn(Terms& terms, Natures& natures, Term formula);

/// The Definition without a body that the term names or calls. Nothing for other terms.
core::Ref openDefinitionOf(const core::Expr& term);

/// Whether it applies a partial arrow of a function of which only the type is given.
bool isPartialCall(const core::Expr& term);

}  // namespace rslc::eval
