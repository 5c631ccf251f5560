#include "eval/symbolic/rewrite_rules.h"

#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/symbolic/simplifier.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::Expr;
using core::ExprKind;

/// Writing out the names of a `let` can double a formula each time.
constexpr size_t mostNames = 24;

/// Whether they differ only in which locals stand where, so that rewriting one to the other could go round
/// and round.
bool arePermutations(const Expr& a, const Expr& b) {
  if (a.kind != b.kind || (a.kind == ExprKind::Builtin && a.builtin != b.builtin)) return false;
  if (a.operands.empty()) return a.kind == ExprKind::Local || areSame(a, b);
  return withStack([&] {
    return std::ranges::equal(a.operands, b.operands, [](Term x, Term y) { return arePermutations(*x, *y); });
  });
}

bool hasPartialCall(const Expr& term) {
  bool found = false;
  forEachSubexpression(
      term, [&](const Expr& part) { found = found || isPartialCall(part) || part.kind == ExprKind::Chaos; });
  return found;
}

class Reader {
public:
  Reader(Terms& terms, Natures& natures) : terms_(terms), natures_(natures) {}

  std::vector<RewriteRule> rules;

  void read(Term formula) {
    const Temporarily conditions(conditions_, conditions_);
    const Temporarily restricted(restricted_, restricted_);
    const auto part = [&](size_t index) { withStack([&] { read(formula->operands[index]); }); };
    switch (formula->kind) {
      case ExprKind::All:
        for (const core::Typing& typing : formula->as<core::Binder>().typings) addVariables(typing);
        return part(0);
      case ExprKind::Implies: conditions_.push_back(formula->operands[0]); return part(1);
      case ExprKind::And: part(0); return part(1);
      case ExprKind::If:
        conditions_.push_back(formula->operands[0]);
        part(1);
        conditions_.back() = terms_.negation(formula->operands[0]);
        return part(2);
      case ExprKind::Let: return readLet(formula->as<core::Match>());
      case ExprKind::Not: return readEquation(formula->operands[0], terms_.truth(false));
      default:
        return isOperation(*formula, Builtin::Equal)
                   ? readEquation(formula->operands[0], formula->operands[1])
                   : readEquation(formula, terms_.truth(true));
    }
  }

private:
  void addVariables(const core::Typing& typing) {
    // The locals of a product binding have the types of its parts, but nothing of a restriction on the whole.
    if (typing.binding->local == nullptr)
      conditions_.push_back(terms_.isOf(terms_.make.valueOf(*typing.binding), typing.type));
    if (terms_.unrestricted(typing.type) != typing.type) restricted_.push_back(typing);
  }

  void readLet(const core::Match& let) {
    bool isPlain = isIrrefutable(*let.patterns[0]) && let.patterns[0]->kind != core::PatternKind::Wildcard &&
                   ++names_ <= mostNames;
    for (const core::Pattern* part : let.patterns[0]->parts) isPlain = isPlain && part->local != nullptr;
    if (!isPlain) return;
    Substitution names;
    terms_.unify(terms_.make.valueOf(*let.patterns[0]), let.operands[0], names);
    withStack([&] { read(terms_.substitute(let.operands[1], std::move(names))); });
  }

  void readEquation(Term left, Term right) {
    if (left->kind == ExprKind::Product && right->kind == ExprKind::Product) {
      for (size_t i = 0; i < left->operands.size(); ++i)
        withStack([&] { readEquation(left->operands[i], right->operands[i]); });
      return;
    }
    const auto isCall = [](Term side) { return openDefinitionOf(*side).decl != nullptr; };
    if (!isCall(left) || (left->kind == ExprKind::Value && right->kind == ExprKind::Call && isCall(right)))
      std::swap(left, right);
    if (isCall(left) && !arePermutations(*left, *right)) add(left, right);
    // Two sides that may both fail to return are equivalent if they do.
    if (!hasPartialCall(*right)) mention(left);
    if (!hasPartialCall(*left)) mention(right);
  }

  void mention(Term term) {
    if (isPartialCall(*term)) add(term, nullptr);
    const bool isStrict = term->kind == ExprKind::Call || term->kind == ExprKind::Builtin ||
                          term->kind == ExprKind::Not || term->kind == ExprKind::Product || isDisplay(*term);
    for (Term operand : isStrict ? term->operands : std::span<Term>()) withStack([&] { mention(operand); });
  }

  /// A call must tell the values of all the locals that matter.
  void add(Term call, Term result) {
    const auto isTold = [&](const core::Local* local) {
      return std::ranges::count(natures_.freeLocals.of(*call), local) > 0;
    };
    const auto isClosed = [&](Term term) {
      return std::ranges::all_of(natures_.freeLocals.of(*term), isTold);
    };
    if (!std::ranges::all_of(conditions_, isClosed) || (result != nullptr && !isClosed(result))) return;
    RewriteRule& rule = rules.emplace_back(RewriteRule{openDefinitionOf(*call), call, conditions_, result});
    for (const core::Typing& typing : restricted_) {
      if (typing.binding->local != nullptr && !isTold(typing.binding->local))
        rule.conditions.push_back(terms_.quantified(ExprKind::Exists, {&typing, 1}, terms_.truth(true)));
    }
  }

  Terms& terms_;
  Natures& natures_;
  std::vector<Term> conditions_;
  /// The variables whose types may be empty.
  std::vector<core::Typing> restricted_;
  size_t names_ = 0;
};

}  // namespace

core::Ref openDefinitionOf(const Expr& term) {
  const Expr& callee = *applicationOf(term).callee;
  const core::Ref owner =
      callee.kind == ExprKind::Value ? ownerOf(callee.as<core::Reference>().ref) : core::Ref{};
  const bool isOpen = owner.decl != nullptr && owner.decl->kind == core::DeclKind::Definition &&
                      owner.decl->as<core::Definition>().body == nullptr;
  return isOpen ? owner : core::Ref{};
}

bool isPartialCall(const Expr& term) {
  const core::Ref definition = term.kind == ExprKind::Call ? openDefinitionOf(term) : core::Ref{};
  return definition.decl != nullptr && !term[0].type->structure->narrow &&
         definition.decl->as<core::Definition>().parameters.size() < applicationOf(term).lists;
}

std::vector<RewriteRule> rulesIn(Terms& terms, Natures& natures, Term formula) {
  Reader reader(terms, natures);
  reader.read(formula);
  return std::move(reader.rules);
}

}  // namespace rslc::eval
