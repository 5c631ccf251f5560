// The code that goes through the values of some typings that meet some conditions.
#pragma once

#include "eval/compile/compiler.h"
#include "eval/plan/planner.h"

namespace rslc::eval {

struct Criterion {
  const Expr* expr;
  /// The value that it has to have.
  bool value;
};

class Search {
public:
  /// Gets the label that goes on to the next values.
  using Found = std::function<void(Label& next)>;

  Search(Compiler& c, List<core::Typing> typings, const std::vector<Criterion>& conditions);

  /// Whether a finite range was found for every variable.
  bool isPossible() const { return planned_.plan.has_value(); }
  /// If not: the variable, and what would bound it.
  std::string reason() const;
  /// Ends the run as open for that reason.
  void refuse() const;

  /// `found` is written once at most, with the names of the typings bound.
  void run(const Found& found);

private:
  Compiler& c_;
  Problem problem_;
  const Environment* environment_;
  Planned planned_;
};

}  // namespace rslc::eval
