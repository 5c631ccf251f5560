// What the planner reasons about: the variables of a search, and the conditions that they have to meet, taken
// apart into conjuncts.
#pragma once

#include <deque>
#include <optional>
#include <unordered_map>

#include "core/free_locals.h"
#include "core/program.h"

namespace rslc::eval {

struct Variable;

/// How to read a piece of text, which may be the body of a predicate or the restriction of a type.
struct Environment {
  const core::Place* at;
  /// The locals that stand for variables. Any other has a value before the search starts.
  std::vector<std::pair<const core::Local*, Variable*>> variables;
  /// The predicates through whose calls it was reached.
  std::vector<const core::Decl*> entered;
};

struct Phrase {
  const core::Expr* expr;
  const Environment* environment;

  Phrase operator[](size_t operand) const { return {expr->operands[operand], environment}; }
  bool is(core::Builtin builtin) const {
    return expr->kind == core::ExprKind::Builtin && expr->builtin == builtin;
  }
};

struct Variable {
  /// One of its own, which no text uses.
  const core::Local* local;
  /// It ranges over this type, which is viewed already.
  const core::Type* type;
  /// Stand-ins, made on demand, for the components of a product or record, and for the size of a list or set,
  /// which is only ever bounded.
  std::vector<Variable*> parts;
  Variable* size;
};

struct Goal {
  enum class Origin : uint8_t {
    Written,  // it has to be tested, unless a range ensures it
    Implied,  // by what is tested elsewhere, so that it only serves to find ranges
    Type,     // the same, from the restriction of a variable's type
  };

  /// It has to have the value `positive`. Null for an equation that no text states.
  Phrase term;
  bool positive;
  Origin origin;
  /// Null unless the goal is that these two are equal.
  std::array<Phrase, 2> sides;
  /// The expressions that would start to run with this conjunct, outermost first.
  std::vector<const core::Expr*> enclosing;
  /// It ties a variable to its parts.
  bool isLink;
  /// It only keeps a branch from being reached, and gives no range.
  bool isGuard;
  bool done;
};

using Goals = std::vector<Goal>;

/// One way for a compound goal to hold, with the further variables that it speaks of.
struct Alternative {
  Goals goals;
  std::vector<Variable*> variables;
};

/// Makes and owns the variables and environments of one search.
class Problem {
public:
  Problem(core::Program& source, core::FreeLocals& freeLocals)
      : program(source), top_(&environmentAt(source.top())), freeLocals_(freeLocals) {}

  core::Program& program;
  /// Model::sortSize, or 0 if the values of a sort are not known.
  size_t sortSize = 0;
  /// A range may leave out values for which a part of the condition would fault or not end.
  bool hidesFaults = false;

  Environment& environmentAt(const core::Place* at) { return environments_.emplace_back(Environment{at}); }
  Variable& variable(Symbol name, Span span, const core::Type* type);
  Phrase use(const Variable& variable) {
    return {program.make.use(variable.local->span, variable.local), top_};
  }
  /// A term of core whose names and types are viewed already.
  Phrase viewed(const core::Expr* expr) const { return {expr, top_}; }

  /// Adds to the environment a variable for each name in the binding, and lists the outermost of them.
  void declare(const core::Pattern& binding, const core::Type* type, Environment& environment,
               std::vector<Variable*>& into);

  /// Adds the conjuncts of the term, or of its negation.
  void addConjuncts(Phrase term, bool positive, Goal::Origin origin, Goals& into);
  static Goal equation(Phrase left, Phrase right, Goal::Origin origin) {
    return {{}, true, origin, {left, right}};
  }
  /// Adds the restrictions of the variable's type.
  void addRestrictions(Variable& variable, Alternative& into);
  /// The equation between a variable and what this constructor, or a product, makes of the fields.
  Goal link(const Variable& whole, size_t constructor, List<Variable*> fields);
  std::vector<Variable*> fieldsOf(const Variable& whole, size_t constructor);

  /// Empty unless the goal is a disjunction, a call of a predicate, an `exists`, a `let`, an `if` or a
  /// `case`.
  std::vector<Alternative> open(const Goal& goal);

  /// The variable that the term is: a name, or the field of a record that is one. Else null.
  Variable* variableOf(Phrase term);
  /// Empty unless it is a product or a record.
  List<Variable*> partsOf(Variable& whole);
  std::vector<Variable*> mentionedBy(Phrase term);
  std::vector<Variable*> mentionedBy(const Goal& goal);

  /// The constructor that the term calls, or null.
  const core::Value* constructorOf(Phrase term);
  /// Whether it can be evaluated whatever the conditions before it say.
  bool isSafe(Phrase term);
  bool isSafe(const Goal& goal);

private:
  /// `{a, b} <<= s` implies `a isin s` and `b isin s`.
  void addMemberships(Phrase inclusion, Goal::Origin origin, Goals& into);
  const core::Value* named(Phrase term);
  Variable* find(const core::Local* local, const Environment& environment);
  Environment& extending(const Environment& environment) { return environments_.emplace_back(environment); }
  /// Binds the names of the pattern in `environment` to what they are if it matches the subject.
  void unify(const core::Pattern& pattern, Environment& environment, Phrase subject, Goal::Origin origin,
             Alternative& into);
  core::Expr* termFor(const core::Pattern& pattern, const core::Type* type, Environment& environment,
                      Alternative& into);
  std::vector<Alternative> openCall(const Goal& goal);
  /// That the subject of a `case` matches none of its first patterns.
  Goal noneMatches(const Goal& goal, size_t count);

  std::deque<Environment> environments_;
  std::deque<Variable> variables_;
  std::unordered_map<const core::Local*, Variable*> owners_;
  const Environment* top_;
  core::FreeLocals& freeLocals_;
};

/// The variant that a type is, or null.
const core::Sort* variantOf(const core::Type* type);

}  // namespace rslc::eval
