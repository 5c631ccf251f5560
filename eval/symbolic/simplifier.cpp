// Simplifier: logic, equality, variants and names.
#include "eval/symbolic/simplifier.h"

#include <algorithm>
#include <array>

#include "base/stack.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::Expr;
using core::ExprKind;
using core::PatternKind;
using core::TypeKind;

constexpr std::array<std::pair<Builtin, Builtin>, 8> opposites = {
    {{Builtin::Equal, Builtin::NotEqual},
     {Builtin::IntLess, Builtin::IntAtLeast},
     {Builtin::IntGreater, Builtin::IntAtMost},
     {Builtin::RealLess, Builtin::RealAtLeast},
     {Builtin::RealGreater, Builtin::RealAtMost},
     {Builtin::InSet, Builtin::NotInSet},
     {Builtin::InList, Builtin::NotInList},
     {Builtin::InMap, Builtin::NotInMap}}};

/// A `let` of something no larger is written out.
constexpr size_t largestRepeated = 6;
constexpr size_t largestSize = size_t{1} << 40U;
/// A longer range of values stays a range.
constexpr long longestListedRange = 1000;

const core::Value* valueNamedBy(const Expr& term) {
  return term.kind == ExprKind::Value ? &term.as<core::Reference>().ref.decl->as<core::Value>() : nullptr;
}

/// A copy with other operands.
}  // namespace

bool areSame(const Expr& a, const Expr& b) {
  if (&a == &b) return true;
  if (a.kind != b.kind || isBinder(a.kind) || isMatch(a.kind) || a.kind == ExprKind::Chaos) return false;
  if (a.kind == ExprKind::Literal)
    return a.type->shape == b.type->shape && a.as<core::Literal>().text == b.as<core::Literal>().text;
  if (a.kind == ExprKind::Local) return a.as<core::LocalUse>().local == b.as<core::LocalUse>().local;
  if (a.kind == ExprKind::Value) return a.as<core::Reference>().ref == b.as<core::Reference>().ref;
  return (a.kind != ExprKind::Builtin || a.builtin == b.builtin) && withStack([&] {
           return std::ranges::equal(a.operands, b.operands, [](Term x, Term y) { return areSame(*x, *y); });
         });
}

Term Simplifier::resolved(Term term) const {
  const auto found = term->kind == ExprKind::Local ? definitions_.find(term->as<core::LocalUse>().local)
                                                   : definitions_.end();
  return found != definitions_.end() ? found->second : term;
}

const core::Value* Simplifier::constructorOf(Term term) {
  const core::Value* value = valueNamedBy(term->kind == ExprKind::Call ? (*term)[0] : *term);
  const bool isMade =
      value != nullptr && value->role == core::Value::Role::Constructor && term->type->is(TypeKind::Sort);
  return isMade && !natures_.equated.contains(*value->owner) ? value : nullptr;
}

bool Simplifier::isValue(Term term) {
  const auto isLiteral = [](const Expr& part) { return part.kind == ExprKind::Literal; };
  switch (term->kind) {
    case ExprKind::Literal: return true;
    case ExprKind::Value: return constructorOf(term) != nullptr;
    case ExprKind::Builtin:
      if (term->builtin == Builtin::RealDivide)
        return isLiteral((*term)[0]) && isLiteral((*term)[1]) &&
               (*term)[1].as<core::Literal>().text[0] != '0';
      return (term->builtin == Builtin::IntNegate || term->builtin == Builtin::RealNegate) &&
             isValue(term->operands[0]);
    case ExprKind::Call:
      if (constructorOf(term) == nullptr) return false;
      break;
    case ExprKind::Product:
    case ExprKind::Set:
    case ExprKind::List:
    case ExprKind::Map:
    case ExprKind::SetRange:
    case ExprKind::ListRange: break;
    default: return false;
  }
  if (const auto known = values_.find(term); known != values_.end()) return known->second;
  const auto parts = term->operands.subspan(term->kind == ExprKind::Call ? 1 : 0);
  return values_[term] =
             withStack([&] { return std::ranges::all_of(parts, [&](Term part) { return isValue(part); }); });
}

size_t Simplifier::sizeOf(Term term) {
  if (term->operands.empty()) return 1;
  if (const auto known = sizes_.find(term); known != sizes_.end()) return known->second;
  size_t size = 1;
  for (Term operand : term->operands)
    size = std::min(size + withStack([&] { return sizeOf(operand); }), largestSize);
  return sizes_[term] = size;
}

bool Simplifier::isGround(Term term) {
  bool ground = natures_.freeLocals.of(*term).empty();
  if (ground)
    forEachSubexpression(*term, [&](const Expr& part) {
      ground = ground && (part.kind != ExprKind::Value || valueNamedBy(part)->isOfVariant());
    });
  return ground;
}

