// Terms that may be the values which a goal says there are. The solver is poor at making up a set or a
// record.
#pragma once

#include "smt/knowledge.h"

namespace rslc::smt {

/// The goal, with each existential quantifier that it asks for preceded by cases for likely witnesses, and
/// for the `examples` of their types. Null if it has none.
Term withWitnesses(Knowledge& knowledge, const Sequent& sequent, List<Term> examples);

/// Likely values of the one local, or product of such, that a condition is about.
std::vector<Term> witnessesFor(Knowledge& knowledge, Term unknown, Term condition);

}  // namespace rslc::smt
