// The symbolic evaluator. It runs core on unknown values, merges the branches of a conditional into one term,
// and tells a listener of each condition that the run must meet, under the path that leads to it.
#pragma once

#include <functional>
#include <string>
#include <unordered_map>
#include <unordered_set>

#include "eval/terms.h"

namespace rslc::eval {

/// Thrown at what cannot be evaluated symbolically, or encoded.
struct Unsupported {
  Span span;
  std::string reason;
};

struct Condition {
  enum class Kind : uint8_t { Argument, Precondition, Operator, Coverage };

  Kind kind;
  Span span;
  /// The function or operator that demands it.
  std::string_view demandedBy;
  /// Closed.
  Term formula;
};

class Symbolic {
public:
  using Expr = core::Expr;
  using Type = core::Type;
  using Listener = std::function<void(const Condition&)>;

  /// What is evaluated was written at the place of which `at` is an instance. Without a listener, conditions
  /// are not worked out.
  Symbolic(core::Program& program, Symbols& symbols, const core::Place* at, Listener listener = nullptr);

  Term evaluate(const Expr& expr);
  /// That a value lies in a type, which has been viewed.
  Term membership(Term value, const Type* type);

  /// Goes on for all values of the type, which has been viewed, and returns that value.
  Term forAll(const core::Pattern& binding, const Type* type);
  void assume(Term condition);
  void bind(const core::Pattern& binding, Term value);
  /// From now on a constant stands for `value`.
  void substitute(core::Ref constant, Term value) { constants_[constant] = value; }
  /// No unknown will be given this name.
  void reserve(Symbol name) { reserved_.insert(name); }

  /// The formula that says `goal` of every way to get here.
  Term underPath(Term goal) { return wrapped(0, goal, core::ExprKind::All); }
  /// The term that `inside` returns, with the names that it made bound around it.
  Term scoped(const std::function<Term()>& inside);
  /// The same for a Boolean term, with the unknowns and assumptions of `inside` bound by a quantifier.
  Term quantified(core::ExprKind quantifier, const std::function<Term()>& inside);

  /// Raises the conditions of the restrictions that are written in a type, rather than named by it.
  void examineRestrictions(const Type* type);
  /// Evaluates without raising conditions.
  Term quietly(const Expr& expr);

  Terms terms;

private:
  /// One step of the path: typings; or a binding and its value; or an assumption.
  struct Step {
    List<core::Typing> typings;
    const core::Pattern* binding;
    Term term;
    /// An assumption that is made only because it is a condition that was raised before.
    bool derived;
  };

  // ---- symbolic.cpp
  void push(Step step);
  void popTo(size_t depth);
  /// The value itself if it is an atom, and otherwise a new name for it.
  Term named(Term value, std::string_view name);
  Term unspecified(Span span, const Type* type);
  Term wrapped(size_t depth, Term body, core::ExprKind quantifier);
  const core::Pattern* renamed(const core::Pattern& binding, const Type* type);
  const core::Local* freshLocal(std::string_view name, const Type* type);
  void collectTypings(const core::Pattern* binding, const Type* type, std::vector<core::Typing>& typings);
  Term evaluateBare(const Expr& expr);
  Term evaluateValue(const core::Reference& reference);
  Term evaluateUnder(Term condition, const Expr& expr);
  Term evaluateQuantifier(const core::Binder& quantifier);
  Term evaluateEffectTest(const Expr& expr);
  Term evaluateCase(const core::Match& expr);
  Term matches(const core::Pattern& pattern, Term value);
  std::vector<Term> componentsOf(Term product);
  Term rebuilt(const Expr& expr, List<Term> operands);

  // ---- symbolic_calls.cpp
  Term evaluateBuiltin(const Expr& expr);
  Term evaluateMembership(const Expr& expr);
  Term evaluateCall(const Expr& call);
  Term restriction(Term value, const Type* subtype);
  void require(Condition::Kind kind, Span span, std::string_view demandedBy, Term goal,
               bool informative = true);

  core::Program& program_;
  core::ExprFactory& make_;
  Symbols& symbols_;
  const core::Place* at_;
  Listener listener_;
  std::vector<Step> path_;
  std::unordered_map<const core::Local*, Term> locals_;
  std::unordered_map<core::Ref, Term> constants_;
  /// The names that are bound on the path, each with the depth of its step.
  std::vector<std::pair<Symbol, size_t>> names_;
  std::unordered_set<Symbol> reserved_;
  size_t work_ = 0;
};

}  // namespace rslc::eval