Term Simplifier::simplified(Term term) {
  if (term->operands.empty()) return term;
  if (const auto known = simplified_.find(term); known != simplified_.end()) return known->second;
  return simplified_[term] = withStack([&] {
           std::vector<Term> operands;
           for (Term operand : term->operands) operands.push_back(simplified(operand));
           Term own =
               std::ranges::equal(operands, term->operands) ? term : terms_.withOperands(*term, operands);
           Term reduced = reduce(own);
           if (reduced != nullptr && isDisplay(*reduced)) work_ += reduced->operands.size();
           return simplified_[own] =
                      reduced != nullptr && !areSame(*reduced, *own) ? simplified(reduced) : own;
         });
}

Term Simplifier::reduce(Term term) {
  const std::span<Term> parts = term->operands;
  switch (term->kind) {
    case ExprKind::Not: return reduceNegation(parts[0]);
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies: return reduceConnective(term);
    case ExprKind::If: return reduceConditional(parts[0], parts[1], parts[2]);
    case ExprKind::Call: return reduceCall(term);
    case ExprKind::Builtin: return reduceBuiltin(term);
    case ExprKind::Let:
    case ExprKind::Case: return reduceMatch(term);
    case ExprKind::SetRange:
    case ExprKind::ListRange: {
      const std::optional<mpz_class> first = integerOf(*parts[0]);
      const std::optional<mpz_class> last = integerOf(*parts[1]);
      return first && last && *last - *first < longestListedRange ? fold_(term) : nullptr;
    }
    case ExprKind::All:
    case ExprKind::Exists:
      if (parts[0]->kind == ExprKind::Literal && isTrue(*parts[0]) == (term->kind == ExprKind::All))
        return parts[0];
      return isGround(term) ? fold_(term) : nullptr;
    default: return nullptr;
  }
}

Term Simplifier::reduceNegation(Term operand) {
  if (operand->kind == ExprKind::Literal || operand->kind == ExprKind::Not) return terms_.negation(operand);
  for (const auto& [one, other] : opposites) {
    if (isOperation(*operand, one) || isOperation(*operand, other))
      return terms_.test(operand->builtin == one ? other : one, operand->operands[0], operand->operands[1]);
  }
  return nullptr;
}

Term Simplifier::reduceConnective(Term term) {
  const bool isImplication = term->kind == ExprKind::Implies;
  Term left = isImplication ? negated(term->operands[0]) : term->operands[0];
  Term right = term->operands[1];
  const bool decisive = term->kind != ExprKind::And;
  if (left->kind == ExprKind::Literal) return isTrue(*left) == decisive ? left : right;
  if (right->kind == ExprKind::Literal) return isTrue(*right) == decisive ? right : left;
  if (areSame(*left, *right)) return left;
  return areSame(*negated(left), *right) ? terms_.truth(decisive) : nullptr;
}

Term Simplifier::reduceConditional(Term condition, Term yes, Term no) {
  if (condition->kind == ExprKind::Literal) return isTrue(*condition) ? yes : no;
  if (areSame(*yes, *no)) return yes;
  if (condition->kind == ExprKind::Not) return terms_.conditional(condition->operands[0], no, yes);
  if (!yes->type->is(TypeKind::Bool)) return nullptr;
  if (no->kind == ExprKind::Literal)
    return isTrue(*no) ? terms_.implies(condition, yes) : terms_.both(condition, yes);
  if (yes->kind != ExprKind::Literal) return nullptr;
  return isTrue(*yes) ? terms_.either(condition, no) : terms_.both(negated(condition), no);
}

Term Simplifier::reduceEquality(Term a, Term b) {
  if (areSame(*a, *b) || a->type->is(TypeKind::Unit)) return terms_.truth(true);
  if (a->type->is(TypeKind::Int)) return compareIntegers(Builtin::Equal, a, b);
  if (isValue(a) && isValue(b)) return fold_(terms_.equal(a, b));
  if (a->type->is(TypeKind::Bool) && a->kind == ExprKind::Literal) std::swap(a, b);
  if (a->type->is(TypeKind::Bool) && b->kind == ExprKind::Literal) return isTrue(*b) ? a : negated(a);
  a = resolved(a);
  b = resolved(b);
  if (constructorOf(a) != nullptr && constructorOf(b) != nullptr) {
    if (constructorOf(a) != constructorOf(b)) return terms_.truth(false);
    return a->kind == ExprKind::Call ? terms_.equal(a->operands[1], b->operands[1]) : terms_.truth(true);
  }
  if (a->kind == b->kind && (a->kind == ExprKind::Product || a->kind == ExprKind::List)) {
    Term all = terms_.truth(a->operands.size() == b->operands.size());
    for (size_t i = 0; !isFalse(*all) && i < a->operands.size(); ++i)
      all = terms_.both(all, simplified(terms_.equal(a->operands[i], b->operands[i])));
    return all;
  }
  if (isEmpty(a)) std::swap(a, b);
  return isEmpty(b) && leastOf(terms_.sizeOf(a)) > 0 ? terms_.truth(false) : nullptr;
}

