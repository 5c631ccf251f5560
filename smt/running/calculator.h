// Evaluates terms on the machine, and writes the results as terms again.
#pragma once

#include <memory>

#include "eval/machine/machine.h"
#include "eval/symbolic/guide.h"

namespace rslc::smt {

class Calculator {
public:
  using Term = eval::Term;

  Calculator(eval::Terms& terms, eval::Model& model, const eval::Limits& limits)
      : terms_(terms), model_(model), limits_(limits) {}

  /// What a message names is qualified as it would be here.
  const core::Place* viewpoint = nullptr;

  /// Unless it `makesChoices`, there is a value only if every choice would give it. Throws eval::Unsupported
  /// at a limit.
  eval::Guide::Ran run(const core::Expr& expr, const core::Place* at, const eval::Guide::Arguments& arguments,
                       bool makesChoices);
  /// Of a closed term, with no more than a moment's work. Null if that gives none.
  Term valueOf(Term term, bool makesChoices = true);
  /// Null if it cannot be written.
  Term termOf(const eval::Value& value, const core::Type* type);
  /// Forgets what the model has said.
  void forget();

private:
  eval::Outcome attempt(const eval::Limits& limits, const std::function<eval::Value(eval::Machine&)>& work);
  eval::Outcome evaluate(const core::Expr& expr, const core::Place* at,
                         const eval::Guide::Arguments& arguments, const eval::Limits& limits,
                         bool makesChoices);

  eval::Terms& terms_;
  eval::Model& model_;
  const eval::Limits& limits_;
  /// A machine that asks the model may be waiting for the answer of the next.
  std::vector<std::unique_ptr<eval::Machine>> machines_;
  size_t busy_ = 0;
};

}  // namespace rslc::smt
