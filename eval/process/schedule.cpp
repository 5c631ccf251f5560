#include "eval/process/schedule.h"

#include <algorithm>
#include <bit>

#include "eval/process/examining.h"
#include "eval/process/tracer.h"
#include "eval/values/identity.h"

namespace rslc::eval {
namespace {

/// What a move costs beside the work of its threads.
constexpr int64_t stepsOfMove = 60;

/// The processes take turns from left to right, or at random.
class Schedule {
public:
  explicit Schedule(Machine& machine)
      : machine_(machine),
        isSeeded_(machine.mode.choices == Machine::Choices::Seeded),
        system_(machine, machine.mode.choices),
        tracer_(system_) {
    if (isSeeded_) system_.memory.footprints.giveUp();
  }

  Value run(const Value& process) {
    for (state_ = system_.adopt(process);; advance()) {
      system_.show(state_);
      const Scene& scene = system_.scene;
      if (scene.isDone()) break;
      if (scene.failure() != nowhere) end(tracer_.failure());
      findMoves();
      if (moves_.empty()) end(tracer_.deadlock());
      if (hasComeBack()) end(tracer_.divergence(turns_ - markedTurn_));
    }
    system_.commit(state_);
    return valueIn(valueIn(state_));
  }

private:
  [[noreturn]] void end(Outcome outcome) {
    system_.commit(state_);
    stopWith(std::move(outcome));
  }

  void findMoves() {
    const Scene& scene = system_.scene;
    moves_.clear();
    for (Spot spot = 0; spot < scene.size(); ++spot) scene.addMovesOf(spot, moves_);
    const Model* model = machine_.library().model;
    if (!moves_.empty() || model == nullptr || !model->answers) return;
    for (Spot spot = 0; spot < scene.size(); ++spot) {
      if (scene.offers(spot) && system_.isVisible(cellOf(*scene[spot].term))) moves_.push_back({spot});
    }
    ++answers_;
  }

  // Brent's method. The next move follows from the state and from whose turn it is.
  bool hasComeBack() {
    if (isSeeded_ || answers_ > 0) return false;
    if (last_ == markedLast_ && identical(state_, marked_)) return true;
    if (std::has_single_bit(turns_)) {
      marked_ = state_;
      markedLast_ = last_;
      markedTurn_ = turns_;
    }
    return false;
  }

  Move nextMove() {
    if (isSeeded_) return moves_[machine_.randomBelow(moves_.size())];
    const auto later = std::ranges::find_if(moves_, [&](Move move) { return move.mover > last_; });
    const Move move = later != moves_.end() ? *later : moves_.front();
    last_ = move.mover;
    return move;
  }

  void advance() {
    spend(stepsOfMove);
    ++turns_;
    const Move move = nextMove();
    const Value& mover = *system_.scene[move.mover].term;
    Value input;
    if (formOf(mover) == Form::Receiving)
      input = machine_.library().model->inputOn(system_.memory.places.cell(cellOf(mover)).slot->entity,
                                                ++inputs_);
    tracer_.record(move);
    state_ = system_.after(move, input);
  }

  Machine& machine_;
  const bool isSeeded_;
  System system_;
  Tracer tracer_;
  Value state_;
  std::vector<Move> moves_;
  Spot last_ = 0;
  size_t turns_ = 0;
  /// How often the model has been the environment, and how many inputs it has given.
  size_t answers_ = 0;
  size_t inputs_ = 0;

  Value marked_;
  Spot markedLast_ = nowhere;
  size_t markedTurn_ = 0;
};

}  // namespace

Value runClosed(Machine& machine, const Value& process) {
  if (machine.mode.choices >= Machine::Choices::Every) return runToSoleEnding(machine, process);
  return Schedule(machine).run(process);
}

}  // namespace rslc::eval
