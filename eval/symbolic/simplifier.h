// Makes terms shorter by the laws of the predefined operators. It takes each operand to have a value: that is
// for the conditions of a run to show.
#pragma once

#include <gmpxx.h>

#include <unordered_set>

#include "eval/symbolic/natures.h"

namespace rslc::eval {

class Simplifier {
public:
  /// The value of a closed term, or null.
  using Fold = std::function<Term(Term)>;

  Simplifier(Terms& terms, Natures& natures, Fold fold)
      : terms_(terms), make_(terms.make), natures_(natures), fold_(std::move(fold)) {}

  /// If not, `hd` of a set stands for any member.
  bool makesChoices = true;

  // ---- simplifier.cpp
  Term simplified(Term term);
  Term negated(Term condition) { return simplified(terms_.negation(condition)); }

  /// The size of the displays that it has made since this was last asked.
  size_t takeWork() { return std::exchange(work_, 0); }

  /// The local is a name for the term, wherever it occurs.
  void define(const core::Local* local, Term value) { definitions_[local] = value; }
  Term resolved(Term term) const;
  /// The local is in its declared type, wherever it occurs.
  void declare(const core::Local* local);

  /// Whether it is written as a value is printed.
  bool isValue(Term term);
  /// The number of its nodes, if none were shared.
  size_t sizeOf(Term term);
  /// Null unless it is a term of a free variant's constructor.
  const core::Value* constructorOf(Term term);

private:
  /// Of atoms, each with its factor.
  struct Sum {
    std::vector<std::pair<Term, mpz_class>> parts;
    mpz_class constant;
  };

  // ---- simplifier.cpp. These and the rest get simplified operands, and return null if no law applies.
  Term reduce(Term term);
  Term reduceNegation(Term operand);
  Term reduceConnective(Term term);
  Term reduceConditional(Term condition, Term yes, Term no);
  Term reduceEquality(Term a, Term b);
  Term reduceCall(Term call);
  Term reduceMatch(Term match);
  Term reduceBuiltin(Term term);
  bool isGround(Term term);

  // ---- simplify_numbers.cpp
  void add(Sum& sum, Term term, const mpz_class& factor);
  Term termOf(const Sum& sum);
  Term numeral(const mpz_class& number);
  /// The least that it can be, if its type or its form says.
  std::optional<mpz_class> leastOf(Term term);
  std::optional<mpz_class> leastOf(const Sum& sum);
  Term reduceOnIntegers(Term term);
  Term compareIntegers(core::Builtin relation, Term a, Term b);
  Term reduceOnReals(Term term);

  // ---- simplify_collections.cpp
  Term reduceOnCollections(Term term);
  Term reduceMembership(Term member, Term collection);
  Term reduceOnSets(Term term);
  Term reduceOnLists(Term term);
  Term reduceConcatenation(Term term);
  Term reduceOnMaps(Term term);
  Term reduceLookup(Term map, Term key);
  Term operation(core::Builtin builtin, const core::Type* type, core::ExprFactory::Operands operands) {
    return make_.builtin(builtin, {}, type, operands);
  }

  Terms& terms_;
  core::ExprFactory& make_;
  Natures& natures_;
  Fold fold_;
  size_t work_ = 0;
  std::unordered_map<Term, Term> simplified_;
  std::unordered_map<const core::Local*, Term> definitions_;
  std::unordered_set<const core::Local*> naturals_;
  std::unordered_map<Term, bool> values_;
  std::unordered_map<Term, size_t> sizes_;
  std::unordered_map<Term, std::optional<mpz_class>> least_;
};

/// Whether they are the same text. Two that bind names are so only if they are one term.
bool areSame(const core::Expr& a, const core::Expr& b);
/// If it is a literal, or the negation of one.
std::optional<mpz_class> integerOf(const core::Expr& term);

/// Whether it lists the members of a set, a list or a map.
inline bool isDisplay(const core::Expr& term) {
  return term.kind == core::ExprKind::Set || term.kind == core::ExprKind::List ||
         term.kind == core::ExprKind::Map;
}
inline bool isEmpty(Term term) { return isDisplay(*term) && term->operands.empty(); }

inline bool isOperation(const core::Expr& term, core::Builtin builtin) {
  return term.kind == core::ExprKind::Builtin && term.builtin == builtin;
}

}  // namespace rslc::eval
