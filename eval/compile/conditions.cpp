// Booleans as jumps: connectives, comparisons and quantifiers.
#include "base/stack.h"
#include "eval/compile/expressions.h"
#include "eval/compile/searches.h"

namespace rslc::eval {
namespace {

bool isOrdering(Builtin builtin) { return builtin >= Builtin::IntLess && builtin <= Builtin::RealAtLeast; }
bool isEquality(Builtin builtin) { return builtin == Builtin::Equal || builtin == Builtin::NotEqual; }
bool isRangeTest(const Expr& expr) {
  return (expr.builtin == Builtin::InSet || expr.builtin == Builtin::NotInSet) &&
         expr[1].kind == ExprKind::SetRange;
}
bool isEmptyDisplay(const Expr& expr) {
  const bool isDisplay =
      expr.kind == ExprKind::Set || expr.kind == ExprKind::List || expr.kind == ExprKind::Map;
  return isDisplay && expr.operands.empty();
}

/// The operand for the constant plus `offset`, if it is a small one.
std::optional<uint32_t> operandFor(Compiler& c, const Expr& expr, int offset) {
  const std::optional<Value> value = constantOf(c, expr);
  if (!value || !asOperand(*value)) return std::nullopt;
  return asOperand(Value::small(value->number() + offset));
}

/// Calls `jump` with a label for the case that `when` does not ask about, or with the label itself.
template <class Jump>
void orSkip(Compiler& c, bool direct, Label& label, Jump jump) {
  Label skip;
  jump(direct ? label : skip);
  if (!direct) c.jump(label);
  c.place(skip);
}

void branchOnOrdering(Compiler& c, const Expr& expr, bool when, Label& label) {
  const std::string_view spelling = infoOf(expr.builtin).spelling;
  // The jump is taken if the left operand is below the right one, or else if it is above.
  const bool below = spelling.starts_with('<') == when;
  const bool strictly = (spelling.size() == 1) == when;
  const Register left = evaluate(c, expr[0]);
  if (const std::optional<uint32_t> limit = operandFor(c, expr[1], below == strictly ? 0 : 1))
    return c.jump(below ? Op::JumpIfLessSmall : Op::JumpUnlessLessSmall, left, *limit, label);
  const Register right = evaluate(c, expr[1]);
  c.jump(strictly ? Op::JumpIfLess : Op::JumpIfAtMost, below ? left : right, below ? right : left, label);
}

void branchOnRange(Compiler& c, const Expr& expr, bool when, Label& label) {
  const Register value = evaluate(c, expr[0]);
  const Register first = evaluate(c, expr[1][0]);
  const Register last = evaluate(c, expr[1][1]);
  orSkip(c, when != (expr.builtin == Builtin::InSet), label, [&](Label& outside) {
    c.jump(Op::JumpIfLess, value, first, outside);
    c.jump(Op::JumpIfLess, last, value, outside);
  });
}

void branchOnConnective(Compiler& c, const Expr& expr, bool when, Label& label) {
  // The left operand alone can make an `/\` false, and the others true.
  const bool decided = expr.kind != ExprKind::And;
  Label skip;
  branch(c, expr[0], expr.kind == ExprKind::Or, decided == when ? label : skip);
  branch(c, expr[1], when, label);
  c.place(skip);
}

void branchOnQuantifier(Compiler& c, const core::Binder& expr, bool when, Label& label) {
  Search search(c, expr.typings, {{expr.operands[0], expr.kind != ExprKind::All}});
  if (expr.kind != ExprKind::ExistsUnique) {
    return orSkip(c, when == (expr.kind == ExprKind::Exists), label,
                  [&](Label& decided) { search.run([&](Label& /*next*/) { c.jump(decided); }); });
  }
  const Register seen = c.constant(Value::truth(false));
  orSkip(c, !when, label, [&](Label& notUnique) {
    search.run([&](Label& /*next*/) {
      c.jump(Op::JumpUnlessWord, seen, 0, notUnique);
      c.load(seen, Value::truth(true));
    });
    c.jump(Op::JumpIfWord, seen, 0, notUnique);
  });
}

void branchBare(Compiler& c, const Expr& expr, bool when, Label& label) {
  switch (expr.kind) {
    case ExprKind::Not: return branch(c, expr[0], !when, label);
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies: return branchOnConnective(c, expr, when, label);
    case ExprKind::Builtin: break;
    default: return branchOnQuantifier(c, expr.as<core::Binder>(), when, label);
  }
  if (isOrdering(expr.builtin)) return branchOnOrdering(c, expr, when, label);
  if (isRangeTest(expr)) return branchOnRange(c, expr, when, label);
  branchOnEquality(c, evaluate(c, expr[0]), expr[1], when == (expr.builtin == Builtin::Equal), label);
}

}  // namespace

bool isCondition(const Expr& expr) {
  if (expr.kind == ExprKind::Builtin)
    return isOrdering(expr.builtin) || isEquality(expr.builtin) || isRangeTest(expr);
  return expr.kind >= ExprKind::Not && expr.kind <= ExprKind::ExistsUnique;
}

void branch(Compiler& c, const Expr& condition, bool when, Label& label) {
  const Compiler::Scope scope(c, condition.span);
  if (writeOutCall(c, condition, [&](const Expr& body) { branch(c, body, when, label); })) return;
  if (!isCondition(condition) && condition.kind != ExprKind::Literal)
    return c.jump(when ? Op::JumpUnlessWord : Op::JumpIfWord, evaluate(c, condition), 0, label);
  c.cover(condition);
  if (condition.kind != ExprKind::Literal) return withStack([&] { branchBare(c, condition, when, label); });
  if (isTrue(condition) == when) c.jump(label);
}

void branchOnEquality(Compiler& c, Register value, const Expr& other, bool when, Label& label) {
  const Compiler::Scope scope(c);
  if (const std::optional<uint32_t> word = operandFor(c, other, 0))
    return c.jump(when ? Op::JumpIfWord : Op::JumpUnlessWord, value, *word, label);
  if (isEmptyDisplay(other)) return c.jump(when ? Op::JumpIfEmpty : Op::JumpUnlessEmpty, value, 0, label);
  c.jump(when ? Op::JumpIfEqual : Op::JumpUnlessEqual, value, evaluate(c, other), label);
}

}  // namespace rslc::eval
