#include "eval/process/examining.h"

#include "eval/process/endings.h"

namespace rslc::eval {
namespace {

using Ending = StateSpace::Ending;

/// The one that stands for all states that are Done, if every path leads to such, and they are alike.
std::optional<StateId> soleEnding(System& system, const StateSpace& space) {
  if (space.size() == 1 && space.endingOf(0) == Ending::Done) return 0;
  if (space.divergences()[0]) return std::nullopt;
  Endings endings(system, {&space});
  std::optional<StateId> sole;
  for (StateId state = 0; state < space.size(); ++state) {
    const Ending ending = space.endingOf(state);
    if (ending == Ending::None) continue;
    if (ending != Ending::Done || endings.numberOf(space[state]) > 0) return std::nullopt;
    sole = state;
  }
  return sole;
}

std::optional<Outcome> firstFailure(System& system, const StateSpace& space) {
  for (StateId state = 0; state < space.size(); ++state) {
    if (space.endingOf(state) != Ending::Failed) continue;
    system.show(space[state]);
    return system.failureAt(system.scene.failure());
  }
  return std::nullopt;
}

}  // namespace

void searchOpen(StateSpace& space, System& system, std::function<uint32_t(const Event&)> labelOf) {
  system.memory.footprints.learn();
  space.search({.labelOf = std::move(labelOf), .mostStates = system.machine.limits().states});
  if (space.limit) throw Stop(*space.limit);
}

void refuseToExamine(Outcome outcome) {
  if (outcome.kind == Outcome::Kind::Fault)
    outcome.explanation.insert(0, "rslc does not apply `is` or `post` to what has no value: ");
  outcome.kind = Outcome::Kind::Open;
  stopWith(std::move(outcome));
}

Value observe(Machine& machine, const Value& closure) {
  System system(machine, Machine::Choices::Examined);
  StateSpace space(system, [&] { return system.start(closure); });
  searchOpen(space, system, [](const Event& /*event*/) -> uint32_t {
    stopAsOpen("rslc does not apply `post` to what communicates");
  });
  if (const std::optional<StateId> sole = soleEnding(system, space)) return valueIn(valueIn(space[*sole]));
  if (std::optional<Outcome> failure = firstFailure(system, space)) refuseToExamine(std::move(*failure));
  stopAsOpen("rslc applies `post` only to what has one outcome, and this has several or may not end");
}

Value runToSoleEnding(Machine& machine, const Value& process) {
  System system(machine, machine.mode.choices);
  StateSpace space(system, [&] { return system.adopt(process); });
  system.memory.footprints.learn();
  space.search({.reduces = true, .mostStates = machine.limits().states});
  if (space.limit) throw Stop(*space.limit);
  const std::optional<StateId> sole = soleEnding(system, space);
  if (!sole)
    stopAsOpen("a constant, a subtype or a comprehension that is not listed has more than one outcome here");
  system.commit(space[*sole]);
  return valueIn(valueIn(space[*sole]));
}

}  // namespace rslc::eval
