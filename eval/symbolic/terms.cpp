#include "eval/symbolic/terms.h"

#include <algorithm>
#include <array>
#include <optional>
#include <unordered_set>

#include "base/stack.h"
#include "eval/symbolic/function_types.h"

namespace rslc::eval {

using core::Builtin;
using core::ExprKind;
using core::Pattern;
using core::PatternKind;
using core::Type;
using core::TypeKind;

namespace {

Term remade(core::ExprFactory& make, const core::Expr& term, List<Term> operands, List<core::Typing> typings,
            List<const Pattern*> patterns) {
  if (isBinder(term.kind)) return make.with<core::Binder>(term.kind, term.span, term.type, operands, typings);
  if (isMatch(term.kind)) return make.with<core::Match>(term.kind, term.span, term.type, operands, patterns);
  Term copy = make.makeOf(term.kind, term.span, term.type, operands);
  copy->builtin = term.builtin;
  return copy;
}

}  // namespace

const core::Local* Terms::local(std::string_view name, const Type* type) {
  return make.local(symbols_.intern(name.empty() ? "x" : core::isOperatorName(name) ? "op" : name), {}, type);
}

Term Terms::valueOf(core::Ref definition) {
  const List<const core::Value*> values = definition.decl->as<core::Definition>().values;
  const auto* next = values.data();
  const std::function<Term(const Type*, size_t)> whole = [&](const Type* type, size_t depth) {
    if ((*next)->path.size() == depth) return reference({definition.place, *next++});
    std::vector<Term> parts;
    for (const Type* part : type->structure->parts)
      parts.push_back(withStack([&] { return whole(part, depth + 1); }));
    return make.tuple({}, parts);
  };
  return whole(program.typeOf(definition), 0);
}

Term Terms::integer(int64_t number) {
  Term magnitude = make.literal({}, types.integer, program.arena.text(std::to_string(std::abs(number))));
  return number < 0 ? make.builtin(Builtin::IntNegate, {}, types.integer, {magnitude}) : magnitude;
}

Term Terms::zero(const Type* type) {
  return make.literal({}, type->maximal, type->is(TypeKind::Real) ? "0.0" : "0");
}

Term Terms::empty(const Type* collection) {
  return make.make(collection->is(TypeKind::Set)    ? ExprKind::Set
                   : collection->is(TypeKind::List) ? ExprKind::List
                                                    : ExprKind::Map,
                   {}, collection);
}

Term Terms::both(Term a, Term b) {
  if (isTrue(*a) || isTrue(*b)) return isTrue(*a) ? b : a;
  return isFalse(*a) ? a : make.make(ExprKind::And, {}, types.boolean, {a, b});
}

Term Terms::either(Term a, Term b) {
  if (isFalse(*a) || isFalse(*b)) return isFalse(*a) ? b : a;
  return isTrue(*a) ? a : make.make(ExprKind::Or, {}, types.boolean, {a, b});
}

Term Terms::implies(Term a, Term b) {
  return isTrue(*a) || isTrue(*b) ? b : make.make(ExprKind::Implies, {}, types.boolean, {a, b});
}

Term Terms::negation(Term a) {
  if (a->kind == ExprKind::Literal) return truth(!isTrue(*a));
  if (a->kind == ExprKind::Not) return a->operands[0];
  if (a->kind == ExprKind::Builtin && (a->builtin == Builtin::Equal || a->builtin == Builtin::NotEqual))
    return test(a->builtin == Builtin::Equal ? Builtin::NotEqual : Builtin::Equal, a->operands[0],
                a->operands[1]);
  return make.make(ExprKind::Not, {}, types.boolean, {a});
}

Term Terms::conditional(Term condition, Term yes, Term no) {
  if (condition->kind == ExprKind::Literal) return isTrue(*condition) ? yes : no;
  const Type* type = commonType(types, yes->type, no->type);
  return make.make(ExprKind::If, {}, type != nullptr ? type : yes->type, {condition, yes, no});
}

Term Terms::sizeOf(Term collection) {
  if (collection->type->is(TypeKind::Map)) collection = setOf(Builtin::Dom, collection);
  return make.builtin(collection->type->is(TypeKind::List) ? Builtin::Len : Builtin::Card, {}, types.integer,
                      {collection});
}

Term Terms::setOf(Builtin builtin, Term collection) {
  const Type* member =
      builtin == Builtin::Inds ? types.integer : collection->type->part(builtin == Builtin::Rng ? 1 : 0);
  return make.builtin(builtin, {}, types.of(TypeKind::Set, member), {collection});
}

Term Terms::isIndex(Term index, Term collection) {
  return test(Builtin::InSet, index,
              setOf(collection->type->is(TypeKind::List) ? Builtin::Inds : Builtin::Dom, collection));
}

Term Terms::elementOf(Term collection, Term index) {
  const Type* type = collection->type;
  const Builtin builtin = type->is(TypeKind::List)  ? Builtin::ListElement
                          : type->is(TypeKind::Map) ? Builtin::MapResult
                                                    : Builtin::ArrayElement;
  return make.builtin(builtin, {}, type->structure->parts.back(), {collection, index});
}

Term Terms::updated(Term array, Term index, Term element) {
  const core::Local* each = local("i", array->type->part(0));
  return make.binder(ExprKind::ArrayComprehension, {}, array->type,
                     std::array{core::Typing{make.bind(each), each->type}},
                     {conditional(equal(use(each), index), element, elementOf(array, use(each)))});
}

Term Terms::component(Term product, size_t index) {
  if (product->kind == ExprKind::Product) return product->operands[index];
  std::vector<const Pattern*> parts;
  for (const Type* type : product->type->structure->parts) parts.push_back(make.bind(local("part", type)));
  return make.let({}, make.tuplePattern({}, parts), product, use(parts[index]->local));
}

Term Terms::ifMatches(Term value, const Pattern* pattern, Term yes, Term no) {
  if (isIrrefutable(*pattern))
    return pattern->kind == PatternKind::Wildcard || yes->kind == ExprKind::Literal
               ? yes
               : make.let({}, pattern, value, yes);
  if (pattern->kind == PatternKind::Equal) {
    Term same = equal(value, const_cast<Term>(pattern->value));
    if (no->type->is(TypeKind::Bool) && no->kind == ExprKind::Literal)
      return isTrue(*no) ? (isFalse(*yes) ? negation(same) : implies(same, yes)) : both(same, yes);
  }
  const std::array patterns = {pattern, make.pattern(PatternKind::Wildcard, {})};
  return make.with<core::Match>(ExprKind::Case, {}, yes->type, std::array{value, yes, no},
                                List<const Pattern*>(program.arena.copy(patterns)));
}

Term Terms::quantified(ExprKind kind, List<core::Typing> typings, Term body) {
  if (typings.empty() || (kind == ExprKind::All && isTrue(*body))) return body;
  std::vector<core::Typing> all(typings.begin(), typings.end());
  if (kind == ExprKind::All && body->kind == ExprKind::All) {
    const List<core::Typing> inner = body->as<core::Binder>().typings;
    all.insert(all.end(), inner.begin(), inner.end());
    body = body->operands[0];
  }
  return make.binder(kind, {}, types.boolean, all, {body});
}

Term Terms::quantified(ExprKind kind, std::string_view name, const Type* type,
                       const std::function<Term(Term)>& body) {
  const core::Local* each = local(name, type);
  return quantified(kind, std::array{core::Typing{make.bind(each), type}}, body(use(each)));
}

Term Terms::comprehension(const Type* type, const core::Local* variable,
                          core::ExprFactory::Operands operands) {
  return make.binder(type->is(TypeKind::Set) ? ExprKind::SetComprehension : ExprKind::MapComprehension, {},
                     type, std::array{core::Typing{make.bind(variable), variable->type}}, operands);
}

Term Terms::isOf(Term value, const Type* type) {
  return quantified(ExprKind::Exists, "y", type, [&](Term same) { return equal(same, value); });
}

Term Terms::precondition(Builtin builtin, Term left, Term right) {
  const auto against = [&](Builtin relation, Term number) {
    return test(relation, number, zero(number->type));
  };
  switch (infoOf(builtin).precondition) {
    case core::Precondition::DivisorNotZero: return against(Builtin::NotEqual, right);
    case core::Precondition::IntPowerDefined:
      return both(against(Builtin::IntAtLeast, right),
                  either(against(Builtin::NotEqual, left), against(Builtin::NotEqual, right)));
    case core::Precondition::RealPowerDefined: {
      Term truncated = make.builtin(Builtin::ToReal, {}, types.real,
                                    {make.builtin(Builtin::ToInt, {}, types.integer, {right})});
      return both(either(against(Builtin::RealGreater, right), against(Builtin::NotEqual, left)),
                  either(against(Builtin::RealAtLeast, left), equal(truncated, right)));
    }
    case core::Precondition::NotEmpty: return negation(equal(left, empty(left->type)));
    case core::Precondition::InDomain:
      return builtin == Builtin::ArrayElement ? nullptr : isIndex(right, left);
    case core::Precondition::None:
    case core::Precondition::Finite: break;
  }
  return nullptr;
}

class Terms::Substituter {
public:
  Substituter(Terms& terms, Substitution substitution)
      : terms_(terms), make_(terms.make), substitution_(std::move(substitution)) {}

