#include "eval/values/value.h"

#include "base/stack.h"
#include "eval/values/numbers.h"
#include "eval/values/store.h"

namespace rslc::eval {
namespace {

template <class Derived>
void destroyAs(Object* object) {
  withStack([&] { static_cast<Derived*>(object)->~Derived(); });
  deallocate(object, sizeof(Derived));
}

}  // namespace

// A value can be as deep as the run that made it was long, so this is a loop. The dead wait in a list that is
// linked through the one slot of each that is released at once.
void Value::destroy(Object* object) {
  Object* waiting = nullptr;
  while (true) {
    Object* next = nullptr;
    if (object->kind < Kind::Integer) [[likely]] {
      Value* slots = object->slots();
      while (next == nullptr && object->count > 0) {
        const Value& part = slots[--object->count];
        if (part.isObject() && --part.object()->references == 0) next = part.object();
        ++object->references;
      }
      if (next != nullptr && object->count > 0) {
        slots[object->count].word_ = reinterpret_cast<int64_t>(std::exchange(waiting, object));
      } else {
        // `references` has counted the slots that were released, and so is the size of all but a node.
        deallocate(object,
                   sizeof(Object) + (object->isNode() ? object->tag : object->references) * sizeof(Value));
      }
    } else if (object->kind == Kind::Integer) {
      destroyAs<BigInteger>(object);
    } else if (object->kind == Kind::Real) {
      destroyAs<Real>(object);
    } else {
      destroyAs<Store>(object);
    }
    if (next == nullptr && waiting == nullptr) return;
    object = next != nullptr ? next : waiting;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the link that was left above
    if (next == nullptr) waiting = reinterpret_cast<Object*>(object->slots()[object->count].word_);
  }
}

}  // namespace rslc::eval
