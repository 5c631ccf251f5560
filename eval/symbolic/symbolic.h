// The symbolic evaluator. It runs core on unknown values and an unknown state, merges the branches of a
// conditional into one term, and tells an observer of each condition that the run must meet, under the path
// that leads to it. Any of its functions may throw Unsupported.
//
// A pure function stays a name in the terms. Any other is written out at its call if it can be, and otherwise
// stands for its contract. With a guide (guide.h), it runs an expression instead, as far as the unknowns
// allow.
#pragma once

#include <unordered_set>

#include "eval/symbolic/natures.h"
#include "eval/symbolic/observer.h"

namespace rslc::eval {

class Guide;
struct RewriteRule;

class Symbolic {
public:
  using Expr = core::Expr;
  using Type = core::Type;
  using Pattern = core::Pattern;
  using Ref = core::Ref;

  /// What is evaluated was written at the place of which `at` is an instance. Without an oracle, nothing is
  /// known of a variable after a loop but its type.
  Symbolic(Terms& factory, Natures& natures, const core::Place* at, Observer* observer = nullptr,
           Oracle* oracle = nullptr);

  Terms& terms;

  // ---- symbolic.cpp: the path

  /// Goes on for all values of the type, which has been viewed, and returns that value.
  Term forAll(const Pattern& binding, const Type* type);
  void assume(Term condition);
  void bind(const Pattern& binding, Term value);
  /// From now on a constant stands for `value`.
  void substitute(Ref constant, Term value) { constants_[constant] = value; }
  /// From now on the text is that of the old side of the relation, read in the new side.
  void readThrough(const core::Relation& relation) { relation_ = &relation; }
  /// From now on, a call that has an Effect is in terms of that, and not of unknowns.
  void nameEffects() { namesEffects_ = true; }
  Ref viewed(Ref written);
  const Type* viewed(const Type* written);

  Sequent sequent(Term goal) const { return {path_, goal, abstract_, contracts_, callees_}; }
  /// Runs `inside`, and then forgets all that it has added to the path and done to the state.
  void aside(const std::function<void()>& inside);
  /// The same, but returns what `inside` does under the steps that it added, as an existential formula if
  /// `quantifier` says so. Null if that would lose something.
  Term closed(core::ExprKind quantifier, const std::function<Term()>& inside);
  /// The same for a value, which is under the names that `inside` has added. Null if it depends on more.
  Term closedValue(const std::function<Term()>& inside);
  /// Runs `inside` without raising conditions.
  Term quietly(const std::function<Term()>& inside);

  // ---- expressions.cpp

  Term evaluate(const Expr& expr);
  /// Adds the leading quantifiers and premises of a Boolean to the path, and returns the rest.
  Term claim(const Expr& expr);

  // ---- state.cpp

  /// Gives an unknown first value to each variable that these declarations can reach.
  void startFrom(List<Ref> declarations);
  const State& state() const { return state_; }
  void hold(Ref variable, Term value);
  Term anyValueOf(Ref variable);
  Term initialValueOf(Ref variable);
  /// For one without an initial value: what the axioms about `initialise` speak of. Null if there are none.
  Term firstValueOf(Ref variable);
  /// The variables that the expression may write are no longer held.
  void dropWrites(const Expr& expr, const core::Place* at);

  // ---- subtypes.cpp

  /// That a value lies in a type, which has been viewed.
  Term membership(Term value, const Type* type);
  /// The same, but it takes nothing for granted: neither that the value is finite, nor that its constructors
  /// were given arguments in their types.
  Term exactMembership(Term value, const Type* type) {
    return isPathBound(type) ? membership(value, type) : terms.isOf(value, type);
  }
  /// What a subtype demands beyond the type that it restricts.
  Term restrictionOn(Term value, const Type* subtype);
  /// Raises the conditions of the restrictions that are written in a type, rather than named by it.
  void examineType(const Type* type);

  // ---- definitions.cpp

  /// Raises the conditions of a member of a class or a `local` that is neither a module nor an axiom.
  void examine(const core::Decl& member);

