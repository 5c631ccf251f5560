// Symbolic, with a guide: a call of an underspecified function is rewritten by the first rule that applies.
// Its arguments have been rewritten already.
#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "core/print.h"
#include "eval/symbolic/guide.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

constexpr size_t largestRewritten = 100'000;
constexpr size_t largestRemembered = 50;

/// Matches the call of a rule with a term.
class Matcher {
public:
  Matcher(Terms& terms, Natures& natures, Simplifier& simplifier)
      : terms_(terms), natures_(natures), simplifier_(simplifier) {}

  std::unordered_map<const core::Local*, Term> locals;
  /// A part of the rule, and a term that it must turn out to equal.
  std::vector<std::pair<Term, Term>> equations;
  /// What else must be true of the terms.
  std::vector<Term> conditions;

  bool match(Term pattern, Term value) {
    return withStack([&] { return matchBare(pattern, simplifier_.simplified(value)); });
  }

private:
  bool matchBare(Term pattern, Term value) {
    if (pattern->kind == ExprKind::Local &&
        locals.try_emplace(pattern->as<core::LocalUse>().local, value).second)
      return true;
    Term shape = simplifier_.resolved(value);
    if (pattern->kind == ExprKind::Value && areSame(*pattern, *shape)) return true;
    if (pattern->kind == ExprKind::Product) {
      for (size_t i = 0; i < pattern->operands.size(); ++i) {
        if (!match(pattern->operands[i], terms_.component(shape, i))) return false;
      }
      return true;
    }
    if (pattern->kind == ExprKind::Call && shape->kind == ExprKind::Call &&
        areSame(*applicationOf(*pattern).callee, *applicationOf(*shape).callee))
      return match(pattern->operands[0], shape->operands[0]) &&
             match(pattern->operands[1], shape->operands[1]);
    const auto isBound = [&](const core::Local* local) { return locals.contains(local); };
    if (!std::ranges::all_of(natures_.freeLocals.of(*pattern), isBound)) {
      if (pattern->kind == ExprKind::Call) return false;
      if (pattern->kind == ExprKind::List)
        return matchList(pattern->operands, terms_.empty(value->type), value);
      if (isOperation(*pattern, Builtin::Concatenate) && (*pattern)[0].kind == ExprKind::List)
        return matchList((*pattern)[0].operands, pattern->operands[1], value);
      if (isOperation(*pattern, Builtin::IntAdd) && integerOf((*pattern)[1]))
        return match(pattern->operands[0],
                     terms_.arithmetic(Builtin::IntSubtract, value, pattern->operands[1]));
    }
    equations.emplace_back(pattern, value);
    return true;
  }

  bool matchList(List<Term> elements, Term rest, Term list) {
    for (Term element : elements) {
      conditions.push_back(simplifier_.negated(terms_.equal(list, terms_.empty(list->type))));
      if (isFalse(*conditions.back()) ||
          !match(element, terms_.make.builtin(Builtin::ListHead, {}, list->type->part(0), {list})))
        return false;
      list = terms_.make.builtin(Builtin::Tail, {}, list->type->structure, {list});
    }
    return match(rest, list);
  }

  Terms& terms_;
  Natures& natures_;
  Simplifier& simplifier_;
};

}  // namespace

// The solver is not asked whether two terms of a sort are equal. It seldom knows, and each rule would ask.
Term Symbolic::conditionOf(const RewriteRule& rule, Term call) {
  Matcher matcher(terms, natures_, guide_->simplifier);
  const auto isBound = [&](const core::Local* local) { return matcher.locals.contains(local); };
  if (!matcher.match(rule.call, call) || !std::ranges::all_of(natures_.freeLocals.of(*rule.call), isBound))
    return terms.truth(false);
  locals_ = matcher.locals;
  const Temporarily deaf(observer_, nullptr);
  Term all = terms.truth(true);
  const auto add = [&](const std::function<Term()>& condition) {
    if (!isFalse(*all)) all = simplified(terms.both(all, scoped(all->type, condition)));
  };
  for (Term condition : matcher.conditions) add([&] { return condition; });
  for (const auto& equation : matcher.equations) {
    add([&] {
      Term same = simplified(terms.equal(evaluate(*equation.first), equation.second));
      return isTrue(*same) || !core::isAbstract(equation.second->type) ? same : terms.truth(false);
    });
  }
  for (const core::Local* local : natures_.freeLocals.of(*rule.call))
    add([&] { return membership(locals_[local], local->type); });
  for (Term condition : rule.conditions) add([&] { return evaluate(*condition); });
  return all;
}

