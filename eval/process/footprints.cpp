#include "eval/process/footprints.h"

#include <algorithm>

namespace rslc::eval {

void Footprints::giveUp() {
  if (areKnown()) ++surprises_;
  state_ = State::Lost;
}

const Footprints::Uses& Footprints::usesOf(Cell cell) {
  if (cell >= uses_.size()) uses_.resize(cell + 1);
  return uses_[cell];
}

void Footprints::use(Cell cell, Position user, bool gives, bool isVariable) {
  usesOf(cell);
  Uses& uses = uses_[cell];
  std::vector<Position>& users = uses.by[gives ? 1 : 0];
  const auto at = std::ranges::lower_bound(users, user);
  if (at != users.end() && *at == user) return;
  users.insert(at, user);
  if (!isVariable || uses.isShared) {
    surprises_ += isReliedOn_ ? 1 : 0;
    return;
  }
  const auto isRival = [&](Position other) { return places_.areConcurrent(user, other); };
  uses.isShared =
      std::ranges::any_of(uses.by[1], isRival) || (gives && std::ranges::any_of(uses.by[0], isRival));
  surprises_ += uses.isShared ? 1 : 0;
}

}  // namespace rslc::eval
