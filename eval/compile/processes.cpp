// Communication, the combinators, and `is` and `post`. The operands of all but `|^|` become closures, which
// eval/process runs.
#include <fmt/core.h>

#include "base/stack.h"
#include "base/text.h"
#include "core/print.h"
#include "eval/compile/definitions.h"
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"
#include "eval/compile/searches.h"
#include "eval/compile/subtypes.h"
#include "eval/process/terms.h"
#include "eval/values/lists.h"
#include "eval/values/tree.h"

namespace rslc::eval {
namespace {

constexpr size_t longestTitle = 24;

void addOperands(const Expr& expr, ExprKind kind, std::vector<const Expr*>& operands) {
  if (expr.kind != kind) return operands.push_back(&expr);
  for (const Expr* operand : expr.operands) withStack([&] { addOperands(*operand, kind, operands); });
}

/// With those of its operands that have the same combinator, since all but `++` are associative.
std::vector<const Expr*> operandsOf(const Expr& expr) {
  std::vector<const Expr*> operands;
  if (expr.kind == ExprKind::Interlock) return {expr.operands.begin(), expr.operands.end()};
  addOperands(expr, expr.kind, operands);
  return operands;
}

std::vector<const core::Local*> localsOf(List<core::Typing> typings) {
  std::vector<const core::Local*> locals;
  for (const core::Typing& typing : typings)
    forEachLocal(*typing.binding, [&](const core::Local* local) { locals.push_back(local); });
  return locals;
}

const Type* typeOfAll(Compiler& c, List<const core::Local*> locals) {
  std::vector<const Type*> types;
  for (const core::Local* local : locals) types.push_back(c.viewed(local->type));
  return c.program.types.tupleOf(types);
}

/// The value of one local, or the product of several, in a fresh register.
Register pack(Compiler& c, List<const core::Local*> locals) {
  const Register first = c.fresh(std::max<size_t>(locals.size(), 1));
  for (uint32_t i = 0; i < locals.size(); ++i) c.fetch(first + i, *c.find(locals[i]));
  if (locals.size() > 1) c.emit(Op::Compound, first, first, static_cast<uint32_t>(locals.size()));
  if (locals.empty()) c.load(first, Value());
  return first;
}

/// In a comprehension, what it binds stands for the arguments of a call.
std::string titleOf(Compiler& c, const Expr& operand, bool isComprehended) {
  const Expr& named = isComprehended ? *applicationOf(operand).callee : operand;
  return abridged(core::Printer(c.program, c.at).limitTo(2 * longestTitle).expr(named), longestTitle);
}

/// Adds to the list a closure for the operand, with the values of the locals that a comprehension binds.
void addStart(Compiler& c, Register list, const Expr& operand, Form form, List<const core::Local*> bound,
              const Exit& exit) {
  const Compiler::Scope scope(c);
  const Register start = c.fresh();
  c.closure(start, 0, c.library.freeLocals.of(operand), [&](Compiler& inner) {
    if (form != Form::Choice) inner.code.title = titleOf(c, operand, !bound.empty());
    if (!bound.empty()) inner.code.bound = typeOfAll(c, bound);
    compileReturning(inner, operand, exit);
  });
  pack(c, bound);
  c.emit(Op::Compound, start, start, 2);
  c.emit(Op::Extend, list, start, 0, true);
}

/// With an exit, the function ends with it.
void spawn(Compiler& c, const Expr& expr, Register target, const Exit* exit) {
  const Form form = expr.kind == ExprKind::Interlock                                         ? Form::Interlock
                    : expr.kind == ExprKind::Parallel || expr.kind == ExprKind::ParallelOver ? Form::Parallel
                                                                                             : Form::Choice;
  // An alternative that is chosen takes the place of the whole, so that its calls can be tail calls.
  const Exit own = exit != nullptr && form == Form::Choice ? *exit : Exit{};
  const Register list = c.constant(tree::make(Kind::List, 0));
  if (isBinder(expr.kind)) {
    const List<core::Typing> typings = expr.as<core::Binder>().typings;
    Search(c, typings, {{expr.operands[0], true}}).run([&](Label& /*next*/) {
      addStart(c, list, expr[1], form, localsOf(typings), own);
    });
  } else {
    for (const Expr* operand : operandsOf(expr)) addStart(c, list, *operand, form, {}, own);
  }
  c.emit(Op::Spawn, target, list, exit != nullptr ? 1 : 0, form);
}

Register closureOf(Compiler& c, const Expr& text, const std::function<void(Compiler&)>& body) {
  const Register closure = c.fresh();
  c.closure(closure, 0, c.library.freeLocals.of(text), body);
  return closure;
}

/// Gives the value of the postcondition, and the result, of which there must be only one too.
void compileObservation(Compiler& c, const core::Match& expr) {
  rememberVariables(c, expr[2], ExprKind::PreName);
  const Register first = c.fresh();
  const Register result = c.fresh();
  compile(c, expr[1], result);
  bindPattern(c, *expr.patterns[0], result, knownType(c, expr[1]));
  compile(c, expr[2], first);
  c.emit(Op::Compound, first, first, 2);
  c.returnWith(first);
}

}  // namespace

bool isComposition(const Expr& expr) {
  return expr.kind == ExprKind::Parallel || expr.kind == ExprKind::Interlock ||
         expr.kind == ExprKind::ExternalChoice || expr.kind == ExprKind::ParallelOver ||
         expr.kind == ExprKind::ExternalChoiceOver;
}

void compileProcesses(Compiler& c, const Expr& expr, Register target) { spawn(c, expr, target, nullptr); }

bool compileTailProcesses(Compiler& c, const Expr& expr, const Exit& exit) {
  const bool chooses = expr.kind == ExprKind::ExternalChoice || expr.kind == ExprKind::ExternalChoiceOver;
  const bool isChecked = exit.type != nullptr && demandOf(c.library, exit.type) != Demand::Nothing;
  if (exit.keepsFrame || c.library.isTrial || (!chooses && (isChecked || !exit.blocks.empty()))) return false;
  c.cover(expr);
  const Register result = c.fresh();
  spawn(c, expr, result, &exit);
  c.returnWith(result);
  return true;
}

void compileCommunication(Compiler& c, const core::Reference& reference, Register target) {
  const bool outputs = reference.kind == ExprKind::Output;
  const std::optional<Register> value = outputs ? std::optional(evaluate(c, reference[0])) : std::nullopt;
  const core::Ref ref = resolve(c, reference);
  const Type* type = c.program.typeOf(ref);
  if (value && (trusted(type, ref.place) == nullptr || !settles(c, reference[0], type)))
    requireMember(c, *value, type, fmt::format("the value output on `{}`", ref.decl->name.text()));
  c.move(target, emitInContext(c, outputs ? Op::Output : Op::Input, slotOf(c.library, ref), value));
}

void compileValuesOn(Compiler& c, const core::Decl& channel) {
  const core::Local* each = c.program.make.local({}, channel.span, channel.type);
  const core::Typing typing{c.program.make.bind(each), channel.type};
  Search search(c, {&typing, 1}, {});
  if (!search.isPossible())
    return c.open(fmt::format(
        "`is` has to try every input, and rslc cannot list the values of the channel `{}`", c.code.name));
  const Register list = c.constant(tree::make(Kind::List, 0));
  search.run([&](Label& /*next*/) { c.emit(Op::Extend, list, c.find(each)->value, 0, true); });
  c.returnWith(list);
}

// `swap` is the unit of `|^|`.
void compileInternalChoice(Compiler& c, const Expr& expr, const Branch& last) {
  std::vector<const Expr*> alternatives = operandsOf(expr);
  const Expr& first = *alternatives[0];
  std::erase_if(alternatives, [](const Expr* operand) { return operand->kind == ExprKind::Swap; });
  if (alternatives.size() < 2) return last(alternatives.empty() ? first : *alternatives[0]);
  std::vector<Label> labels(alternatives.size());
  Label done;
  {
    const Compiler::Scope scope(c);
    c.jump(Op::JumpUnlessChoosing, 0, 0, labels[0]);
    const Register number = c.constant(makeListRange(Value::small(1), Value::size(labels.size())));
    c.emit(Op::Choose, number, number);
    c.explainFault({"takes branch "}, {c.program.types.integer});
    for (size_t i = 1; i < labels.size(); ++i)
      c.jump(Op::JumpIfWord, number, *asOperand(Value::size(i + 1)), labels[i]);
  }
  for (size_t i = 0; i < labels.size(); ++i) {
    if (i > 0) c.jump(done);
    c.place(labels[i]);
    last(*alternatives[i]);
  }
  c.place(done);
}

// Where a choice takes its first branch, the search ends at the first values that it finds.
void compileChoice(Compiler& c, const core::Binder& expr, const Branch& last) {
  const std::vector<const core::Local*> locals = localsOf(expr.typings);
  const Register chosen = c.fresh();
  const Register options = c.constant(tree::make(Kind::List, 0));
  Label found;
  Label none;
  Search(c, expr.typings, {{expr.operands[0], true}}).run([&](Label& /*next*/) {
    c.move(chosen, pack(c, locals));
    c.jump(Op::JumpUnlessChoosing, 0, 0, found);
    c.emit(Op::Extend, options, chosen, 0, true);
  });
  c.jump(Op::JumpIfEmpty, options, 0, none);
  c.emit(Op::Choose, chosen, options);
  c.explainFault(
      {fmt::format("chooses {} = ",
                   joined(locals, ", ", [](const core::Local* local) { return local->name.text(); }))},
      {typeOfAll(c, locals)});
  c.failAt(
      none,
      {Remark::Kind::Fault, {"there is nothing to choose: no value meets the condition"}, {}, Cause::Swap}, 0,
      0);
  c.place(found);
  for (uint32_t i = 0; i < locals.size(); ++i) {
    const Register value = locals.size() > 1 ? c.fresh() : chosen;
    if (locals.size() > 1) c.emit(Op::Field, value, chosen, i);
    c.bind(locals[i], {value, c.viewed(locals[i]->type)});
  }
  last(expr[1]);
}

void compileEffectTest(Compiler& c, const Expr& expr, Register target) {
  Label done;
  c.load(target, Value::truth(true));
  branch(c, expr[0], false, done);
  const auto closureOfSide = [&](const Expr& side) {
    return closureOf(c, side, [&](Compiler& inner) { compileReturning(inner, side, {.keepsFrame = true}); });
  };
  if (expr.kind == ExprKind::Post) {
    const Register closure =
        closureOf(c, expr, [&](Compiler& inner) { compileObservation(inner, expr.as<core::Match>()); });
    c.emit(Op::Observe, closure, 0, 0, 1);
    c.emit(Op::Field, target, closure, 0);
  } else {
    const Register first = closureOfSide(expr[1]);
    closureOfSide(expr[2]);
    // `chaos` and `stop` have any type.
    c.emitPointing(Op::Equivalent, first, c.viewed(expr[expr[1].type->is(TypeKind::Any) ? 2 : 1].type), 2);
    c.move(target, first);
  }
  c.place(done);
}

}  // namespace rslc::eval
