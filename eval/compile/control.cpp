// The constructs that decide what runs next: `let`, `if`, `case`, `;` and loops.
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"

namespace rslc::eval {
namespace {

void compileIf(Compiler& c, const Expr& expr, const Branch& last) {
  Label otherwise;
  Label done;
  branch(c, expr[0], false, otherwise);
  last(expr[1]);
  c.jump(done);
  c.place(otherwise);
  last(expr[2]);
  c.place(done);
}

/// `let` is a `case` with one branch.
void compileCase(Compiler& c, const core::Match& expr, const Branch& last) {
  // A product that is written out and taken apart at once is never made.
  const auto takesApart = [](const core::Pattern* pattern) {
    return pattern->kind == core::PatternKind::Product || pattern->kind == core::PatternKind::Wildcard;
  };
  const bool spread = expr[0].kind == ExprKind::Product && expr[0].operands.size() == arityOf(expr[0].type) &&
                      std::ranges::all_of(expr.patterns, takesApart);
  const std::span<Expr* const> subjects = spread ? expr[0].operands : expr.operands.first(1);
  const Register first = spread ? c.fresh(subjects.size()) : evaluateToKeep(c, expr[0]);
  std::vector<const Type*> known;
  for (const Expr* subject : subjects) {
    if (spread) compile(c, *subject, first + static_cast<Register>(known.size()));
    known.push_back(knownType(c, *subject));
  }
  Label done;
  for (size_t i = 0; i < expr.patterns.size(); ++i) {
    const Compiler::Scope scope(c);
    const List<const core::Pattern*> patterns =
        spread ? expr.patterns[i]->parts : expr.patterns.subspan(i, 1);
    Label mismatch;
    for (uint32_t part = 0; part < patterns.size(); ++part) {
      const Temporarily deferring(c.defersFields, true);
      match(c, *patterns[part], first + part, known[part], mismatch);
    }
    last(expr[i + 1]);
    if (mismatch.empty()) break;
    if (i + 1 == expr.patterns.size()) {
      c.failAt(mismatch, {Remark::Kind::Fault, {"no pattern matches "}, {c.viewed(expr[0].type)}}, first,
               subjects.size());
    } else {
      c.jump(done);
      c.place(mismatch);
    }
  }
  c.place(done);
}

void compileBareLoop(Compiler& c, const Expr& expr) {
  if (expr.kind == ExprKind::For)
    return forEachInList(c, expr.as<core::Match>(), [&] { perform(c, expr[2]); });
  Label done;
  const size_t top = c.here();
  if (expr.kind == ExprKind::While) branch(c, expr[0], false, done);
  perform(c, expr[expr.kind == ExprKind::While ? 1 : 0]);
  if (expr.kind == ExprKind::Until) branch(c, expr[1], true, done);
  c.jumpBack(Op::Loop, 0, 0, top);
  c.place(done);
}

}  // namespace

bool isStructured(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Sequence:
    case ExprKind::InternalChoice:
    case ExprKind::InternalChoiceOver:
    case ExprKind::Let:
    case ExprKind::Choose:
    case ExprKind::If:
    case ExprKind::Case: return true;
    default: return false;
  }
}

void compileStructured(Compiler& c, const Expr& expr, const Branch& last) {
  switch (expr.kind) {
    case ExprKind::If: return compileIf(c, expr, last);
    case ExprKind::Let:
    case ExprKind::Case: return compileCase(c, expr.as<core::Match>(), last);
    case ExprKind::Choose:
    case ExprKind::InternalChoiceOver: return compileChoice(c, expr.as<core::Binder>(), last);
    case ExprKind::InternalChoice: return compileInternalChoice(c, expr, last);
    default: perform(c, expr[0]); return last(expr[1]);
  }
}

void forEachElement(Compiler& c, Register collection, const LoopBody& body) {
  const Compiler::Scope scope(c);
  const Register cursor = c.fresh(cursorRegisters);
  const Register element = c.fresh();
  Label next;
  c.move(cursor, collection);
  c.emit(Op::Begin, cursor);
  c.jump(Op::Jump, 0, 0, next);
  const size_t top = c.markEntry();
  body(element, next);
  c.place(next);
  c.jumpBack(Op::Next, cursor, element, top);
}

void countUp(Compiler& c, Register first, Register last, const LoopBody& body) {
  const Compiler::Scope scope(c);
  Label next;
  Label done;
  c.jump(Op::JumpIfLess, last, first, done);
  const size_t top = c.here();
  body(first, next);
  c.place(next);
  c.jumpBack(Op::Count, first, last, top);
  c.place(done);
}

void forEachInList(Compiler& c, const core::Match& expr, const std::function<void()>& body) {
  const Compiler::Scope scope(c);
  const Type* known = knownPart(knownType(c, expr[0]), 0);
  const auto turn = [&](Register element, Label& next) {
    bindPattern(c, *expr.patterns[0], element, known);
    branch(c, expr[1], false, next);
    body();
  };
  if (expr[0].kind != ExprKind::ListRange) return forEachElement(c, evaluate(c, expr[0]), turn);
  const Register first = c.fresh();
  compile(c, expr[0][0], first);
  countUp(c, first, evaluateToKeep(c, expr[0][1]), turn);
}

void compileLoop(Compiler& c, const Expr& expr) {
  withMirrors(c, expr, [&] { compileBareLoop(c, expr); });
}

}  // namespace rslc::eval
