#include "eval/symbolic/sequent.h"

#include <algorithm>
#include <unordered_set>

namespace rslc::eval {

using core::ExprKind;

Term enclose(Terms& terms, List<Step> steps, Term body, ExprKind quantifier) {
  const bool all = quantifier == ExprKind::All;
  for (size_t i = steps.size(); i-- > 0;) {
    const Step& step = steps[i];
    switch (step.kind) {
      case Step::Kind::Given:
      case Step::Kind::Unknown:
        body = terms.quantified(quantifier, std::array{core::Typing{step.pattern, step.type}}, body);
        break;
      case Step::Kind::Let:
        if (body->kind != ExprKind::Literal) body = terms.make.let({}, step.pattern, step.term, body);
        break;
      case Step::Kind::Match: body = terms.ifMatches(step.term, step.pattern, body, terms.truth(all)); break;
      case Step::Kind::Assume:
      case Step::Kind::Fact: body = all ? terms.implies(step.term, body) : terms.both(step.term, body); break;
    }
  }
  return body;
}

Sequent pruned(const Sequent& sequent, core::FreeLocals& freeLocals,
               const std::function<bool(size_t)>& keep) {
  Sequent result = sequent;
  result.path.clear();
  std::unordered_set<const core::Local*> used;
  const auto use = [&](const core::Expr& term) {
    for (const core::Local* local : freeLocals.of(term)) used.insert(local);
  };
  use(*sequent.goal);
  for (size_t i = sequent.path.size(); i-- > 0;) {
    const Step& step = sequent.path[i];
    bool needed = step.kind == Step::Kind::Fact
                      ? keep && keep(step.source)
                      : step.kind == Step::Kind::Assume || step.kind == Step::Kind::Match ||
                            (step.kind == Step::Kind::Given && step.variable.decl == nullptr);
    if (step.pattern != nullptr)
      forEachLocal(*step.pattern, [&](const core::Local* local) { needed = needed || used.contains(local); });
    if (!needed) continue;
    result.path.push_back(step);
    if (step.term != nullptr) use(*step.term);
    if (step.pattern != nullptr) forEachValue(*step.pattern, use);
  }
  std::reverse(result.path.begin(), result.path.end());
  return result;
}

}  // namespace rslc::eval
