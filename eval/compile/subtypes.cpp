#include "eval/compile/subtypes.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "core/print.h"
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"
#include "eval/machine/stamps.h"

namespace rslc::eval {
namespace {

/// Whether membership depends on the value alone, and not on a local, an index or the store of a `local`.
bool isClosed(Library& library, const Type* type) {
  if (!type->has(Type::HasSubtype)) return true;
  if (const auto known = library.closedTypes.find(type); known != library.closedTypes.end())
    return known->second;
  const auto closed = [&](const Type* part) { return withStack([&] { return isClosed(library, part); }); };
  library.closedTypes[type] = false;  // while its own restriction is looked at
  bool own = type->kind != TypeKind::Subtype || library.freeLocals.of(type).empty();
  if (type->kind == TypeKind::Subtype && !contextOf(type->ref.place).empty()) {
    forEachSubexpression(*type->ref.decl->as<core::Restriction>().predicate, [&](const Expr& part) {
      if (isReference(part.kind))
        own = own &&
              contextOf(library.program.view(type->ref.place, part.as<core::Reference>().ref).place).empty();
      for (const core::Typing& typing :
           isBinder(part.kind) ? part.as<core::Binder>().typings : List<core::Typing>())
        own = own && closed(library.program.view(type->ref.place, typing.type));
      own = own && part.kind != ExprKind::Block;
    });
  }
  return library.closedTypes[type] = own && std::ranges::all_of(type->parts, closed);
}

void testTop(Compiler& c, Register value, const Type* type, const Type* known, Label& outside);

void returnMembership(Compiler& c, const Type* type) {
  Label outside;
  testTop(c, 0, type, nullptr, outside);
  if (c.code.test != 0 && !type->is(TypeKind::Int))
    c.emit(Op::Stamp, 0, Stamps::fact(c.code.test, Stamps::Part::Whole));
  c.returnWith(c.constant(Value::truth(true)));
  c.place(outside);
  c.returnWith(c.constant(Value::truth(false)));
}

/// The function that tests for a closed type.
const Code& testFor(Library& library, const Type* type) {
  const Code*& known = library.tests[type];
  if (known != nullptr) return *known;
  std::string name = core::Printer(library.program, library.program.top()).limitTo(60).type(type);
  Code& code = library.deferred(std::move(name), 1, [&library, type](Code& target) {
    Compiler c(library, target, library.program.top(), 1);
    returnMembership(c, withoutNames(type));
    c.finish();
  });
  code.test = static_cast<uint32_t>(library.tests.size());
  code.testsNat = withoutNames(type)->kind == TypeKind::Nat;
  return *(known = &code);
}

void testElements(Compiler& c, Register collection, const Type* element, bool results, Label& outside) {
  const Compiler::Scope scope(c);
  const Register test = c.fresh();
  if (isClosed(c.library, element)) {
    c.load(test, objectOf(Kind::Closure, testFor(c.library, element).asValue()));
  } else {
    c.closure(test, 1, c.library.freeLocals.of(element),
              [&](Compiler& inner) { returnMembership(inner, withoutNames(element)); });
  }
  c.emit(Op::Every, test, collection, test, results);
  c.jump(Op::JumpIfWord, test, 0, outside);
}

void testRestriction(Compiler& c, Register value, const Type* subtype, Label& outside) {
  const auto& restriction = subtype->ref.decl->as<core::Restriction>();
  // An open type is tested in place, which would have no end if its restriction led back to it.
  if (c.find(subtype) != nullptr) return c.open("this subtype is restricted in terms of itself");
  const Compiler::Scope scope(c);
  const Temporarily place(c.at, subtype->ref.place);
  if (!isClosed(c.library, subtype)) c.bind(subtype, {value, nullptr, true});
  bindPattern(c, *restriction.binding, value, subtype->parts[0]);
  branch(c, *restriction.predicate, false, outside);
}

/// Writes out the test for the outermost layer of a type, which is no abbreviation.
void testTop(Compiler& c, Register value, const Type* type, const Type* known, Label& outside) {
  const Compiler::Scope scope(c);
  if (type->kind == TypeKind::Nat) return c.jump(Op::JumpIfLessSmall, value, 0, outside);
  if (type->kind == TypeKind::Subtype) {
    testMember(c, value, type->parts[0], known, outside);
    return testRestriction(c, value, type, outside);
  }
  if (type->narrow && (type->kind == TypeKind::Set || type->kind == TypeKind::Map))
    c.emit(Op::RequireListed, value);
  const Register part = c.fresh();
  for (uint32_t i = 0; i < type->parts.size(); ++i) {
    if (isWithin(c.library, knownPart(known, i), type->parts[i])) continue;
    if (type->kind == TypeKind::Product) {
      c.emit(Op::Field, part, value, i);
      testMember(c, part, type->parts[i], knownPart(known, i), outside);
    } else {
      testElements(c, value, type->parts[i], i == 1, outside);
    }
  }
}

}  // namespace

void testMember(Compiler& c, Register value, const Type* type, const Type* known, Label& outside) {
  if (isWithin(c.library, known, type)) return;
  const Compiler::Scope scope(c);
  const Type* bare = withoutNames(type);
  Label inside;
  if (demandOf(c.library, type) == Demand::Finiteness) c.jump(Op::JumpIfNoRules, 0, 0, inside);
  if (bare->kind == TypeKind::Nat || !isClosed(c.library, type)) {
    withStack([&] { testTop(c, value, bare, known, outside); });
  } else {
    const Code& test = testFor(c.library, type);
    if (!type->is(TypeKind::Int))
      c.jump(Op::JumpIfStamped, value, Stamps::fact(test.test, Stamps::Part::Whole), inside);
    const Register window = c.fresh();
    c.move(window, value);
    c.emitPointing(Op::Call, window, &test, 1);
    c.jump(Op::JumpIfWord, window, 0, outside);
  }
  c.place(inside);
}

Remark outsideOf(Compiler& c, Remark::Kind kind, const Type* type, const std::string& what) {
  const std::string name = core::Printer(c.program, c.at).limitTo(200).type(type);
  return {kind, {what + ", ", fmt::format(", is not in the type `{}`", name)}, {type}};
}

void requireMember(Compiler& c, Register value, const Type* type, const std::string& what, Cause cause) {
  requireArguments(c, value, 1, type, what, cause);
}

void requireArguments(Compiler& c, Register first, size_t count, const Type* type, const std::string& what,
                      Cause cause, const std::function<bool(size_t)>& isSettled) {
  const Compiler::Scope scope(c);
  Label outside;
  const Type* bare = withoutNames(type);
  if (count > 1 && bare->kind == TypeKind::Subtype) {
    const Register product = c.fresh(count);
    for (uint32_t i = 0; i < count; ++i) c.move(product + i, first + i);
    c.emit(Op::Compound, product, product, static_cast<uint32_t>(count));
    testMember(c, product, type, nullptr, outside);
  } else {
    for (uint32_t i = 0; i < count; ++i) {
      if (!isSettled || !isSettled(i))
        testMember(c, first + i, count > 1 ? bare->parts[i] : type, nullptr, outside);
    }
  }
  if (outside.empty()) return;
  Remark remark = outsideOf(c, Remark::Kind::Fault, type, what);
  remark.cause = cause;
  c.failAt(outside, std::move(remark), first, count);
}

}  // namespace rslc::eval
