// A name, operator or application that has several readings, until its context picks one.
#pragma once

#include "typecheck/lookup.h"
#include "typecheck/settling.h"

namespace rslc::check {

/// One reading. A name has a `value` or a `builtin` and no operands. An operator has one of the two, and
/// operands. An application has the thing applied as its left operand, and a `builtin` if that is no
/// function.
struct Alternative {
  const Type* result;
  const Type* left;  // what the operands must be settled to
  const Type* right;
  const core::BuiltinInfo* builtin;
  Expr* value;
  const Found::Candidate* doubtful;  // set if using `value` draws a warning
};

struct Overloaded : Expr {
  ast::Name name;
  List<Alternative> alternatives;
};

inline bool isOverloaded(const Expr& expr) { return expr.kind == ExprKind::Unresolved && expr.draft; }

/// The expression itself if it has one reading with a decided type, and otherwise a draft. There must be an
/// alternative.
Expr* overloaded(Context& cx, Span span, ast::Name name, List<Expr*> operands,
                 List<Alternative> alternatives);

Expr* choose(Context& cx, const Overloaded& expr, const Type* target, const Role& role);

/// Finds in a draft what makes it ambiguous, and reports that. False if nothing in it is overloaded.
bool reportAmbiguityIn(Context& cx, const Expr& draft);

/// Drops the readings that write or communicate, if others remain.
Expr* preferReadOnly(Context& cx, Expr* expr);

/// A reading as a typing, for a message, and the place of its definition.
std::string describe(Context& cx, Symbol name, const Alternative& alternative);
Span definitionOf(const Alternative& alternative);

/// Messages list no more candidates than this.
constexpr size_t listedCandidates = 12;

}  // namespace rslc::check
