// Terms: the pure core expressions that the symbolic evaluator yields. Their references and types need no
// viewing, and no local is bound inside its own scope.
#pragma once

#include <functional>
#include <unordered_map>

#include "core/free_locals.h"
#include "core/program.h"

namespace rslc::eval {

using Term = core::Expr*;
using Substitution = std::unordered_map<const core::Local*, Term>;

/// Where an infinite collection could come from. Each level includes those before it.
enum class Infinity : uint8_t {
  Nowhere,
  Comprehension,  // one without a finite range, which makes a set or a map
  Type,           // one such as `T-inflist`
};

/// Builds terms, leaving out what `true` and `false` make needless.
class Terms {
public:
  Terms(core::Program& source, Symbols& symbols)
      : program(source), make(source.make), types(source.types), symbols_(symbols) {}

  core::Program& program;
  core::ExprFactory& make;
  core::Types& types;

  const core::Local* local(std::string_view name, const core::Type* type);
  Term use(const core::Local* local) { return make.use({}, local); }
  Term reference(core::Ref value) {
    return make.reference(core::ExprKind::Value, {}, program.typeOf(value), value);
  }

  /// All that a Definition defines: its one value, or the product of them.
  Term valueOf(core::Ref definition);

  Term truth(bool value) { return make.truth({}, value); }
  Term unit() { return make.tuple({}, {}); }
  Term integer(int64_t number);
  Term zero(const core::Type* type);
  /// `{}`, `<..>` or `[]`.
  Term empty(const core::Type* collection);

  Term both(Term a, Term b);
  Term either(Term a, Term b);
  Term implies(Term a, Term b);
  Term negation(Term a);
  Term test(core::Builtin relation, Term a, Term b) {
    return make.builtin(relation, {}, types.boolean, {a, b});
  }
  Term equal(Term a, Term b) { return test(core::Builtin::Equal, a, b); }
  Term conditional(Term condition, Term yes, Term no);
  Term arithmetic(core::Builtin builtin, Term a, Term b) {
    return make.builtin(builtin, {}, types.integer, {a, b});
  }
  /// `len`, `card` or `card dom`.
  Term sizeOf(Term collection);
  /// `elems`, `dom` or `rng`.
  Term setOf(core::Builtin builtin, Term collection);
  /// That it is an index of a list, or a key of a map.
  Term isIndex(Term index, Term collection);
  Term elementOf(Term collection, Term index);
  /// An array with one element changed.
  Term updated(Term array, Term index, Term element);
  Term component(Term product, size_t index);

  /// `case value of pattern -> yes, _ -> no end`.
  Term ifMatches(Term value, const core::Pattern* pattern, Term yes, Term no);
  /// Adjacent universal quantifiers are merged.
  Term quantified(core::ExprKind kind, List<core::Typing> typings, Term body);
  /// The same over one new variable.
  Term quantified(core::ExprKind kind, std::string_view name, const core::Type* type,
                  const std::function<Term(Term)>& body);
  /// Of a set or a map, over one variable, with the operands that core gives those.
  Term comprehension(const core::Type* type, const core::Local* variable,
                     core::ExprFactory::Operands operands);
  /// `exists y : T :- y = value`, which is how RSL says that a value is in a type, or finite.
  Term isOf(Term value, const core::Type* type);

  /// What the operands of a predefined operator must satisfy, finiteness apart. Null if anything will do.
  Term precondition(core::Builtin builtin, Term left, Term right);

  /// The same construct over other operands.
  Term withOperands(const core::Expr& term, List<Term> operands);
  /// Every local that the term binds is replaced by a new one.
  Term substitute(Term term, Substitution substitution);
  /// The same term, in which no local hides another, or a value that the term names. `names` gets the new
  /// ones.
  Term tidied(Term term, std::unordered_map<const core::Local*, Symbol>& names);
  /// Adds what makes `general`, a local or a product of such, stand for `special`.
  void unify(Term general, Term special, Substitution& substitution);

  /// The type without the restrictions of its subtypes, so that it surely has values and mentions no local.
  const core::Type* unrestricted(const core::Type* type);
  /// The maximal type, but with collections only as infinite as this allows.
  const core::Type* widest(const core::Type* type, Infinity infinity);

private:
  class Substituter;

  Symbols& symbols_;
  std::unordered_map<const core::Type*, const core::Type*> unrestricted_;
  std::unordered_map<std::pair<const core::Type*, Infinity>, const core::Type*, PairHash> widest_;
};

bool isFalse(const core::Expr& term);
/// Whether the term is so small that it can be repeated instead of named.
bool isAtom(const core::Expr& term);
/// The value, if the term is what Terms::isOf makes.
Term subjectOfIsOf(const core::Expr& term, core::FreeLocals& freeLocals);
/// Whether every value of its type matches it.
void addConjuncts(Term term, std::vector<Term>& conjuncts);

}  // namespace rslc::eval
