// The attempts on one sequent, from the cheap to the costly.
#pragma once

#include <variant>

#include "smt/search.h"
#include "smt/worker.h"

namespace rslc::smt {

class Attempts {
public:
  /// Whether what is not proved may be assumed, and then named.
  enum class Doubts : uint8_t { Avoided, Allowed };
  enum class Zeal : uint8_t { Glance, Firm, Utmost };

  Attempts(Worker& worker, Unit& unit, const Sequent& sequent, Doubts doubts);

  bool hasDoubts() const { return !doubtful_.support.assumes.empty(); }

  // ---- attempts.cpp
  /// An unknown result has a reason only if the solver has failed.
  Result prove(Zeal zeal);
  Result decide(const Obligation& obligation);
  /// What a first attempt would put to the solver. Empty if it cannot be encoded.
  std::string script();

  // ---- refutations.cpp
  Result refute();

  // ---- examples.cpp. The goal evaluates `observed`, and is false.
  std::optional<Instance> findInstance(Term observed, bool atLength);
  /// Some are null.
  std::vector<Term> guessValues(Term observed);

private:
  /// The sequent with some of its facts, and what those rest on.
  struct Premises {
    Sequent sequent;
    Support support;
  };

  struct Question {
    Reach reach;
    ScriptOptions options;
    /// In tenths of the budget.
    uint64_t share;
    bool byModels;
  };

  // ---- attempts.cpp
  std::optional<Support> supportOf(size_t source);
  /// If the solver proves it, this returns true and sets the result. `afterwards` may look at its model if
  /// not.
  bool ask(const Premises& premises, const Question& question,
           const std::function<void(Encoder&)>& afterwards = {});
  bool glance();
  bool insist();
  bool evaluate();
  bool tryUnfolding();
  bool tryWitnesses();
  bool tryExtremes();
  bool tryInduction();
  std::vector<Term> measuresOfCalls();
  bool endsAnyway(const Obligation& obligation);
  /// In a text, unlike a formula, a part may have no value.
  bool runsToTrue(const core::Expr& formula, const core::Place* at, bool isText);
  void tryEverything(const Obligation& obligation);
  std::string whyUnknown(const Obligation& obligation);

  // ---- claims.cpp
  /// What a claim takes to have a value, or else why it may have none.
  std::variant<Support, std::string> convergenceOf(const Obligation& claim);
  /// What the definitions that it reaches take to run without a fault.
  Support faultsOf(const Obligation& claim);
  Result decideClaim(const Obligation& claim);

  // ---- refutations.cpp
  /// The sequent as it is to be refuted.
  Sequent formula();
  Experiment experimentOn(Sequent sequent);
  bool searchBriefly(const Obligation* obligation);
  bool searchBySortSize(const Experiment& experiment);
  bool searchAtLength(const Obligation* obligation);
  bool search(const Experiment& experiment, size_t sortSize, size_t trials, Suggestion* suggestion = nullptr);
  bool followSolver(const Experiment& experiment, size_t sortSize);
  std::optional<Experiment> runOf(const Obligation* obligation);
  bool proveFalse(const Sequent& sequent, const Instance* instance, size_t sortSize);
  void record(const Sequent& sequent, const Instance& instance);
  void addReplay(const Obligation& obligation);

  Worker& worker_;
  Knowledge& knowledge_;
  eval::Terms& terms_;
  Unit& unit_;
  const Sequent& sequent_;
  Doubts doubts_;

  Premises sure_;
  Premises doubtful_;
  /// The path rests on the contract of a recursive call that is not known to be smaller.
  bool isCircular_ = false;
  /// The formula can be false of right code: Sequent::abstract, or axioms say more of a call than the path
  /// does.
  bool isAbstract_;
  /// The solver takes every call to have a value. Where one may have none, only the machine refutes a claim.
  bool mayDiverge_ = false;
  Result result_;

  /// What the last basis lacked, and what the last answer showed.
  std::vector<core::Ref> opaque_;
  bool hasRecursion_ = false;
  bool basisHasDoubts_ = false;
  bool hasModel_ = false;
  std::string unsupported_;
  size_t failures_ = 0;

  Term observed_ = nullptr;
  std::optional<Instance> instance_;
  std::vector<std::pair<Sequent, Instance>> suspects_;
  /// The values of the counterexample, where they can be written.
  std::vector<std::pair<const core::Pattern*, Term>> values_;
};

}  // namespace rslc::smt
