// The search for a counterexample with the evaluator. It starts from small values, keeps the trial that has
// met the most conditions, changes that a little at a time, and simplifies what it finds.
#pragma once

#include "smt/trial_model.h"

namespace rslc::smt {

struct Experiment {
  /// Facts count as conditions. The goal may have effects; then the variables start with their given values.
  Sequent sequent;
  /// What a model has to meet. A null one cannot be checked.
  std::vector<Term> assumptions;
  const core::Place* viewpoint;
  /// Whether an outcome of the goal is the failure that is looked for. By default, that is `false`.
  std::function<bool(const eval::Outcome&)> isFailure;
  /// A term whose value is wanted too, or null.
  Term observed;
};

/// Values for the variables of a path.
struct Instance {
  /// As people read them, and the same for what the model has made up.
  std::vector<std::pair<const core::Local*, std::string>> shown;
  std::vector<std::pair<std::string, std::string>> model;
  /// A term for each step that is a variable. Null if there is none.
  std::vector<Term> values;
  /// Gives the locals that stand for values of sorts; and if the model met the assumptions, says what it
  /// holds.
  eval::Path setting;
  /// What the run said, if it ended in a fault.
  std::string fault;
  /// The value of the term that is observed, which is null if it cannot be written, and as people read it.
  Term observed;
  std::string shownObserved;

  bool isWritten() const { return std::ranges::count(values, nullptr) == 0; }
  /// The path, with its variables defined as these values.
  eval::Path appliedTo(eval::Terms& terms, const eval::Path& path) const;
};

class Search {
public:
  Search(Knowledge& knowledge, Experiment experiment, size_t sortSize);

  std::optional<Instance> run(size_t trials, Suggestion* suggestion = nullptr);

  /// Those that met the conditions, but of which the evaluator could not tell the goal, or found no model.
  std::vector<Instance> suspects;

private:
  using Value = eval::Value;

  struct Candidate {
    std::vector<Value> values;
    std::vector<TrialModel::Entry> entries;
    size_t choice;
    /// How many conditions it meets, and how far it gets from there.
    int64_t score = -1;
  };

  enum class Finding : uint8_t { Nothing, Undecided, NoModel, Failure };

  void compile();
  void offerLiterals();
  bool generate(Candidate& candidate, const Candidate* parent);
  Finding test(Candidate& candidate);
  bool meetsAssumptions(Candidate& candidate);
  void simplify(Candidate& candidate, Finding finding);
  std::optional<Instance> describe(Candidate& candidate);

  Knowledge& knowledge_;
  eval::Terms& terms_;
  Experiment experiment_;
  TrialModel model_;
  std::vector<const Step*> variables_;
  /// Their types, without the restrictions that have become conditions.
  std::vector<const core::Type*> types_;
  const eval::Code* conditions_ = nullptr;
  int64_t conditionCount_ = 0;
  const eval::Code* goal_ = nullptr;
  const eval::Code* observed_ = nullptr;
  std::vector<const eval::Code*> assumptions_;
  Candidate best_{};
  size_t trials_ = 0;
  std::string fault_;
};

}  // namespace rslc::smt
