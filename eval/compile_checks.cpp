// Compiler: definitions, with the checks of their contracts and subtypes.
#include <fmt/core.h>

#include <utility>

#include "base/stack.h"
#include "base/temporarily.h"
#include "core/print.h"
#include "eval/compiler.h"
#include "eval/unsupported.h"

namespace rslc::eval {
namespace {

using core::TypeKind;

/// Subtypes are tested by code written out in place, and shared abbreviations can make that exponential.
constexpr size_t mostInstructions = 5'000'000;

/// The result of the function that the expression calls with all the parameter lists of its definition.
const core::Type* declaredResult(core::Program& program, const core::Place* at, const core::Expr& call) {
  size_t lists = 0;
  const core::Expr* callee = &call;
  for (; callee->kind == core::ExprKind::Call; callee = callee->operands[0]) ++lists;
  if (callee->kind != core::ExprKind::Value) return nullptr;
  const core::Ref ref = program.view(at, callee->as<core::Reference>().ref);
  const core::Decl& owner = *ref.decl->as<core::Value>().owner;
  if (owner.kind != core::DeclKind::Definition || owner.as<core::Definition>().parameters.size() != lists)
    return nullptr;
  const core::Type* type = program.typeOf(ref);
  for (; lists > 0; --lists) type = program.unfold(type)->part(1);
  return type;
}

}  // namespace

void Compiler::compileGlobal(const core::Definition& definition) {
  const Register value = fresh();
  const Type* type = viewed(definition.type);
  if (definition.body == nullptr) {
    const bool implicit = definition.post != nullptr || definition.restriction != nullptr;
    return open(
        {},
        fmt::format(
            fmt::runtime(implicit ? "`{}` is defined only by a condition, and rslc does not solve those yet"
                                  : "`{}` is underspecified: it has a type but no definition"),
            code_.name));
  }
  if (definition.parameters.empty()) {
    compile(*definition.body, value);
  } else {
    compileClosure(definition.span, value,
                   [&](Compiler& inner) { inner.compileFunction(definition, type, 0); });
  }
  requireMember(definition.body->span, value, type, Failure::Kind::ConstantOutside,
                fmt::format("the value of `{}`", code_.name));
  emit({}, Op::Return, value);
}

void Compiler::compileFunction(const core::Definition& definition, const Type* type, size_t list) {
  type = library_.program.unfold(type);
  const core::Pattern& parameters = *definition.parameters[list];
  requireMember(parameters.span, Code::argument, type->part(0), Failure::Kind::Fault,
                fmt::format("the argument of `{}`", code_.name));
  bindParameters(parameters);
  if (list + 1 < definition.parameters.size()) {
    const Register rest = fresh();
    compileClosure(parameters.span, rest,
                   [&](Compiler& inner) { inner.compileFunction(definition, type->part(1), list + 1); });
    return emit({}, Op::Return, rest);
  }
  if (definition.pre != nullptr) {
    require(definition.pre->span, *definition.pre,
            {Failure::Kind::Fault, fmt::format("the precondition of `{}` is false for ", code_.name),
             type->part(0)},
            Code::argument);
  }
  if (definition.post == nullptr) return compileReturning(*definition.body, {&definition, type->part(1)});
  const Register result = evaluate(*definition.body);
  leave(definition.body->span, result, {&definition, type->part(1)});
}

void Compiler::bindParameters(const core::Pattern& parameters) {
  forEachLocal(parameters, [&](const core::Local* local) { library_.parameters.insert(local); });
  bind(parameters, Code::argument);
}

// A function cannot be tested against its type when it is passed or named, so its calls are. One that has a
// definition with parameters tests itself.
const core::Type* Compiler::promisedType(const Expr& function) const {
  size_t lists = 0;
  const Expr* root = &function;
  for (; root->kind == core::ExprKind::Call; root = root->operands[0]) ++lists;
  bool promised =
      root->kind == core::ExprKind::Local && library_.parameters.contains(root->as<core::LocalUse>().local);
  if (root->kind == core::ExprKind::Value) {
    const core::Decl& owner =
        *library_.program.view(at_, root->as<core::Reference>().ref).decl->as<core::Value>().owner;
    promised =
        owner.kind == core::DeclKind::Definition && owner.as<core::Definition>().parameters.size() <= lists;
  }
  const Type* type = viewed(function.type);
  return promised && type->is(TypeKind::Function) && type->has(Type::HasSubtype) ? type : nullptr;
}

void Compiler::compileCall(const Expr& call, Register target) {
  const Register argument = evaluate(call[1]);
  const Register function = evaluate(call[0]);
  const Type* promised = promisedType(call[0]);
  if (promised != nullptr)
    requireMember(call.span, argument, promised->part(0), Failure::Kind::Fault, "the argument of this call");
  emit(call.span, Op::Call, target, function, argument);
  if (promised != nullptr)
    requireMember(call.span, target, promised->part(1), Failure::Kind::Fault, "the result of this call");
}

void Compiler::compileLambda(const core::Binder& lambda) {
  const core::Typing& parameter = lambda.typings[0];
  requireMember(parameter.binding->span, Code::argument, viewed(parameter.type), Failure::Kind::Fault,
                "the argument of this function");
  bindParameters(*parameter.binding);
  compileReturning(lambda[0], {});
}

void Compiler::leave(Span span, Register result, const Exit& exit) {
  if (exit.definition != nullptr) {
    requireMember(span, result, exit.type, Failure::Kind::Fault,
                  fmt::format("the result of `{}`", code_.name));
    if (const Expr* post = exit.definition->post) {
      bind(*exit.definition->result, result);
      require(post->span, *post,
              {Failure::Kind::Fault,
               fmt::format("the postcondition of `{}` is false for the result ", code_.name), exit.type},
              result);
    }
  }
  emit(span, Op::Return, result);
}

// A callee that checks its result against the same type leaves nothing to do after the call. The outermost
// expression keeps its frame, so that every call stack starts there.
bool Compiler::settles(const Expr& call, const Exit& exit) const {
  if (promisedType(call[0]) != nullptr) return false;
  if (exit.definition == nullptr) return outer_ != nullptr;
  return !exit.type->has(Type::HasSubtype) || declaredResult(library_.program, at_, call) == exit.type;
}

void Compiler::require(Span span, const Expr& condition, Failure failure, Register value) {
  const Temporaries temporaries(*this);
  Label holds;
  jump(Op::JumpIfTrue, evaluate(condition), holds);
  fail(span, std::move(failure), value);
  place(holds);
}

void Compiler::requireMember(Span span, Register value, const Type* type, Failure::Kind kind,
                             const std::string& what) {
  Label outside;
  Label inside;
  testMember(value, type, outside);
  if (outside.empty()) return;
  jump(Op::Jump, 0, inside);
  place(outside);
  const std::string name = core::Printer(library_.program, at_).limitTo(200).type(type);
  fail(span, {kind, what + ", ", type, fmt::format(", is not in the type `{}`", name)}, value);
  place(inside);
}

// A function cannot be tested against its type, and values of the other types are never made.
void Compiler::testMember(Register value, const Type* type, Label& outside) {
  if (!type->has(Type::HasSubtype)) return;
  if (code_.instructions.size() > mostInstructions) return open({}, "this type is too large to test");
  const Temporaries temporaries(*this);
  withStack([&] {
    if (type->kind == TypeKind::Nat) {
      jump(Op::JumpIfFalse, arithmetic({}, core::Builtin::IntAtLeast, value, constant(Value::small(0))),
           outside);
    } else if (type->kind == TypeKind::Abbreviation || type->kind == TypeKind::Subtype) {
      testMember(value, type->parts[0], outside);
      if (type->kind == TypeKind::Subtype) testRestriction(value, type, outside);
    } else if (type->kind == TypeKind::Product) {
      const Register part = fresh();
      for (uint32_t i = 0; i < type->parts.size(); ++i) {
        if (!type->parts[i]->has(Type::HasSubtype)) continue;
        emit({}, Op::Component, part, value, i);
        testMember(part, type->parts[i], outside);
      }
    }
  });
}

void Compiler::testRestriction(Register value, const Type* subtype, Label& outside) {
  const auto& restriction = subtype->ref.decl->as<core::Restriction>();
  if (!restricting_.insert(subtype).second)
    return open(restriction.span, "this subtype is restricted in terms of itself");
  const Temporarily place(at_, subtype->ref.place);
  bind(*restriction.binding, value);
  jump(Op::JumpIfFalse, evaluate(*restriction.predicate), outside);

  restricting_.erase(subtype);
}

}  // namespace rslc::eval
