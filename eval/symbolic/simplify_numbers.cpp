// Simplifier: an integer is a sum of atoms with literal factors.
#include <algorithm>

#include "base/stack.h"
#include "eval/symbolic/simplifier.h"
#include "eval/values/numbers.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

/// Larger numbers are left to the machine, which has a limit for them.
constexpr size_t mostBits = 4096;

std::optional<mpq_class> numberOf(const core::Expr& term) {
  return term.kind == ExprKind::Literal ? parseNumber(term.as<core::Literal>().text, mostBits) : std::nullopt;
}

bool isNatural(const core::Type* type) {
  while (type->kind == TypeKind::Abbreviation || type->kind == TypeKind::Subtype) type = type->parts[0];
  return type->kind == TypeKind::Nat;
}

/// An explicit constant need not be in its type.
bool isNaturalConstant(const core::Expr& term) {
  return term.kind == ExprKind::Value && isNatural(term.type) &&
         ownerOf(term.as<core::Reference>().ref).decl->as<core::Definition>().body == nullptr;
}

}  // namespace

std::optional<mpz_class> integerOf(const core::Expr& term) {
  const bool isNegative = isOperation(term, Builtin::IntNegate);
  const std::optional<mpq_class> number =
      term.type->is(TypeKind::Int) ? numberOf(isNegative ? term[0] : term) : std::nullopt;
  if (!number) return std::nullopt;
  return isNegative ? mpz_class(-number->get_num()) : number->get_num();
}

void Simplifier::add(Sum& sum, Term term, const mpz_class& factor) {
  const auto part = [&](size_t index, const mpz_class& times) {
    withStack([&] { add(sum, term->operands[index], times); });
  };
  if (const std::optional<mpz_class> number = integerOf(*term)) {
    sum.constant += factor * *number;
    return;
  }
  if (isOperation(*term, Builtin::IntAdd) || isOperation(*term, Builtin::IntSubtract)) {
    part(0, factor);
    return part(1, term->builtin == Builtin::IntAdd ? factor : mpz_class(-factor));
  }
  if (isOperation(*term, Builtin::IntPlus)) return part(0, factor);
  if (isOperation(*term, Builtin::IntNegate)) return part(0, -factor);
  for (size_t side = 0; isOperation(*term, Builtin::IntMultiply) && side < 2; ++side) {
    if (const std::optional<mpz_class> number = integerOf((*term)[side]))
      return part(1 - side, factor * *number);
  }
  const auto same =
      std::ranges::find_if(sum.parts, [&](const auto& other) { return areSame(*other.first, *term); });
  (same != sum.parts.end() ? *same : sum.parts.emplace_back(term, 0)).second += factor;
  std::erase_if(sum.parts, [](const auto& other) { return other.second == 0; });
}

Term Simplifier::numeral(const mpz_class& number) {
  Term magnitude =
      make_.literal({}, terms_.types.integer, terms_.program.arena.text(mpz_class(abs(number)).get_str()));
  return number < 0 ? operation(Builtin::IntNegate, terms_.types.integer, {magnitude}) : magnitude;
}

// What is added comes before what is taken away.
Term Simplifier::termOf(const Sum& sum) {
  Term total = nullptr;
  const auto append = [&](Term magnitude, bool isAdded) {
    total = total != nullptr
                ? terms_.arithmetic(isAdded ? Builtin::IntAdd : Builtin::IntSubtract, total, magnitude)
            : isAdded ? magnitude
                      : operation(Builtin::IntNegate, terms_.types.integer, {magnitude});
    simplified_[total] = total;
  };
  const bool leads =
      sum.constant > 0 && std::ranges::none_of(sum.parts, [](const auto& part) { return part.second > 0; });
  if (leads) total = numeral(sum.constant);
  for (const bool isAdded : {true, false}) {
    for (const auto& [atom, factor] : sum.parts) {
      if ((factor > 0) == isAdded)
        append(abs(factor) == 1 ? atom : terms_.arithmetic(Builtin::IntMultiply, numeral(abs(factor)), atom),
               isAdded);
    }
  }
  if (!leads && (sum.constant != 0 || total == nullptr))
    append(numeral(abs(sum.constant)), sum.constant >= 0);
  return total;
}

std::optional<mpz_class> Simplifier::leastOf(const Sum& sum) {
  mpz_class total = sum.constant;
  for (const auto& [atom, factor] : sum.parts) {
    const std::optional<mpz_class> least = factor > 0 ? leastOf(atom) : std::nullopt;
    if (!least) return std::nullopt;
    total += factor * *least;
  }
  return total;
}