  /// A function being entered with any arguments that it is meant for. For a constant there are none.
  struct Entered {
    std::vector<Term> arguments;
    const Type* result;
  };
  Entered enter(const core::Definition& definition);
  /// Binds the parameters of a definition that has them, and returns what they have to satisfy; `exactly`,
  /// with the types as `exactMembership` has them.
  Term enterWith(const core::Definition& definition, List<Term> arguments, bool exactly = false);
  /// What the type and the postcondition or restriction say of a result. The definition has been entered.
  Term contractOn(const core::Definition& definition, const Entered& entered, Term result);
  /// The same without the type.
  Term conditionOn(const core::Definition& definition, Term result);
  /// That the new side's value for the old side's definition does what that says.
  Term implementation(const core::Definition& old);

  // ---- run_control.cpp

  /// Starts a run of what was written in the class at `at`. From now on, any function may throw Failure or
  /// Cutoff too.
  void follow(Guide* guide, const core::Place* at);

private:
  using ExprKind = core::ExprKind;
  using Indices = std::unordered_map<const core::Place*, Term>;

  /// What one way through a conditional adds to the path.
  struct Branch {
    Path entry;
    Path steps;
    Term value;
    State state;
  };

  /// A call that is being written out or rewritten.
  struct Frame {
    Ref function;
    bool isRecursive;
    /// `undecided_` at its start.
    size_t undecided;
    /// How many calls of the function lead to it through undecided branches, and the frame of the first.
    size_t level;
    size_t first;
  };

  struct Closure {
    const core::Binder* lambda;
    const core::Place* at;
    std::unordered_map<const core::Local*, Term> locals;
  };

  struct Rewritten {
    Term term;
    /// By an axiom, so that it has a value.
    bool isSpokenOf;
  };

  // ---- run_control.cpp
  Term simplified(Term term);
  Term run(const Expr& expr);
  /// Null unless it is pure, its locals are values, and the machine can tell.
  Term runOnMachine(const Expr& expr);
  /// Which way the path goes at a simplified condition, unless both are to be merged. If it `insists`, the
  /// solver is asked.
  std::optional<bool> decide(Term condition, bool insists);
  Term runUnder(Term condition, const std::function<Term()>& yes, const std::function<Term()>& no);
  Term merge(Term condition, const std::function<Term()>& yes, const std::function<Term()>& no);
  /// Only the goal of its sequent is given.
  void demand(Condition condition);
  /// Binds its names to parts of the value, and returns that it matches.
  Term runPattern(const Pattern& pattern, Term value);
  Term runRecord(const Pattern& pattern, Term value);
  Term runCase(const core::Match& expr, Term subject, size_t branch);
  static std::string_view nameOfSubject(const core::Match& match);
  /// `list` is that of a `for`. Of the turns so far, so many were undecided.
  void runLoop(const Expr& expr, Term list, int64_t turns, size_t undecided);
  /// These are null unless it ranges over a display.
  Term expand(const core::Binder& expr);
  Term expandList(const core::Match& expr);

  // ---- run_calls.cpp
  Term runValue(const core::Reference& reference);
  Term runConstant(Span span, Ref owner);
  Term runLambda(const core::Binder& expr);
  /// Null if there is no more to it than to a call in a proof.
  Term runFunctionValue(Span span, Term function, Term argument);
  Term runDefinition(Span span, Ref function, List<Term> arguments, Term call);
  Term runImplicit(Span span, Ref owner, List<Term> arguments, Term call);
  /// `call` is null if no term can name it.
  Term framed(Span span, Ref function, bool isRecursive, Term call, const std::function<Term()>& inside);

  // ---- run_axioms.cpp
  Term runOpen(Span span, Term call);
  Term runEffect(Span span, const Effect& effect, Term argument);
  Rewritten rewrite(Span span, Term call);
  Rewritten applyRules(Span span, Term call);
  /// Binds the locals of the rule, and returns when it applies.
  Term conditionOf(const RewriteRule& rule, Term call);
  void doubtPartial(Span span, Ref definition);
  /// The first that applies of those that have results, or else of the others. Its locals are then bound.
  const RewriteRule* findRule(Term call, bool withResult);

