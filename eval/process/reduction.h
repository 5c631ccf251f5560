// Partial-order reduction. Of the moves of a state, it keeps those of a set of processes that none of the
// others can affect, as far as the footprints tell (a stubborn set). The others lose nothing by waiting.
#pragma once

#include "eval/process/footprints.h"
#include "eval/process/scene.h"

namespace rslc::eval {

class Reduction {
public:
  Reduction(const Scene& scene, Places& places, Footprints& footprints)
      : scene_(scene), places_(places), footprints_(footprints) {}

  /// Puts the moves that are enough first, and returns their number. There is at least one move.
  size_t reorder(std::vector<Move>& moves);

private:
  /// A thread, or a whole choice, since a move of one alternative may take away those of the rest.
  Spot agentOf(Spot spot) const { return scene_[spot].choice != nowhere ? scene_[spot].choice : spot; }
  bool isIn(Spot spot) const { return rounds_[spot] == round_; }

  void locateAgents();
  /// Returns false if that would take in an agent that has been the seed before.
  bool closeFrom(Spot seed);
  void includeRivalsOf(Spot agent);
  void includeUsers(Cell cell, bool thatGive);
  void includeOneOf(Spot spot);

  const Scene& scene_;
  Places& places_;
  Footprints& footprints_;

  /// By position: the agent or the composition that is there now.
  std::vector<Spot> spots_;
  std::vector<Position> located_;
  /// By spot: the last round in which it was in the set, or held an agent that was.
  std::vector<uint32_t> rounds_;
  uint32_t round_ = 0;
  std::vector<Spot> members_;
  std::vector<bool> wasSeed_;
};

}  // namespace rslc::eval
