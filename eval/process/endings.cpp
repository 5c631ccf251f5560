#include "eval/process/endings.h"

#include <fmt/core.h>

#include <algorithm>

#include "eval/process/tracer.h"
#include "eval/values/identity.h"

namespace rslc::eval {

using Ending = StateSpace::Ending;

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

}  // namespace rslc::eval
