#include "eval/process/equivalence.h"

#include <fmt/core.h>

#include <algorithm>
#include <list>
#include <set>

#include "base/text.h"
#include "eval/process/endings.h"
#include "eval/process/examining.h"
#include "eval/process/tracer.h"

namespace rslc::eval {
namespace {

using Ending = StateSpace::Ending;
/// These two are sorted.
using StateIds = std::vector<StateId>;
using Labels = std::vector<uint32_t>;

/// The labels of endings start here, above those of events.
constexpr uint32_t firstEnding = 1U << 31U;
constexpr std::array sideNames = {"left", "right"};

/// All that a process may do once it has done one trace.
struct Prospect {
  bool diverges;
  /// A failure that is not `chaos`.
  std::optional<Outcome> failure;
  /// What each event leads to. An ending leads nowhere.
  std::map<uint32_t, StateIds> afters;
  /// What it offers in each state where it waits.
  std::set<Labels> acceptances;
};

/// Goes through the traces that both sides have, shortest first, with the states that each can be in then.
class Comparer {
public:
  Comparer(Machine& machine, const Value& left, const Value& right, const core::Type* result)
      : system_(machine, Machine::Choices::Examined),
        spaces_{StateSpace(system_, [this, &left] { return system_.start(left); }),
                StateSpace(system_, [this, &right] { return system_.start(right); })},
        result_(result) {}

  Comparison run() {
    for (StateSpace& space : spaces_)
      searchOpen(space, system_, [&](const Event& event) { return labelOf(event); });
    endings_.emplace(system_, std::initializer_list<const StateSpace*>{spaces_.data(), &spaces_[1]});
    if (std::ranges::all_of(spaces_,
                            [](const StateSpace& space) { return space.endingOf(0) == Ending::Done; }))
      return {endings_->numberOf(spaces_[0][0]) == endings_->numberOf(spaces_[1][0])};
    if (isSwap(0) && isSwap(1)) return {true};
    for (size_t side = 0; side < 2; ++side) divergences_[side] = spaces_[side].divergences();
    reach({StateIds{0}, StateIds{0}}, 0, StateSpace::silent);
    for (size_t node = 0; node < nodes_.size(); ++node) {
      const std::string difference = visit(node);
      if (!difference.empty()) return {false, traceTo(node) + difference};
    }
    if (doubt_) refuseToExamine(std::move(*doubt_));
    return {true};
  }

private:
  using Pair = std::array<StateIds, 2>;

  struct Node {
    const Pair* states;
    size_t parent;
    uint32_t label;
  };

  uint32_t labelOf(const Event& event) {
    const auto [entry, isNew] =
        labels_[{event.channel, event.isOutput}].try_emplace(event.value, events_.size() + 1);
    if (isNew) events_.push_back(event);
    return entry->second;
  }

  bool isSwap(size_t side) {
    system_.show(spaces_[side][0]);
    return system_.scene.failure() == 1 && system_.failureAt(1).cause == Cause::Swap;
  }

  /// With all that silent moves lead to.
  StateIds closureOf(size_t side, StateIds states) const {
    std::set<StateId> seen;
    while (!states.empty()) {
      const StateId state = states.back();
      states.pop_back();
      spend(static_cast<int64_t>(spaces_[side].edgesOf(state).size()) + 4);
      if (!seen.insert(state).second) continue;
      for (const auto [target, label] : spaces_[side].edgesOf(state)) {
        if (label == StateSpace::silent) states.push_back(target);
      }
    }
    return {seen.begin(), seen.end()};
  }

  void reach(Pair states, size_t parent, uint32_t label) {
    const auto [entry, isNew] =
        seen_.insert({closureOf(0, std::move(states[0])), closureOf(1, std::move(states[1]))});
    if (!isNew) return;
    constexpr size_t bytesOfNode = 160;
    charges_.emplace_back(bytesOfNode + ((*entry)[0].size() + (*entry)[1].size()) * sizeof(StateId));
    nodes_.push_back({&*entry, parent, label});
  }