const RewriteRule* Symbolic::findRule(Term call, bool withResult) {
  const core::Application own = applicationOf(*call);
  std::vector<std::tuple<const RewriteRule*, Term, decltype(locals_)>> undecided;
  for (const RewriteRule& rule : guide_->rulesFor(openDefinitionOf(*call))) {
    const core::Application other = applicationOf(*rule.call);
    if ((rule.result != nullptr) != withResult || other.lists != own.lists ||
        !areSame(*other.callee, *own.callee))
      continue;
    Term condition = conditionOf(rule, call);
    const std::optional<bool> holds = decide(condition, false);
    if (holds == true) return &rule;
    if (!holds) undecided.emplace_back(&rule, condition, locals_);
  }
  for (auto& [rule, condition, locals] : undecided) {
    locals_ = std::move(locals);
    if (guide_->holds(sequent(condition))) return rule;
  }
  return nullptr;
}

Symbolic::Rewritten Symbolic::applyRules(Span span, Term call) {
  const Ref definition = openDefinitionOf(*call);
  if (++rewrites_ > guide_->mostRewrites || guide_->simplifier.sizeOf(call) > largestRewritten) {
    rewrites_ = guide_->mostRewrites + 1;
    guide_->remark(
        {span,
         fmt::format("rewriting by the axioms was given up within {} steps; `--max-rewrites` sets this limit",
                     guide_->mostRewrites)});
    throw Cutoff{
        span, false,
        static_cast<size_t>(std::ranges::find(frames_, definition, &Frame::function) - frames_.begin())};
  }
  if (const RewriteRule* rule = findRule(call, true)) return {evaluate(*rule->result), true};
  return {call, isPartialCall(*call) && findRule(call, false) != nullptr};
}

Symbolic::Rewritten Symbolic::rewrite(Span span, Term call) {
  const Ref definition = openDefinitionOf(*call);
  if (rewrites_ > guide_->mostRewrites || guide_->rulesFor(definition).empty()) return {call, false};
  const Temporarily merging(mayFork_, false);
  const Temporarily place(at_, program_.top());
  const Temporarily locals(locals_, {});
  Simplifier& simplifier = guide_->simplifier;
  const bool isGround = call->kind == ExprKind::Call && (*call)[0].kind == ExprKind::Value &&
                        simplifier.isValue(call->operands[1]) && simplifier.sizeOf(call) <= largestRemembered;
  const std::pair key(definition, isGround ? core::Printer(program_, at_).expr(*call) : "");
  if (const auto known = rewritten_.find(key); known != rewritten_.end()) return {known->second, true};
  bool isSpokenOf = false;
  Term term = framed(span, definition, false, call, [&] {
    const Rewritten rewritten = applyRules(span, call);
    isSpokenOf = rewritten.isSpokenOf;
    return rewritten.term;
  });
  if (isGround && !outside_ && observer_ != nullptr && simplifier.isValue(term)) rewritten_[key] = term;
  return {term, isSpokenOf};
}

void Symbolic::doubtPartial(Span span, Ref definition) {
  const auto& own = definition.decl->as<core::Definition>();
  if (observer_ != nullptr)
    guide_->doubt({span, fmt::format("`{}` is partial, and no axiom says that this call returns",
                                     own.values[0]->name.text())});
}

Term Symbolic::runOpen(Span span, Term call) {
  const Rewritten rewritten = rewrite(span, call);
  if (!rewritten.isSpokenOf && isPartialCall(*call)) doubtPartial(span, openDefinitionOf(*call));
  return rewritten.term;
}

Term Symbolic::runEffect(Span span, const Effect& effect, Term argument) {
  std::vector<Term> parts = {argument};
  for (const Ref variable : effect.variables) parts.push_back(slotOf(variable, state_));
  bool isSpokenOf = false;
  const auto outcome = [&](Ref function) {
    const Rewritten rewritten =
        rewrite(span, make_.call(span, terms.reference(function), make_.tuple({}, parts)));
    isSpokenOf = isSpokenOf || rewritten.isSpokenOf;
    return rewritten.term->type->is(TypeKind::Unit) ? terms.unit()
                                                    : named(rewritten.term, function.decl->name.text());
  };
  for (const auto& [variable, function] : effect.writes) hold(variable, outcome(function));
  Term result = outcome(effect.result);
  if (!isSpokenOf && !program_.typeOf(effect.result)->narrow)
    doubtPartial(span, natures_.effects.originOf(ownerOf(effect.result)));
  return result;
}

}  // namespace rslc::eval
