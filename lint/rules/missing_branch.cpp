// A `case` that has no branch for some value. A condition around it may rule that value out, which only
// `prove` can tell.
#include <algorithm>
#include <unordered_set>

#include "base/text.h"
#include "lint/matching.h"
#include "lint/rules.h"

namespace rslc::lint {
namespace {

std::unordered_set<const void*> namesIn(const Expr& expr) {
  std::unordered_set<const void*> names;
  forEachSubexpression(expr, [&](const Expr& part) {
    if (part.kind == ExprKind::Local) names.insert(part.as<core::LocalUse>().local);
    if (part.kind == ExprKind::Read) names.insert(part.as<core::Reference>().ref.decl);
  });
  return names;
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
  const std::unordered_set<const void*> names = namesIn(node.expr[0]);
  for (const Node* inner = &node; inner->parent != nullptr; inner = inner->parent) {
    const Expr& outer = inner->parent->expr;
    for (size_t i = 0; i < guardsOf(outer.kind) && &outer[i] != &inner->expr; ++i) {
      if (std::ranges::any_of(namesIn(outer[i]), [&](const void* name) { return names.contains(name); }))
        return true;
    }
  }
  return false;
}

}  // namespace

void findMissingBranch(Subject& subject) {
  for (const Node* node : subject.nodes(ExprKind::Case)) {
    const std::optional<std::string> missing =
        Matching(subject.program, node->expr.as<core::Match>()).missing();
    if (!missing || isGuarded(*node)) continue;
    const Span span = node->expr.span;
    subject.report(
        {span.begin, node->expr[0].span.end}, Message::MissingBranch,
        *missing == "_" ? "the other values; `_` matches them" : fmt::format("`{}`", abridged(*missing, 80)));
  }
}

}  // namespace rslc::lint
