// A name that a `let` or a quantifier binds, and that nothing uses.
#include <algorithm>

#include "core/accesses.h"
#include "lint/rules.h"

namespace rslc::lint {
namespace {

/// A binding has no wildcard, so one name that is used excuses the rest of a product.
void reportIfUnused(Subject& subject, const Expr& binder, const core::Pattern& binding) {
  // What a coercion binds has the span of the whole, and the typings of `axiom forall` lie before it.
  if (binding.span.begin < binder.span.begin || binding.span == binder.span) return;
  std::vector<const core::Local*> locals;
  forEachLocal(binding, [&](const core::Local* local) { locals.push_back(local); });
  const auto isUsed = [&](const core::Local* local) { return subject.observations.isUsed(local->span); };
  if (!locals.empty() && std::ranges::none_of(locals, isUsed))
    subject.report(binding.span, Message::UnusedName, subject.quote(binding.span));
}

}  // namespace

void findUnusedName(Subject& subject) {
  for (const Node* node : subject.nodes(ExprKind::Let)) {
    // A `let` is the only way to drop the result of something that has an effect.
    const Expr& let = node->expr;
    if (!hasEffect(let[0])) reportIfUnused(subject, let, *let.as<core::Match>().patterns[0]);
  }
  for (const ExprKind kind : {ExprKind::All, ExprKind::Exists, ExprKind::ExistsUnique, ExprKind::Choose}) {
    for (const Node* node : subject.nodes(kind)) {
      for (const core::Typing& typing : node->expr.as<core::Binder>().typings)
        reportIfUnused(subject, node->expr, *typing.binding);
    }
  }
}

}  // namespace rslc::lint
