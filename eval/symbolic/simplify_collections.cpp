// Simplifier: sets, lists, maps and arrays.
#include <algorithm>

#include "eval/symbolic/simplifier.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

/// Membership of a longer display is not written out as equations.
constexpr size_t longestSearched = 64;

}  // namespace

Term Simplifier::reduceOnCollections(Term term) {
  switch (term->builtin) {
    case Builtin::InSet:
    case Builtin::InList:
    case Builtin::InMap: return reduceMembership(term->operands[0], resolved(term->operands[1]));
    case Builtin::MapResult: return reduceLookup(resolved(term->operands[0]), term->operands[1]);
    case Builtin::ArrayElement: {
      Term array = resolved(term->operands[0]);
      if (array->kind != ExprKind::ArrayComprehension) return nullptr;
      return terms_.substitute(
          make_.let({}, array->as<core::Binder>().typings[0].binding, term->operands[1], array->operands[0]),
          {});
    }
    default: break;
  }
  const core::Type* type = (*term)[0].type;
  return type->is(TypeKind::Set)    ? reduceOnSets(term)
         : type->is(TypeKind::List) ? reduceOnLists(term)
         : type->is(TypeKind::Map)  ? reduceOnMaps(term)
                                    : nullptr;
}

// It is taken through an operator only if that decides a side, since it would otherwise get longer.
Term Simplifier::reduceMembership(Term member, Term collection) {
  const auto in = [&](Term part) {
    const Builtin test = part->type->is(TypeKind::Set)    ? Builtin::InSet
                         : part->type->is(TypeKind::List) ? Builtin::InList
                                                          : Builtin::InMap;
    return simplified(terms_.test(test, member, part));
  };
  const std::span<Term> parts = collection->operands;
  if (isDisplay(*collection)) {
    if (parts.size() > longestSearched) return nullptr;
    std::vector<Term> cases;
    for (size_t i = 0; i < parts.size(); i += collection->kind == ExprKind::Map ? 2 : 1)
      cases.push_back(simplified(terms_.equal(member, parts[i])));
    if (std::ranges::any_of(cases, [](Term each) { return isTrue(*each); })) return terms_.truth(true);
    std::erase_if(cases, [](Term each) { return isFalse(*each); });
    return cases.empty() ? terms_.truth(false) : cases.size() == 1 ? cases[0] : nullptr;
  }
  if (collection->kind == ExprKind::SetRange)
    return terms_.both(terms_.test(Builtin::IntAtMost, parts[0], member),
                       terms_.test(Builtin::IntAtMost, member, parts[1]));
  if (collection->kind != ExprKind::Builtin) return nullptr;
  const Builtin builtin = collection->builtin;
  if (builtin == Builtin::Dom || builtin == Builtin::Elems)
    return reduceMembership(member, resolved(parts[0]));
  if (builtin == Builtin::Inds) {
    Term within = simplified(terms_.both(terms_.test(Builtin::IntAtLeast, member, terms_.integer(1)),
                                         terms_.test(Builtin::IntAtMost, member, terms_.sizeOf(parts[0]))));
    return isTrue(*within) || resolved(parts[0])->kind == ExprKind::List ? within : nullptr;
  }
  const bool adds = builtin == Builtin::SetUnion || builtin == Builtin::Concatenate ||
                    builtin == Builtin::Override || builtin == Builtin::MapUnion;
  const bool removes = builtin == Builtin::Difference || builtin == Builtin::RestrictBy;
  if (!adds && !removes && builtin != Builtin::Intersection && builtin != Builtin::RestrictTo) return nullptr;
  Term left = in(parts[0]);
  Term right = removes ? negated(in(parts[1])) : in(parts[1]);
  if (left->kind != ExprKind::Literal && right->kind != ExprKind::Literal) return nullptr;
  return make_.make(adds ? ExprKind::Or : ExprKind::And, {}, left->type, {left, right});
}

Term Simplifier::reduceOnSets(Term term) {
  Term left = term->operands[0];
  Term right = term->operands.back();
  const bool same = areSame(*left, *right);
  switch (term->builtin) {
    case Builtin::SetUnion:
      if (same || isEmpty(left) || isEmpty(right)) return isEmpty(left) ? right : left;
      if (right->kind == ExprKind::Set && left->kind == ExprKind::Set) {
        work_ += left->operands.size() * right->operands.size();
        std::vector<Term> members(left->operands.begin(), left->operands.end());
        std::ranges::copy_if(right->operands, std::back_inserter(members), [&](Term member) {
          return std::ranges::none_of(left->operands, [&](Term other) { return areSame(*member, *other); });
        });
        return make_.makeOf(ExprKind::Set, {}, term->type, members);
      }
      if (right->kind != ExprKind::Set || !isOperation(*left, Builtin::SetUnion) ||
          (*left)[1].kind != ExprKind::Set)
        return nullptr;
      return operation(
          Builtin::SetUnion, term->type,
          {left->operands[0], operation(Builtin::SetUnion, term->type, {left->operands[1], right})});
    case Builtin::Intersection: return same || isEmpty(left) ? left : isEmpty(right) ? right : nullptr;
    case Builtin::Difference:
      return same ? terms_.empty(term->type) : isEmpty(left) || isEmpty(right) ? left : nullptr;
    case Builtin::Subset: return same || isEmpty(left) ? terms_.truth(true) : nullptr;
    case Builtin::Superset: return same || isEmpty(right) ? terms_.truth(true) : nullptr;
    case Builtin::Card:
      return left->kind == ExprKind::Set && left->operands.size() == 1 ? terms_.integer(1) : nullptr;
    case Builtin::SetHead:
      return left->kind == ExprKind::Set && left->operands.size() == 1 ? left->operands[0] : nullptr;
    default: return nullptr;
  }
}