Term Simplifier::reduceCall(Term call) {
  const core::Value* callee = valueNamedBy((*call)[0]);
  if (callee == nullptr || !callee->isOfVariant() || callee->role == core::Value::Role::Constructor)
    return nullptr;
  const bool takes = callee->role == core::Value::Role::Destructor;
  Term argument = resolved(call->operands[1]);
  Term record = takes                                 ? argument
                : argument->kind == ExprKind::Product ? resolved(argument->operands[1])
                                                      : nullptr;
  const core::Value* made = record != nullptr ? constructorOf(record) : nullptr;
  if (made == nullptr || made->path[0] != callee->path[0]) return nullptr;
  const size_t count = made->owner->as<core::Sort>().constructors[made->path[0]].fields.size();
  std::vector<Term> fields;
  for (size_t i = 0; i < count; ++i)
    fields.push_back(count == 1 ? record->operands[1] : terms_.component(record->operands[1], i));
  if (takes) return fields[callee->path[1]];
  fields[callee->path[1]] = argument->operands[0];
  return make_.call(call->span, record->operands[0], make_.tuple({}, fields));
}

Term Simplifier::reduceMatch(Term match) {
  const core::Pattern& pattern = *match->as<core::Match>().patterns[0];
  Term subject = resolved(match->operands[0]);
  Term body = match->operands[1];
  bool binds = false;
  forEachLocal(pattern, [&](const core::Local* local) {
    binds = binds || std::ranges::count(natures_.freeLocals.of(*body), local) > 0;
  });
  if (isIrrefutable(pattern) && !binds) return body;
  if (pattern.kind == PatternKind::Record && !binds && isIrrefutable(*pattern.parts[0])) {
    const core::Value* made = constructorOf(subject);
    if (made == valueNamedBy(*pattern.value) || constructorsOf(subject->type).size() == 1) return body;
    const bool hasOneOther =
        match->operands.size() == 3 && match->as<core::Match>().patterns[1]->kind == PatternKind::Wildcard;
    if (made != nullptr && hasOneOther) return match->operands[2];
  }
  const bool isSplit = pattern.kind == PatternKind::Product && subject->kind == ExprKind::Product;
  const bool isCheap = body->kind == ExprKind::Local || sizeOf(match->operands[0]) <= largestRepeated;
  bool isPlain = isIrrefutable(pattern) && isCheap && (isSplit || pattern.kind == PatternKind::Bind);
  for (const core::Pattern* part : pattern.parts) isPlain = isPlain && part->kind == PatternKind::Bind;
  if (!isPlain) return isGround(match) ? fold_(match) : nullptr;
  Substitution names;
  terms_.unify(make_.valueOf(pattern), isSplit ? subject : match->operands[0], names);
  return terms_.substitute(body, std::move(names));
}

Term Simplifier::reduceBuiltin(Term term) {
  const std::span<Term> parts = term->operands;
  const Builtin builtin = term->builtin;
  if (builtin == Builtin::Equal) return reduceEquality(parts[0], parts[1]);
  if (builtin == Builtin::NotEqual || builtin == Builtin::NotInSet || builtin == Builtin::NotInList ||
      builtin == Builtin::NotInMap) {
    Term opposite = reduceNegation(term);
    Term reduced = simplified(opposite);
    return areSame(*reduced, *opposite) ? nullptr : terms_.negation(reduced);
  }
  if (isValue(term) && builtin != Builtin::IntNegate && builtin != Builtin::RealDivide) return nullptr;
  const core::Form form = infoOf(builtin).left;
  Term reduced = form == core::Form::Int ? reduceOnIntegers(term) : nullptr;
  // What takes one part of a long list must not go through all of it.
  if (builtin == Builtin::Len || builtin == Builtin::ListElement || builtin == Builtin::ListHead)
    reduced = reduceOnLists(term);
  if (reduced != nullptr) return reduced;
  if (std::ranges::all_of(parts, [&](Term part) { return isValue(part); })) return fold_(term);
  return form == core::Form::Int    ? nullptr
         : form == core::Form::Real ? reduceOnReals(term)
                                    : reduceOnCollections(term);
}

}  // namespace rslc::eval