  /// From now on, locals are given names that hide none of these, nor each other.
  void avoid(std::unordered_set<Symbol> taken) { taken_ = std::move(taken); }
  const Substitution& substitution() const { return substitution_; }

  Term apply(const core::Expr& term) {
    if (term.kind == ExprKind::Local) {
      const auto found = substitution_.find(term.as<core::LocalUse>().local);
      return found != substitution_.end() ? found->second : const_cast<Term>(&term);
    }
    if (term.operands.empty()) return const_cast<Term>(&term);
    return withStack([&] { return rebuild(term); });
  }

private:
  Symbol freeName(Symbol wanted) {
    if (!taken_) return wanted;
    Symbol name = wanted;
    for (size_t count = 2; !taken_->insert(name).second; ++count)
      name = terms_.symbols_.intern(std::string(wanted.text()) + '_' + std::to_string(count));
    return scope_.emplace_back(name);
  }

  void leave(size_t depth) {
    for (; taken_ && scope_.size() > depth; scope_.pop_back()) taken_->erase(scope_.back());
  }

  const Pattern* rename(const Pattern& pattern) {
    if (pattern.local != nullptr) {
      const core::Local* fresh =
          make_.local(freeName(pattern.local->name), pattern.local->span, pattern.local->type);
      substitution_[pattern.local] = terms_.use(fresh);
      return make_.bind(fresh);
    }
    std::vector<const Pattern*> parts;
    for (const Pattern* part : pattern.parts) parts.push_back(withStack([&] { return rename(*part); }));
    return make_.pattern(pattern.kind, pattern.span, parts,
                         pattern.value != nullptr ? apply(*pattern.value) : nullptr);
  }

