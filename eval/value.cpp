#include "eval/value.h"

#include <algorithm>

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

bool equal(const Value& a, const Value& b) {
  if (a.isSmall() || b.isSmall()) return a.isSmall() && b.isSmall() && a.number() == b.number();
  if (a.object() == b.object()) return true;
  if (a.object()->kind != Object::Kind::Product) return compareNumbers(a, b) == 0;
  return withStack([&] { return std::ranges::equal(a.as<Compound>().parts, b.as<Compound>().parts, equal); });
}

std::string show(const Value& value, const core::Type* type) {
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
    text +=
        (i > 0 ? ", " : "") + withStack([&] { return show(value.as<Compound>().parts[i], type->part(i)); });
  }
  return text + ')';
}

}  // namespace rslc::eval
