#include "eval/process/endings.h"

#include <fmt/core.h>

#include <algorithm>

#include "eval/process/tracer.h"
#include "eval/values/identity.h"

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

Endings::Endings(System& system, std::initializer_list<const StateSpace*> spaces) : system_(system) {
  struct Seen {
    Value first;
    size_t alike;
  };
  std::map<Cell, Seen> written;
  size_t count = 0;
  for (const StateSpace* space : spaces) {
    for (StateId state = 0; state < space->size(); ++state) {
      if (space->endingOf(state) != Ending::Done) continue;
      ++count;
      forEachWrite(writesOf((*space)[state]), [&](Cell cell, const Value& value) {
        Seen& seen = written.try_emplace(cell, Seen{value, 0}).first->second;
        seen.alike += identical(seen.first, value) ? 1 : 0;
      });
    }
  }
  for (const auto& [cell, seen] : written) {
    if (seen.alike < count && system.memory.places.cell(cell).slot != nullptr && system.isVisible(cell))
      differing_.push_back(cell);
  }
}

uint32_t Endings::numberOf(const Value& state) {
  const Layer layer(writesOf(state), nullptr);
  std::vector<Value> parts = {valueIn(valueIn(state))};
  for (const Cell cell : differing_) {
    const Value* written = layer.find(cell);
    const Value held = written != nullptr ? *written : system_.memory.under(cell);
    const Places::CellInfo info = system_.memory.places.cell(cell);
    parts.push_back(held.isMark() ? system_.machine.fetch(*info.slot, info.context, held, false) : held);
  }
  const auto [entry, isNew] = numbers_.try_emplace(makeObject(Kind::Compound, parts), endings_.size());
  if (isNew) endings_.push_back(entry->first);
  return entry->second;
}

std::string Endings::wordsFor(uint32_t number, const core::Type* result) {
  Machine& machine = system_.machine;
  const Value& ending = endings_[number];
  std::string words = "end";
  const char* link = " with ";
  if (!result->is(core::TypeKind::Unit))
    words += std::exchange(link, " and ") + ("the result " + machine.shown(ending[0], result));
  for (size_t i = 0; i < differing_.size(); ++i) {
    const core::Type* type =
        machine.library().program.typeOf(system_.memory.places.cell(differing_[i]).slot->entity);
    words += fmt::format("{}{} = {}", std::exchange(link, " and "), nameOfCell(system_, differing_[i]),
                         machine.shown(ending[i + 1], type));
  }
  return words;
}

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
