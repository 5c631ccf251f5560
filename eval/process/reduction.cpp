#include "eval/process/reduction.h"

#include <algorithm>

#include "eval/process/memory.h"

namespace rslc::eval {

void Reduction::locateAgents() {
  for (const Position position : located_) spots_[position] = nowhere;
  located_.clear();
  spots_.resize(places_.positionCount(), nowhere);
  for (Spot spot = 1; spot < scene_.size();
       spot = scene_[spot].form == Form::Choice ? scene_[spot].end : spot + 1) {
    if (scene_[spot].form == Form::Done) continue;
    spots_[scene_[spot].position] = spot;
    located_.push_back(scene_[spot].position);
  }
}

// While one agent of a composition stands still, the composition cannot end.
void Reduction::includeOneOf(Spot spot) {
  if (isIn(spot)) return;
  while (scene_[spot].form == Form::Parallel || scene_[spot].form == Form::Interlock) {
    ++spot;
    while (scene_[spot].form == Form::Done) ++spot;
  }
  members_.push_back(spot);
  for (; spot != nowhere && !isIn(spot); spot = scene_[spot].parent) rounds_[spot] = round_;
}

// A user that is not there now has to be started by the nearest that is, or after the end of that.
void Reduction::includeUsers(Cell cell, bool thatGive) {
  for (Position user : footprints_.usesOf(cell).by[thatGive ? 1 : 0]) {
    while (spots_[user] == nowhere) user = places_.position(user).parent;
    includeOneOf(spots_[user]);
  }
}

void Reduction::includeRivalsOf(Spot agent) {
  const auto includeConflicts = [&](Cell variable, bool writes) {
    if (!footprints_.isShared(variable)) return;
    includeUsers(variable, true);
    if (writes) includeUsers(variable, false);
  };
  for (Spot spot = agent; spot < scene_[agent].end; ++spot) {
    const Scene::Node& node = scene_[spot];
    if (node.form == Form::Sending || node.form == Form::Receiving) {
      includeUsers(cellOf(*node.term), node.form == Form::Receiving);
    } else if (node.form == Form::Ready && cellOf(*node.term) != 0) {
      includeConflicts(cellOf(*node.term), valueIn(*node.term).isTrue());
    } else if (node.form == Form::Layer) {
      forEachWrite(writesOf(*node.term),
                   [&](Cell cell, const Value& /*value*/) { includeConflicts(cell, true); });
    }
  }
  // The end of one side of a `++` sets the other free.
  for (Spot cage = scene_[agent].cage; cage != nowhere; cage = scene_[cage].cage) {
    includeOneOf(cage + 1);
    includeOneOf(scene_[cage + 1].end);
  }
}

bool Reduction::closeFrom(Spot seed) {
  ++round_;
  members_.clear();
  includeOneOf(seed);
  // NOLINTNEXTLINE(modernize-loop-convert): it grows
  for (size_t i = 0; i < members_.size(); ++i) {
    if (wasSeed_[members_[i]]) return false;
    includeRivalsOf(members_[i]);
  }
  return true;
}

size_t Reduction::reorder(std::vector<Move>& moves) {
  if (!footprints_.areKnown() || agentOf(moves.front().mover) == agentOf(moves.back().mover))
    return moves.size();
  locateAgents();
  rounds_.assign(scene_.size(), 0);
  wasSeed_.assign(scene_.size(), false);
  const auto isKept = [&](const Move& move) { return isIn(agentOf(move.mover)); };
  size_t fewest = moves.size();
  Spot best = nowhere;
  for (size_t i = 0; i < moves.size() && fewest > 1; ++i) {
    const Spot seed = agentOf(moves[i].mover);
    if (wasSeed_[seed]) continue;
    const size_t count = closeFrom(seed) ? std::ranges::count_if(moves, isKept) : moves.size();
    wasSeed_[seed] = true;
    if (count < fewest) best = seed;
    fewest = std::min(fewest, count);
  }
  if (best == nowhere) return fewest;
  wasSeed_.assign(scene_.size(), false);
  closeFrom(best);
  std::stable_partition(moves.begin(), moves.end(), isKept);
  footprints_.relyOn();
  return fewest;
}

}  // namespace rslc::eval
