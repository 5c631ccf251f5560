// Matching a value against a pattern.
#include "base/stack.h"
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"

namespace rslc::eval {
namespace {

using core::Pattern;
using core::PatternKind;

void matchField(Compiler& c, const Pattern& pattern, Register whole, uint32_t field, const Type* known,
                Label& mismatch) {
  if (pattern.kind == PatternKind::Wildcard) return;
  if (pattern.kind == PatternKind::Bind && c.defersFields && !pattern.local->type->isScalar())
    return c.bind(pattern.local, {whole, known, false, field});
  const Register part = c.fresh();
  c.emit(Op::Field, part, whole, field);
  match(c, pattern, part, known, mismatch);
}

void matchRecord(Compiler& c, const Pattern& pattern, Register value, Label& mismatch) {
  const core::Ref ref =
      pattern.value->kind == ExprKind::Value ? c.viewed(pattern.value->as<core::Reference>()) : core::Ref{};
  if (ref.decl == nullptr || ref.decl->as<core::Value>().role != core::Value::Role::Constructor) {
    c.open("this pattern asks for the argument of a function that is not a constructor");
    return forEachLocal(pattern, [&](const core::Local* local) { c.bind(local, {value}); });
  }
  const auto& constructor = ref.decl->as<core::Value>();
  const auto& sort = constructor.owner->as<core::Sort>();
  requireConstructor(c, sort, constructor.path[0], value, mismatch);
  const Type* fields = trusted(c.program.typeOf(ref)->part(0), ref.place);
  const Pattern& inner = *pattern.parts[0];
  if (sort.constructors[constructor.path[0]].fields.size() == 1)
    return matchField(c, inner, value, 0, fields, mismatch);
  if (inner.kind == PatternKind::Product || inner.kind == PatternKind::Wildcard)
    return match(c, inner, value, fields, mismatch);
  // The fields as a product, which has no tag.
  const auto count = static_cast<uint32_t>(sort.constructors[constructor.path[0]].fields.size());
  const Register product = c.fresh(count);
  for (uint32_t i = 0; i < count; ++i) c.emit(Op::Field, product + i, value, i);
  c.emit(Op::Compound, product, product, count);
  match(c, inner, product, fields, mismatch);
}

void matchList(Compiler& c, const Pattern& pattern, Register list, const Type* known, Label& mismatch) {
  const bool hasRest = pattern.kind == PatternKind::Concatenation;
  const auto count = static_cast<uint32_t>(pattern.parts.size() - (hasRest ? 1 : 0));
  if (count == (hasRest ? 1 : 0)) {
    c.jump(hasRest ? Op::JumpIfEmpty : Op::JumpUnlessEmpty, list, 0, mismatch);
  } else {
    const Compiler::Scope scope(c);
    const Register size = c.fresh();
    c.emit(Op::Size, size, list);
    c.jump(hasRest ? Op::JumpIfLess : Op::JumpUnlessEqual, size, c.constant(Value::small(count)), mismatch);
  }
  for (uint32_t i = 0; i < pattern.parts.size(); ++i) {
    if (pattern.parts[i]->kind == PatternKind::Wildcard) continue;
    const Register part = c.fresh();
    if (i == count) {
      c.emit(Op::Drop, part, list, count);
    } else if (i == 0) {
      c.emit(Op::Head, part, list, 0, Builtin::ListHead);
    } else {
      c.load(part, Value::small(i + 1));
      c.emit(Op::Index, part, list, part, Builtin::ListElement);
    }
    match(c, *pattern.parts[i], part, i < count ? knownPart(known, 0) : knownStructure(known), mismatch);
  }
}

}  // namespace

void requireConstructor(Compiler& c, const core::Sort& sort, size_t constructor, Register value,
                        Label& other) {
  if (sort.constructors.size() > 1)
    c.jump(Op::JumpUnlessTag, value, static_cast<uint32_t>(constructor), other);
}

void match(Compiler& c, const Pattern& pattern, Register value, const Type* known, Label& mismatch) {
  const Temporarily span(c.span, pattern.span.known() ? pattern.span : c.span);
  withStack([&] {
    switch (pattern.kind) {
      case PatternKind::Wildcard: return;
      case PatternKind::Bind: return c.bind(pattern.local, {value, known});
      case PatternKind::Equal: return branchOnEquality(c, value, *pattern.value, false, mismatch);
      case PatternKind::Record: return matchRecord(c, pattern, value, mismatch);
      case PatternKind::Enumeration:
      case PatternKind::Concatenation: return matchList(c, pattern, value, known, mismatch);
      case PatternKind::Product:
        for (uint32_t i = 0; i < pattern.parts.size(); ++i)
          matchField(c, *pattern.parts[i], value, i, knownPart(known, i), mismatch);
    }
  });
}

void bindPattern(Compiler& c, const Pattern& binding, Register value, const Type* known) {
  Label never;
  match(c, binding, value, known, never);
}

}  // namespace rslc::eval
