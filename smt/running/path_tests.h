// The example of a path as a test case.
#pragma once

#include "eval/symbolic/terms.h"
#include "smt/running/paths.h"

namespace rslc::smt {

/// An unknown or a variable, and a term for its value.
struct Named {
  std::string name;
  eval::Term term;
  bool isVariable;
};

/// The expression was checked in the class at `at`. `values` has its result, `()`, and one for each input and
/// output.
std::vector<Path::Test> testsOf(eval::Terms& terms, const core::Expr& expr, const core::Place* at,
                                List<Named> inputs, List<Named> outputs, List<eval::Term> values);

}  // namespace rslc::smt
