#include "eval/process/scene.h"

#include <algorithm>

#include "base/stack.h"
#include "eval/values/collections.h"

namespace rslc::eval {

void Scene::show(const Value& state, Position position) {
  for (const Cell channel : awaited_) firstReceivers_[channel] = nowhere;
  awaited_.clear();
  nodes_.clear();
  failure_ = nowhere;
  add(state, {.parent = nowhere, .position = position, .cage = nowhere, .choice = nowhere});
  constexpr int64_t stepsOfNode = 6;
  spend(stepsOfNode * size());
  for (Spot spot = size(); spot-- > 0;) {
    Node& node = nodes_[spot];
    if (node.form == Form::Failed) failure_ = spot;
    if (node.form != Form::Receiving) continue;
    const Cell channel = cellOf(*node.term);
    if (channel >= firstReceivers_.size()) firstReceivers_.resize(channel + 1, nowhere);
    node.nextReceiver = std::exchange(firstReceivers_[channel], spot);
    awaited_.push_back(channel);
  }
}

void Scene::add(const Value& term, Node node) {
  const Spot spot = size();
  node.term = &term;
  node.form = formOf(term);
  node.end = spot + 1;
  if (node.form == Form::Choice && node.choice == nowhere) node.choice = spot;
  nodes_.push_back(node);
  if (isThread(node.form)) return;
  const std::span<const Value> operands = operandsOf(term);
  const bool forks = node.form == Form::Parallel || node.form == Form::Interlock;
  const std::vector<Position>* positions =
      forks ? &places_.operandsAt(node.position, addressIn<Instruction>(term[1]), operands.size()) : nullptr;
  if (node.form == Form::Interlock && formOf(operands[0]) != Form::Done && formOf(operands[1]) != Form::Done)
    node.cage = spot;
  node.parent = spot;
  withStack([&] {
    for (size_t i = 0; i < operands.size(); ++i) {
      if (forks) node.position = (*positions)[i];
      add(operands[i], node);
    }
  });
  nodes_[spot].end = size();
}

// `chaos` is the zero of `|=|`, so a choice with a failure in it is never made.
bool Scene::canResolve(Spot spot) const {
  const Spot choice = nodes_[spot].choice;
  return failure_ == nowhere || choice == nowhere ||
         std::none_of(&nodes_[choice], nodes_.data() + nodes_[choice].end,
                      [](const Node& node) { return node.form == Form::Failed; });
}

bool Scene::canMeet(Spot sender, Spot receiver) const {
  if (nodes_[sender].cage != nodes_[receiver].cage || !canResolve(sender) || !canResolve(receiver))
    return false;
  if (nodes_[sender].choice == nowhere || nodes_[sender].choice != nodes_[receiver].choice) return true;
  Spot common = sender;
  while (!holds(common, receiver)) common = nodes_[common].parent;
  return nodes_[common].form != Form::Choice;
}

void Scene::addMovesOf(Spot spot, std::vector<Move>& moves) const {
  const Node& node = nodes_[spot];
  if (node.form == Form::Ready || node.form == Form::Preempted) {
    moves.push_back({spot});
  } else if (node.form == Form::Done) {
    if (spot > 1 && nodes_[node.parent].form == Form::Layer && canResolve(spot)) moves.push_back({spot});
  } else if (node.form == Form::Choosing) {
    const size_t count = sizeOf(valueIn(*node.term));
    requireRoom(count, sizeof(Move));
    for (uint32_t option = 0; option < count; ++option) moves.push_back({spot, option});
  } else if (node.form == Form::Sending && cellOf(*node.term) < firstReceivers_.size()) {
    for (Spot other = firstReceivers_[cellOf(*node.term)]; other != nowhere;
         other = nodes_[other].nextReceiver) {
      if (!canMeet(spot, other)) continue;
      moves.push_back({spot, other});
      if (!writersChosenBy(spot, other).empty() && !writersChosenBy(other, spot).empty())
        moves.push_back({spot, other, true});
    }
  }
}

SmallVector<Spot> Scene::writersChosenBy(Spot thread, Spot other) const {
  SmallVector<Spot> layers;
  for (Spot spot = thread; nodes_[spot].choice != nowhere && !holds(spot, other);
       spot = nodes_[spot].parent) {
    if (nodes_[spot].form == Form::Layer && writesOf(*nodes_[spot].term).isObject())
      layers.insert(layers.begin(), spot);
  }
  return layers;
}

bool Scene::offers(Spot spot) const {
  const Node& node = nodes_[spot];
  return (node.form == Form::Sending || node.form == Form::Receiving) && node.cage == nowhere &&
         canResolve(spot);
}

}  // namespace rslc::eval