  // ---- symbolic.cpp
  void push(Step step);
  /// The value itself if it is an atom, and otherwise a new name for it.
  Term named(Term value, std::string_view name);
  /// One that nothing on the path has. A run shows its unknowns without their quantifiers.
  std::string unusedName(std::string_view stem) const;
  /// Some value of the type.
  Term unknown(std::string_view name, const Type* type);
  /// The pattern with new locals, which its own then stand for.
  const Pattern* renamed(const Pattern& pattern, const Type* type, Infinity infinity);
  void give(const Pattern* binding, const Type* type);
  Branch explore(Path entry, const std::function<Term()>& inside);
  /// Throws if there is none.
  const Type* commonTypeOf(List<Term> values);
  /// Goes on after any one of the branches. `combine` makes one term of one for each.
  Term join(const std::vector<Branch>& branches, const std::function<Term(List<Term>)>& combine);
  void liftFacts(const Branch& branch);
  Term evaluateUnder(Term condition, const std::function<Term()>& yes, const std::function<Term()>& no);
  /// The value of the branch under its definitions, or null if it has unknowns or changes the state.
  Term valueOf(const Branch& branch);
  /// The same for `inside`, or an unknown value of the type if need be.
  Term scoped(const Type* type, const std::function<Term()>& inside);
  void require(Condition::Kind kind, Span span, std::string subject, Term goal, Ref definition = {});

  // ---- expressions.cpp
  Term evaluateBare(const Expr& expr);
  Term rebuilt(const Expr& expr, List<Term> operands);
  Term evaluateDisplay(const Expr& expr);
  Term evaluateBuiltin(const Expr& expr);
  Term evaluateConnective(const Expr& expr);
  Term evaluateBinder(const core::Binder& expr);
  void requireDeterministic(const core::Binder& comprehension);
  Term evaluateListComprehension(const core::Match& expr);
  Term evaluateCase(const core::Match& expr);
  Term evaluateChoose(const core::Binder& expr);
  Term evaluateEffectTest(const Expr& expr);
  Term evaluateDivergence(const Expr& expr);
  Term forAll(List<core::Typing> typings);

  // ---- state.cpp
  Term& slotOf(Ref variable, State& state);
  /// The indices of the arrays on the way to an entity, after their conditions.
  Indices indicesFor(const core::Reference& reference, Ref ref);
  /// Null for a variable that is in no array.
  Term keyOf(Ref variable);
  const Type* storedType(Ref variable);
  const Type* indexTypeOf(Ref variable);
  Term initialArrayOf(Ref variable);
  Term read(const core::Reference& reference);
  void assign(const core::Reference& assignment);
  void initialise(const core::Reference& reference);
  Term communicate(const core::Reference& reference);
  Term evaluateBlock(const core::BlockExpr& expr);
  Term evaluateParallel(const Expr& expr);
  std::vector<Ref> writtenBy(const core::Accesses* accesses, const core::Place* at);
  /// Read or written.
  std::vector<Ref> usedBy(const core::Accesses* accesses, const core::Place* at);
  void forget(List<Ref> variables);

  // ---- loops.cpp
  class Loop;
  void evaluateLoop(const Expr& expr);

  // ---- calls.cpp
  /// Whether the entity is the same wherever the path goes, so that a term can name it.
  bool isNameable(Ref ref) const;
  Term evaluateValue(const core::Reference& reference);
  Term evaluateUnnameable(Ref ref);
  Term evaluateCall(const Expr& call);
  Term applyValue(Span span, Term function, Term argument);
  Term applyVariantFunction(Span span, Ref function, Term argument);
  Term applyDefinition(Span span, Ref function, List<Term> arguments);
  Term writeOut(Ref definition, List<Term> arguments);
  Term applyEffect(Span span, const Effect& effect, Term argument);
  Term applyContract(Ref definition, List<Term> arguments, const Type* result);
  /// Runs `inside` on the text of another definition, whose locals may be those of this one.
  Term inCallee(Ref definition, const std::function<Term()>& inside);
  Term madeBy(Term value, Ref function);

  // ---- returns.cpp
  void addCallee(Ref definition);
  /// `callee` is nothing for a function that is not known.
  void requireReturn(Span span, std::string name, Ref callee);
  void requireNoKnot(Span span, Term function);
  /// That the functions in a value return, as far as the type promises it and the value's own does not.
  void requireTotal(Span span, Term value, const Type* type);
  /// `call` is null if no term can name it.
  void recurse(Span span, Ref callee, List<Term> arguments, Term call);
  /// Null unless the path shows that this call of a recursive function makes no further one.
  Term writeOutBaseCase(Ref definition, List<Term> arguments);
  /// Of a part of that function: whether it would recurse, and is not reached.
  bool isDeadRecursion(const Expr& expr);

