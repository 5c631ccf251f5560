// A model that is made up as a run asks for it: a table of the underspecified constants and calls that have
// been needed, each checked against its contract. Any such table is part of some whole model of the
// definitions.
#pragma once

#include "eval/machine/machine.h"
#include "smt/knowledge.h"
#include "smt/sampler.h"

namespace rslc::smt {

class Suggestion;

class TrialModel final : public eval::Model {
public:
  using Value = eval::Value;
  using Type = core::Type;

  struct Entry {
    /// The number of the function, and then an argument for each list.
    Value key;
    Part result;
    /// In the trial at hand.
    bool isUsed;
  };

  TrialModel(Knowledge& knowledge, size_t valuesOfSort);

  eval::Machine machine;
  Sampler sampler;
  std::vector<Entry> entries;
  /// How large the values that it makes up are, and where it looks first.
  size_t size = 0;
  Suggestion* suggestion = nullptr;

  /// Starts a trial with these entries, which are checked again as they are used.
  void adopt(std::vector<Entry> table);
  /// A function that is a value of a variable is called by that name.
  void name(const Value& function, std::string text);
  /// `f(1)`, or `c`.
  std::string show(const Entry& entry, const core::Place* from);
  /// That the constant or the call has its value. Null if a term cannot say so.
  Term equationOf(const Entry& entry, ValueWriter& writer);

  Value valueOf(eval::Machine& asking, core::Ref definition) override;
  Value resultOf(eval::Machine& asking, const Value& key, Value argument) override;
  Value inputOn(core::Ref channel, size_t number) override;

private:
  /// An underspecified value, or a function that was made up as a sample.
  struct Open {
    core::Ref definition;
    /// Of each list of parameters, and last that of the result.
    std::vector<const Type*> types;
    std::string name;
    /// Null if there is none. Each takes the arguments, and the condition a result after those.
    const eval::Code* precondition;
    const eval::Code* condition;
    const eval::Code* solution;
  };

  Open describe(core::Ref definition);
  Value advance(Value key);
  Value lookUp(const Value& key);
  Parts argumentsOf(const Value& key) const;
  bool meets(const Value& value, const Type* subtype);

  Knowledge& knowledge_;
  std::deque<Open> open_;
  std::unordered_map<core::Ref, size_t> numbers_;
  std::unordered_map<const Type*, const eval::Code*> restrictions_;
};

}  // namespace rslc::smt
