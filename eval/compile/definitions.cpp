#include "eval/compile/definitions.h"

#include <fmt/core.h>

#include "base/stack.h"
#include "core/print.h"
#include "eval/compile/explanations.h"
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"
#include "eval/compile/subtypes.h"

namespace rslc::eval {
namespace {

using core::Definition;
using core::Ref;

/// With the objects that it lies in.
std::string nameOf(core::Program& program, Ref entity) {
  if (entity.decl->kind == core::DeclKind::Definition) entity.decl = entity.decl->as<Definition>().values[0];
  return core::Printer(program, program.top()).name(entity);
}

/// Binds the context that starts at `first`, and all that a `local` in it has captured.
void bindContext(Compiler& c, Register first) {
  const core::Context context = contextOf(c.at);
  if (context.block != nullptr) {
    uint32_t slot = 0;
    for (const auto& [name, binding] : c.library.blocks[context.block].captured) {
      const Register value = c.fresh();
      c.emit(Op::Peek, value, first, slot++);
      c.bind(name, {value, binding.known, binding.implicit});
    }
    c.bind(context.block, {first++, nullptr, true});
  }
  for (const core::Place* array : context.arrays) c.bind(array, {first++, nullptr, true});
}

void require(Compiler& c, const Expr& condition, Cause cause, std::string words, const Type* type,
             Register first, size_t count) {
  const Compiler::Scope scope(c, condition.span);
  Label fails;
  branch(c, condition, false, fails);
  Remark remark{Remark::Kind::Fault, {std::move(words)}, {}, cause};
  if (!type->is(TypeKind::Unit)) remark.types = {type};
  c.failAt(fails, std::move(remark), first, count);
}

void compileBody(Compiler& c, const Definition& definition, const Type* type) {
  const Type* parameter = type->part(0);
  const Type* result = type->part(1);
  if (definition.pre != nullptr) {
    require(c, *definition.pre, Cause::Precondition,
            fmt::format("the precondition of `{}` is false{}", c.code.name,
                        parameter->is(TypeKind::Unit) ? "" : " for "),
            parameter, 0, arityOf(parameter));
  }
  if (definition.post == nullptr) return compileReturning(c, *definition.body, {result});
  rememberVariables(c, *definition.post, ExprKind::PreName);
  c.span = definition.body->span;
  const Register value = evaluate(c, *definition.body);
  if (!settles(c, *definition.body, result))
    requireMember(c, value, result, fmt::format("the result of `{}`", c.code.name), Cause::Result);
  bindPattern(c, *definition.result, value, result);
  require(c, *definition.post, Cause::Postcondition,
          fmt::format("the postcondition of `{}` is false{}", c.code.name,
                      result->is(TypeKind::Unit) ? "" : " for the result "),
          result, value, 1);
  c.returnWith(value);
}

/// Each parameter list but the last gives a closure for the next.
void compileFromList(Compiler& c, const Definition& definition, const Type* type, size_t list) {
  if (list + 1 == definition.parameters.size()) return compileBody(c, definition, type);
  std::vector<const core::Local*> locals;
  const auto add = [&](const core::Local* local) { locals.push_back(local); };
  for (const core::Pattern* earlier : definition.parameters.first(list + 1)) forEachLocal(*earlier, add);
  if (const core::Place* block = contextOf(c.at).block)
    std::ranges::for_each(c.library.freeLocals.of(block->site->as<core::Module>()), add);
  const Type* rest = c.program.unfold(type->part(1));
  const core::Pattern& parameters = *definition.parameters[list + 1];
  const Register closure = c.fresh();
  c.span = parameters.span;
  c.closure(closure, arityOf(rest->part(0)), locals, [&](Compiler& inner) {
    requireArguments(inner, 0, arityOf(rest->part(0)), rest->part(0),
                     fmt::format("the argument of `{}`", c.code.name), Cause::Parameter);
    bindParameters(inner, parameters, rest->part(0));
    compileFromList(inner, definition, rest, list + 1);
  });
  c.returnWith(closure);
}

void compileFunction(Compiler& c, const Definition& definition, const Type* type, Library::Use use) {
  const size_t arity = arityOf(type->part(0));
  c.span = definition.parameters[0]->span;
  bindContext(c, static_cast<Register>(arity));
  const bool startsWithChecks = c.here() == 0;
  requireArguments(c, 0, arity, type->part(0), fmt::format("the argument of `{}`", c.code.name),
                   Cause::Parameter);
  if (startsWithChecks) c.markTrustedEntry();
  bindParameters(c, *definition.parameters[0], type->part(0));
  if (use == Library::Use::Called) return compileFromList(c, definition, type, 0);
  explainReturning(c, *definition.body, use == Library::Use::WhyTrue);
}

void compileConstant(Compiler& c, const Slot& slot) {
  const auto& definition = slot.entity.decl->as<Definition>();
  if (definition.body == nullptr && c.library.model != nullptr && contextOf(c.at).empty()) {
    const Register value = c.fresh();
    c.emitPointing(Op::AskValue, value, &slot);
    return c.returnWith(value);
  }
  if (definition.body == nullptr) {
    const bool implicit = definition.post != nullptr || definition.restriction != nullptr;
    return c.open(
        fmt::format(fmt::runtime(implicit ? "`{}` is defined only by a condition"
                                          : "`{}` is underspecified: it has a type but no definition"),
                    c.code.name));
  }
  c.span = definition.body->span;
  const Register value = evaluate(c, *definition.body);
  // The value is usable whether it is in its type or not, so it need not be known to be finite.
  if (const Type* type = c.viewed(definition.type); demandOf(c.library, type) == Demand::Restrictions) {
    Label outside;
    Label done;
    c.jump(Op::JumpIfRule, value, 0, done);
    testMember(c, value, type, nullptr, outside);
    c.jump(done);
    c.place(outside);
    c.remark(outsideOf(c, Remark::Kind::ConstantOutside, type, fmt::format("the value of `{}`", c.code.name)),
             value, 1);
    c.place(done);
  }
  c.returnWith(value);
}

void compileInitialValue(Compiler& c, const core::Variable& variable) {
  if (variable.initial == nullptr)
    return c.open(fmt::format("`{}` has no initial value, and none has been assigned", c.code.name));
  c.span = variable.initial->span;
  const Register value = evaluate(c, *variable.initial);
  requireMember(c, value, c.viewed(variable.type), fmt::format("the initial value of `{}`", c.code.name));
  c.returnWith(value);
}

}  // namespace

const Code& compileExpression(Library& library, const Expr& expr, const core::Place* at,
                              const std::string& name, List<const core::Local*> parameters) {
  Compiler c(library, library.newCode(name), at, parameters.size());
  for (Register i = 0; i < parameters.size(); ++i) c.bind(parameters[i], {i});
  compileReturning(c, expr, {.keepsFrame = true});
  c.finish();
  return c.code;
}

const Code& openFunctionOf(Library& library, size_t arity) {
  const Code*& known = library.openFunctions[arity];
  if (known != nullptr) return *known;
  Compiler c(library, library.newCode(""), library.program.top(), arity + 1);
  const auto closure = static_cast<Register>(arity);
  if (arity > 1) c.emit(Op::Compound, 0, 0, closure);
  c.emit(Op::AskResult, 0, closure, 0);
  c.returnWith(0);
  c.finish();
  return *(known = &c.code);
}

void bindParameters(Compiler& c, const core::Pattern& parameters, const Type* type) {
  const auto arity = static_cast<uint32_t>(arityOf(type));
  if (arity == 1) return bindPattern(c, parameters, 0, type);
  if (parameters.kind == core::PatternKind::Product) {
    for (uint32_t i = 0; i < arity; ++i) bindPattern(c, *parameters.parts[i], i, type->part(i));
    return;
  }
  const Register product = c.fresh(arity);
  for (uint32_t i = 0; i < arity; ++i) c.move(product + i, i);
  c.emit(Op::Compound, product, product, arity);
  bindPattern(c, parameters, product, type);
}

const Code& functionAt(Library& library, Ref definition, Library::Use use) {
  const Code*& known = library.functions[{definition, use}];
  if (known != nullptr) return *known;
  const Type* type = library.program.unfold(library.program.typeOf(definition));
  const size_t parameters = arityOf(type->part(0)) + contextOf(definition.place).size();
  known = &library.deferred(nameOf(library.program, definition), parameters, [=, &library](Code& code) {
    Compiler c(library, code, definition.place, parameters);
    compileFunction(c, definition.decl->as<Definition>(), type, use);
    c.finish();
  });
  return *known;
}

const Slot& slotOf(Library& library, Ref entity) {
  const auto [entry, isNew] = library.slots.try_emplace(entity);
  Slot& slot = entry->second;
  if (!isNew) return slot;
  const core::Context context = contextOf(entity.place);
  const bool isVariable = entity.decl->kind == core::DeclKind::Variable;
  const bool inBlock = context.block != nullptr;
  Layout& layout = inBlock ? library.blocks[context.block].layout : library.globals;
  const Code& initial =
      library.deferred(nameOf(library.program, entity), context.size(), [=, &library, &slot](Code& code) {
        Compiler c(library, code, entity.place, context.size());
        bindContext(c, 0);
        switch (entity.decl->kind) {
          case core::DeclKind::Variable: compileInitialValue(c, entity.decl->as<core::Variable>()); break;
          case core::DeclKind::Channel: compileValuesOn(c, *entity.decl); break;
          default: compileConstant(c, slot);
        }
        c.finish();
      });
  slot = {entity,
          isVariable,
          inBlock,
          static_cast<uint32_t>(layout.slots.size()),
          static_cast<uint32_t>(context.arrays.size()),
          &initial};
  layout.slots.push_back(&slot);
  return slot;
}

}  // namespace rslc::eval
