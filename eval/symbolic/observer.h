// What the symbolic evaluator reports as it goes, and what it asks of a solver.
#pragma once

#include <optional>
#include <string>

#include "eval/symbolic/sequent.h"

namespace rslc::eval {

/// Thrown at what cannot be evaluated symbolically, or encoded.
struct Unsupported {
  Span span;
  std::string reason;
};

/// Something that a run has to meet.
struct Condition {
  enum class Kind : uint8_t {
    Argument,
    Index,  // of an object array
    Precondition,
    Operator,
    Destructor,
    Coverage,
    Determinism,  // of a map
    Assignment,
    Output,
    Choice,       // an implicit `let` has a solution
    Unreached,    // `chaos`, `stop` or `swap`
    Convergence,  // of a call of a partial function, which is `definition`
    Result,
    Form,  // of a recursive function's result: Symbolic::exactMembership
    Constant,
    Initial,
    Postcondition,
    Solution,
    Inhabited,
    InvariantOnEntry,
    InvariantKept,
    Run,  // the machine has met a fault, which the subject describes
  };

  Kind kind;
  Span span;
  /// The name of the function, operator, variable or type that demands it.
  std::string subject;
  Sequent sequent;
  core::Ref definition;
  /// A run faults wherever the goal is false. That is not so of what a quantifier may never get to.
  bool isExact = true;
};

using State = std::vector<std::pair<core::Ref, Term>>;

/// The arguments and the variables at the start of a call, or of a turn of a loop.
struct Point {
  std::vector<Term> arguments;
  State state;
};

/// Where a recursion or a loop starts. Its point is made of locals.
struct Head {
  /// Nothing for a loop.
  core::Ref function;
  Span span;
  Point point;
  /// The steps up to here.
  Sequent before;
  /// What a `decreases` hint says, of that point.
  Term hint;
  /// For a loop: the values that it is entered with, and the steps up to there.
  Point entry;
  Sequent entered;
  /// For a loop: what its first turn leads to. The goal is that this is another state.
  std::optional<Sequent> firstTurn;
};

/// A recursive call, or the end of a turn.
struct Descent {
  /// The number that Observer::begin gave.
  size_t from;
  /// Nothing for a loop.
  core::Ref callee;
  Span span;
  Point point;
  /// Its goal is `true`.
  Sequent sequent;
  /// If not, the callee is only named here, or called inside a lambda expression.
  bool isCertain = true;
};

class Observer {
public:
  Observer() = default;
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer() = default;

  /// Returns a number for it, by which later facts name their source.
  virtual size_t hear(Condition condition) = 0;
  virtual size_t begin(const Head& /*head*/) { return 0; }
  virtual void descend(const Descent& /*descent*/) {}
  /// A definition has been entered. The goal is a call of it, which need not be pure.
  virtual void enter(const Sequent& /*run*/) {}
};

class Oracle {
public:
  Oracle() = default;
  Oracle(const Oracle&) = delete;
  Oracle& operator=(const Oracle&) = delete;
  virtual ~Oracle() = default;

  /// Whether it is proved from nothing that is in doubt. A guess gets only a quick attempt.
  virtual bool holds(const Sequent& sequent, bool isGuess) = 0;
  /// Whether the postcondition of this explicit function is proved, from nothing that is in doubt.
  virtual bool keepsContract(core::Ref definition) = 0;
};

}  // namespace rslc::eval
