// The predefined operators that are not conditions.
#include "eval/compile/expressions.h"

namespace rslc::eval {
namespace {

bool is(const Expr& expr, Builtin builtin) {
  return expr.kind == ExprKind::Builtin && expr.builtin == builtin;
}

/// The instruction for an operator, and the one for a constant right operand.
std::pair<Op, Op> opsFor(Builtin builtin) {
  switch (builtin) {
    case Builtin::IntAdd: return {Op::Add, Op::AddSmall};
    case Builtin::IntSubtract: return {Op::Subtract, Op::AddSmall};
    case Builtin::IntMultiply: return {Op::Multiply, Op::MultiplySmall};
    case Builtin::IntDivide: return {Op::Divide, Op::DivideSmall};
    case Builtin::Remainder: return {Op::Remainder, Op::RemainderSmall};
    case Builtin::IntAbs: return {Op::Abs, Op::Operate};
    case Builtin::Card:
    case Builtin::Len: return {Op::Size, Op::Operate};
    case Builtin::ListHead:
    case Builtin::SetHead:
    case Builtin::MapHead: return {Op::Head, Op::Operate};
    case Builtin::ListElement: return {Op::Index, Op::Operate};
    default: return {Op::Operate, Op::Operate};
  }
}

void explainFault(Compiler& c, const Expr& expr) {
  const Type* operand = c.viewed(expr[0].type);
  switch (expr.builtin) {
    case Builtin::ListHead:
    case Builtin::Tail:
      return c.explainFault(
          {"`" + std::string(infoOf(expr.builtin).spelling) + "` is applied to an empty list"});
    case Builtin::SetHead:
    case Builtin::MapHead:
      c.code.headTypes[c.here() - 1] = operand->is(core::TypeKind::Any) ? operand : operand->part(0)->shape;
      return c.explainFault({expr.builtin == Builtin::SetHead ? "`hd` is applied to an empty set"
                                                              : "`hd` is applied to an empty map"});
    case Builtin::ListElement:
    case Builtin::ArrayElement:
      return c.explainFault({"", " is not an index of "}, {c.viewed(expr[1].type), operand});
    case Builtin::MapResult:
      return c.explainFault({"", " is not a key of "}, {c.viewed(expr[1].type), operand});
    case Builtin::MapUnion: return explainClash(c, c.viewed(expr.type));
    default: return;
  }
}

/// The instruction that applies the operator to a collection and the one item that the display holds.
std::optional<Op> updateWith(Builtin builtin, const Expr& display) {
  const size_t count = display.operands.size();
  if (display.kind == ExprKind::List && count == 1) return Op::Extend;
  if (display.kind == ExprKind::Map && count == 2 && builtin == Builtin::Override) return Op::OverrideEntry;
  if (display.kind != ExprKind::Set || count != 1 || builtin == Builtin::RestrictTo) return std::nullopt;
  return builtin == Builtin::SetUnion ? Op::AddMember : Op::RemoveMember;
}

/// `s union {x}`, `<.x.> ^ l` and the like, with no collection made for the one item.
bool compileUpdate(Compiler& c, const Expr& expr, Register target, const BeforeUpdate& beforeUpdate) {
  const std::optional<size_t> side = displayIn(expr);
  if (!side) return false;
  const bool onRight = side == 1;
  const Expr& display = expr[*side];
  const Op op = updateWith(expr.builtin, display).value_or(Op::Extend);
  if (onRight) compile(c, expr[0], target);
  const Register item = evaluate(c, display[0]);
  const Register result = op == Op::OverrideEntry ? evaluate(c, display[1]) : 0;
  if (!onRight) compile(c, expr[1], target);
  if (beforeUpdate)
    beforeUpdate(
        List<Register>(std::array{item, result}).first(op == Op::RemoveMember ? 0 : display.operands.size()));
  c.emit(op, target, item, result, onRight);
  return true;
}

/// `x isin dom m` is `x isin m`, and `x isin elems l` is `x isin l`.
std::pair<Builtin, const Expr*> membershipIn(Builtin builtin, const Expr& set) {
  const bool negated = builtin == Builtin::NotInSet;
  if (is(set, Builtin::Dom)) return {negated ? Builtin::NotInMap : Builtin::InMap, set.operands[0]};
  if (is(set, Builtin::Elems)) return {negated ? Builtin::NotInList : Builtin::InList, set.operands[0]};
  return {builtin, &set};
}

}  // namespace

bool isUpdate(const Expr& expr) {
  return is(expr, Builtin::SetUnion) || is(expr, Builtin::Difference) || is(expr, Builtin::RestrictBy) ||
         is(expr, Builtin::Override) || is(expr, Builtin::Concatenate);
}

std::optional<size_t> displayIn(const Expr& update) {
  if (updateWith(update.builtin, update[1])) return 1;
  const bool commutes = update.builtin == Builtin::SetUnion || update.builtin == Builtin::Concatenate;
  return commutes && updateWith(update.builtin, update[0]) ? std::optional<size_t>(0) : std::nullopt;
}

void explainClash(Compiler& c, const Type* map) {
  c.explainFault({"the key ", " has two results, ", " and "}, {map->part(0), map->part(1), map->part(1)});
}

void emitWithConstant(Compiler& c, Builtin builtin, Register target, Register left, Value right) {
  if (builtin == Builtin::IntSubtract && asOperand(right))
    return emitWithConstant(c, Builtin::IntAdd, target, left, Value::small(-right.number()));
  const auto [general, quick] = opsFor(builtin);
  const std::optional<uint32_t> word = asOperand(right);
  if (word && (builtin == Builtin::IntAdd || right.number() > 0)) {
    c.emit(quick, target, left, *word, builtin);
  } else {
    const Compiler::Scope scope(c);
    c.emit(general, target, left, c.constant(std::move(right)), builtin);
  }
}

void compileBuiltin(Compiler& c, const Expr& expr, Register target, const BeforeUpdate& beforeUpdate) {
  if (expr.builtin == Builtin::ComposeFunctions) return compileComposition(c, expr, target);
  if (std::optional<Value> value = constantOf(c, expr)) return c.load(target, std::move(*value));
  if (isUpdate(expr) && compileUpdate(c, expr, target, beforeUpdate)) return;
  const auto [general, quick] = opsFor(expr.builtin);
  // The first operand that needs a register can have the target's.
  if (target + 1 == c.next) --c.next;
  const bool commutes = expr.builtin == Builtin::IntAdd || expr.builtin == Builtin::IntMultiply;
  for (size_t side = 0; quick != Op::Operate && side < (commutes ? 2 : 1); ++side) {
    if (std::optional<Value> value = constantOf(c, expr[1 - side])) {
      const Register other = evaluate(c, expr[side]);
      return emitWithConstant(c, expr.builtin, target, other, std::move(*value));
    }
  }
  auto [builtin, second] = std::pair<Builtin, const Expr*>(expr.builtin, expr.operands.back());
  if (builtin == Builtin::InSet || builtin == Builtin::NotInSet)
    std::tie(builtin, second) = membershipIn(builtin, *second);
  // An application evaluates its argument first.
  const bool applies = infoOf(builtin).spelling.empty();
  const Register early = applies ? evaluate(c, *second) : 0;
  const Register left = evaluate(c, expr[0]);
  const Register right = applies ? early : expr.operands.size() > 1 ? evaluate(c, *second) : left;
  if (beforeUpdate) beforeUpdate({});
  c.emit(expr.operands.size() == 1 && general == Op::Operate ? Op::OperateOn : general, target, left, right,
         builtin);
  explainFault(c, expr);
}

}  // namespace rslc::eval
