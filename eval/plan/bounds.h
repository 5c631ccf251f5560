// The bounds that linear comparisons put on an integer. Other variables that have no value yet are eliminated
// by their own bounds, so that `0 < a /\ a < b /\ b <= 5` bounds `a`.
#pragma once

#include <functional>

#include "eval/plan/goals.h"

namespace rslc::eval {

/// A sum of multiples of terms that can be evaluated, plus a constant, and then divided.
struct Bound {
  std::vector<std::pair<Phrase, int64_t>> addends;
  int64_t constant;
  int64_t divisor;
  bool isUpper;
  /// The indices of the goals that it comes from. It says all that one comparison of them says, if `exact`.
  std::vector<size_t> goals;
  bool exact;
};

class Inequalities {
public:
  using HasValue = std::function<bool(const Variable*)>;

  /// Reads the goals that are not done.
  Inequalities(Problem& problem, const Goals& goals, HasValue hasValue);

  /// In the order of the goals, and the direct ones first.
  std::vector<Bound> on(const Variable& variable) const;
  /// The variables without a value that a goal compares.
  std::vector<Variable*> comparedBy(size_t goal) const;
  /// How many comparisons the goal stands for.
  size_t countIn(size_t goal) const;

private:
  /// The sum is at most 0.
  struct Sum {
    std::vector<std::pair<Variable*, int64_t>> unknown;
    std::vector<std::pair<Phrase, int64_t>> known;
    /// Multiples of `abs x` and `x * x`, which are at least `x` and `-x`.
    std::vector<std::pair<Phrase, int64_t>> magnitudes;
    int64_t constant = 0;
    std::vector<size_t> goals;
    bool exact = true;
  };

  void read(const Goal& goal, size_t index);
  /// `low + gap <= high`. A side without an expression is 0.
  void compare(Phrase low, Phrase high, int gap, size_t goal);
  bool add(Phrase term, int64_t factor, Sum& sum);
  bool addProduct(Phrase term, int64_t factor, Sum& sum);
  Variable* unknownIn(Phrase term);
  void eliminate(const Sum& sum, const Variable& kept, std::vector<const Sum*>& used,
                 std::vector<Bound>& bounds, size_t& effort) const;

  Problem& problem_;
  HasValue hasValue_;
  std::vector<Sum> sums_;
  std::vector<size_t> counts_;
};

}  // namespace rslc::eval
