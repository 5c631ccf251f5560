#include "eval/process/tracer.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"
#include "eval/values/collections.h"

namespace rslc::eval {
namespace {

constexpr size_t mostEvents = 200;

std::string withoutBrackets(const std::string& product, const core::Type* type) {
  return type->is(core::TypeKind::Product) ? product.substr(1, product.size() - 2) : product;
}

/// Beside an alternative that offers something, `stop` is only a guard that is false.
std::vector<Spot> waitingIn(const Scene& scene) {
  const auto offers = [](const Scene::Node& node) {
    return node.form == Form::Sending || node.form == Form::Receiving;
  };
  std::vector<Spot> waiting;
  for (Spot spot = 0; spot < scene.size(); ++spot) {
    const Scene::Node& node = scene[spot];
    if (offers(node) || (node.form == Form::Stopped &&
                         (node.choice == nowhere ||
                          std::none_of(&scene[node.choice], &scene[scene[node.choice].end - 1] + 1, offers))))
      waiting.push_back(spot);
  }
  return waiting;
}

}  // namespace

std::string nameOfCell(System& system, Cell cell) {
  const Places::CellInfo& info = system.memory.places.cell(cell);
  std::string name = info.slot->initial->name;
  const Value* index = info.context.data() + (info.slot->inBlock ? 1 : 0);
  size_t at = 0;
  for (const core::Place* array : contextOf(info.slot->entity.place).arrays) {
    const core::Type* type = system.machine.library().program.typeOf({array->parent, array->site});
    const std::string subscript = '[' + withoutBrackets(system.machine.shown(*index++, type), type) + ']';
    const std::string_view own = array->site->name.text();
    at = name.find(std::string(own) + '.', at);
    at = at != std::string::npos ? at + own.size() : name.size();
    name.insert(at, subscript);
  }
  return name;
}

std::string wordsForEvent(System& system, Cell channel, bool isOutput, const Value& value) {
  const core::Type* type =
      system.machine.library().program.typeOf(system.memory.places.cell(channel).slot->entity);
  return nameOfCell(system, channel) + (isOutput ? '!' : '?') + system.machine.shown(value, type);
}

void Tracer::record(Move move) {
  const Scene::Node& mover = system_.scene[move.mover];
  ++turns_;
  if (mover.form == Form::Done || mover.form == Form::Preempted ||
      (mover.form == Form::Ready && cellOf(*mover.term) == 0))
    return;
  const bool isHandshake = mover.form == Form::Sending && move.other != nowhere;
  moves_.push_back({turns_, *mover.term, mover.position,
                    isHandshake ? system_.scene[move.other].position : mover.position, move.other});
  if (moves_.size() <= mostEvents) return;
  moves_.pop_front();
  ++omitted_;
}

std::string Tracer::wordsFor(const Noted& move) {
  const Cell cell = cellOf(move.mover);
  switch (formOf(move.mover)) {
    case Form::Sending: return wordsForEvent(system_, cell, true, valueIn(move.mover));
    case Form::Receiving: return nameOfCell(system_, cell) + '?';
    case Form::Ready:
      return (valueIn(move.mover).isTrue() ? "writes " : "reads ") + nameOfCell(system_, cell);
    default:
      if (cell != 0) return fmt::format("hd takes member {}", move.option + 1);
      return system_.machine.wordsForChoice(framesOf(move.mover),
                                            elementAt(valueIn(move.mover), move.option));
  }
}

std::string Tracer::wordsForWait(const Value& thread) {
  switch (formOf(thread)) {
    case Form::Sending: return wordsForEvent(system_, cellOf(thread), true, valueIn(thread));
    case Form::Receiving: return nameOfCell(system_, cellOf(thread)) + '?';
    default: return "stop";
  }
}

std::string Tracer::titleOf(Position position) {
  const Places::PositionInfo& info = system_.memory.places.position(position);
  if (info.code == nullptr) return "main";
  const core::Type* type = info.code->bound;
  if (type == nullptr) return info.code->title;
  return fmt::format("{}[{}]", info.code->title,
                     withoutBrackets(system_.machine.shown(info.bound, type), type));
}

Span Tracer::spanOf(const Value& thread) {
  Outcome outcome{};
  system_.machine.addStack(framesOf(thread), outcome);
  return outcome.stack.empty() ? Span() : outcome.stack[0].span;
}

Trace Tracer::traceRepeating(size_t period) {
  const Scene& scene = system_.scene;
  Places& places = system_.memory.places;
  const std::vector<Spot> waiting = period == 0 ? waitingIn(scene) : std::vector<Spot>();
  // The processes stand in the order of the text.
  std::map<std::vector<size_t>, Position> ordered;
  const auto add = [&](Position position) {
    std::vector<size_t> way;
    for (Position step = position; step != 0; step = places.position(step).parent) way.push_back(step);
    std::ranges::reverse(way);
    ordered.emplace(std::move(way), position);
  };
  for (const Noted& move : moves_) std::ranges::for_each(std::array{move.from, move.to}, add);
  for (const Spot spot : waiting) add(scene[spot].position);

  Trace trace{.omitted = omitted_};
  std::unordered_map<Position, size_t> lanes;
  std::unordered_map<std::string, size_t> namesakes;
  for (const auto& [way, position] : ordered) {
    lanes[position] = trace.processes.size();
    const std::string title = titleOf(position);
    const size_t count = ++namesakes[title];
    trace.processes.push_back(count > 1 ? fmt::format("{} #{}", title, count) : title);
  }
  for (const Noted& move : moves_) {
    trace.events.push_back({lanes[move.from], lanes[move.to], wordsFor(move), spanOf(move.mover)});
    trace.repeating += move.turn + period > turns_ ? 1 : 0;
  }
  for (const Spot spot : waiting) {
    const size_t lane = lanes[scene[spot].position];
    trace.waits.push_back({lane, lane, wordsForWait(*scene[spot].term), spanOf(*scene[spot].term)});
  }
  return trace;
}

Outcome Tracer::failure() {
  Outcome outcome = system_.failureAt(system_.scene.failure());
  if (outcome.trace.processes.empty()) outcome.trace = trace();
  return outcome;
}

Outcome Tracer::deadlock() {
  const Scene& scene = system_.scene;
  Outcome outcome{.kind = Outcome::Kind::Fault, .cause = Cause::Deadlock, .trace = trace()};
  const Spot first = waitingIn(scene).front();
  system_.addStack(first, outcome);
  const bool isAlone = outcome.trace.waits.size() == 1;
  outcome.explanation = !isAlone ? "a deadlock: no process can go on"
                        : scene[first].form == Form::Stopped
                            ? "`stop` is reached: a deadlock"
                            : fmt::format("a deadlock: nothing answers `{}`", outcome.trace.waits[0].text);
  if (isAlone && outcome.trace.events.empty()) outcome.trace = {};
  return outcome;
}

Outcome Tracer::divergence(size_t period) {
  Outcome outcome{.kind = Outcome::Kind::Fault,
                  .explanation = endlessWords,
                  .cause = Cause::Divergence,
                  .trace = traceRepeating(period)};
  Spot first = 1;
  while (system_.scene[first].form == Form::Layer || !framesOf(*system_.scene[first].term).isObject())
    ++first;
  system_.addStack(first, outcome);
  return outcome;
}

}  // namespace rslc::eval