// Displays are gathered, and the brackets moved to the right, so that the first elements are in sight.
Term Simplifier::reduceConcatenation(Term term) {
  Term left = term->operands[0];
  Term right = term->operands[1];
  if (isEmpty(left) || isEmpty(right)) return isEmpty(left) ? right : left;
  const auto concatenation = [&](Term a, Term b) {
    return operation(Builtin::Concatenate, term->type, {a, b});
  };
  if (isOperation(*left, Builtin::Concatenate))
    return concatenation(left->operands[0], concatenation(left->operands[1], right));
  Term next = isOperation(*right, Builtin::Concatenate) ? right->operands[0] : right;
  if (resolved(left)->kind != ExprKind::List || resolved(next)->kind != ExprKind::List) return nullptr;
  std::vector<Term> elements(resolved(left)->operands.begin(), resolved(left)->operands.end());
  std::ranges::copy(resolved(next)->operands, std::back_inserter(elements));
  Term display = make_.makeOf(ExprKind::List, {}, term->type, elements);
  return next == right ? display : concatenation(display, right->operands[1]);
}

Term Simplifier::reduceOnLists(Term term) {
  if (term->builtin == Builtin::Concatenate) return reduceConcatenation(term);
  Term list = resolved(term->operands[0]);
  const bool isJoined = isOperation(*list, Builtin::Concatenate);
  if (term->builtin == Builtin::Len && isJoined)
    return terms_.arithmetic(Builtin::IntAdd, terms_.sizeOf(list->operands[0]),
                             terms_.sizeOf(list->operands[1]));
  Term front = isJoined ? resolved(list->operands[0]) : list;
  if (front->kind != ExprKind::List) return nullptr;
  const std::span<Term> elements = front->operands;
  const auto count = static_cast<int64_t>(elements.size());
  switch (term->builtin) {
    case Builtin::Len: return terms_.integer(count);
    case Builtin::Elems: return isJoined ? nullptr : make_.makeOf(ExprKind::Set, {}, term->type, elements);
    case Builtin::Inds:
      return isJoined
                 ? nullptr
                 : make_.make(ExprKind::SetRange, {}, term->type, {terms_.integer(1), terms_.integer(count)});
    case Builtin::ListHead: return count > 0 ? elements[0] : nullptr;
    case Builtin::Tail: {
      Term rest = count > 0 ? make_.makeOf(ExprKind::List, {}, term->type, elements.subspan(1)) : nullptr;
      return isJoined && rest != nullptr
                 ? operation(Builtin::Concatenate, term->type, {rest, list->operands[1]})
                 : rest;
    }
    case Builtin::ListElement: {
      const std::optional<mpz_class> index = integerOf((*term)[1]);
      return index && *index >= 1 && *index <= count ? elements[index->get_ui() - 1] : nullptr;
    }
    default: return nullptr;
  }
}

Term Simplifier::reduceOnMaps(Term term) {
  Term left = resolved(term->operands[0]);
  Term right = term->operands.back();
  switch (term->builtin) {
    case Builtin::Override:
    case Builtin::MapUnion: return isEmpty(left) ? right : isEmpty(right) ? term->operands[0] : nullptr;
    case Builtin::RestrictBy: return isEmpty(left) || isEmpty(right) ? term->operands[0] : nullptr;
    case Builtin::Dom:
    case Builtin::Rng: {
      if (left->kind != ExprKind::Map) return nullptr;
      std::vector<Term> members;
      for (size_t i = term->builtin == Builtin::Dom ? 0 : 1; i < left->operands.size(); i += 2)
        members.push_back(left->operands[i]);
      return make_.makeOf(ExprKind::Set, {}, term->type, members);
    }
    default: return nullptr;
  }
}

Term Simplifier::reduceLookup(Term map, Term key) {
  const std::span<Term> parts = map->operands;
  if (map->kind == ExprKind::Map) {
    for (size_t i = 0; i < parts.size(); i += 2) {
      if (parts.size() == 2 || isTrue(*simplified(terms_.equal(key, parts[i])))) return parts[i + 1];
    }
  }
  if (isOperation(*map, Builtin::RestrictBy) || isOperation(*map, Builtin::RestrictTo))
    return terms_.elementOf(parts[0], key);
  if (!isOperation(*map, Builtin::Override) && !isOperation(*map, Builtin::MapUnion)) return nullptr;
  Term isNew = simplified(terms_.test(Builtin::InMap, key, parts[1]));
  return isNew->kind == ExprKind::Literal ? terms_.elementOf(parts[isTrue(*isNew) ? 1 : 0], key) : nullptr;
}

}  // namespace rslc::eval
