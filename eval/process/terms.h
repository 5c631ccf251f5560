// The state of a process, as a value of Kind::Process. It never changes, so a state is copied by a reference,
// and two states share all in which they agree.
#pragma once

#include <memory>

#include "eval/values/value.h"

namespace rslc::eval {

/// A variable or a channel, with its indices and the activation of its `local`; see places.h. None is 0.
using Cell = uint32_t;

/// The tag of a term. The slots of a process start with the frames that go on once it has a result, and a
/// small number. Beside each form: that number, and the further slots.
enum class Form : uint16_t {
  // A thread of control.
  Done,       // its result; it has no frames
  Ready,      // the variable that it is about to use, if one, and whether it writes that
  Preempted,  // it has run for a while
  Choosing,   // a collection to take one of; for `hd`, also the cell that remembers which
  Sending,    // the channel, and the value
  Receiving,  // the channel
  Stopped,
  Failed,  // the number of its failure; it has no frames

  // The instruction that has started them, and the operands.
  Parallel,
  Interlock,
  Choice,  // each operand is a Layer

  /// Writes in place of frames, and a process that sees them. It is the whole state, or an alternative, whose
  /// writes no other process sees until it is chosen.
  Layer,
  Writes,  // no process: a map from cells to values
  Frame,   // no process: the frames below it, its FrameShape and its live registers
};

inline Form formOf(const Value& term) { return static_cast<Form>(term.object()->tag); }
inline bool isThread(Form form) { return form < Form::Parallel; }

/// No frames are the value 0.
inline const Value& framesOf(const Value& term) { return term[0]; }
inline Cell cellOf(const Value& thread) { return static_cast<Cell>(thread[1].asSize()); }
inline const Value& valueIn(const Value& thread) { return thread[2]; }
inline std::span<const Value> operandsOf(const Value& term) { return term.slots().subspan(2); }
/// No writes are the value 0.
inline const Value& writesOf(const Value& layer) { return layer[0]; }

/// Takes the values out of `slots`.
inline Value makeTerm(Form form, std::span<Value> slots) {
  return makeObject(Kind::Process, slots, static_cast<size_t>(form));
}

inline Value makeProcess(Form form, Value frames, size_t number, Value value = {}) {
  std::array slots = {std::move(frames), Value::size(number), std::move(value)};
  return makeTerm(form, slots);
}

/// A copy that may still be changed.
inline Value copyOf(const Value& term) {
  const std::span<const Value> slots = term.slots();
  Object* copy = newObject(Kind::Process, slots.size(), slots.size(), term.object()->tag);
  std::uninitialized_copy(slots.begin(), slots.end(), copy->slots());
  return Value::owning(copy);
}
inline Value& slotOf(const Value& copy, size_t slot) { return copy.object()->slots()[slot]; }
inline Value& operandOf(const Value& copy, size_t index) { return slotOf(copy, index + 2); }

/// An aligned address passes for a small integer.
inline Value wordOf(const void* address) { return Value::ofWord(reinterpret_cast<int64_t>(address)); }
template <class T>
const T* addressIn(const Value& word) {
  return reinterpret_cast<const T*>(word.word());  // NOLINT(performance-no-int-to-ptr): the reverse of wordOf
}

}  // namespace rslc::eval
