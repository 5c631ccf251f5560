#include "eval/unsupported.h"

#include <unordered_set>

#include "eval/values/numbers.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

std::string_view unsupportedBuiltin(core::Program& program, const core::Place* at, const core::Expr& expr) {
  if (isArithmetic(expr.builtin)) return "";
  if (expr.builtin == Builtin::Equal || expr.builtin == Builtin::NotEqual || isMembershipInDisplay(expr)) {
    return unsupportedValues(program.view(at, expr[0].type), false);
  }
  if (expr.builtin == Builtin::ComposeFunctions) return "compositions of functions";
  return unsupportedValues(expr[infoOf(expr.builtin).left == core::Form::A ? 1 : 0].type, true);
}

}  // namespace

std::string_view unsupportedConstruct(core::Program& program, const core::Place* at, const core::Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Literal: return unsupportedValues(expr.type, false);
    case ExprKind::Builtin: return unsupportedBuiltin(program, at, expr);
    case ExprKind::Equivalence: return unsupportedValues(program.view(at, expr[1].type), false);
    case ExprKind::Value:
    case ExprKind::Local:
    case ExprKind::Product:
    case ExprKind::Lambda:
    case ExprKind::Call:
    case ExprKind::Not:
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies:
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique:
    case ExprKind::Post:
    case ExprKind::Let:
    case ExprKind::If:
    case ExprKind::Case:
    case ExprKind::Chaos:
    case ExprKind::Stop:
    case ExprKind::Swap: return "";
    case ExprKind::Read:
    case ExprKind::PreName:
    case ExprKind::Assign:
    case ExprKind::Initialise: return "variables";
    case ExprKind::Always: return "`always`";
    case ExprKind::Sequence:
    case ExprKind::While:
    case ExprKind::Until:
    case ExprKind::For: return "statements and loops";
    case ExprKind::Input:
    case ExprKind::Output:
    case ExprKind::ExternalChoice:
    case ExprKind::InternalChoice:
    case ExprKind::Parallel:
    case ExprKind::Interlock:
    case ExprKind::ExternalChoiceOver:
    case ExprKind::InternalChoiceOver:
    case ExprKind::ParallelOver: return "processes and choices";
    case ExprKind::Set:
    case ExprKind::SetRange:
    case ExprKind::SetComprehension:
    case ExprKind::List:
    case ExprKind::ListRange:
    case ExprKind::ListComprehension:
    case ExprKind::Map:
    case ExprKind::MapComprehension:
    case ExprKind::Array:
    case ExprKind::ArrayComprehension: return unsupportedValues(expr.type, false);
    case ExprKind::Block: return "`local` declarations";
    case ExprKind::Choose: return "implicit `let` definitions";
    case ExprKind::Unresolved: break;
  }
  return "expressions with errors";
}

std::string_view unsupportedPattern(const core::Pattern& pattern) {
  switch (pattern.kind) {
    case core::PatternKind::Wildcard:
    case core::PatternKind::Bind:
    case core::PatternKind::Product: return "";
    case core::PatternKind::Equal: return unsupportedValues(pattern.value->type, false);
    case core::PatternKind::Record: return "record patterns";
    case core::PatternKind::Enumeration:
    case core::PatternKind::Concatenation: break;
  }
  return "lists";
}

std::string_view unsupportedPlace(const core::Place* place) {
  for (; place->site != nullptr; place = place->parent) {
    if (place->site->kind == core::DeclKind::Block) return "`local` declarations";
    const bool isObject =
        place->site->kind == core::DeclKind::Object || place->site->kind == core::DeclKind::Formal;
    if (isObject && place->site->as<core::Module>().index != nullptr) return "arrays of objects";
  }
  return "";
}

std::string_view unsupportedValues(const core::Type* type, bool functions) {
  std::unordered_set<const core::Type*> seen;
  for (std::vector<const core::Type*> pending = {type->shape}; !pending.empty();) {
    const core::Type* next = pending.back();
    pending.pop_back();
    switch (next->kind) {
      case TypeKind::Char: return "characters";
      case TypeKind::Set: return "sets";
      case TypeKind::List: return next->parts[0]->kind == TypeKind::Char ? "texts" : "lists";
      case TypeKind::Map: return "maps";
      case TypeKind::Array: return "arrays and generics";
      case TypeKind::Recursive: return "recursive function types";
      case TypeKind::Sort:
        return next->ref.decl->as<core::Sort>().constructors.empty() ? "sorts"
                                                                     : "variants, records and unions";
      case TypeKind::Function:
        if (!functions) return "functions as values";
        break;
      case TypeKind::Product:
        if (seen.insert(next).second) pending.insert(pending.end(), next->parts.rbegin(), next->parts.rend());
        break;
      default: break;
    }
  }
  return "";
}

bool isMembershipInDisplay(const core::Expr& expr) {
  return expr.kind == ExprKind::Builtin &&
         (expr.builtin == Builtin::InSet || expr.builtin == Builtin::NotInSet) &&
         (expr[1].kind == ExprKind::Set || expr[1].kind == ExprKind::SetRange);
}

std::string notYet(std::string_view construct) {
  return "rslc does not evaluate " + std::string(construct) + " yet";
}

}  // namespace rslc::eval