std::optional<mpz_class> Simplifier::leastOf(Term term) {
  term = resolved(simplified(term));
  if (const auto known = least_.find(term); known != least_.end()) return known->second;
  const auto of = [&](Term part) { return withStack([&] { return leastOf(part); }); };
  std::optional<mpz_class> least;
  Sum sum;
  add(sum, term, 1);
  if (sum.parts.size() != 1 || sum.parts[0].first != term) {
    least = withStack([&] { return leastOf(sum); });
  } else if (term->kind == ExprKind::If) {
    const std::optional<mpz_class> yes = of(term->operands[1]);
    const std::optional<mpz_class> no = of(term->operands[2]);
    if (yes && no) least = std::min(*yes, *no);
  } else if (isOperation(*term, Builtin::Card)) {
    const auto hasMember = [&](Term set) {
      return resolved(set)->kind == ExprKind::Set && !resolved(set)->operands.empty();
    };
    Term set = resolved(term->operands[0]);
    least = hasMember(set) ||
                    (isOperation(*set, Builtin::SetUnion) && std::ranges::any_of(set->operands, hasMember))
                ? 1
                : 0;
  } else if (isOperation(*term, Builtin::Len) || isOperation(*term, Builtin::IntAbs) ||
             isNaturalConstant(*term) ||
             (term->kind == ExprKind::Local && naturals_.contains(term->as<core::LocalUse>().local))) {
    least = 0;
  }
  return least_[term] = least;
}

void Simplifier::declare(const core::Local* local) {
  if (isNatural(local->type)) naturals_.insert(local);
}

Term Simplifier::compareIntegers(Builtin relation, Term a, Term b) {
  Sum excess;
  Sum shortfall;
  add(excess, a, 1);
  add(excess, b, -1);
  for (const auto& [atom, factor] : excess.parts) shortfall.parts.emplace_back(atom, -factor);
  shortfall.constant = -excess.constant;
  const std::optional<mpz_class> over = leastOf(excess);
  const std::optional<mpz_class> under = leastOf(shortfall);
  const bool mayBeLess = !over || *over < 0;
  const bool mayBeMore = !under || *under < 0;
  const bool mayBeEqual = (!over || *over <= 0) && (!under || *under <= 0);
  const bool ifLess = relation == Builtin::IntLess || relation == Builtin::IntAtMost;
  const bool ifMore = relation == Builtin::IntGreater || relation == Builtin::IntAtLeast;
  const bool ifEqual = relation != Builtin::IntLess && relation != Builtin::IntGreater;
  for (const bool answer : {true, false}) {
    if ((!mayBeLess || ifLess == answer) && (!mayBeMore || ifMore == answer) &&
        (!mayBeEqual || ifEqual == answer))
      return terms_.truth(answer);
  }
  // `n - 2 > 0` reads better as `n > 2`.
  if (excess.parts.size() != 1 || abs(excess.parts[0].second) != 1) return nullptr;
  const auto& [atom, sign] = excess.parts[0];
  if (sign > 0) return terms_.test(relation, atom, numeral(-excess.constant));
  const Builtin mirrored = ifLess   ? (ifEqual ? Builtin::IntAtLeast : Builtin::IntGreater)
                           : ifMore ? (ifEqual ? Builtin::IntAtMost : Builtin::IntLess)
                                    : relation;
  return terms_.test(mirrored, atom, numeral(excess.constant));
}

Term Simplifier::reduceOnIntegers(Term term) {
  const std::span<Term> parts = term->operands;
  const std::optional<mpz_class> right = integerOf(*parts.back());
  Sum sum;
  switch (term->builtin) {
    case Builtin::IntLess:
    case Builtin::IntAtMost:
    case Builtin::IntGreater:
    case Builtin::IntAtLeast: return compareIntegers(term->builtin, parts[0], parts[1]);
    case Builtin::IntAbs: return leastOf(parts[0]) >= 0 ? parts[0] : nullptr;
    case Builtin::IntPower: return right == 1 ? parts[0] : nullptr;
    case Builtin::IntDivide:
    case Builtin::Remainder: {
      add(sum, parts[0], 1);
      const auto isMultiple = [&](const mpz_class& number) { return number % *right == 0; };
      if (!right || *right == 0 || !isMultiple(sum.constant) ||
          !std::ranges::all_of(sum.parts, isMultiple, &std::pair<Term, mpz_class>::second))
        return nullptr;
      for (auto& part : sum.parts) part.second /= *right;
      sum.constant /= *right;
      return termOf(term->builtin == Builtin::Remainder ? Sum{} : sum);
    }
    default:
      add(sum, term, 1);
      return sum.parts.size() == 1 && sum.parts[0].first == term ? nullptr : termOf(sum);
  }
}

Term Simplifier::reduceOnReals(Term term) {
  const std::span<Term> parts = term->operands;
  const auto is = [&](size_t side, int number) { return numberOf(*parts[side]) == mpq_class(number); };
  const bool same = areSame(*parts[0], *parts.back());
  switch (term->builtin) {
    case Builtin::RealPlus: return parts[0];
    case Builtin::RealAdd: return is(0, 0) ? parts[1] : is(1, 0) ? parts[0] : nullptr;
    case Builtin::RealSubtract: return same ? terms_.zero(term->type) : is(1, 0) ? parts[0] : nullptr;
    case Builtin::RealMultiply:
      return is(0, 1) || is(1, 0) ? parts[1] : is(1, 1) || is(0, 0) ? parts[0] : nullptr;
    case Builtin::RealDivide: return is(1, 1) ? parts[0] : nullptr;
    case Builtin::RealNegate:
      return isOperation(*parts[0], Builtin::RealNegate) ? parts[0]->operands[0] : nullptr;
    case Builtin::ToInt: return isOperation(*parts[0], Builtin::ToReal) ? parts[0]->operands[0] : nullptr;
    default: return nullptr;
  }
}

}  // namespace rslc::eval
