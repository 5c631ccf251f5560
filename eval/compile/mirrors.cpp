// The variables of an inner loop are kept in registers.
#include <algorithm>

#include "base/stack.h"
#include "eval/compile/definitions.h"
#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"

namespace rslc::eval {
namespace {

/// Whether the expression can change a variable only by an assignment that is a statement. An operand that
/// has been evaluated then never waits in a mirror while that changes.
bool writesPlainly(Compiler& c, const Expr& expr, bool isStatement) {
  if (!expr.stateful) return true;
  size_t firstStatement = SIZE_MAX;
  switch (expr.kind) {
    case ExprKind::Assign:
      if (!isStatement) return false;
      break;
    case ExprKind::Call:
      if (expr[0].type->structure->accesses != nullptr) return false;
      break;
    case ExprKind::Sequence:
    case ExprKind::Until: firstStatement = 0; break;
    case ExprKind::If:
    case ExprKind::Let:
    case ExprKind::Case:
    case ExprKind::While: firstStatement = 1; break;
    case ExprKind::For: firstStatement = 2; break;
    case ExprKind::Initialise:
    case ExprKind::Block:
    case ExprKind::Input:
    case ExprKind::Output:
    case ExprKind::Lambda: return false;
    default:
      if (isComposition(expr)) return false;
  }
  for (size_t i = 0; i < expr.operands.size(); ++i) {
    if (!withStack([&] { return writesPlainly(c, expr[i], isStatement && i >= firstStatement); }))
      return false;
  }
  return true;
}

Name mirrorName(const Slot& slot) { return &slot.number; }

std::vector<const Slot*> slotsToMirror(Compiler& c, const Expr& loop) {
  std::vector<const Slot*> slots;
  if (c.frozen || !c.mirrors || !writesPlainly(c, loop, true)) return slots;
  bool callsAnything = false;
  std::vector<const Expr*> reads;
  forEachSubexpression(loop, [&](const Expr& part) {
    // rsltc lets a function that writes pass for a pure one, so no call is trusted.
    const core::Value* function = part.kind == ExprKind::Call ? namedBy(c, part[0]) : nullptr;
    callsAnything =
        callsAnything || (part.kind == ExprKind::Call && (function == nullptr || !function->isOfVariant()));
    if (part.kind == ExprKind::Read && (part.type->is(TypeKind::Int) || part.type->is(TypeKind::Bool)))
      reads.push_back(&part);
  });
  for (const Expr* read : callsAnything ? std::vector<const Expr*>() : reads) {
    // To read it ahead of the loop must make no difference, so its first value has to be there for the
    // asking.
    const Slot& slot = slotOf(c.library, c.viewed(read->as<core::Reference>()));
    const Expr* initial = slot.entity.decl->as<core::Variable>().initial;
    const Temporarily declaration(c.at, slot.entity.place);
    if (slot.indices > 0 || c.find(mirrorName(slot)) != nullptr || std::ranges::count(slots, &slot) > 0 ||
        initial == nullptr || (initial->kind != ExprKind::Literal && initial->kind != ExprKind::Local) ||
        !settles(c, *initial, c.program.typeOf(slot.entity)))
      continue;
    slots.push_back(&slot);
  }
  return slots;
}

}  // namespace

void withMirrors(Compiler& c, const Expr& loop, const std::function<void()>& write) {
  const std::vector<const Slot*> slots = slotsToMirror(c, loop);
  if (slots.empty()) return write();
  Label hosted;
  Label done;
  c.jump(Op::JumpIfHosted, 0, 0, hosted);
  {
    const Compiler::Scope scope(c);
    for (const Slot* slot : slots) {
      const Register mirror = c.fresh();
      loadSlot(c, *slot, mirror);
      c.bind(mirrorName(*slot), {mirror});
    }
    write();
  }
  c.jump(done);
  c.place(hosted);
  const Temporarily plain(c.mirrors, false);
  write();
  c.place(done);
}

std::optional<Register> mirrorOf(Compiler& c, const Expr& access) {
  if (access.kind != ExprKind::Read && access.kind != ExprKind::Assign) return std::nullopt;
  const Binding* mirror = c.find(mirrorName(slotOf(c.library, c.viewed(access.as<core::Reference>()))));
  return mirror != nullptr ? std::optional(mirror->value) : std::nullopt;
}

}  // namespace rslc::eval
