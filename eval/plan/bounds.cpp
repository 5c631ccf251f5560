#include "eval/plan/bounds.h"

#include <algorithm>
#include <charconv>

#include "base/stack.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::ExprKind;

/// Factors stay below this, so that no sum of their products overflows.
constexpr int64_t largestFactor = int64_t{1} << 24U;
constexpr size_t mostEliminations = 500;

std::optional<int64_t> smallLiteral(Phrase term) {
  if (term.is(Builtin::IntNegate) && term[0].expr->kind == ExprKind::Literal) {
    const std::optional<int64_t> magnitude = smallLiteral(term[0]);
    return magnitude ? std::optional(-*magnitude) : std::nullopt;
  }
  if (term.expr->kind != ExprKind::Literal) return std::nullopt;
  const std::string_view digits = term.expr->as<core::Literal>().text;
  int64_t number = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return failure == std::errc() && end == digits.data() + digits.size() && number < largestFactor
             ? std::optional(number)
             : std::nullopt;
}

template <class Items>
int64_t factorOf(const Items& items, const Variable* variable) {
  const auto found = std::ranges::find(items, variable, &Items::value_type::first);
  return found != items.end() ? found->second : 0;
}

void addMultiple(std::vector<std::pair<Variable*, int64_t>>& items, Variable* variable, int64_t factor) {
  const int64_t total = factorOf(items, variable) + factor;
  std::erase_if(items, [&](const auto& item) { return item.first == variable; });
  if (total != 0) items.emplace_back(variable, total);
}

bool isNatural(const core::Type* type) {
  while (type->kind != core::TypeKind::Nat && type != type->structure) type = type->parts[0];
  return type->kind == core::TypeKind::Nat;
}

}  // namespace

Inequalities::Inequalities(Problem& problem, const Goals& goals, HasValue hasValue)
    : problem_(problem), hasValue_(std::move(hasValue)), counts_(goals.size()) {
  for (size_t index = 0; index < goals.size(); ++index) {
    if (!goals[index].done) read(goals[index], index);
  }
  std::vector<Variable*> naturals;
  for (const Sum& sum : sums_) {
    for (const auto& [variable, factor] : sum.unknown) {
      if (isNatural(variable->type) && std::ranges::count(naturals, variable) == 0)
        naturals.push_back(variable);
    }
  }
  for (Variable* variable : naturals) sums_.push_back({{{variable, -1}}});
}

void Inequalities::read(const Goal& goal, size_t index) {
  if (const auto [left, right] = goal.sides; left.expr != nullptr) {
    if (!problem_.program.view(right.environment->at, right.expr->type)->is(core::TypeKind::Int)) return;
    compare(left, right, 0, index);
    return compare(right, left, 0, index);
  }
  const Phrase term = goal.term;
  if (term.expr->kind != ExprKind::Builtin) return;
  const auto order = [&](size_t low, int gap) {
    goal.positive ? compare(term[low], term[1 - low], gap, index)
                  : compare(term[1 - low], term[low], 1 - gap, index);
  };
  if (term.is(Builtin::IntLess) || term.is(Builtin::IntAtMost))
    return order(0, term.is(Builtin::IntLess) ? 1 : 0);
  if (term.is(Builtin::IntGreater) || term.is(Builtin::IntAtLeast))
    return order(1, term.is(Builtin::IntGreater) ? 1 : 0);
  if (!term.is(goal.positive ? Builtin::InSet : Builtin::NotInSet)) return;
  if (term[1].expr->kind == ExprKind::SetRange) {
    compare(term[1][0], term[0], 0, index);
    compare(term[0], term[1][1], 0, index);
  } else if (term[1].is(Builtin::Inds)) {
    core::ExprFactory& make = problem_.program.make;
    compare({}, term[0], 1, index);
    compare(term[0],
            {make.builtin(Builtin::Len, term[1].expr->span, problem_.program.types.integer,
                          {term[1].expr->operands[0]}),
             term.environment},
            0, index);
  }
}

void Inequalities::compare(Phrase low, Phrase high, int gap, size_t goal) {
  ++counts_[goal];
  Sum sum{.constant = gap, .goals = {goal}};
  if ((low.expr != nullptr && !add(low, 1, sum)) || !add(high, -1, sum)) return;
  const auto magnitudes = std::exchange(sum.magnitudes, {});
  sum.exact = magnitudes.empty();
  if (!sum.unknown.empty()) sums_.push_back(sum);
  for (const auto& [operand, factor] : magnitudes) {
    for (const int64_t sign : {1, -1}) {
      Sum relaxed = sum;
      if (add(operand, sign * factor, relaxed) && relaxed.magnitudes.empty())
        sums_.push_back(std::move(relaxed));
    }
  }
}

Variable* Inequalities::unknownIn(Phrase term) {
  Variable* variable = problem_.variableOf(term);
  return variable != nullptr && !hasValue_(variable) ? variable : nullptr;
}

