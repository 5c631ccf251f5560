// Terms: the pure core expressions that the symbolic evaluator yields. Their references need no viewing, and
// each of their locals has a name of its own.
#pragma once

#include "core/program.h"

namespace rslc::eval {

using Term = core::Expr*;

/// Builds terms, leaving out what `true` makes needless.
class Terms {
public:
  explicit Terms(core::Program& program) : make_(program.make), types_(program.types) {}

  Term truth(bool value) { return make_.truth({}, value); }
  Term zero(const core::Type* type);
  Term both(Term a, Term b);
  Term either(Term a, Term b);
  Term implies(Term a, Term b);
  Term negation(Term a) { return make_.make(core::ExprKind::Not, {}, types_.boolean, {a}); }
  Term test(core::Builtin relation, Term a, Term b) {
    return make_.builtin(relation, {}, types_.boolean, {a, b});
  }
  /// Adjacent universal quantifiers are merged.
  Term quantified(core::ExprKind kind, List<core::Typing> typings, Term body);

  /// What the operands of an arithmetic operator must satisfy. Null if anything will do.
  Term precondition(core::Builtin builtin, Term left, Term right);

private:
  core::ExprFactory& make_;
  core::Types& types_;
};

/// Whether the term is so small that it can be repeated instead of named.
bool isAtom(const core::Expr& term);

}  // namespace rslc::eval
