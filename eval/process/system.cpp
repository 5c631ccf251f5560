#include "eval/process/system.h"

#include <algorithm>
#include <bit>

#include "base/stack.h"
#include "eval/values/collections.h"
#include "eval/values/identity.h"

namespace rslc::eval {
namespace {

/// What a start of processes is taken to use of the native stack.
constexpr size_t nativeBytes = 1024;
constexpr size_t quantaOfState = 256;

bool isDone(const Value& process) { return formOf(process) == Form::Done; }

/// The one operand of a `||` or `++` that has not ended; or null.
const Value* survivorOf(const Value& process) {
  if (formOf(process) != Form::Parallel && formOf(process) != Form::Interlock) return nullptr;
  const std::span<const Value> operands = operandsOf(process);
  const auto first = std::ranges::find_if_not(operands, isDone);
  return std::all_of(first + 1, operands.end(), isDone) ? &*first : nullptr;
}

/// The frames, with those of `below` under them.
Value stacked(const Value& frames, const Value& below) {
  Value result;
  Value* end = &result;
  for (const Value* frame = &frames; frame->isObject(); frame = &framesOf(*frame)) {
    *end = copyOf(*frame);
    end = &slotOf(*end, 0);
  }
  *end = below;
  return result;
}

}  // namespace

System::System(Machine& runner, Machine::Choices choices)
    : machine(runner),
      memory([&runner](const Slot& slot,
                       const SmallVector<Value>& context) { return runner.stored(slot, context); },
             runner.mode.memory),
      scene(memory.places),
      outer_(runner.mode.memory),
      mode_(runner.mode, {&memory, choices}),
      root_(memory.position),
      firstWrites_(memory.firstWrites()) {}

Value System::stateOf(const std::function<Value()>& process) {
  Layer layer(firstWrites_, nullptr);
  const Temporarily seen(memory.layer, &layer);
  const Temporarily position(memory.position, root_);
  Value started = process();
  return makeProcess(Form::Layer, layer.writes(), 0, std::move(started));
}

Value System::start(const Value& closure) {
  return stateOf([&] { return settle(machine.start(closure)); });
}

Value System::adopt(Value process) {
  // A run without a memory has no cells, and gives the context of the channel before the message.
  const Form form = formOf(process);
  if ((form == Form::Sending || form == Form::Receiving) && cellOf(process) == 0) {
    const std::span<const Value> parts = valueIn(process).slots();
    const Slot& channel = *addressIn<FrameShape>(framesOf(process)[1])->at->pointer<Slot>();
    const Cell cell = memory.places.cellOf(channel, {parts.begin(), parts.end() - 1});
    process = makeProcess(form, framesOf(process), cell, parts.back());
  }
  return stateOf([&] { return settle(std::move(process)); });
}

// Where a thread has reached a combinator, the machine gives the closures of its operands.
Value System::settle(Value process) {
  if (formOf(process) == Form::Preempted && machine.mode.choices >= Machine::Choices::Every)
    process = runOn(std::move(process));
  const Form form = formOf(process);
  if (form == Form::Sending || form == Form::Receiving)
    memory.footprints.useChannel(cellOf(process), memory.position, form == Form::Sending);
  if (isThread(form)) return process;
  const Charge native(nativeBytes);
  return withStack([&] { return spawn(process); });
}

// A state costs time for all the data in it, so a thread that only computes makes few, and none if it is
// alone. It finds its own cycles, by Brent's method.
Value System::runOn(Value thread) {
  Value mark;
  Value writes;
  for (size_t turn = 1; formOf(thread) == Form::Preempted; ++turn) {
    if (turn > quantaOfState && (memory.position != root_ || memory.layer->below != nullptr)) break;
    if (std::has_single_bit(turn)) {
      mark = thread;
      writes = memory.layer->writes();
    }
    thread = machine.resume(framesOf(thread), {});
    if (!identical(thread, mark) || !identical(writes, memory.layer->writes())) continue;
    Outcome endless{.kind = Outcome::Kind::Fault, .explanation = endlessWords, .cause = Cause::Divergence};
    machine.addStack(framesOf(thread), endless);
    return machine.failedWith(std::move(endless));
  }
  return thread;
}

Value System::spawn(const Value& request) {
  const bool chooses = formOf(request) == Form::Choice;
  const Value& starts = valueIn(request);
  const Position parent = memory.position;
  SmallVector<Value, 8> slots = {framesOf(request), request[1]};
  for (Cursor start(starts); start; ++start) {
    const Value& closure = (*start)[0];
    if (chooses) {
      Layer layer(Value(), memory.layer);
      const Temporarily seen(memory.layer, &layer);
      Value alternative = settle(machine.start(closure));
      slots.push_back(makeProcess(Form::Layer, layer.writes(), 0, std::move(alternative)));
    } else {
      const Temporarily position(memory.position,
                                 memory.places.operandsAt(parent, addressIn<Instruction>(request[1]),
                                                          sizeOf(starts))[slots.size() - 2]);
      memory.places.position(memory.position).code = &Code::of(closure);
      memory.places.position(memory.position).bound = (*start)[1];
      slots.push_back(settle(machine.start(closure)));
    }
  }
  Value process = makeTerm(formOf(request), {slots.data(), slots.size()});
  return chooses ? process : joined(std::move(process));
}

Value System::followedBy(Value process, const Value& frames) {
  if (!frames.isObject()) return process;
  if (isDone(process)) return settle(machine.resume(frames, valueIn(process)));
  Value longer = copyOf(process);
  slotOf(longer, 0) = stacked(framesOf(process), frames);
  return longer;
}

Value System::joined(Value parallel) {
  if (std::ranges::all_of(operandsOf(parallel), isDone))
    return settle(machine.resume(framesOf(parallel), Value()));
  // A server that starts a helper beside its own next round would otherwise sink deeper with each request.
  // To lift it changes the positions of processes, by which their footprints go.
  for (const Value* inner = survivorOf(parallel); inner != nullptr && !framesOf(*inner).isObject();
       inner = survivorOf(*inner)) {
    if (isThread(formOf(*inner)) || (*inner)[1].word() != parallel[1].word()) continue;
    if (memory.footprints.areKnown()) memory.footprints.giveUp();
    return followedBy(*inner, framesOf(parallel));
  }
  return parallel;
}

Value System::after(Move move, const Value& input) {
  const Value& mover = *scene[move.mover].term;
  const bool isHandshake = formOf(mover) == Form::Sending && move.other != nowhere;
  const Temporarily position(memory.position, root_);
  return changedLayer(0, {move, isHandshake ? move.other : nowhere, isHandshake ? valueIn(mover) : input},
                      nullptr);
}

bool System::isInvolved(Spot spot, const Step& step) const {
  return scene.holds(spot, step.move.mover) || scene.holds(spot, step.receiver);
}

Value System::changedLayer(Spot spot, const Step& step, Layer* below) {
  Layer layer(writesOf(*scene[spot].term), below);
  const Temporarily seen(memory.layer, &layer);
  Value process = changed(spot + 1, step);
  return makeProcess(Form::Layer, layer.writes(), 0, std::move(process));
}

Value System::changed(Spot spot, const Step& step) {
  const Scene::Node& node = scene[spot];
  memory.position = node.position;
  if (isThread(node.form)) return changedThread(spot, step);
  return withStack([&] {
    if (node.form == Form::Choice) return changedChoice(spot, step);
    commitIfMeeting(spot, step);
    Value parallel = copyOf(*node.term);
    size_t index = 0;
    for (Spot operand = spot + 1; operand < node.end; operand = scene[operand].end, ++index) {
      if (isInvolved(operand, step)) operandOf(parallel, index) = changed(operand, step);
    }
    memory.position = node.position;
    return joined(std::move(parallel));
  });
}

// Both sides of a handshake make the writes of their alternatives before either goes on.
void System::commitIfMeeting(Spot parallel, const Step& step) {
  std::array sides = {step.move.mover, step.receiver};
  if (!scene.holds(parallel, sides[0]) || !scene.holds(parallel, sides[1]) ||
      (scene[sides[0]].choice == nowhere && scene[sides[1]].choice == nowhere))
    return;
  Spot operand = parallel + 1;
  while (!isInvolved(operand, step)) operand = scene[operand].end;
  if (scene.holds(operand, sides[0]) && scene.holds(operand, sides[1])) return;
  if (step.move.receiverFirst) std::swap(sides[0], sides[1]);
  for (const size_t side : {0, 1}) {
    for (const Spot layer : scene.writersChosenBy(sides[side], sides[1 - side]))
      memory.commit(writesOf(*scene[layer].term));
  }
}

Value System::changedThread(Spot spot, const Step& step) {
  const Value& thread = *scene[spot].term;
  Value result;
  switch (formOf(thread)) {
    case Form::Done: return thread;
    case Form::Receiving: result = step.message; break;
    case Form::Choosing:
      result = elementAt(valueIn(thread), step.move.other);
      if (cellOf(thread) != 0) memory.chooseHead(cellOf(thread), result);
      break;
    default: break;
  }
  return settle(machine.resume(framesOf(thread), std::move(result)));
}

// An alternative is chosen when it ends, or communicates with something outside it.
Value System::changedChoice(Spot spot, const Step& step) {
  const Value& choice = *scene[spot].term;
  Spot alternative = spot + 1;
  size_t index = 0;
  for (; !isInvolved(alternative, step); ++index) alternative = scene[alternative].end;
  const Form form = scene[step.move.mover].form;
  const bool isChosen =
      form == Form::Sending || form == Form::Receiving
          ? !scene.holds(alternative, step.move.mover) || !scene.holds(alternative, step.receiver)
          : form == Form::Done && step.move.mover == alternative + 1;
  if (!isChosen) {
    Value undecided = copyOf(choice);
    operandOf(undecided, index) = changedLayer(alternative, step, memory.layer);
    return undecided;
  }
  if (step.receiver == nowhere) memory.commit(writesOf(*scene[alternative].term));
  Value chosen = changed(alternative + 1, step);
  memory.position = scene[spot].position;
  return followedBy(std::move(chosen), framesOf(choice));
}

void System::commit(const Value& state) {
  forEachWrite(writesOf(state), [&](Cell cell, const Value& value) {
    const Places::CellInfo info = memory.places.cell(cell);
    if (info.slot == nullptr) return;
    outer_ != nullptr ? outer_->write(cell, value) : machine.put(*info.slot, info.context, value);
  });
}

void System::addStack(Spot spot, Outcome& outcome) {
  for (; spot != nowhere; spot = scene[spot].parent) {
    if (scene[spot].form != Form::Layer) machine.addStack(framesOf(*scene[spot].term), outcome);
  }
}

Outcome System::failureAt(Spot spot) {
  Outcome outcome = machine.failure(cellOf(*scene[spot].term));
  addStack(spot, outcome);
  return outcome;
}

}  // namespace rslc::eval