  Term rebuild(const core::Expr& term) {
    const size_t depth = scope_.size();
    std::vector<core::Typing> typings;
    std::vector<const Pattern*> patterns;
    for (const core::Typing& typing :
         isBinder(term.kind) ? term.as<core::Binder>().typings : List<core::Typing>())
      typings.push_back({rename(*typing.binding), typing.type});
    std::vector<Term> operands;
    for (const core::Expr* operand : term.operands) {
      // Each pattern comes into scope after the subject, and a `case` has one for each branch.
      const List<const Pattern*> own =
          isMatch(term.kind) ? term.as<core::Match>().patterns : List<const Pattern*>();
      if (!operands.empty() && patterns.size() < own.size()) {
        leave(depth);
        patterns.push_back(rename(*own[patterns.size()]));
      }
      operands.push_back(apply(*operand));
    }
    leave(depth);
    Arena& arena = terms_.program.arena;
    return remade(make_, term, operands, arena.copy(typings), arena.copy(patterns));
  }

  Terms& terms_;
  core::ExprFactory& make_;
  Substitution substitution_;
  std::optional<std::unordered_set<Symbol>> taken_;
  std::vector<Symbol> scope_;
};

Term Terms::withOperands(const core::Expr& term, List<Term> operands) {
  return remade(make, term, operands,
                isBinder(term.kind) ? term.as<core::Binder>().typings : List<core::Typing>(),
                isMatch(term.kind) ? term.as<core::Match>().patterns : List<const Pattern*>());
}

Term Terms::substitute(Term term, Substitution substitution) {
  return Substituter(*this, std::move(substitution)).apply(*term);
}

Term Terms::tidied(Term term, std::unordered_map<const core::Local*, Symbol>& names) {
  std::unordered_set<Symbol> taken;
  forEachSubexpression(*term, [&](const core::Expr& part) {
    if (part.kind == ExprKind::Value) taken.insert(part.as<core::Reference>().ref.decl->name);
  });
  core::FreeLocals freeLocals;
  for (const core::Local* local : freeLocals.of(*term)) taken.insert(local->name);
  Substituter substituter(*this, {});
  substituter.avoid(std::move(taken));
  Term result = substituter.apply(*term);
  for (const auto& [old, use] : substituter.substitution())
    names[old] = use->as<core::LocalUse>().local->name;
  return result;
}

void Terms::unify(Term general, Term special, Substitution& substitution) {
  if (general->kind == ExprKind::Local) substitution[general->as<core::LocalUse>().local] = special;
  for (size_t i = 0; general->kind == ExprKind::Product && i < general->operands.size(); ++i)
    withStack([&] { unify(general->operands[i], component(special, i), substitution); });
}

const Type* Terms::unrestricted(const Type* type) {
  if (!type->has(Type::HasSubtype) || type->kind == TypeKind::Nat) return type;
  if (const auto known = unrestricted_.find(type); known != unrestricted_.end()) return known->second;
  std::vector<const Type*> parts;
  for (const Type* part : type->parts) parts.push_back(withStack([&] { return unrestricted(part); }));
  const bool dropped =
      type->kind == TypeKind::Subtype || (type->kind == TypeKind::Abbreviation && parts[0] != type->parts[0]);
  return unrestricted_[type] = dropped                            ? parts[0]
                               : type->kind == TypeKind::Function ? type->maximal
                                                                  : types.withParts(type, parts);
}

const Type* Terms::widest(const Type* type, Infinity infinity) {
  type = type->maximal;
  if (infinity == Infinity::Type || type->parts.empty() || type->kind == TypeKind::Function) return type;
  if (const auto known = widest_.find({type, infinity}); known != widest_.end()) return known->second;
  std::vector<const Type*> parts;
  for (const Type* part : type->parts) parts.push_back(withStack([&] { return widest(part, infinity); }));
  const bool finite = type->kind == TypeKind::List || (type->isCollection() && infinity == Infinity::Nowhere);
  return widest_[{type, infinity}] = types.make(type->kind, parts, finite);
}

bool isFalse(const core::Expr& term) {
  return term.kind == ExprKind::Literal && term.type->is(TypeKind::Bool) && !isTrue(term);
}

bool isAtom(const core::Expr& term) { return term.operands.empty() && term.kind != ExprKind::Chaos; }

Term subjectOfIsOf(const core::Expr& term, core::FreeLocals& freeLocals) {
  if (term.kind != ExprKind::Exists || term.as<core::Binder>().typings.size() != 1) return nullptr;
  const core::Local* local = term.as<core::Binder>().typings[0].binding->local;
  const core::Expr& body = term[0];
  const bool matches = body.kind == ExprKind::Builtin && body.builtin == Builtin::Equal &&
                       body[0].kind == ExprKind::Local && body[0].as<core::LocalUse>().local == local &&
                       std::ranges::count(freeLocals.of(body[1]), local) == 0;
  return matches ? body.operands[1] : nullptr;
}

void addConjuncts(Term term, std::vector<Term>& conjuncts) {
  if (term->kind != ExprKind::And) return conjuncts.push_back(term);
  for (Term operand : term->operands) withStack([&] { addConjuncts(operand, conjuncts); });
}

}  // namespace rslc::eval
