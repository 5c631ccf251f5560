// The three ways into an expression, and the constructs that need no file of their own.
#include "eval/compile/expressions.h"

#include <fmt/core.h>

#include "base/stack.h"
#include "base/text.h"
#include "eval/compile/known_types.h"
#include "eval/compile/subtypes.h"

#include "eval/values/lists.h"
#include "eval/values/numbers.h"

namespace rslc::eval {
namespace {

std::optional<Value> valueOf(const core::Literal& literal, size_t bits) {
  switch (literal.type->structure->kind) {
    case TypeKind::Char: return Value::small(firstCharacter(literal.text).code);
    case TypeKind::List: return makeText(literal.text);
    case TypeKind::Int:
    case TypeKind::Real: break;
    default: return Value::truth(isTrue(literal));
  }
  std::optional<mpq_class> number = parseNumber(literal.text, bits);
  if (!number) return std::nullopt;
  return literal.type->is(TypeKind::Int) ? makeInteger(number->get_num()) : makeReal(std::move(*number));
}

void compileLocal(Compiler& c, const core::LocalUse& use, Register target) {
  if (const Binding* binding = c.find(use.local)) return c.fetch(target, *binding);
  c.open(fmt::format("`{}` has no value outside the expression that binds it", use.local->name.text()));
}

void compileProduct(Compiler& c, const Expr& expr, Register target) {
  const Register first = c.window(target, 1);
  for (size_t i = 0; i < expr.operands.size(); ++i) compile(c, expr[i], i == 0 ? first : c.fresh());
  c.emit(Op::Compound, target, first, static_cast<uint32_t>(expr.operands.size()));
}

void compileTruth(Compiler& c, const Expr& condition, Register target) {
  Label fails;
  Label done;
  branch(c, condition, false, fails);
  c.load(target, Value::truth(true));
  c.jump(done);
  c.place(fails);
  c.load(target, Value::truth(false));
  c.place(done);
}

void compileBare(Compiler& c, const Expr& expr, Register target) {
  switch (expr.kind) {
    case ExprKind::Literal:
      if (std::optional<Value> value = constantOf(c, expr)) return c.load(target, std::move(*value));
      return c.open(
          fmt::format("this number has more than {} bits; `--max-bits` sets this limit", c.library.bits));
    case ExprKind::Local: return compileLocal(c, expr.as<core::LocalUse>(), target);
    case ExprKind::Value: return compileValue(c, expr.as<core::Reference>(), target);
    case ExprKind::Read:
    case ExprKind::PreName: return compileRead(c, expr.as<core::Reference>(), target);
    case ExprKind::Product: return compileProduct(c, expr, target);
    case ExprKind::Set:
    case ExprKind::List:
    case ExprKind::Map:
    case ExprKind::Array:
    case ExprKind::SetRange:
    case ExprKind::ListRange: return compileEnumeration(c, expr, target);
    case ExprKind::SetComprehension:
    case ExprKind::MapComprehension:
    case ExprKind::ArrayComprehension: return compileComprehension(c, expr.as<core::Binder>(), target);
    case ExprKind::ListComprehension: return compileListComprehension(c, expr.as<core::Match>(), target);
    case ExprKind::Lambda: return compileLambda(c, expr.as<core::Binder>(), target);
    case ExprKind::Call: return compileCall(c, expr, target);
    case ExprKind::Builtin: return compileBuiltin(c, expr, target);
    case ExprKind::Equivalence:
    case ExprKind::Post: return compileEffectTest(c, expr, target);
    case ExprKind::Block: return compileBlock(c, expr.as<core::BlockExpr>(), target);
    case ExprKind::Always:
      return expr[0].stateful ? c.open("`always` speaks of every state, and rslc runs only one")
                              : compile(c, expr[0], target);
    case ExprKind::Sequence:
    case ExprKind::InternalChoice:
    case ExprKind::InternalChoiceOver:
    case ExprKind::Let:
    case ExprKind::Choose:
    case ExprKind::If:
    case ExprKind::Case:
      return compileStructured(c, expr, [&](const Expr& last) { compile(c, last, target); });
    case ExprKind::Chaos:
      return c.remark({Remark::Kind::Fault, {"`chaos` is reached"}, {}, Cause::Divergence});
    case ExprKind::Swap: return c.remark({Remark::Kind::Fault, {"`swap` is reached"}, {}, Cause::Swap});
    case ExprKind::Stop: return void(c.emit(Op::Stop, target));
    case ExprKind::Input:
    case ExprKind::Output: return compileCommunication(c, expr.as<core::Reference>(), target);
    case ExprKind::Parallel:
    case ExprKind::ParallelOver:
    case ExprKind::Interlock:
    case ExprKind::ExternalChoice:
    case ExprKind::ExternalChoiceOver: return compileProcesses(c, expr, target);
    // `compile` has dealt with these, but for the last.
    case ExprKind::Not:
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies:
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique:
    case ExprKind::Assign:
    case ExprKind::Initialise:
    case ExprKind::While:
    case ExprKind::Until:
    case ExprKind::For:
    case ExprKind::Unresolved: return c.open("this expression has errors");
  }
}

bool isLoop(const Expr& expr) {
  return expr.kind == ExprKind::While || expr.kind == ExprKind::Until || expr.kind == ExprKind::For;
}

bool isStatement(const Expr& expr) {
  return expr.kind == ExprKind::Assign || expr.kind == ExprKind::Initialise || isLoop(expr);
}

/// `a /\ b` is `if a then b else false end`, so that a call in `b` can be a tail call.
void returnConnective(Compiler& c, const Expr& expr, const Exit& exit) {
  Label decided;
  branch(c, expr[0], expr.kind == ExprKind::Or, decided);
  compileReturning(c, expr[1], exit);
  c.place(decided);
  c.returnWith(c.constant(Value::truth(expr.kind != ExprKind::And)));
}

bool compileTail(Compiler& c, const Expr& expr, const Exit& exit) {
  if (expr.kind == ExprKind::Call) return compileTailCall(c, expr, exit);
  if (expr.kind == ExprKind::Block) return compileTailBlock(c, expr.as<core::BlockExpr>(), exit);
  return isComposition(expr) && compileTailProcesses(c, expr, exit);
}

}  // namespace

std::optional<Value> constantOf(Compiler& c, const Expr& expr) {
  if (expr.kind == ExprKind::Literal) return valueOf(expr.as<core::Literal>(), c.library.bits);
  if (expr.kind == ExprKind::Builtin && expr.builtin == Builtin::IntNegate &&
      expr[0].kind == ExprKind::Literal) {
    const std::optional<Value> number = constantOf(c, expr[0]);
    if (number && number->isSmall()) return Value::small(-number->number());
  } else if (expr.kind == ExprKind::Value && expr.as<core::Reference>().subscripts.empty()) {
    const auto& value = c.viewed(expr.as<core::Reference>()).decl->as<core::Value>();
    if (value.role == core::Value::Role::Constructor && !value.type->is(TypeKind::Function))
      return Value::small(value.path[0]);
  }
  return std::nullopt;
}

void compile(Compiler& c, const Expr& expr, Register target) {
  const Compiler::Scope scope(c, expr.span);
  withStack([&] {
    if (isCondition(expr)) return compileTruth(c, expr, target);
    if (isStatement(expr)) {
      perform(c, expr);
      return c.load(target, Value());
    }
    if (writeOutCall(c, expr, [&](const Expr& body) { compile(c, body, target); })) return;
    c.cover(expr);
    compileBare(c, expr, target);
  });
}

Register evaluate(Compiler& c, const Expr& expr) {
  const Binding* binding = expr.kind == ExprKind::Local ? c.find(expr.as<core::LocalUse>().local) : nullptr;
  const std::optional<Register> held = binding != nullptr && !binding->field ? binding->value
                                       : expr.kind == ExprKind::Read         ? mirrorOf(c, expr)
                                                                             : std::nullopt;
  if (held) {
    c.cover(expr);
    return *held;
  }
  const Register target = c.fresh();
  compile(c, expr, target);
  return target;
}

Register evaluateToKeep(Compiler& c, const Expr& expr) {
  if (expr.kind != ExprKind::Read) return evaluate(c, expr);
  const Register target = c.fresh();
  compile(c, expr, target);
  return target;
}

void perform(Compiler& c, const Expr& expr) {
  const Compiler::Scope scope(c, expr.span);
  if (!isStatement(expr) && !isStructured(expr) && expr.kind != ExprKind::Literal) {
    evaluate(c, expr);
    return;
  }
  c.cover(expr);
  withStack([&] {
    if (expr.kind == ExprKind::Assign) return compileAssignment(c, expr.as<core::Reference>());
    if (expr.kind == ExprKind::Initialise) return compileInitialise(c, expr.as<core::Reference>());
    if (isLoop(expr)) return compileLoop(c, expr);
    if (isStructured(expr)) compileStructured(c, expr, [&](const Expr& last) { perform(c, last); });
  });
}

void compileReturning(Compiler& c, const Expr& expr, const Exit& exit) {
  const Compiler::Scope scope(c, expr.span);
  const bool isConnective =
      expr.kind == ExprKind::And || expr.kind == ExprKind::Or || expr.kind == ExprKind::Implies;
  withStack([&] {
    if (isStructured(expr)) {
      c.cover(expr);
      compileStructured(c, expr, [&](const Expr& last) { compileReturning(c, last, exit); });
    } else if (isConnective && exit.blocks.empty() &&
               (exit.type == nullptr || demandOf(c.library, exit.type) == Demand::Nothing)) {
      c.cover(expr);
      returnConnective(c, expr, exit);
    } else if (!compileTail(c, expr, exit)) {
      const Register result = evaluate(c, expr);
      if (exit.type != nullptr && !settles(c, expr, exit.type))
        requireMember(c, result, exit.type, fmt::format("the result of `{}`", c.code.name), Cause::Result);
      closeBlocks(c, exit);
      c.returnWith(result);
    }
  });
}

}  // namespace rslc::eval
