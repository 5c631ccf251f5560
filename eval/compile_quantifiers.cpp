// Compiler: a quantifier is a search, in ascending order, that stops at the first value that decides it.
#include <fmt/core.h>

#include <utility>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/compiler.h"
#include "eval/planner.h"
#include "eval/unsupported.h"

namespace rslc::eval {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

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

void Compiler::keepIf(Builtin better, Register candidate, Register best, bool first) {
  Label keep;
  if (!first) jump(Op::JumpIfFalse, arithmetic({}, better, candidate, best), keep);
  emit({}, Op::Move, best, candidate);
  place(keep);
}

Register Compiler::compileLimit(List<Bound> bounds, Builtin tighter) {
  const Register limit = fresh();
  for (const Bound& bound : bounds) {
    const Temporaries temporaries(*this);
    const Temporarily place(at_, bound.at);
    const Register loosest = constant(Value::small(0));
    for (const Expr* const& candidate : bound.limits) {
      keepIf(tighter == Builtin::IntLess ? Builtin::IntGreater : Builtin::IntLess, evaluate(*candidate),
             loosest, &candidate == bound.limits.data());
    }
    keepIf(tighter, arithmetic({}, Builtin::IntAdd, loosest, constant(Value::small(bound.offset))), limit,
           &bound == bounds.data());
  }
  return limit;
}

void Compiler::compileRange(const core::Binder& quantifier, const core::Pattern& binding, const Type* type,
                            Register value, const std::function<void()>& body) {
  if (const std::string_view values = unsupportedValues(type, false); !values.empty())
    return open(binding.span, notYet(values));
  if (type->is(TypeKind::Product)) {
    // One name for a whole product ranges as if each component had that name.
    core::ExprFactory& make = library_.program.make;
    std::vector<const core::Pattern*> parts(binding.parts.begin(), binding.parts.end());
    while (parts.size() < type->structure->parts.size())
      parts.push_back(make.bind(make.local(binding.local->name, binding.span, type->part(parts.size()))));
    const Register first = fresh(parts.size());
    return compileComponents(quantifier, *make.tuplePattern(binding.span, parts), type, first, 0, [&] {
      emit({}, Op::Product, value, first, static_cast<uint32_t>(parts.size()));
      if (binding.local != nullptr) bind(binding, value);
      unchosen_.erase(binding.local);
      body();
    });
  }
  // Booleans and `()` are small integers too.
  Range range{{{{}, at_, 0}}, {{{}, at_, type->is(TypeKind::Bool) ? 1 : 0}}};
  if (type->is(TypeKind::Int)) {
    range = planRange(quantifier, at_, binding.local, type,
                      [&](const core::Local* local) { return !unchosen_.contains(local); });
  }
  if (type->is(TypeKind::Real) || range.lower.empty() || range.upper.empty()) {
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
