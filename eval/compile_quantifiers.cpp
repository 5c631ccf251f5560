// Compiler: a quantifier is a search, in ascending order, that stops at the first value that decides it.
#include <fmt/core.h>

#include <utility>

#include "base/stack.h"
#include "eval/compiler.h"
#include "eval/planner.h"
#include "eval/unsupported.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

void forEachLocal(const core::Pattern& binding, const std::function<void(const core::Local*)>& visit) {
  if (binding.local != nullptr) visit(binding.local);
  for (const core::Pattern* part : binding.parts) withStack([&] { forEachLocal(*part, visit); });
}

}  // namespace

void Compiler::compileQuantifier(const core::Binder& quantifier, Register target) {
  for (const core::Typing& typing : quantifier.typings) {
    forEachLocal(*typing.binding, [&](const core::Local* local) { unchosen_.insert(local); });
  }
  Label done;
  load(target, Value::truth(quantifier.kind == ExprKind::All));
  compileSearch(quantifier, 0, [&] {
    if (quantifier.kind != ExprKind::ExistsUnique) {
      compile(quantifier[0], target);
      return jump(quantifier.kind == ExprKind::All ? Op::JumpIfFalse : Op::JumpIfTrue, target, done);
    }
    // The first witness makes it true, and a second false for good.
    Label next;
    jump(Op::JumpIfFalse, evaluate(quantifier[0]), next);
    emit({}, Op::Not, target, target);
    jump(Op::JumpIfFalse, target, done);
    place(next);
  });
  place(done);
}

void Compiler::compileSearch(const core::Binder& quantifier, size_t typing,
                             const std::function<void()>& body) {
  if (typing == quantifier.typings.size()) return body();
  const Type* type = viewed(quantifier.typings[typing].type);
  const Register value = fresh();
  compileRange(quantifier, *quantifier.typings[typing].binding, type, value, [&] {
    Label outside;
    testMember(value, type, outside);
    withStack([&] { compileSearch(quantifier, typing + 1, body); });
    place(outside);
  });
}

void Compiler::compileComponents(const core::Binder& quantifier, const core::Pattern& binding,
                                 const Type* type, Register first, uint32_t index,
                                 const std::function<void()>& body) {
  if (index == binding.parts.size()) return body();
  compileRange(quantifier, *binding.parts[index], type->part(index), first + index, [&] {
    withStack([&] { compileComponents(quantifier, binding, type, first, index + 1, body); });
  });
}

Register Compiler::compileLimit(List<Bound> bounds, Builtin tighter) {
  const Register limit = fresh();
  for (const Bound& bound : bounds) {
    const Temporaries temporaries(*this);
    const core::Place* outer = std::exchange(at_, bound.at);
    const Register base = bound.limit != nullptr ? evaluate(*bound.limit) : constant(Value::small(0));
    at_ = outer;
    const Register candidate = arithmetic({}, Builtin::IntAdd, base, constant(Value::small(bound.offset)));
    Label keep;
    if (&bound != bounds.data()) jump(Op::JumpIfFalse, arithmetic({}, tighter, candidate, limit), keep);
    emit({}, Op::Move, limit, candidate);
    place(keep);
  }
  return limit;
}

void Compiler::compileRange(const core::Binder& quantifier, const core::Pattern& binding, const Type* type,
                            Register value, const std::function<void()>& body) {
  if (binding.kind == core::PatternKind::Product) {
    const Register first = fresh(binding.parts.size());
    return compileComponents(quantifier, binding, type, first, 0, [&] {
      emit({}, Op::Product, value, first, static_cast<uint32_t>(binding.parts.size()));
      body();
    });
  }
  if (const std::string_view values = unsupportedValues(type, false); !values.empty())
    return open(binding.span, notYet(values));
  // Booleans and `()` are small integers too.
  Range range{{{nullptr, at_, 0}}, {{nullptr, at_, type->is(TypeKind::Bool) ? 1 : 0}}};
  if (type->is(TypeKind::Int)) {
    range = planRange(quantifier, at_, binding.local, type,
                      [&](const core::Local* local) { return !unchosen_.contains(local); });
  }
  if (type->is(TypeKind::Real) || type->is(TypeKind::Product) || range.lower.empty() || range.upper.empty()) {
    return open(binding.span, fmt::format("no finite range was found for `{0}`; for an integer, a conjunct "
                                          "such as `{0} isin {{a .. b}}` gives one",
                                          binding.local->name.text()));
  }
  unchosen_.erase(binding.local);
  bind(binding, value);
  emit({}, Op::Move, value, compileLimit(range.lower, Builtin::IntGreater));
  const Register last = compileLimit(range.upper, Builtin::IntLess);
  const Register one = constant(Value::small(1));
  const auto top = static_cast<uint32_t>(code_.instructions.size());
  Label done;
  jump(Op::JumpIfFalse, arithmetic(quantifier.span, Builtin::IntAtMost, value, last), done);
  body();
  emit(quantifier.span, Op::Arithmetic, value, value, one, Builtin::IntAdd);
  emit(quantifier.span, Op::Jump, 0, top);
  place(done);
}

}  // namespace rslc::eval
