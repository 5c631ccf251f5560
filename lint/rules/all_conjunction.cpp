// `all x : T :- x isin s /\ P`, which says that s holds every value of T.
#include <algorithm>

#include "lint/rules.h"

namespace rslc::lint {
namespace {

/// That a collection holds all of a small type is something that people do say.
bool isSmall(const core::Type* type) {
  if (type->is(core::TypeKind::Product)) return std::ranges::all_of(type->structure->parts, isSmall);
  const List<core::Constructor> constructors = constructorsOf(type);
  const auto isConstant = [](const core::Constructor& each) {
    return each.value != nullptr && each.fields.empty();
  };
  return type->is(core::TypeKind::Bool) ||
         (!constructors.empty() && std::ranges::all_of(constructors, isConstant)) ||
         (type->is(core::TypeKind::Int) && withoutNames(type)->kind == core::TypeKind::Subtype);
}

bool isMadeOfNames(const Expr& expr) {
  return expr.kind == ExprKind::Product
             ? std::ranges::all_of(expr.operands, [](const Expr* part) { return isMadeOfNames(*part); })
             : expr.kind == ExprKind::Local;
}

bool limitsRange(const Expr& conjunct, const Expr& quantifier) {
  const bool isMembership = conjunct.kind == ExprKind::Builtin &&
                            (conjunct.builtin == Builtin::InSet || conjunct.builtin == Builtin::InList ||
                             conjunct.builtin == Builtin::InMap);
  return isMembership && isMadeOfNames(conjunct[0]) && !isSmall(conjunct[0].type) &&
         mentionsBound(conjunct[0], quantifier);
}

}  // namespace

void findAllConjunction(Subject& subject) {
  for (const Node* node : subject.nodes(ExprKind::All)) {
    // The `=>` belongs after the last of the first run of such conjuncts.
    const Expr* last = nullptr;
    for (const Expr* rest = node->expr.operands[0]; rest->kind == ExprKind::And; rest = rest->operands[1]) {
      const bool limits = limitsRange((*rest)[0], node->expr);
      if (limits) last = rest;
      if ((last != nullptr && !limits) ||
          !subject.tokensBetween((*rest)[0].span, (*rest)[1].span, Tok::LParen).empty())
        break;
    }
    if (last == nullptr) continue;
    const Span symbol = subject.tokensBetween((*last)[0].span, (*last)[1].span, Tok::And).at(0);
    subject.report(symbol, Message::AllConjunction, subject.quote((*last)[0].span))
        .advise(Note::OtherConnective, spelling(Tok::Implies), spelling(Tok::And))
        .fix = {subject.respelled(symbol, Tok::Implies)};
  }
}

}  // namespace rslc::lint
