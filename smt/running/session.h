// Runs what the machine leaves open: unknowns, implicit definitions and axioms. It is also the machine's
// model, in which a constant or a call has a value only if all models agree on it. docs/symbolic.md says what
// users see.
#pragma once

#include <memory>

#include "eval/symbolic/sequent.h"
#include "eval/tests.h"
#include "smt/running/options.h"
#include "smt/running/paths.h"

namespace rslc::eval {
class Symbolic;
}

namespace rslc::smt {

class Navigator;
class Resources;

class Session final : public eval::Reasoner {
public:
  using Ref = core::Ref;

  /// No solver is made, and nothing is looked at, until a run needs it.
  Session(core::Program& program, Symbols& symbols, SolverFactory makeSolver, SessionOptions options);
  ~Session() override;

  /// A Boolean that narrows the models of the module at `at`, in its first state. Returns false after an
  /// error.
  bool assume(const core::Expr& expr, const core::Place* at, eval::Machine& machine,
              Diagnostics& diagnostics);

  /// paths.cpp. Each example gives values to `unknowns`, whether its path needs them or not.
  Paths pathsThrough(const core::Expr& expr, const core::Place* at, eval::Machine& machine,
                     List<Ref> unknowns, bool asTests, Diagnostics& diagnostics);

  // ---- Reasoner
  void startModule(eval::Machine& machine) override;
  void enter(const core::Place* at) override;
  bool settle(const core::Expr& expr, eval::Machine& machine, eval::TestResult& result) override;
  void forgetWrites(const core::Expr& expr) override;
  void annotate(const core::Expr& expr, eval::TestResult& result, Diagnostics& diagnostics) override;

  // ---- Model, in agreed_model.cpp
  eval::Value valueOf(eval::Machine& machine, Ref definition) override;
  eval::Value resultOf(eval::Machine& machine, const eval::Value& key, eval::Value argument) override;

private:
  class PathFinder;
  struct Evaluators;

  Resources& resources();
  /// Why the expression can have no value, if the axioms that bear on it contradict each other.
  std::optional<std::string> contradictionIn(const core::Expr& expr);
  void reportContradictions(Diagnostics& diagnostics);
  /// What the machine holds for the variable. Null if no term can say.
  eval::Term termOf(eval::Symbolic& symbolic, Ref variable, const eval::Value& held);
  /// Gives the evaluator the variables that the expression can reach, and returns them.
  std::vector<Ref> load(eval::Symbolic& symbolic, const core::Expr& expr, eval::Machine& machine);
  void store(const eval::Symbolic& symbolic, List<Ref> variables, eval::Machine& machine);
  /// The goal of the sequent, with the names that it needs. Empty if it speaks of what no text can name.
  std::string textOf(const eval::Sequent& sequent);
  /// Empty if the goal names nothing that is unknown.
  std::string whyOpen(const eval::Sequent& sequent, bool modelsDiffer);
  bool reachesUnknown(const core::Expr& expr, eval::Machine& machine);
  eval::Value advance(eval::Machine& machine, eval::Value key);
  /// Null if the models may differ. May throw eval::Stop.
  eval::Term determined(eval::Term call);

  core::Program& program_;
  Symbols& symbols_;
  SolverFactory makeSolver_;
  SessionOptions options_;
  const core::Place* at_ = nullptr;
  /// They are about the first state, so that is never set up again.
  bool hasAssumptions_ = false;
  std::unique_ptr<Resources> resources_;
  std::unique_ptr<Evaluators> evaluators_;

  /// The underspecified functions that machines hold, by the numbers in their keys.
  std::vector<Ref> functions_;
  std::vector<std::vector<Ref>> contradictions_;
  size_t reported_ = 0;
};

}  // namespace rslc::smt
