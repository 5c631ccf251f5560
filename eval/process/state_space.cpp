#include "eval/process/state_space.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "eval/values/collections.h"

namespace rslc::eval {
namespace {

constexpr StateId unseen = UINT32_MAX;
/// After a surprise, a pass goes on for a while, since more are likely.
constexpr size_t leastGrace = 64;

}  // namespace

StateSpace::StateSpace(System& system, std::function<Value()> start)
    : system_(system),
      start_(std::move(start)),
      reduction_(system.scene, system.memory.places, system.memory.footprints) {}

void StateSpace::search(const Plan& plan) {
  mostStates_ = plan.mostStates;
  limit.reset();
  try {
    while (!pass(plan)) {
    }
  } catch (const Stop& stop) {
    limit = stop;
  }
}

bool StateSpace::pass(const Plan& plan) {
  Footprints& footprints = system_.memory.footprints;
  footprints.startSearch();
  states_.clear();
  parents_.clear();
  numbers_.clear();
  endings_.clear();
  edges_.clear();
  firstEdges_.assign(1, 0);
  add(start_(), 0);
  size_t surprises = 0;
  size_t lastSurprise = 0;
  for (StateId state = 0; state < states_.size(); ++state) {
    findMoves(state);
    const Scene& scene = system_.scene;
    const Ending ending = scene.failure() != nowhere ? Ending::Failed
                          : scene.isDone()           ? Ending::Done
                          : moves_.empty()           ? Ending::Stuck
                                                     : Ending::None;
    // The state counts even if a limit cuts its moves short.
    firstEdges_.push_back(edges_.size());
    endings_.push_back(ending);
    if (ending == Ending::Failed && plan.isWanted && plan.isWanted(scene.failure())) return true;
    // After a failure, the other threads go on only to show what they might have done before it.
    if (ending != Ending::Failed || footprints.areKnown()) expand(state, plan);
    firstEdges_.back() = edges_.size();
    if (std::exchange(surprises, footprints.surprises()) != footprints.surprises()) lastSurprise = state;
    if (surprises > 0 && state > 2 * lastSurprise + leastGrace) return false;
  }
  return surprises == 0;
}

void StateSpace::findMoves(StateId state) {
  // The scene points to the value that it is given, and `states_` grows.
  shown_ = states_[state];
  system_.show(shown_);
  moves_.clear();
  for (Spot spot = 0; spot < system_.scene.size(); ++spot) system_.scene.addMovesOf(spot, moves_);
}

// Unless one of the moves that are enough leads on to a later state, the rest might be put off for ever.
void StateSpace::expand(StateId state, const Plan& plan) {
  const size_t enough = plan.reduces && !moves_.empty() ? reduction_.reorder(moves_) : moves_.size();
  bool leadsOn = false;
  for (size_t i = 0; i < moves_.size() && (i != enough || !leadsOn); ++i) {
    edges_.push_back({add(system_.after(moves_[i]), state), silent});
    leadsOn = leadsOn || edges_.back().target > state;
  }
  if (plan.labelOf) addOffers(state, plan);
}

void StateSpace::addOffers(StateId state, const Plan& plan) {
  const Scene& scene = system_.scene;
  for (Spot spot = 0; spot < scene.size(); ++spot) {
    const Value& thread = *scene[spot].term;
    if (!scene.offers(spot) || !system_.isVisible(cellOf(thread))) continue;
    const auto offer = [&](const Value& value) {
      const uint32_t label = plan.labelOf({cellOf(thread), scene[spot].form == Form::Sending, value});
      edges_.push_back({add(system_.after({spot}, value), state), label});
    };
    if (scene[spot].form == Form::Sending) {
      offer(valueIn(thread));
      continue;
    }
    const Places::CellInfo channel = system_.memory.places.cell(cellOf(thread));
    const Value values = system_.machine.valuesOn(*channel.slot, channel.context);
    for (Cursor value(values); value; ++value) offer(*value);
  }
}

StateId StateSpace::add(Value state, StateId parent) {
  system_.table.intern(state);
  if (numbers_.size() <= system_.table.size()) numbers_.resize(system_.table.size() * 2, unseen);
  StateId& number = numbers_[TermTable::numberOf(state)];
  if (number != unseen) return number;
  if (states_.size() == mostStates_)
    stopAtLimit(
        fmt::format("this has more than {}; `--max-states` sets this limit", counted(mostStates_, "state")));
  parents_.push_back(parent);
  states_.push_back(std::move(state));
  return number = static_cast<StateId>(states_.size() - 1);
}

std::vector<StateId> StateSpace::pathTo(StateId state) const {
  std::vector<StateId> path = {state};
  while (state != 0) path.push_back(state = parents_[state]);
  std::ranges::reverse(path);
  return path;
}

// Depth first: a state diverges if it has a move to one that is still on the path, or that diverges.
std::vector<bool> StateSpace::divergences() const {
  enum class Colour : uint8_t { New, OnPath, Left };
  std::vector<Colour> colours(size());
  std::vector<bool> diverges(size());
  std::vector<std::pair<StateId, size_t>> path;
  for (StateId first = 0; first < size(); ++first) {
    if (colours[first] == Colour::New) path.emplace_back(first, firstEdges_[first]);
    while (!path.empty()) {
      auto& [state, next] = path.back();
      colours[state] = Colour::OnPath;
      if (next == firstEdges_[state + 1]) {
        colours[state] = Colour::Left;
        path.pop_back();
        continue;
      }
      const auto [target, label] = edges_[next];
      const bool counts = label == silent && target < size();
      if (counts && colours[target] == Colour::New) {
        path.emplace_back(target, firstEdges_[target]);
        continue;
      }
      if (counts && (colours[target] == Colour::OnPath || diverges[target])) diverges[state] = true;
      ++next;
    }
  }
  return diverges;
}

std::optional<Move> StateSpace::moveBetween(StateId from, StateId to) {
  findMoves(from);
  for (const Move move : moves_) {
    Value state = system_.after(move);
    system_.table.intern(state);
    if (state.word() == states_[to].word()) return move;
  }
  return std::nullopt;
}

}  // namespace rslc::eval
