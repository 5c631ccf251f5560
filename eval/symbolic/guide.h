// With a guide, the symbolic evaluator runs an expression rather than examining a definition: it simplifies
// each term, writes out each call and unrolls each loop, and rewrites by the axioms. The guide hears only
// conditions that stand outside all branches and quantifiers; those inside are wrapped in them first.
#pragma once

#include "eval/machine/outcome.h"
#include "eval/symbolic/observer.h"
#include "eval/symbolic/rewrite_rules.h"
#include "eval/symbolic/simplifier.h"

namespace rslc::eval {

/// Thrown at a condition that is false wherever the path leads.
struct Failure {
  Condition condition;
};

/// Thrown where a loop or a recursion has been unrolled as far as it may be.
struct Cutoff {
  Span span;
  bool isLoop;
  /// How many of the calls under way are not to be given up for it.
  size_t kept;
};

class Guide : public Observer {
public:
  using Arguments = std::vector<std::pair<const core::Local*, Term>>;

  /// Both are empty if the machine leaves it open.
  struct Ran {
    Term value;
    std::optional<Finding> fault;
  };

  struct Way {
    bool holds;
    /// By the path, so that there is no other.
    bool isImplied;
  };

  Guide(Simplifier& own, size_t levels, size_t rewrites, bool takesOneWay)
      : simplifier(own), unroll(levels), mostRewrites(rewrites), forks(takesOneWay) {}

  Simplifier& simplifier;
  /// How many turns of a loop, or levels of a recursion, may depend on what is unknown.
  const size_t unroll;
  const size_t mostRewrites;
  /// It takes one way at each branch, rather than having both merged.
  const bool forks;

  /// On the machine. The expression is pure, and the arguments, which are values, are for its free locals.
  virtual Ran run(const core::Expr& expr, const core::Place* at, const Arguments& arguments) = 0;
  virtual List<RewriteRule> rulesFor(core::Ref definition) = 0;
  virtual bool hasAxiomsOn(core::Ref variable) = 0;
  /// The one value that an underspecified constant can have, or null.
  virtual Term valueOf(Term constant) = 0;
  /// The values for the leading quantifiers of a closed `exists`, if no others would do or if those are
  /// chosen. `subject` is what they are of, or null if no term can say.
  virtual std::vector<Term> solve(Term exists, Term subject, core::Ref definition) = 0;
  virtual bool holds(const Sequent& sequent) = 0;
  /// Only if it `forks`. The goal is the condition of the branch.
  virtual Way fork(const Sequent& branch) = 0;
  /// Whether every call of it that meets its contract returns without a fault.
  virtual bool isSafe(core::Ref definition) = 0;
  /// The run may fault or go on for ever here, for all that is known.
  virtual void doubt(Finding finding) = 0;
  /// Something that may explain why the result is not a value.
  virtual void remark(Finding finding) = 0;
};

}  // namespace rslc::eval
