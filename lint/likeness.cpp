#include "lint/likeness.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::lint {
namespace {

using core::Expr;
using core::ExprKind;

bool areHeadsAlike(const Expr& a, const Expr& b) {
  if (a.kind != b.kind) return false;
  switch (a.kind) {
    case ExprKind::Literal:
      return a.type->shape == b.type->shape && a.as<core::Literal>().text == b.as<core::Literal>().text;
    case ExprKind::Local: return a.as<core::LocalUse>().local == b.as<core::LocalUse>().local;
    case ExprKind::Value:
    case ExprKind::Read:
    case ExprKind::PreName: {
      const auto& first = a.as<core::Reference>();
      const auto& second = b.as<core::Reference>();
      return first.ref == second.ref && first.subscripts.empty() && second.subscripts.empty();
    }
    case ExprKind::Builtin: return a.builtin == b.builtin;
    case ExprKind::Call:
      return std::ranges::all_of(itemsOf(a[0].type->structure->accesses),
                                 [](const core::Access& access) { return access.mode == core::Mode::Read; });
    case ExprKind::Product:
    case ExprKind::Set:
    case ExprKind::List:
    case ExprKind::Map:
    case ExprKind::SetRange:
    case ExprKind::ListRange:
    case ExprKind::Not:
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies: return true;
    default: return false;
  }
}

}  // namespace

bool areAlike(const Expr& a, const Expr& b) {
  return areHeadsAlike(a, b) && withStack([&] {
           return std::ranges::equal(a.operands, b.operands,
                                     [](const Expr* x, const Expr* y) { return areAlike(*x, *y); });
         });
}

size_t hashOfText(const Expr& expr) {
  size_t hash = 0;
  forEachSubexpression(expr, [&](const Expr& part) {
    if (part.kind == ExprKind::Literal) hash = hashOf(hash, part.as<core::Literal>().text);
    if (part.kind == ExprKind::Local) hash = hashOf(hash, part.as<core::LocalUse>().local);
    if (isReference(part.kind)) hash = hashOf(hash, part.as<core::Reference>().ref);
    hash = hashOf(hash, part.kind);
  });
  return hash;
}

}  // namespace rslc::lint
