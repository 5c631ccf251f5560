// Calls, and functions as values. A function that is named in its call needs no closure, and a constructor,
// destructor or reconstructor no call at all.
#include <fmt/core.h>

#include "eval/compile/definitions.h"
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"
#include "eval/compile/subtypes.h"

namespace rslc::eval {
namespace {

using core::Ref;
using ValueRole = core::Value::Role;

const Type* parameterOf(Compiler& c, const Expr& function) {
  const Type* type = c.program.unfold(c.viewed(function.type));
  return type->is(TypeKind::Function) ? type->part(0) : type;
}

/// Evaluates the argument into `count` registers, of which `first` is the last one in use.
void compileArguments(Compiler& c, const Expr& argument, Register first, size_t count) {
  if (count == 1) return compile(c, argument, first);
  if (argument.kind == ExprKind::Product) {
    for (size_t i = 0; i < count; ++i) compile(c, argument[i], i == 0 ? first : c.fresh());
    return;
  }
  compile(c, argument, first);
  c.fresh(count - 1);
  for (auto i = static_cast<uint32_t>(count); i-- > 0;) c.emit(Op::Field, first + i, first, i);
}

/// Tests the arguments that their declared types do not settle.
void requireArgument(Compiler& c, const Expr& argument, Register first, size_t count, const Type* type,
                     const std::string& what) {
  if (settles(c, argument, type)) return;
  requireArguments(c, first, count, type, what, Cause::Argument, [&](size_t i) {
    return count > 1 && argument.kind == ExprKind::Product && settles(c, argument[i], type->part(i));
  });
}

/// Without a target, it is a tail call.
void emitCall(Compiler& c, const Code* callee, Code::Entry entry, Register first, size_t count,
              std::optional<Register> target) {
  if (!target) c.emit(Op::Shift, first, 0, 0, count);
  const Op op =
      callee != nullptr ? (target ? Op::Call : Op::Enter) : (target ? Op::CallClosure : Op::EnterClosure);
  c.emitPointing(op, first, callee, count).dying = entry;
  if (target) c.move(*target, first);
}

/// A function cannot be tested against its type when it is passed or named, so its calls are. This is the
/// type to test them against, if there is one, and the function's own definition does not see to it.
const Type* promisedType(Compiler& c, const Expr& function) {
  const auto [callee, lists] = applicationOf(function);
  const core::Value* named = namedBy(c, *callee);
  if (named != nullptr &&
      (named->isOfVariant() ? lists == 0 : named->owner->as<core::Definition>().parameters.size() > lists))
    return nullptr;
  const Type* type = knownType(c, function);
  return type != nullptr && type->is(TypeKind::Function) ? type : nullptr;
}

bool promisesResult(Compiler& c, const Type* promised) {
  return promised != nullptr && demandOf(c.library, promised->part(1)) != Demand::Nothing;
}

void callClosure(Compiler& c, const Expr& call, std::optional<Register> target) {
  const size_t arity = arityOf(parameterOf(c, call[0]));
  const Register first = target ? c.window(*target, 1) : c.fresh();
  compileArguments(c, call[1], first, arity);
  compile(c, call[0], c.fresh());
  const Type* promised = promisedType(c, call[0]);
  if (promised != nullptr)
    requireArgument(c, call[1], first, arity, promised->part(0), "the argument of this call");
  emitCall(c, nullptr, Code::Checked, first, arity + 1, target);
  if (target && promisesResult(c, promised))
    requireMember(c, *target, promised->part(1), "the result of this call");
}

void requireMadeBy(Compiler& c, const core::Value& function, Ref ref, Register value) {
  const auto& sort = function.owner->as<core::Sort>();
  Label other;
  requireConstructor(c, sort, function.path[0], value, other);
  const core::Value* constructor = sort.constructors[function.path[0]].value;
  c.failAt(other,
           {Remark::Kind::Fault,
            {fmt::format("`{}` is applied to ", function.name.text()),
             constructor != nullptr ? fmt::format(", which `{}` did not make", constructor->name.text())
                                    : ", which has no such field"},
            {c.program.typeOf({ref.place, &sort})}},
           value, 1);
}

void callVariantFunction(Compiler& c, const Expr& call, Register target) {
  const auto& reference = call[0].as<core::Reference>();
  const Ref ref = c.viewed(reference);
  const auto& function = ref.decl->as<core::Value>();
  const auto& sort = function.owner->as<core::Sort>();
  if (function.role == ValueRole::Destructor) {
    if (target + 1 == c.next) --c.next;
    const Register whole = evaluate(c, call[1]);
    requireMadeBy(c, function, ref, whole);
    c.emit(Op::Field, target, whole, function.path[1]);
    return;
  }
  const Type* parameter = c.program.typeOf(ref)->part(0);
  const size_t count =
      function.role == ValueRole::Constructor ? sort.constructors[function.path[0]].fields.size() : 2;
  const Register first = c.window(target, 1);
  compileArguments(c, call[1], first, count);
  const std::string what = fmt::format("the argument of `{}`", function.name.text());
  if (trusted(parameter, ref.place) != nullptr) {
    requireArgument(c, call[1], first, count, parameter, what);
  } else {
    resolve(c, reference);
    requireArguments(c, first, count, parameter, what, Cause::Argument);
  }
  if (function.role == ValueRole::Reconstructor) {
    requireMadeBy(c, function, ref, first + 1);
    c.emit(Op::SetField, first + 1, first, function.path[1]);
    return c.move(target, first + 1);
  }
  if (c.library.equated.contains(sort))
    return c.open(fmt::format("an axiom equates terms of `{}`, so their form does not tell them apart",
                              sort.name.text()));
  if (function.path[0] > UINT16_MAX) return c.open("this variant has too many constructors to run");
  c.emit(Op::Compound, target, first, static_cast<uint32_t>(count), function.path[0]);
}

/// `-\ x :- f(x)`, for a function that needs a context or has no code of its own.
void wrapFunction(Compiler& c, const core::Reference& reference, Register target) {
  core::ExprFactory& make = c.program.make;
  const Ref ref = resolve(c, reference);
  const Type* type = c.program.unfold(c.program.typeOf(ref));
  const core::Local* argument = make.local({}, reference.span, type->part(0));
  const Expr* call = make.call(reference.span, make.reference(ExprKind::Value, reference.span, type, ref),
                               make.use(reference.span, argument));
  const Temporarily viewed(c.at, c.program.top());
  c.closure(target, arityOf(type->part(0)), c.library.freeLocals.of(type), [&](Compiler& inner) {
    bindParameters(inner, *make.bind(argument), type->part(0)->maximal);
    compileReturning(inner, *call, {});
  });
}

}  // namespace

const core::Value* namedBy(Compiler& c, const Expr& expr) {
  return expr.kind == ExprKind::Value ? &c.viewed(expr.as<core::Reference>()).decl->as<core::Value>()
                                      : nullptr;
}

const core::Definition* calledDefinition(Compiler& c, const Expr& call) {
  const core::Value* named = call.kind == ExprKind::Call ? namedBy(c, call[0]) : nullptr;
  if (named == nullptr || named->role != ValueRole::Defined) return nullptr;
  return isExplicitFunction(named->owner->as<core::Definition>()) ? &named->owner->as<core::Definition>()
                                                                  : nullptr;
}

void callDefinition(Compiler& c, const Expr& call, Library::Use use, std::optional<Register> target,
                    const std::function<void(Register)>& beforeCall) {
  const Compiler::Scope scope(c);
  const auto& reference = call[0].as<core::Reference>();
  const Ref ref = c.viewed(reference);
  const Type* parameter = c.program.unfold(c.program.typeOf(ref))->part(0);
  const size_t arity = arityOf(parameter);
  const Register first = target ? c.window(*target, 1) : c.fresh();
  compileArguments(c, call[1], first, arity);
  if (beforeCall) beforeCall(first);
  const bool settled = trusted(parameter, ref.place) != nullptr && settles(c, call[1], parameter);
  const size_t context = contextOf(ref.place).size();
  c.fresh(context);
  resolve(c, reference);
  loadContext(c, ref.place, first + static_cast<Register>(arity));
  const Code& callee = functionAt(c.library, {ref.place, calledDefinition(c, call)}, use);
  emitCall(c, &callee, settled ? Code::Trusted : Code::Checked, first, arity + context, target);
}

void compileCall(Compiler& c, const Expr& call, Register target) {
  if (calledDefinition(c, call) != nullptr) return callDefinition(c, call, Library::Use::Called, target);
  const core::Value* named = namedBy(c, call[0]);
  if (named != nullptr && named->isOfVariant()) return callVariantFunction(c, call, target);
  callClosure(c, call, target);
}

bool compileTailCall(Compiler& c, const Expr& call, const Exit& exit) {
  const core::Value* named = namedBy(c, call[0]);
  if (exit.keepsFrame || c.library.isTrial || (named != nullptr && named->isOfVariant()) ||
      promisesResult(c, promisedType(c, call[0])) || (exit.type != nullptr && !settles(c, call, exit.type)))
    return false;
  const bool isNamed = calledDefinition(c, call) != nullptr;
  // The stores are closed once the arguments are there, and nothing after that may need them.
  if (!exit.blocks.empty() && (!isNamed || !call[0].as<core::Reference>().subscripts.empty())) return false;
  c.cover(call);
  isNamed
      ? callDefinition(c, call, Library::Use::Called, std::nullopt, [&](Register) { closeBlocks(c, exit); })
      : callClosure(c, call, std::nullopt);
  return true;
}

void compileLambda(Compiler& c, const core::Binder& lambda, Register target) {
  const core::Typing& parameter = lambda.typings[0];
  const Type* type = c.viewed(parameter.type);
  c.closure(target, arityOf(type), c.library.freeLocals.of(lambda), [&](Compiler& inner) {
    inner.span = parameter.binding->span.known() ? parameter.binding->span : lambda.span;
    requireArguments(inner, 0, arityOf(type), type, "the argument of this function", Cause::Parameter);
    bindParameters(inner, *parameter.binding, type);
    compileReturning(inner, lambda[0], {});
  });
}

// `f # g` is `let outer = f, inner = g in -\ x :- outer(inner(x)) end`.
void compileComposition(Compiler& c, const Expr& expr, Register target) {
  core::ExprFactory& make = c.program.make;
  const auto name = [&](const Expr& function) {
    const core::Local* local = make.local({}, expr.span, c.program.unfold(function.type));
    const Type* known = promisedType(c, function);
    c.bind(local, {evaluate(c, function), known});
    return make.use(expr.span, local);
  };
  Expr* outer = name(expr[0]);
  Expr* inner = name(expr[1]);
  if (!inner->type->is(TypeKind::Function)) return;  // it has no value
  const core::Local* argument = make.local({}, expr.span, inner->type->part(0)->maximal);
  Expr* body = make.call(expr.span, outer, make.call(expr.span, inner, make.use(expr.span, argument)));
  compile(c,
          *make.binder(ExprKind::Lambda, expr.span, expr.type,
                       std::array{core::Typing{make.bind(argument), argument->type}}, {body}),
          target);
}

void compileValue(Compiler& c, const core::Reference& reference, Register target) {
  const Ref ref = c.viewed(reference);
  const auto& value = ref.decl->as<core::Value>();
  if (value.isOfVariant()) {
    return value.type->is(TypeKind::Function) ? wrapFunction(c, reference, target)
                                              : c.load(target, Value::small(value.path[0]));
  }
  const Ref definition{ref.place, value.owner};
  if (isExplicitFunction(value.owner->as<core::Definition>())) {
    if (!contextOf(ref.place).empty()) return wrapFunction(c, reference, target);
    return c.load(target,
                  objectOf(Kind::Closure, functionAt(c.library, definition, Library::Use::Called).asValue()));
  }
  resolve(c, reference);
  if (value.role == ValueRole::Index) {
    loadName(c, ref.place, target);
  } else {
    loadSlot(c, slotOf(c.library, definition), target);
  }
  for (const uint32_t component : value.path) c.emit(Op::Field, target, target, component);
}

}  // namespace rslc::eval