  Prospect prospectOf(size_t side, const StateIds& states) {
    const StateSpace& space = spaces_[side];
    Prospect prospect{};
    for (const StateId state : states) {
      prospect.diverges = prospect.diverges || divergences_[side][state];
      if (space.endingOf(state) == Ending::Failed) {
        system_.show(space[state]);
        Outcome failure = system_.failureAt(system_.scene.failure());
        const bool isChaos = failure.kind == Outcome::Kind::Fault && failure.cause == Cause::Divergence;
        prospect.diverges = prospect.diverges || isChaos;
        if (!isChaos) prospect.failure = std::move(failure);
        continue;
      }
      std::set<uint32_t> offered;
      if (space.endingOf(state) == Ending::Done)
        prospect.afters[*offered.insert(firstEnding + endings_->numberOf(space[state])).first];
      for (const auto [target, label] : space.edgesOf(state)) {
        if (label != StateSpace::silent) prospect.afters[*offered.insert(label).first].push_back(target);
      }
      if (space.endingOf(state) != Ending::None) prospect.acceptances.emplace(offered.begin(), offered.end());
    }
    return prospect;
  }

  std::string wordsFor(uint32_t label) {
    if (label >= firstEnding) return endings_->wordsFor(label - firstEnding, result_);
    const Event& event = events_[label - 1];
    return wordsForEvent(system_, event.channel, event.isOutput, event.value);
  }

  /// What one can do that the other cannot, or nothing.
  std::string excessOf(const Prospect& one, const Prospect& other) {
    if (one.diverges || other.diverges) return other.diverges ? "" : "diverge";
    for (const auto& [label, targets] : one.afters) {
      if (!other.afters.contains(label)) return (label < firstEnding ? "do " : "") + wordsFor(label);
    }
    for (const Labels& offered : one.acceptances) {
      spend(static_cast<int64_t>(other.acceptances.size()));
      if (std::ranges::any_of(other.acceptances,
                              [&](const Labels& less) { return std::ranges::includes(offered, less); }))
        continue;
      if (offered.empty()) return "deadlock";
      return fmt::format("refuse all but {}{}", offered[0] >= firstEnding ? "to " : "",
                         joined(offered, " and ", [&](uint32_t label) { return wordsFor(label); }));
    }
    return "";
  }

  // After `chaos` anything can happen. What another failure stands for is not known, but a difference on
  // another trace remains one.
  std::string visit(size_t node) {
    const Pair& states = *nodes_[node].states;
    std::array prospects = {prospectOf(0, states[0]), prospectOf(1, states[1])};
    for (Prospect& prospect : prospects) {
      if (!prospect.failure || prospect.diverges) continue;
      if (!doubt_) doubt_ = std::move(prospect.failure);
      return "";
    }
    for (size_t side = 0; side < 2; ++side) {
      if (const std::string excess = excessOf(prospects[side], prospects[1 - side]); !excess.empty())
        return fmt::format("the {} side can {}, and the {} side cannot", sideNames[side], excess,
                           sideNames[1 - side]);
    }
    for (auto& [label, targets] : prospects[0].afters) {
      if (label < firstEnding && !prospects[0].diverges)
        reach({std::move(targets), std::move(prospects[1].afters[label])}, node, label);
    }
    return "";
  }

  std::string traceTo(size_t node) {
    Labels trace;
    for (; node != 0; node = nodes_[node].parent) trace.push_back(nodes_[node].label);
    if (trace.empty()) return "at the start, ";
    std::ranges::reverse(trace);
    return fmt::format("after {}, ", joined(trace, " ; ", [&](uint32_t label) { return wordsFor(label); }));
  }

  System system_;
  std::array<StateSpace, 2> spaces_;
  const core::Type* result_;
  std::array<std::vector<bool>, 2> divergences_;
  std::optional<Endings> endings_;
  /// By the label, less one.
  std::vector<Event> events_;
  std::map<std::pair<Cell, bool>, std::map<Value, uint32_t, Ascending>> labels_;

  std::set<Pair> seen_;
  std::vector<Node> nodes_;
  std::list<Charge> charges_;
  std::optional<Outcome> doubt_;
};

}  // namespace

Comparison compareProcesses(Machine& machine, const Value& left, const Value& right,
                            const core::Type* result) {
  return Comparer(machine, left, right, result).run();
}

}  // namespace rslc::eval
