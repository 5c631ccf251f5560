// What a variant definition says of its constructors, destructors and reconstructors, as axioms in core.
#pragma once

#include <string>

#include "eval/symbolic/terms.h"

namespace rslc::smt {

struct Law {
  /// "the constructors must differ", and the like.
  std::string requirement;
  /// It is written at the home of the variant.
  eval::Term axiom;
};

std::vector<Law> lawsOf(eval::Terms& terms, const core::Sort& variant);

}  // namespace rslc::smt
