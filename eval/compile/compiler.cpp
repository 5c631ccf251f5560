#include "eval/compile/compiler.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::eval {

Compiler::Compiler(Library& owner, Code& target, const core::Place* place, size_t parameters)
    : Assembler(owner, target), program(owner.program), at(place) {
  fresh(parameters);
  code.registers = std::max<uint32_t>(code.registers, 1);
}

void Compiler::bind(Name name, Binding binding) {
  const Binding* hidden = find(name);
  shadowed_.emplace_back(name, hidden != nullptr ? std::optional(*hidden) : std::nullopt);
  names_[name] = binding;
}

void Compiler::unbind(size_t kept) {
  for (; shadowed_.size() > kept; shadowed_.pop_back()) {
    const auto& [name, hidden] = shadowed_.back();
    if (hidden) {
      names_[name] = *hidden;
    } else {
      names_.erase(name);
    }
  }
}

const Binding* Compiler::find(Name name) const {
  const auto found = names_.find(name);
  return found != names_.end() ? &found->second : nullptr;
}

void Compiler::fetch(Register target, const Binding& binding) {
  binding.field ? void(emit(Op::Field, target, binding.value, *binding.field)) : move(target, binding.value);
}

Bindings Compiler::capturing(List<const core::Local*> locals) const {
  Bindings captured;
  for (const auto& [name, hidden] : shadowed_) {
    if (!hidden && find(name)->implicit) captured.emplace_back(name, *find(name));
  }
  for (const core::Local* local : locals) {
    if (const Binding* binding = find(local)) captured.emplace_back(local, *binding);
  }
  return captured;
}

void Compiler::closure(Register target, size_t arity, List<const core::Local*> locals,
                       const std::function<void(Compiler&)>& body) {
  const Scope scope(*this);
  const Bindings captured = capturing(locals);
  Compiler inner(library, library.newCode(code.name), at, arity + 1);
  inner.span = span;
  inner.frozen = frozen;
  const Register first = constant(inner.code.asValue());
  uint32_t slot = 1;
  for (auto [name, binding] : captured) {
    fetch(fresh(), binding);
    binding = {inner.fresh(), binding.known, binding.implicit};
    inner.emit(Op::Field, binding.value, static_cast<Register>(arity), slot++);
    inner.bind(name, binding);
  }
  emit(Op::Closure, target, first, slot);
  withStack([&] { body(inner); });
  inner.finish();
}

void Compiler::cover(const Expr& expr) {
  if (library.coverage == nullptr || !counts) return;
  if (const uint64_t* counter = library.coverage->counterOf(expr)) emitPointing(Op::Hit, 0, counter);
}

size_t arityOf(const Type* parameter) {
  constexpr size_t mostArguments = 32;
  const size_t components = parameter->is(TypeKind::Product) ? parameter->structure->parts.size() : 1;
  return components <= mostArguments ? components : 1;
}

}  // namespace rslc::eval