  // ---- subtypes.cpp
  Infinity infinityOf(Term term);
  /// For text that has no term: a bound, from all that is in sight.
  Infinity infinityOf(const Expr& text);
  Term membership(Term value, const Type* type, Infinity infinity);
  Term membersIn(Term collection, const Type* type, Infinity infinity);
  Term callsIn(Term function, const Type* type);

  /// Whether a term cannot name the type, because a restriction in it depends on the path.
  bool isPathBound(const Type* type);
  /// The type itself if a term can name it and calls go by it, and otherwise the wider one.
  const Type* keepingFunctions(const Type* type, const Type* wider);
  void requireMember(Condition::Kind kind, Span span, std::string subject, Term value, const Type* type,
                     Ref definition = {});
  /// In a run, whose path goes on to later test cases, and so must assume nothing that may be false.
  void requireInhabited(const Type* type);
  std::string nameOf(const Type* type);

  // ---- definitions.cpp
  void examineDefinition(const core::Definition& definition);
  void examineBody(const core::Definition& definition, const Entered& entered);
  Term solutionExists(const core::Definition& definition, const Entered& entered);
  Entered enterParameters(const core::Definition& definition);
  /// Returns that the arguments are in their types.
  Term bindParameters(const core::Definition& definition, List<Term> arguments, bool exactly);
  void beginRecursion(Ref function, List<Term> arguments);

  core::Program& program_;
  core::ExprFactory& make_;
  Natures& natures_;
  Observer* observer_;
  Oracle* oracle_;

  const core::Place* at_;
  /// Where the evaluation began. The arrays around it have one element that stands for any.
  const core::Place* root_;
  const core::Relation* relation_ = nullptr;
  /// Where each restriction of the old side of the relation was written.
  std::unordered_map<Ref, const core::Place*> oldRestrictions_;

  Path path_;
  State state_;
  /// The state that pre-names refer to.
  State before_;
  std::unordered_map<const core::Local*, Term> locals_;
  std::unordered_map<Ref, Term> constants_;
  Indices indices_;
  /// For the locals of terms, where it is not Nowhere.
  std::unordered_map<const core::Local*, Infinity> infinities_;

  /// The locals that range over just their own types.
  std::unordered_set<const core::Local*> typed_;

  /// The variables that a parallel process may write at any time.
  std::vector<Ref> contested_;

  bool abstract_ = false;
  std::vector<Ref> contracts_;
  std::vector<Ref> callees_;
  /// Every definition for which a contract has stood in, even one that promises nothing.
  std::vector<Ref> contracted_;

  /// The definition whose conditions are being raised, and the number of its Head if it is recursive.
  Ref examined_{};
  size_t head_ = 0;
  /// The definition whose postcondition is being shown or assumed.
  Ref concluded_{};
  bool namesEffects_ = false;
  bool inLambda_ = false;
  bool isClaiming_ = false;
  /// The function whose base case is being written out.
  Ref unfolded_{};
  /// The definitions that are being written out.
  std::vector<Ref> entered_;
  /// Calls and subtypes that are written out can multiply the work without end.
  static constexpr size_t mostWork = 2'000'000;
  size_t work_ = 0;

  /// It is null for a while where a run states a formula as a proof would.
  Guide* guide_ = nullptr;
  bool isRun_ = false;
  /// The length of the path outside the branches and quantifiers that are being explored, and their
  /// conditions.
  std::optional<size_t> outside_;
  std::vector<Condition> deferred_;
  bool mayFork_ = true;
  /// Condition::isExact, of those that are raised now.
  bool isExact_ = true;
  /// How many of the branches on the path could have gone the other way.
  size_t undecided_ = 0;
  std::vector<Frame> frames_;
  std::unordered_map<Term, Closure> closures_;
  size_t rewrites_ = 0;
  /// The values that calls with values have been rewritten to, outside all branches; by their text.
  std::unordered_map<std::pair<Ref, std::string>, Term, PairHash> rewritten_;
};

}  // namespace rslc::eval