bool Inequalities::add(Phrase term, int64_t factor, Sum& sum) {
  const auto operand = [&](size_t index, int64_t sign) {
    return withStack([&] { return add(term[index], sign * factor, sum); });
  };
  if (const std::optional<int64_t> number = smallLiteral(term)) {
    sum.constant += *number * factor;
    return std::abs(sum.constant) < largestFactor * largestFactor;
  }
  if (std::ranges::all_of(problem_.mentionedBy(term), hasValue_)) {
    sum.known.emplace_back(term, factor);
  } else if (Variable* variable = problem_.variableOf(term)) {
    hasValue_(variable) ? void(sum.known.emplace_back(problem_.use(*variable), factor))
                        : addMultiple(sum.unknown, variable, factor);
  } else if (Variable* collection =
                 term.is(Builtin::Len) || term.is(Builtin::Card) ? unknownIn(term[0]) : nullptr) {
    if (collection->size == nullptr)
      collection->size = &problem_.variable({}, {}, problem_.program.types.natural);
    addMultiple(sum.unknown, collection->size, factor);
  } else if (term.is(Builtin::IntAdd) || term.is(Builtin::IntSubtract)) {
    return operand(0, 1) && operand(1, term.is(Builtin::IntAdd) ? 1 : -1);
  } else if (term.is(Builtin::IntNegate) || term.is(Builtin::IntPlus)) {
    return operand(0, term.is(Builtin::IntPlus) ? 1 : -1);
  } else {
    return addProduct(term, factor, sum);
  }
  return true;
}

bool Inequalities::addProduct(Phrase term, int64_t factor, Sum& sum) {
  for (size_t side = 0; side < 2 && term.is(Builtin::IntMultiply); ++side) {
    if (const std::optional<int64_t> number = smallLiteral(term[side]))
      return std::abs(*number * factor) < largestFactor &&
             withStack([&] { return add(term[1 - side], *number * factor, sum); });
  }
  const bool isSquare = (term.is(Builtin::IntMultiply) && unknownIn(term[0]) != nullptr &&
                         unknownIn(term[0]) == unknownIn(term[1])) ||
                        (term.is(Builtin::IntPower) && smallLiteral(term[1]) == 2);
  const bool isMagnitude = factor > 0 && (isSquare || term.is(Builtin::IntAbs));
  if (isMagnitude) sum.magnitudes.emplace_back(term[0], factor);
  return isMagnitude;
}

void Inequalities::eliminate(const Sum& sum, const Variable& kept, std::vector<const Sum*>& used,
                             std::vector<Bound>& bounds, size_t& effort) const {
  const int64_t own = factorOf(sum.unknown, &kept);
  const auto other = std::ranges::find_if(sum.unknown, [&](const auto& item) { return item.first != &kept; });
  if (own == 0 || effort == 0) return;
  --effort;
  if (other == sum.unknown.end()) {
    const int64_t sign = own > 0 ? -1 : 1;
    Bound bound{sum.known, sign * sum.constant, std::abs(own),
                own > 0,   sum.goals,           sum.exact && std::abs(own) == 1};
    for (auto& addend : bound.addends) addend.second *= sign;
    return bounds.push_back(std::move(bound));
  }
  for (const Sum& partner : sums_) {
    const int64_t opposite = factorOf(partner.unknown, other->first);
    if (opposite * other->second >= 0 || std::ranges::count(used, &partner) > 0) continue;
    Sum combined{.exact = false};
    bool fits = true;
    for (const auto& [part, scale] :
         {std::pair(&sum, std::abs(opposite)), std::pair(&partner, std::abs(other->second))}) {
      const auto scaled = [&, by = scale](int64_t factor, int64_t most) {
        fits = fits && std::abs(factor) < most / by;
        return fits ? factor * by : 0;
      };
      for (const auto& [variable, factor] : part->unknown)
        addMultiple(combined.unknown, variable, scaled(factor, largestFactor));
      for (const auto& [term, factor] : part->known)
        combined.known.emplace_back(term, scaled(factor, largestFactor));
      combined.constant += scaled(part->constant, largestFactor * largestFactor);
      combined.goals.insert(combined.goals.end(), part->goals.begin(), part->goals.end());
    }
    used.push_back(&partner);
    if (fits) eliminate(combined, kept, used, bounds, effort);
    used.pop_back();
  }
}

std::vector<Bound> Inequalities::on(const Variable& variable) const {
  std::vector<Bound> bounds;
  for (const bool direct : {true, false}) {
    size_t effort = direct ? sums_.size() : mostEliminations;
    const size_t found = bounds.size();
    for (const Sum& sum : sums_) {
      std::vector<const Sum*> used = {&sum};
      if ((sum.unknown.size() == 1) == direct) eliminate(sum, variable, used, bounds, effort);
    }
    // Of those that take eliminations, one for a side that has no other is enough.
    for (size_t i = bounds.size(); !direct && i-- > found;) {
      const auto at = bounds.begin() + static_cast<std::ptrdiff_t>(i);
      if (std::any_of(bounds.begin(), at, [&](const Bound& bound) { return bound.isUpper == at->isUpper; }))
        bounds.erase(at);
    }
  }
  return bounds;
}

std::vector<Variable*> Inequalities::comparedBy(size_t goal) const {
  std::vector<Variable*> compared;
  for (const Sum& sum : sums_) {
    for (const auto& [variable, factor] : sum.unknown) {
      if (std::ranges::count(sum.goals, goal) > 0 && std::ranges::count(compared, variable) == 0)
        compared.push_back(variable);
    }
  }
  return compared;
}

size_t Inequalities::countIn(size_t goal) const { return counts_[goal]; }

}  // namespace rslc::eval
