// What can be told of a definition from all that it reaches, without a solver.
#pragma once

#include "core/dependencies.h"
#include "core/equated.h"
#include "core/free_locals.h"
#include "eval/symbolic/effects.h"
#include "eval/symbolic/terms.h"

namespace rslc::eval {

class Natures {
public:
  Natures(core::Program& program, Symbols& symbols)
      : calls(program, core::Dependencies::Through::Calls),
        uses(program, core::Dependencies::Through::Everything),
        equated(program),
        effects(program, symbols),
        program_(program) {}

  core::Dependencies calls;
  core::Dependencies uses;
  core::FreeLocals freeLocals;
  core::Equated equated;
  Effects effects;

  /// Whether two calls with one argument can differ, because it uses the state or makes a choice.
  bool isImpure(core::Ref definition);
  /// Whether it uses a channel, so that it may well go on for ever.
  bool communicates(core::Ref definition);
  /// Whether its precondition calls a function of its own recursion.
  bool recursesInPrecondition(core::Ref definition);
  /// With those of their effects.
  std::vector<core::Ref> variablesNamedBy(List<core::Ref> declarations);
  /// The same, and those that an `initialise` reaches without naming them.
  std::vector<core::Ref> variablesOf(List<core::Ref> declarations);

  Infinity infinityOf(const core::Type* declared);
  /// Its free locals apart. It was written at the place of which `at` is an instance.
  Infinity infinityIn(const core::Expr& expr, const core::Place* at);

  Infinity infinityOf(core::Ref definition);

private:
  Infinity ownInfinity(const core::Expr& expr, const core::Place* at);

  core::Program& program_;
  core::Dependencies::Memo impure_;
  core::Dependencies::Memo communicating_;
  core::Dependencies::Memo variables_;
  core::Dependencies::Memo initialising_;
  std::array<core::Dependencies::Memo, 2> infinite_;
  std::unordered_map<const core::Type*, Infinity> infiniteTypes_;
  std::unordered_map<std::pair<const core::Expr*, const core::Place*>, bool, PairHash> ranged_;
};

bool makesChoice(const core::Expr& expr, bool countingLets = true);

/// Whether its own text, its calls apart, may keep it from having a value.
bool mayStop(const core::Expr& body);

/// A partial function without a contract promises nothing. For a constant, this is false.
bool mayDiverge(core::Program& program, const core::Definition& definition);

}  // namespace rslc::eval
