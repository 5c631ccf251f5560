// A small function is written out in place of its call.
#include <algorithm>

#include "eval/compile/expressions.h"
#include "eval/compile/known_types.h"

namespace rslc::eval {
namespace {

constexpr int largestWrittenOut = 40;  // in nodes

bool isSmallAndTotal(Compiler& c, const Expr& expr, int& nodesLeft) {
  if (--nodesLeft < 0) return false;
  if (expr.kind == ExprKind::Literal || expr.kind == ExprKind::Value) return constantOf(c, expr).has_value();
  if (expr.kind == ExprKind::Call) {
    const core::Value* function = namedBy(c, expr[0]);
    return function != nullptr && function->role == core::Value::Role::Destructor &&
           function->owner->as<core::Sort>().constructors.size() == 1 &&
           isSmallAndTotal(c, expr[1], nodesLeft);
  }
  const bool total = expr.kind == ExprKind::Builtin
                         ? isTotal(expr) && expr.builtin != Builtin::ComposeFunctions
                         : expr.kind == ExprKind::Local || expr.kind == ExprKind::If ||
                               (expr.kind >= ExprKind::Not && expr.kind <= ExprKind::Implies);
  return total && std::ranges::all_of(expr.operands, [&](const Expr* operand) {
           return isSmallAndTotal(c, *operand, nodesLeft);
         });
}

}  // namespace

bool writeOutCall(Compiler& c, const Expr& call, const Branch& body) {
  const core::Definition* definition = calledDefinition(c, call);
  if (definition == nullptr || definition->parameters.size() > 1 || definition->pre != nullptr ||
      definition->post != nullptr)
    return false;
  const core::Ref ref = c.viewed(call[0].as<core::Reference>());
  const Type* type = c.program.unfold(c.program.typeOf(ref));
  const core::Pattern& parameters = *definition->parameters[0];
  const bool spread = parameters.kind == core::PatternKind::Product && call[1].kind == ExprKind::Product;
  const core::Place* caller = c.at;
  const Temporarily callee(c.at, ref.place);
  int nodesLeft = largestWrittenOut;
  if (!contextOf(ref.place).empty() || demandOf(c.library, type->part(1)) != Demand::Nothing ||
      !isSmallAndTotal(c, *definition->body, nodesLeft))
    return false;
  c.at = caller;
  if (!settles(c, call[1], type->part(0))) return false;
  const Compiler::Scope scope(c);
  c.cover(call);
  std::vector<Register> arguments;
  for (const Expr* argument : spread ? call[1].operands : call.operands.subspan(1))
    arguments.push_back(evaluate(c, *argument));
  c.at = ref.place;
  for (size_t i = 0; i < arguments.size(); ++i)
    bindPattern(c, spread ? *parameters.parts[i] : parameters, arguments[i], nullptr);
  body(*definition->body);
  return true;
}

}  // namespace rslc::eval
