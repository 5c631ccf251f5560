// Proof obligations, and the units in which they are generated and decided.
#pragma once

#include <deque>

#include "eval/symbolic/observer.h"
#include "smt/basis.h"
#include "smt/verdict.h"

namespace rslc::smt {

/// As reports name it, and as ids do.
struct Kind {
  std::string_view name;
  std::string_view inId;

  friend bool operator==(const Kind&, const Kind&) = default;
};

namespace kinds {
constexpr Kind argument{"argument-subtype", "argument"};
constexpr Kind index{"index-subtype", "index"};
constexpr Kind precondition{"precondition", "pre"};
constexpr Kind operands{"operator-precondition", "operator"};
constexpr Kind destructor{"destructor-precondition", "destructor"};
constexpr Kind coverage{"case-coverage", "case"};
constexpr Kind determinism{"map-determinism", "map"};
constexpr Kind assignment{"assignment-subtype", "assignment"};
constexpr Kind output{"output-subtype", "output"};
constexpr Kind result{"result-subtype", "result"};
constexpr Kind constant{"constant-subtype", "value"};
constexpr Kind initial{"initial-subtype", "initial"};
constexpr Kind postcondition{"postcondition", "post"};
constexpr Kind solution{"solution-exists", "solution"};
constexpr Kind inhabited{"subtype-not-empty", "inhabited"};
constexpr Kind invariant{"invariant", "invariant"};
constexpr Kind termination{"termination", "termination"};
constexpr Kind claim{"claim", "claim"};
constexpr Kind consistency{"consistency", "claim"};
constexpr Kind implementation{"implementation", "implementation"};
constexpr Kind rest{"not-generated", "rest"};
}  // namespace kinds

struct Result {
  Verdict verdict = Verdict::Unknown;
  Support support;
  std::string reason;
  Counterexample counterexample;
  /// What the solver found unsatisfiable, if scripts are kept.
  std::string script;
  /// The machine has shown it of the text. Its formula may say more, since in that every call has a value.
  bool isByRunning = false;

  bool isProved() const { return verdict == Verdict::Proved; }
  bool isSure() const { return isProved() && support.assumes.empty(); }
};

struct Obligation {
  Kind kind;
  /// Empty for what the symbolic evaluator did not raise.
  std::optional<eval::Condition::Kind> origin;
  Span span;
  /// What must hold, in words.
  std::string requirement;
  /// The declaration that raises it, and the definition that it is about, if there is one.
  core::Ref owner;
  core::Ref definition;
  /// The goal is null if it cannot be stated, for the reason in the result.
  Sequent sequent;
  /// If not, it only serves other proofs.
  bool listed;
  std::string id;
  Result result;
  /// To decide it. That of a unit's first recursion or loop is for all of them.
  Duration took;
};

/// A declaration, or the definitions of one recursion.
struct Unit {
  enum class State : uint8_t { New, Generating, Generated, Deciding, Decided };

  /// A recursion or a loop.
  struct Cycle {
    eval::Head head;
    Obligation* ending;
    /// Of the head's point, if one measure is enough.
    Term measure;
  };

  std::vector<core::Ref> members;
  /// Where its axioms and its names are seen from.
  const core::Place* viewpoint;
  State state;

  std::deque<Obligation> obligations;
  std::vector<Cycle> cycles;
  std::vector<eval::Descent> descents;
  /// For each member: a call of it with any arguments that it is meant for, or the text of an axiom.
  std::unordered_map<core::Ref, Sequent> runs;
  /// What the invariants of its loops rest on.
  Support support;

  /// Whether the contracts of its own recursive calls may be assumed, and whether their equations may be
  /// used.
  bool trustsRecursion;
  bool unfolds;
  /// The definitions whose preconditions nothing meets, with what shows that.
  std::vector<std::pair<core::Ref, Support>> vacuous;
};

std::string_view nameOf(core::Ref definition);

/// The name that the ids of a declaration's obligations begin with.
std::string pathOf(const core::Decl& decl);

}  // namespace rslc::smt
