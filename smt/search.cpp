#include "smt/search.h"

#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/symbolic/symbolic.h"
#include "eval/values/show.h"
#include "smt/suggestion.h"

namespace rslc::smt {
namespace {

using core::ExprKind;
using core::TypeKind;
using eval::Outcome;

constexpr size_t mostSuspects = 3;
constexpr size_t mostSimplifications = 400;
constexpr size_t largestSize = 6;
/// After so many trials, the best so far is given up.
constexpr size_t longestClimb = 400;
constexpr size_t declarationsForLiterals = 80;
constexpr size_t mostExamples = 16;
constexpr size_t mostUnfoldings = 40;

/// Adds a condition to a path, in as many steps as it can be split into.
class Splitter {
public:
  Splitter(Knowledge& knowledge, eval::Path& path) : knowledge_(knowledge), path_(path) {}

  void add(Term condition) {
    withStack([&] {
      if (condition->kind == ExprKind::And)
        return std::ranges::for_each(condition->operands, [&](Term part) { add(part); }), void();
      if (condition->kind == ExprKind::Let && isIrrefutable(*condition->as<core::Match>().patterns[0])) {
        path_.push_back({.kind = Step::Kind::Let,
                         .pattern = condition->as<core::Match>().patterns[0],
                         .term = condition->operands[0]});
        return add(condition->operands[1]);
      }
      Term body = unfoldings_ < mostUnfoldings ? knowledge_.unfolded(condition) : nullptr;
      if (body == nullptr) return path_.push_back({.kind = Step::Kind::Assume, .term = condition});
      ++unfoldings_;
      add(body);
    });
  }

private:
  Knowledge& knowledge_;
  eval::Path& path_;
  size_t unfoldings_ = 0;
};

}  // namespace

eval::Path Instance::appliedTo(eval::Terms& terms, const eval::Path& path) const {
  eval::Path result;
  const Term* value = values.data();
  for (const Step& step : path) {
    if (step.isVariable()) {
      result.push_back({.kind = Step::Kind::Assume, .term = terms.isOf(*value, step.type)});
      result.push_back({.kind = Step::Kind::Let, .pattern = step.pattern, .term = *value++});
    } else {
      result.push_back(step);
    }
  }
  return result;
}

Search::Search(Knowledge& knowledge, Experiment experiment, size_t sortSize)
    : knowledge_(knowledge),
      terms_(knowledge.terms),
      experiment_(std::move(experiment)),
      model_(knowledge, sortSize) {
  compile();
  offerLiterals();
}

// The code for the conditions gives the number of those that are met before the first that is not.
void Search::compile() {
  std::vector<const core::Local*> parameters;
  eval::Path conditions;
  eval::Path names;
  Splitter splitter(knowledge_, conditions);
  for (const Step& step : experiment_.sequent.path) {
    if (step.pattern == nullptr) {
      splitter.add(step.term);
      continue;
    }
    names.push_back(step);
    if (step.isVariable()) {
      variables_.push_back(&step);
      names.back().term = terms_.use(parameters.emplace_back(terms_.local("", step.type->maximal)));
    }
    names.back().kind = Step::Kind::Let;
    conditions.push_back(names.back());
    if (!step.isVariable()) continue;
    const core::Type* type = withoutNames(step.type);
    if (type->kind == TypeKind::Subtype && !type->isScalar()) {
      eval::Symbolic symbolic(terms_, knowledge_.natures, knowledge_.program.top());
      if (Term restriction =
              symbolic.closedValue([&] { return symbolic.restrictionOn(names.back().term, type); })) {
        splitter.add(restriction);
        type = type->parts[0];
      }
    }
    types_.push_back(type);
  }
  conditionCount_ = static_cast<int64_t>(conditions.size());
  Term score = terms_.integer(conditionCount_);
  for (int64_t i = conditionCount_; i-- > 0;) {
    const Step& step = conditions[i];
    score = step.kind == Step::Kind::Assume
                ? terms_.make.make(ExprKind::If, {}, score->type, {step.term, score, terms_.integer(i)})
            : isIrrefutable(*step.pattern)
                ? terms_.make.let({}, step.pattern, step.term, score)
                : terms_.ifMatches(step.term, step.pattern, score, terms_.integer(i));
  }
  const core::Place* top = knowledge_.program.top();
  conditions_ = &model_.machine.prepare(*score, top, parameters);
  goal_ = &model_.machine.prepare(*enclose(terms_, names, experiment_.sequent.goal), top, parameters);
  if (experiment_.observed != nullptr)
    observed_ = &model_.machine.prepare(*enclose(terms_, names, experiment_.observed), top, parameters);
  for (Term assumption : experiment_.assumptions)
    assumptions_.push_back(assumption != nullptr ? &model_.machine.prepare(*assumption, top, {}) : nullptr);
}

void Search::offerLiterals() {
  const core::Place* top = knowledge_.program.top();
  const auto offer = [&](const core::Expr& closed) {
    model_.machine.attempt([&] {
      model_.sampler.offer(model_.machine.call(model_.machine.prepare(closed, top, {}), {}), closed.type);
      return Value();
    });
  };
  std::unordered_set<std::string_view> seen;
  const auto offerFrom = [&](const core::Expr* text) {
    if (text == nullptr) return;
    forEachSubexpression(*text, [&](const core::Expr& part) {
      if (part.kind == ExprKind::Literal && seen.size() < declarationsForLiterals &&
          seen.insert(part.as<core::Literal>().text).second)
        offer(part);
    });
  };
  offerFrom(experiment_.sequent.goal);
  for (const Step& step : experiment_.sequent.path) offerFrom(step.term);
  std::vector<core::Ref> used = knowledge_.usedBy(experiment_.sequent);
  for (Term assumption : experiment_.assumptions) {
    offerFrom(assumption);
    knowledge_.natures.uses.collect(top, assumption, used);
  }
  std::unordered_set<core::Ref> visited;
  for (size_t i = 0; i < used.size() && visited.size() < declarationsForLiterals; ++i) {
    const core::Ref next = used[i];
    if (!visited.insert(next).second) continue;
    std::ranges::for_each(textOf(*next.decl), offerFrom);
    std::ranges::copy(knowledge_.natures.uses.usedBy(next), std::back_inserter(used));
  }
  size_t examples = 0;
  for (const core::Ref constant : knowledge_.axioms.constantsAt(experiment_.viewpoint)) {
    const core::Type* type = knowledge_.program.typeOf(constant);
    const bool isWanted =
        std::ranges::any_of(types_, [&](const core::Type* own) { return own->shape == type->shape; });
    if (isWanted && !type->isScalar() && ++examples <= mostExamples) offer(*terms_.valueOf(constant));
  }
}

bool Search::generate(Candidate& candidate, const Candidate* parent) {
  Sampler& sampler = model_.sampler;
  candidate = parent != nullptr ? *parent : Candidate{};
  if (parent == nullptr || sampler.oneIn(10)) candidate.choice = sampler.below(model_.size + 1);
  model_.adopt(candidate.entries);
  sampler.forgetRecent();
  const Outcome outcome = model_.machine.attempt([&] {
    for (size_t i = 0; i < variables_.size(); ++i) {
      if (parent != nullptr) {
        sampler.remember(candidate.values[i], types_[i]);
      } else {
        candidate.values.push_back(
            model_.suggestion != nullptr
                ? model_.suggestion->valueOf(*variables_[i]->pattern, types_[i], sampler)
                : sampler.sample(types_[i], model_.size));
      }
    }
    for (const TrialModel::Entry& entry : candidate.entries)
      sampler.remember(entry.result.value, entry.result.type);
    const size_t slots = variables_.size() + candidate.entries.size();
    for (bool again = parent != nullptr && slots > 0; again; again = sampler.oneIn(2)) {
      const size_t slot = sampler.below(slots);
      Value& value = slot < variables_.size() ? candidate.values[slot]
                                              : candidate.entries[slot - variables_.size()].result.value;
      value = sampler.mutated(
          value,
          slot < variables_.size() ? types_[slot] : candidate.entries[slot - variables_.size()].result.type,
          model_.size);
    }
    return Value();
  });
  if (parent == nullptr) candidate.entries = model_.entries;
  return outcome.kind == Outcome::Kind::Value;
}

bool Search::meetsAssumptions(Candidate& candidate) {
  bool all = !knowledge_.axioms.isIncomplete();
  for (const eval::Code* assumption : assumptions_) {
    const Outcome outcome = assumption != nullptr
                                ? model_.machine.attempt([&] { return model_.machine.call(*assumption, {}); })
                                : Outcome{Outcome::Kind::Open};
    const bool holds = outcome.kind == Outcome::Kind::Value && !outcome.approximate && outcome.value.isTrue();
    candidate.score += holds ? 1 : 0;
    all = all && holds;
  }
  return all;
}

Search::Finding Search::test(Candidate& candidate) {
  eval::Machine& machine = model_.machine;
  model_.adopt(std::move(candidate.entries));
  model_.choice = candidate.choice;
  const Outcome entered = machine.attempt([&] {
    for (size_t i = 0; i < variables_.size(); ++i) {
      if (!model_.sampler.isIn(candidate.values[i], types_[i])) return Value::small(-1);
      if (variables_[i]->variable.decl != nullptr)
        machine.assign(variables_[i]->variable, candidate.values[i]);
    }
    return machine.call(*conditions_, candidate.values);
  });
  candidate.score =
      entered.kind == Outcome::Kind::Value && !entered.approximate ? entered.value.number() : -1;
  Finding finding = Finding::Nothing;
  if (candidate.score == conditionCount_) {
    const Outcome outcome = machine.attempt([&] { return machine.call(*goal_, candidate.values); });
    fault_ = outcome.kind == Outcome::Kind::Fault ? outcome.explanation : "";
    const bool fails = experiment_.isFailure
                           ? experiment_.isFailure(outcome)
                           : outcome.kind == Outcome::Kind::Value && !outcome.value.isTrue();
    if (fails && !outcome.approximate) {
      ++candidate.score;
      finding = meetsAssumptions(candidate) ? Finding::Failure : Finding::NoModel;
    } else if (outcome.kind == Outcome::Kind::Open) {
      finding = Finding::Undecided;
    }
  }
  std::erase_if(model_.entries, [](const TrialModel::Entry& entry) { return !entry.isUsed; });
  candidate.entries = model_.entries;
  return finding;
}

void Search::simplify(Candidate& candidate, Finding finding) {
  size_t budget = mostSimplifications;
  const auto valueAt = [&](Candidate& of, size_t slot) -> Value& {
    return slot < variables_.size() ? of.values[slot] : of.entries[slot - variables_.size()].result.value;
  };
  for (size_t slot = 0, unchanged = 0; unchanged < variables_.size() + candidate.entries.size() && budget > 0;
       ++slot) {
    slot %= variables_.size() + candidate.entries.size();
    std::vector<Value> simpler;
    model_.machine.attempt([&] {
      simpler = model_.sampler.simpler(
          valueAt(candidate, slot),
          slot < variables_.size() ? types_[slot] : candidate.entries[slot - variables_.size()].result.type);
      return Value();
    });
    ++unchanged;
    for (size_t i = 0; i < simpler.size() && budget > 0 && unchanged > 0; ++i, --budget) {
      Candidate changed = candidate;
      valueAt(changed, slot) = simpler[i];
      const bool isKept =
          test(changed) == finding && changed.entries.size() <= candidate.entries.size() &&
          (slot < variables_.size() ||
           std::ranges::any_of(changed.entries, [&](const TrialModel::Entry& entry) {
             return entry.key.word() == candidate.entries[slot - variables_.size()].key.word() &&
                    entry.result.value.word() == simpler[i].word();
           }));
      if (!isKept) continue;
      candidate = std::move(changed);
      unchanged = 0;
    }
  }
}

std::optional<Instance> Search::describe(Candidate& candidate) {
  const Finding finding = test(candidate);
  Instance instance{.fault = fault_};
  const bool hasModel =
      finding == Finding::Failure || (finding == Finding::Undecided && meetsAssumptions(candidate));
  core::Program& program = knowledge_.program;
  ValueWriter writer(terms_);
  const std::function<void(const core::Pattern&, const Value&, const core::Type*)> show =
      [&](const core::Pattern& binding, const Value& value, const core::Type* type) {
        if (binding.local != nullptr && type->is(TypeKind::Function))
          return model_.name(value, std::string(binding.local->name.text()));
        if (binding.local != nullptr)
          instance.shown.emplace_back(binding.local,
                                      eval::sketch(program, experiment_.viewpoint, value, type));
        for (size_t i = 0; i < binding.parts.size(); ++i)
          withStack([&] { show(*binding.parts[i], value[i], type->part(i)); });
      };
  eval::Path equations;
  const Outcome outcome = model_.machine.attempt([&] {
    for (size_t i = 0; i < variables_.size(); ++i) {
      show(*variables_[i]->pattern, candidate.values[i], types_[i]);
      instance.values.push_back(writer.termOf(candidate.values[i], types_[i]));
    }
    if (observed_ != nullptr) {
      const Value value = model_.machine.call(*observed_, candidate.values);
      instance.observed = writer.termOf(value, experiment_.observed->type);
      instance.shownObserved =
          eval::sketch(program, experiment_.viewpoint, value, experiment_.observed->type);
    }
    for (const TrialModel::Entry& entry : hasModel ? model_.entries : std::vector<TrialModel::Entry>()) {
      if (!entry.result.type->is(TypeKind::Function))
        instance.model.emplace_back(
            model_.show(entry, experiment_.viewpoint),
            eval::sketch(program, experiment_.viewpoint, entry.result.value, entry.result.type));
      if (Term equation = model_.equationOf(entry, writer))
        equations.push_back({.kind = Step::Kind::Assume, .term = equation});
    }
    return Value();
  });
  const std::vector<const core::Local*> elements = writer.elements();
  for (size_t i = 0; i < elements.size(); ++i) {
    instance.setting.push_back(
        {.kind = Step::Kind::Given, .pattern = terms_.make.bind(elements[i]), .type = elements[i]->type});
    for (size_t j = 0; hasModel && j < i; ++j) {
      if (elements[j]->type == elements[i]->type)
        instance.setting.push_back(
            {.kind = Step::Kind::Assume,
             .term = terms_.negation(terms_.equal(terms_.use(elements[j]), terms_.use(elements[i])))});
    }
  }
  instance.setting.insert(instance.setting.end(), equations.begin(), equations.end());
  return outcome.kind == Outcome::Kind::Value && finding != Finding::Nothing
             ? std::optional(std::move(instance))
             : std::nullopt;
}

std::optional<Instance> Search::run(size_t trials, Suggestion* suggestion) {
  size_t suspected = 0;
  for (size_t trial = 0; trial < trials; ++trial, ++trials_) {
    constexpr size_t trialsOfOneSize = 12;
    const Temporarily advised(model_.suggestion, trial == 0 ? suggestion : nullptr);
    model_.size = trials_ < largestSize * trialsOfOneSize ? trials_ / trialsOfOneSize
                                                          : 1 + model_.sampler.below(largestSize);
    if (trials_ % longestClimb == 0 || model_.suggestion != nullptr) best_ = {};
    Candidate candidate;
    if (!generate(candidate, best_.score >= 0 && trials_ > trialsOfOneSize && !model_.sampler.oneIn(3)
                                 ? &best_
                                 : nullptr))
      continue;
    const Finding finding = test(candidate);
    if (candidate.score >= best_.score) best_ = candidate;
    // Suspects are taken at ever longer intervals, so that they differ.
    const bool isSuspect =
        finding != Finding::Nothing && suspects.size() < mostSuspects &&
        (model_.suggestion != nullptr || suspected++ == suspects.size() * suspects.size() * 10);
    if (finding != Finding::Failure && !isSuspect) continue;
    model_.suggestion = nullptr;
    if (finding != Finding::Undecided) simplify(candidate, finding);
    std::optional<Instance> instance = describe(candidate);
    if (instance && finding == Finding::Failure && test(candidate) == finding) return instance;
    if (instance && instance->isWritten()) suspects.push_back(std::move(*instance));
  }
  return std::nullopt;
}

}  // namespace rslc::smt
