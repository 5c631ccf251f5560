#include "eval/compile/explanations.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "core/accesses.h"
#include "eval/compile/expressions.h"
#include "eval/compile/searches.h"

namespace rslc::eval {
namespace {

/// Whether the text shows its value already.
bool isPlain(Compiler& c, const Expr& expr) {
  const bool isDisplay = expr.kind == ExprKind::Product || expr.kind == ExprKind::Set ||
                         expr.kind == ExprKind::List || expr.kind == ExprKind::Map;
  if (!isDisplay) return constantOf(c, expr).has_value();
  return std::ranges::all_of(expr.operands,
                             [&](const Expr* part) { return withStack([&] { return isPlain(c, *part); }); });
}

class Explainer {
public:
  explicit Explainer(Compiler& c) : c_(c) {}

  /// If it is the `last` thing to explain, a call can be a tail call.
  void explain(const Expr& expr, bool value, bool last) {
    const Compiler::Scope scope(c_, expr.span);
    withStack([&] { explainBare(expr, value, last); });
  }

  /// It goes without saying that the whole test case is false.
  const Expr* whole = nullptr;

private:
  static std::string verdict(bool value) { return value ? "true" : "false"; }

  void explainBare(const Expr& expr, bool value, bool last) {
    if (isStructured(expr))
      return compileStructured(c_, expr, [&](const Expr& rest) { explain(rest, value, last); });
    switch (expr.kind) {
      case ExprKind::Block: openBlock(c_, expr.as<core::BlockExpr>()); return explain(expr[0], value, last);
      case ExprKind::Not: return explain(expr[0], !value, last);
      case ExprKind::And:
      case ExprKind::Or:
      case ExprKind::Implies:
        // Each part is evaluated once more for every level above it, which is harmless only without effects.
        if (hasEffect(expr[0])) break;
        return explainConnective(expr, value, last);
      case ExprKind::All:
      case ExprKind::Exists:
      case ExprKind::ExistsUnique: return explainQuantifier(expr.as<core::Binder>(), value, last);
      case ExprKind::Builtin:
        if (infoOf(expr.builtin).result != core::Form::Bool) break;
        return explainRelation(expr, value);
      case ExprKind::Call:
        if (const core::Definition* definition = calledDefinition(c_, expr))
          return explainCall(expr, *definition, value, last);
        break;
      default: break;
    }
    if (&expr != whole) c_.remark({Remark::Kind::Reason, {"this is " + verdict(value)}});
  }

  void explainConnective(const Expr& expr, bool value, bool last) {
    // The value of the left operand that decides the whole.
    const bool deciding = expr.kind == ExprKind::Or;
    if (value == (expr.kind == ExprKind::And)) {
      if (expr.kind != ExprKind::Implies) explain(expr[0], value, false);
      return explain(expr[1], value, last);
    }
    Label right;
    Label done;
    branch(c_, expr[0], !deciding, right);
    explain(expr[0], deciding, last);
    c_.jump(done);
    c_.place(right);
    explain(expr[1], value, last);
    c_.place(done);
  }

  void noteWitness(const core::Binder& expr, const std::string& opening) {
    const Compiler::Scope scope(c_);
    Remark remark{Remark::Kind::Reason};
    const Register first = c_.next;
    for (const core::Typing& typing : expr.typings) {
      forEachLocal(*typing.binding, [&](const core::Local* local) {
        remark.words.push_back(
            fmt::format("{}{} = ", remark.words.empty() ? opening : ", ", local->name.text()));
        remark.types.push_back(c_.viewed(local->type));
        c_.move(c_.fresh(), c_.find(local)->value);
      });
    }
    c_.remark(std::move(remark), first, c_.next - first);
  }

  void explainQuantifier(const core::Binder& expr, bool value, bool last) {
    const bool all = expr.kind == ExprKind::All;
    if (all && value) return c_.remark({Remark::Kind::Reason, {"this holds for every value"}});
    const Register seen = c_.constant(Value::truth(false));
    Label done;
    Search(c_, expr.typings, {{expr.operands[0], !all}}).run([&](Label& next) {
      if (expr.kind == ExprKind::ExistsUnique && !value) {
        Label second;
        c_.jump(Op::JumpUnlessWord, seen, 0, second);
        noteWitness(expr, "this holds for ");
        c_.load(seen, Value::truth(true));
        c_.jump(next);
        c_.place(second);
        noteWitness(expr, "it holds also for ");
      } else {
        noteWitness(expr, all ? "this is false for " : "this holds for ");
        if (all) explain(expr[0], false, last);
      }
      c_.jump(done);
    });
    c_.remark({Remark::Kind::Reason, {"this holds for no value"}});
    c_.place(done);
  }

  void explainRelation(const Expr& expr, bool value) {
    Remark remark{Remark::Kind::Reason};
    const Register first = c_.next;
    for (size_t side = 0; side < 2; ++side) {
      if (isPlain(c_, expr[side])) continue;
      const std::string opening = remark.words.empty() ? "this is " + verdict(value) + ":" : ", and";
      remark.words.push_back(fmt::format("{} the {} side is ", opening, side == 0 ? "left" : "right"));
      remark.types.push_back(c_.viewed(expr[side].type));
      compile(c_, expr[side], c_.fresh());
    }
    if (remark.words.size() == 2 && expr.builtin == Builtin::Equal && !value &&
        expr[0].type->is(TypeKind::Set)) {
      // Two large sets can look alike as far as they are shown.
      remark.words.emplace_back("; only one of them has ");
      remark.types.push_back(remark.types[0]);
      const Register differing = c_.fresh(2);
      c_.emit(Op::Operate, differing, first, first + 1, Builtin::Difference);
      c_.emit(Op::Operate, differing + 1, first + 1, first, Builtin::Difference);
      c_.emit(Op::Operate, differing, differing, differing + 1, Builtin::SetUnion);
      --c_.next;
    }
    if (remark.words.empty() && &expr == whole) return;
    if (remark.words.empty()) remark.words = {"this is " + verdict(value)};
    c_.remark(std::move(remark), first, c_.next - first);
  }

  void explainCall(const Expr& call, const core::Definition& definition, bool value, bool last) {
    const Type* parameter = c_.viewed(call[0].type)->part(0);
    const std::optional<Register> target = last ? std::nullopt : std::optional(c_.fresh());
    callDefinition(c_, call, value ? Library::Use::WhyTrue : Library::Use::WhyFalse, target,
                   [&](Register first) {
                     if (isPlain(c_, call[1])) return;
                     c_.remark({Remark::Kind::Reason,
                                {fmt::format("`{}` is {} for ", definition.name.text(), verdict(value))},
                                {parameter}},
                               first, arityOf(parameter));
                   });
  }

  Compiler& c_;
};

}  // namespace

const Code& compileExplanation(Library& library, const Expr& expr, const core::Place* at,
                               const std::string& name) {
  Compiler c(library, library.newCode(name), at, 0);
  Explainer explainer(c);
  explainer.whole = &expr;
  explainer.explain(expr, false, false);
  c.returnWith(c.constant(Value()));
  c.finish();
  return c.code;
}

void explainReturning(Compiler& c, const Expr& expr, bool value) {
  Explainer(c).explain(expr, value, true);
  c.returnWith(c.constant(Value()));
}

}  // namespace rslc::eval
