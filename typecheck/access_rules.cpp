#include "typecheck/access_rules.h"

#include <algorithm>
#include <array>

#include "base/stack.h"
#include "core/accesses.h"

namespace rslc::check {
namespace {

using core::Access;
using core::Mode;

/// An access to the top stands for one whose name was wrong.
bool isUnknown(const Access& access) { return access.target.place->site == nullptr; }

/// "writes `v`", "may input from any channel of `O`".
std::string describe(Context& cx, const Access& access, const Expr& origin) {
  constexpr std::array<std::string_view, 4> verbs = {"reads", "writes", "inputs from", "outputs to"};
  const bool channel = access.mode == Mode::In || access.mode == Mode::Out;
  const std::string target =
      access.target.decl != nullptr
          ? fmt::format("`{}`", cx.show(access.target))
          : fmt::format("any {} (`{}any`)", channel ? "channel" : "variable", cx.show(access.target));
  return fmt::format("{} {} {}", origin.kind == ExprKind::Call ? "this call" : "this",
                     verbs[static_cast<size_t>(access.mode)], target);
}

/// Reports the first access that `forbidden` holds of, preferring one that rsltc sees.
template <class Forbidden>
void forbid(Context& cx, const Expr& expr, Note what, Message error, Message lenient, bool tolerated,
            Forbidden forbidden) {
  std::optional<std::pair<Access, const Expr*>> first;
  forEachAccess(expr, [&](Access access, const Expr& origin) {
    if (isUnknown(access) || !forbidden(access)) return;
    if (!first || (first->first.overlooked && !access.overlooked)) first = {access, &origin};
  });
  if (!first) return;
  cx.report(first->second->span, tolerated || first->first.overlooked ? lenient : error, wording(what),
            describe(cx, first->first, *first->second));
}

void forbidEffects(Context& cx, const Expr& expr, Note what, bool tolerated = false) {
  forbid(cx, expr, what, Message::NotReadOnly, Message::HiddenEffect, tolerated,
         [](const Access& access) { return access.mode != Mode::Read; });
}

/// What an operand is called if it must be read-only.
std::optional<Note> readOnlyRole(const Expr& expr, size_t operand) {
  const auto when = [](bool holds, Note role) { return holds ? std::optional(role) : std::nullopt; };
  switch (expr.kind) {
    case ExprKind::Set:
    case ExprKind::SetRange: return Note::ASetMember;
    case ExprKind::Map: return Note::AMapPair;
    case ExprKind::SetComprehension: return operand == 0 ? Note::ARestriction : Note::ASetMember;
    case ExprKind::MapComprehension: return operand == 0 ? Note::ARestriction : Note::AMapPair;
    case ExprKind::ListComprehension:
    case ExprKind::For: return operand == 0 ? Note::AListSource : when(operand == 1, Note::ARestriction);
    case ExprKind::ArrayComprehension: return Note::AnArrayElement;
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique:
    case ExprKind::Always: return Note::AQuantifiedBody;
    case ExprKind::Equivalence: return when(operand == 0, Note::APrecondition);
    case ExprKind::Post: return operand == 0 ? Note::APrecondition : when(operand == 2, Note::APostcondition);
    case ExprKind::ExternalChoiceOver:
    case ExprKind::InternalChoiceOver:
    case ExprKind::ParallelOver:
    case ExprKind::Choose: return when(operand == 0, Note::ARestriction);
    default: return std::nullopt;
  }
}

/// `excused` is set below an operand that was already checked as a whole, so that one effect draws one
/// message.
void checkParts(Context& cx, const Expr& expr, bool excused) {
  if (!expr.stateful) return;
  for (size_t i = 0; i < expr.operands.size(); ++i) {
    const std::optional<Note> role = readOnlyRole(expr, i);
    const bool masks = expr.kind == ExprKind::Lambda || expr.kind == ExprKind::Always ||
                       expr.kind == ExprKind::Block || expr.kind == ExprKind::Equivalence ||
                       expr.kind == ExprKind::Post;
    const bool covered = excused && !masks;
    if (role && !covered) forbidEffects(cx, expr[i], *role, expr.kind == ExprKind::MapComprehension && i > 0);
    withStack([&] { checkParts(cx, expr[i], covered || role.has_value()); });
  }
}

/// rsltc takes `any` in an embedded class to cover the classes around it as well.
bool coveredByOuterAny(const core::Accesses* allowed, const Access& access, const core::Place* home) {
  const core::Place* object = core::objectAround(home);
  if (!covers(allowed, {access.mode, false, {object, nullptr}})) return false;
  const core::Place* place = access.target.place;
  for (; !place->encloses(object); place = place->parent) {
    if (place->site->kind == DeclKind::Formal) return false;
  }
  return place->site != nullptr;
}

/// Whether two indices are written as different numbers, or different values of an enumeration.
bool plainlyDiffer(const core::Subscript& a, const core::Subscript& b) {
  if (a.value == nullptr || b.value == nullptr || a.value->kind != b.value->kind) return false;
  if (a.value->kind == ExprKind::Literal)
    return a.value->as<core::Literal>().text != b.value->as<core::Literal>().text;
  const auto constructor = [](const Expr& index) {
    const core::Decl* decl = index.as<core::Reference>().ref.decl;
    return decl->as<core::Value>().role == core::Value::Role::Constructor ? decl : nullptr;
  };
  return a.value->kind == ExprKind::Value && constructor(*a.value) != nullptr &&
         constructor(*b.value) != nullptr && constructor(*a.value) != constructor(*b.value);
}

/// Indices play no part in what an access covers, but here the signature names only other elements of the
/// array.
bool namesOtherElements(Context& cx, const Access& access, const Expr& origin, Span signature) {
  const auto written = cx.indexedAccesses.find(access.target);
  if (written == cx.indexedAccesses.end() || !isReference(origin.kind)) return false;
  const List<core::Subscript> used = origin.as<core::Reference>().subscripts;
  bool named = false;
  for (const auto& [span, subscripts] : written->second) {
    if (!signature.contains(span)) continue;
    const auto mayAgree = [](const core::Subscript& a, const core::Subscript& b) {
      return !plainlyDiffer(a, b);
    };
    if (subscripts.size() != used.size() || std::ranges::equal(subscripts, used, mayAgree)) return false;
    named = true;
  }
  return named;
}

}  // namespace

void checkReadOnlyParts(Context& cx, const Expr& expr) { checkParts(cx, expr, false); }

void requirePure(Context& cx, const Expr& expr, Note what) {
  if (!expr.stateful) return;
  forbid(cx, expr, what, Message::NotPure, Message::HiddenImpurity, false,
         [](const Access&) { return true; });
  checkParts(cx, expr, true);
}

void requireReadOnly(Context& cx, const Expr& expr, Note what) {
  if (!expr.stateful) return;
  forbidEffects(cx, expr, what);
  checkParts(cx, expr, true);
}

void requireDeclared(Context& cx, const Expr& expr, const core::Accesses* allowed, const core::Decl& function,
                     bool isCondition) {
  if (!expr.stateful || std::ranges::any_of(itemsOf(allowed), isUnknown)) return;
  std::unordered_set<std::pair<Ref, size_t>, PairHash> reported;
  forEachAccess(expr, [&](Access access, const Expr& origin) {
    const bool byAny = covers(allowed, {access.mode, false, {access.target.place, nullptr}});
    if (!byAny && namesOtherElements(cx, access, origin, {function.span.begin, expr.span.begin})) {
      cx.report(origin.span, Message::OtherElement, function.name);
    }
    // The effects of a condition have been reported already.
    if (isUnknown(access) || covers(allowed, access) || (isCondition && access.mode != Mode::Read)) return;
    const bool tolerated =
        isCondition || access.overlooked || coveredByOuterAny(allowed, access, function.home);
    if (!reported.emplace(access.target, static_cast<size_t>(access.mode) * 2 + (tolerated ? 1 : 0)).second)
      return;
    Diagnostic& error = cx.report(origin.span, tolerated ? Message::HiddenAccess : Message::UndeclaredAccess,
                                  describe(cx, access, origin), function.name)
                            .note(function.span, Note::AddAccess, cx.show(access));
    if (!tolerated && covers(allowed, {access.mode, false, {objectAround(function.home), nullptr}}))
      error.advise(Note::AnyIsOwn,
                   cx.show(Access{access.mode, false, {objectAround(access.target.place), nullptr}}));
  });
}

}  // namespace rslc::check
