// A `case` that has no branch for some value. A condition around it may rule that value out, which only
// `prove` can tell.
#include <algorithm>
#include <unordered_set>

#include "base/text.h"
#include "lint/matching.h"
#include "lint/rules.h"

namespace rslc::lint {
namespace {

using Names = std::unordered_set<const void*>;

/// Beyond this many constructs around it, one of them is taken to guard it.
constexpr size_t mostLevels = 64;

void addNames(const Expr& expr, Names& names) {
  forEachSubexpression(expr, [&](const Expr& part) {
    if (part.kind == ExprKind::Local) names.insert(part.as<core::LocalUse>().local);
    if (part.kind == ExprKind::Read) names.insert(part.as<core::Reference>().ref.decl);
  });
}

bool bindsOneOf(const Expr& let, const Names& names) {
  bool found = false;
  forEachLocal(*let.as<core::Match>().patterns[0],
               [&](const core::Local* local) { found = found || names.contains(local); });
  return found;
}

/// Whether the text shows nothing of its value but the type. It does of `n \ 2` and of `<.x.>`.
bool mayBeAnything(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Local:
    case ExprKind::Read:
    case ExprKind::Input: return true;
    case ExprKind::Value: return !expr.as<core::Reference>().ref.decl->as<core::Value>().isOfVariant();
    case ExprKind::Call:
      return expr[0].kind != ExprKind::Value ||
             expr[0].as<core::Reference>().ref.decl->as<core::Value>().role != core::Value::Role::Constructor;
    case ExprKind::Product:
      return std::ranges::all_of(expr.operands, [](const Expr* part) { return mayBeAnything(*part); });
    case ExprKind::Builtin:
      return isApplication(expr.builtin) || expr.builtin == Builtin::ListHead ||
             expr.type->is(core::TypeKind::Bool);
    default: return false;
  }
}

/// How many of its first operands decide whether the others are evaluated.
size_t guardsOf(ExprKind kind) {
  switch (kind) {
    case ExprKind::ListComprehension:
    case ExprKind::For: return 2;
    case ExprKind::If:
    case ExprKind::Case:
    case ExprKind::While:
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies:
    case ExprKind::Choose:
    case ExprKind::SetComprehension:
    case ExprKind::MapComprehension:
    case ExprKind::Equivalence:
    case ExprKind::Post: return 1;
    default: return 0;
  }
}

bool isGuarded(const Node& node) {
  const core::Decl* owner = node.owner;
  if (owner != nullptr && owner->kind == core::DeclKind::Definition &&
      owner->as<core::Definition>().pre != nullptr)
    return true;
  Names matched;
  Names tested;
  addNames(node.expr[0], matched);
  size_t levels = 0;
  for (const Node* inner = &node; inner->parent != nullptr; inner = inner->parent) {
    const Expr& outer = inner->parent->expr;
    if (++levels > mostLevels) return true;
    for (size_t i = 0; i < guardsOf(outer.kind) && &outer[i] != &inner->expr; ++i) addNames(outer[i], tested);
    if (outer.kind != ExprKind::Let) continue;
    if (bindsOneOf(outer, tested)) addNames(outer[0], tested);
    if (!bindsOneOf(outer, matched)) continue;
    if (!mayBeAnything(outer[0])) return true;
    addNames(outer[0], matched);
  }
  return std::ranges::any_of(matched, [&](const void* name) { return tested.contains(name); });
}

std::string wordsFor(const std::string& pattern) {
  if (pattern == "_") return "the other values; `_` matches them";
  const bool isOpen = pattern.find("(_") != std::string::npos || pattern.find(" _") != std::string::npos ||
                      pattern.find("._") != std::string::npos;
  return fmt::format("{}`{}`", isOpen ? "some values of the form " : "", abridged(pattern, 80));
}

}  // namespace

void findMissingBranch(Subject& subject) {
  for (const Node* node : subject.nodes(ExprKind::Case)) {
    const std::optional<std::string> missing =
        Matching(subject.program, node->expr.as<core::Match>()).missing();
    if (!missing || !mayBeAnything(node->expr[0]) || isGuarded(*node)) continue;
    const Span span = node->expr.span;
    subject.report({span.begin, node->expr[0].span.end}, Message::MissingBranch, wordsFor(*missing));
  }
}

}  // namespace rslc::lint
