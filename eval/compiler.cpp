#include "eval/compiler.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "core/print.h"
#include "eval/numbers.h"
#include "eval/unsupported.h"

namespace rslc::eval {

using core::Builtin;
using core::ExprKind;
using core::PatternKind;

const Code& compileDefinition(Library& library, core::Ref definition) {
  const auto& decl = definition.decl->as<core::Definition>();
  Compiler compiler(library, definition.place, std::string(decl.values[0]->name.text()));
  compiler.compileGlobal(decl);
  return compiler.code();
}

const Code& compileExpression(Library& library, const core::Expr& expr, const core::Place* at,
                              std::string name) {
  Compiler compiler(library, at, std::move(name));
  compiler.compileReturning(expr, {});
  return compiler.code();
}

void forEachLocal(const core::Pattern& binding, const std::function<void(const core::Local*)>& visit) {
  if (binding.local != nullptr) visit(binding.local);
  for (const core::Pattern* part : binding.parts) withStack([&] { forEachLocal(*part, visit); });
}

Compiler::Compiler(Library& library, const core::Place* at, std::string name, Compiler* outer)
    : library_(library),
      code_(library.code.emplace_back(Code{std::move(name)})),
      at_(at),
      outer_(outer),
      restricting_(outer != nullptr ? outer->restricting_ : ownRestricting_) {}

Register Compiler::fresh(size_t count) {
  const Register first = next_;
  next_ += static_cast<Register>(count);
  code_.registers = std::max(code_.registers, next_);
  return first;
}

void Compiler::emit(Span span, Op op, uint32_t a, uint32_t b, uint32_t c, Builtin builtin) {
  code_.instructions.push_back({op, builtin, a, b, c});
  code_.spans.push_back(span.known() || code_.spans.empty() ? span : code_.spans.back());
}

void Compiler::jump(Op op, Register condition, Label& label) {
  label.push_back(code_.instructions.size());
  emit({}, op, condition);
}

void Compiler::place(const Label& label) {
  for (const size_t jump : label)
    code_.instructions[jump].b = static_cast<uint32_t>(code_.instructions.size());
}

void Compiler::load(Register target, Value constant) {
  emit({}, Op::Constant, target, static_cast<uint32_t>(code_.constants.size()));
  code_.constants.push_back(std::move(constant));
}

Register Compiler::constant(Value value) {
  const Register target = fresh();
  load(target, std::move(value));
  return target;
}

Register Compiler::arithmetic(Span span, Builtin builtin, Register left, Register right) {
  const Register target = fresh();
  emit(span, Op::Arithmetic, target, left, right, builtin);
  return target;
}

void Compiler::fail(Span span, Failure failure, Register value) {
  emit(span, Op::Fail, value, static_cast<uint32_t>(code_.failures.size()));
  code_.failures.push_back(std::move(failure));
}

Register Compiler::evaluate(const Expr& expr) {
  if (expr.kind == ExprKind::Local) {
    if (const auto found = locals_.find(expr.as<core::LocalUse>().local); found != locals_.end())
      return found->second;
  }
  const Register target = fresh();
  compile(expr, target);
  return target;
}

void Compiler::compile(const Expr& expr, Register target) {
  if (const std::string_view construct = unsupportedConstruct(library_.program, at_, expr);
      !construct.empty())
    return open(expr.span, notYet(construct));
  const Temporaries temporaries(*this);
  withStack([&] { compileBare(expr, target); });
}

void Compiler::compileBare(const Expr& expr, Register target) {
  switch (expr.kind) {
    case ExprKind::Literal: return compileLiteral(expr.as<core::Literal>(), target);
    case ExprKind::Local: return compileLocal(expr.as<core::LocalUse>().local, target);
    case ExprKind::Value: return compileValue(expr.as<core::Reference>(), target);
    case ExprKind::Product: return compileProduct(expr, target);
    case ExprKind::Builtin: return compileBuiltin(expr, target);
    case ExprKind::Lambda:
      return compileClosure(expr.span, target,
                            [&](Compiler& inner) { inner.compileLambda(expr.as<core::Binder>()); });
    case ExprKind::Call: return compileCall(expr, target);
    case ExprKind::Not: return emit(expr.span, Op::Not, target, evaluate(expr[0]));
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies: return compileConnective(expr, target);
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique: return compileQuantifier(expr.as<core::Binder>(), target);
    case ExprKind::Equivalence:
    case ExprKind::Post: return compileEffectTest(expr, target);
    case ExprKind::Let:
    case ExprKind::If:
    case ExprKind::Case: return compileBranching(expr, [&](const Expr& branch) { compile(branch, target); });
    case ExprKind::Chaos: return fail(expr.span, {Failure::Kind::Fault, "`chaos` is reached"});
    case ExprKind::Swap: return fail(expr.span, {Failure::Kind::Fault, "`swap` is reached"});
    case ExprKind::Stop: return fail(expr.span, {Failure::Kind::Fault, "`stop` is reached: a deadlock"});
    default: return open(expr.span, notYet("such expressions"));
  }
}

void Compiler::compileReturning(const Expr& expr, const Exit& exit) {
  const Temporaries temporaries(*this);
  if (expr.kind == ExprKind::Let || expr.kind == ExprKind::If || expr.kind == ExprKind::Case) {
    withStack([&] { compileBranching(expr, [&](const Expr& branch) { compileReturning(branch, exit); }); });
  } else if (expr.kind == ExprKind::Call && settles(expr, exit)) {
    const Register argument = evaluate(expr[1]);
    emit(expr.span, Op::TailCall, 0, evaluate(expr[0]), argument);
  } else {
    leave(expr.span, evaluate(expr), exit);
  }
}

void Compiler::compileLiteral(const core::Literal& literal, Register target) {
  if (!literal.type->is(core::TypeKind::Int) && !literal.type->is(core::TypeKind::Real))
    return load(target, Value::truth(isTrue(literal)));
  std::optional<mpq_class> number = parseNumber(literal.text, library_.bits);
  if (!number) return open(literal.span, fmt::format("this number has more than {} bits", library_.bits));
  load(target,
       literal.type->is(core::TypeKind::Int) ? makeInteger(number->get_num()) : makeReal(std::move(*number)));
}

void Compiler::compileLocal(const core::Local* local, Register target) {
  if (const auto found = locals_.find(local); found != locals_.end())
    return emit({}, Op::Move, target, found->second);
  if (outer_ == nullptr) return open(local->span, notYet("`local` declarations"));
  const auto index = static_cast<uint32_t>(std::ranges::find(captured_, local) - captured_.begin());
  if (index == captured_.size()) captured_.push_back(local);
  emit({}, Op::Captured, target, index);
}

void Compiler::compileValue(const core::Reference& reference, Register target) {
  const core::Ref ref = library_.program.view(at_, reference.ref);
  const auto& value = ref.decl->as<core::Value>();
  if (value.owner->kind != core::DeclKind::Definition)
    return open(reference.span, notYet("variants, records and unions"));
  if (const std::string_view construct = unsupportedPlace(ref.place); !construct.empty())
    return open(reference.span, notYet(construct));
  emit(reference.span, Op::Global, target, library_.numberOf({ref.place, value.owner}));
  for (const uint32_t component : value.path) emit({}, Op::Component, target, target, component);
}

void Compiler::compileProduct(const Expr& expr, Register target) {
  const auto count = static_cast<uint32_t>(expr.operands.size());
  const Register first = fresh(count);
  for (uint32_t i = 0; i < count; ++i) compile(expr[i], first + i);
  emit(expr.span, Op::Product, target, first, count);
}

void Compiler::compileBuiltin(const Expr& expr, Register target) {
  if (isMembershipInDisplay(expr)) return compileMembership(expr, target);
  const Register left = evaluate(expr[0]);
  const Register right = expr.operands.size() > 1 ? evaluate(expr[1]) : left;
  emit(expr.span, isArithmetic(expr.builtin) ? Op::Arithmetic : Op::Equal, target, left, right, expr.builtin);
  if (expr.builtin == Builtin::NotEqual) emit({}, Op::Not, target, target);
}

void Compiler::compileMembership(const Expr& expr, Register target) {
  const Register value = evaluate(expr[0]);
  std::vector<Register> members;
  for (const Expr* member : expr[1].operands) members.push_back(evaluate(*member));
  Label done;
  if (expr[1].kind == ExprKind::SetRange) {
    emit(expr.span, Op::Arithmetic, target, members[0], value, Builtin::IntAtMost);
    jump(Op::JumpIfFalse, target, done);
    emit(expr.span, Op::Arithmetic, target, value, members[1], Builtin::IntAtMost);
  } else {
    load(target, Value::truth(false));
    for (const Register member : members) {
      emit(expr.span, Op::Equal, target, value, member);
      jump(Op::JumpIfTrue, target, done);
    }
  }
  place(done);
  if (expr.builtin == Builtin::NotInSet) emit({}, Op::Not, target, target);
}

void Compiler::compileConnective(const Expr& expr, Register target) {
  Label done;
  compile(expr[0], target);
  if (expr.kind == ExprKind::Implies) emit({}, Op::Not, target, target);
  jump(expr.kind == ExprKind::And ? Op::JumpIfFalse : Op::JumpIfTrue, target, done);
  compile(expr[1], target);
  place(done);
}

// With no state and no communication, an effect is just a value.
void Compiler::compileEffectTest(const Expr& expr, Register target) {
  Label done;
  emit(expr.span, Op::Not, target, evaluate(expr[0]));
  jump(Op::JumpIfTrue, target, done);
  const size_t start = code_.instructions.size();
  const Register subject = evaluate(expr[1]);
  const Register other = expr.kind == ExprKind::Equivalence ? evaluate(expr[2]) : subject;
  code_.examined.emplace_back(start, code_.instructions.size());
  if (expr.kind == ExprKind::Post) {
    bind(*expr.as<core::Match>().patterns[0], subject);
    compile(expr[2], target);
  } else {
    emit(expr.span, Op::Equal, target, subject, other);
  }
  place(done);
}

void Compiler::compileBranching(const Expr& expr, const Branch& branch) {
  const Register subject = evaluate(expr[0]);
  Label done;
  for (size_t i = 0; i < (expr.kind == ExprKind::If ? 1 : expr.as<core::Match>().patterns.size()); ++i) {
    const Temporaries temporaries(*this);
    Label next;
    if (expr.kind == ExprKind::If) {
      jump(Op::JumpIfFalse, subject, next);
    } else {
      match(*expr.as<core::Match>().patterns[i], subject, next);
    }
    branch(expr[i + 1]);
    if (next.empty()) return place(done);
    jump(Op::Jump, 0, done);
    place(next);
  }
  if (expr.kind == ExprKind::If) {
    branch(expr[2]);
  } else {
    fail(expr.span, {Failure::Kind::Fault, "no pattern matches ", viewed(expr[0].type)}, subject);
  }
  place(done);
}

void Compiler::compileClosure(Span span, Register target, const std::function<void(Compiler&)>& body) {
  Compiler inner(library_, at_, code_.name, this);
  withStack([&] { body(inner); });
  inner.code_.captures = static_cast<uint32_t>(inner.captured_.size());
  const Register first = fresh(inner.captured_.size());
  for (uint32_t i = 0; i < inner.code_.captures; ++i) compileLocal(inner.captured_[i], first + i);
  emit(span, Op::Closure, target, static_cast<uint32_t>(code_.functions.size()), first);
  code_.functions.push_back(&inner.code_);
}

void Compiler::match(const core::Pattern& pattern, Register value, Label& mismatch) {
  if (const std::string_view construct = unsupportedPattern(pattern); !construct.empty())
    return open(pattern.span, notYet(construct));
  if (pattern.kind == PatternKind::Bind) {
    locals_[pattern.local] = value;
  } else if (pattern.kind == PatternKind::Equal) {
    const Register same = fresh();
    emit(pattern.span, Op::Equal, same, value, evaluate(*pattern.value));
    jump(Op::JumpIfFalse, same, mismatch);
  }
  for (uint32_t i = 0; i < pattern.parts.size(); ++i) {
    const Register part = fresh();
    emit(pattern.span, Op::Component, part, value, i);
    withStack([&] { match(*pattern.parts[i], part, mismatch); });
  }
}

void Compiler::bind(const core::Pattern& binding, Register value) {
  Label never;
  match(binding, value, never);
}

}  // namespace rslc::eval
