#include "eval/value.h"

#include "base/stack.h"
#include "eval/numbers.h"

namespace rslc::eval {

// A chain of closures can be as long as the run that made it, so parts are dropped by a loop.
void Value::destroy(Object* object) {
  std::vector<Object*> dead;
  while (true) {
    if (object->kind == Object::Kind::Integer) {
      delete static_cast<BigInteger*>(object);
    } else if (object->kind == Object::Kind::Real) {
      delete static_cast<Real*>(object);
    } else {
      auto* compound = static_cast<Compound*>(object);
      for (Value& part : compound->parts) {
        if (!part.isSmall() && --part.object()->references == 0) dead.push_back(part.object());
        part.bits_ = 1;
      }
      delete compound;
    }
    if (dead.empty()) return;
    object = dead.back();
    dead.pop_back();
  }
}

Value makeProduct(std::span<const Value> parts) {
  return Value::owning(new Compound{{Object::Kind::Product}, {parts.begin(), parts.end()}, nullptr});
}

Value makeClosure(const Code* code, std::span<const Value> captured) {
  return Value::owning(new Compound{{Object::Kind::Closure}, {captured.begin(), captured.end()}, code});
}

std::string show(const Value& value, const core::Type* type, size_t limit) {
  switch (type->structure->kind) {
    case core::TypeKind::Bool: return value.isTrue() ? "true" : "false";
    case core::TypeKind::Int:
    case core::TypeKind::Real: return showNumber(value);
    case core::TypeKind::Function: return "a function";
    case core::TypeKind::Product: break;
    default: return "()";
  }
  std::string text = "(";
  for (size_t i = 0; i < type->structure->parts.size(); ++i) {
    if (i > 0) text += ", ";
    if (text.size() >= limit) return text + "...)";
    text +=
        withStack([&] { return show(value.as<Compound>().parts[i], type->part(i), limit - text.size()); });
  }
  return text + ')';
}

}  // namespace rslc::eval
