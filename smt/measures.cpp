#include "smt/measures.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::Type;
using core::TypeKind;

/// How far inside a value its parts are looked for.
constexpr int deepestPart = 3;

/// That the condition holds of some member of a set, element of a list or result of a map.
Term someElement(eval::Terms& terms, Term whole, const std::function<Term(Term)>& holds) {
  const Type* type = whole->type->structure;
  const Type* index = type->kind == TypeKind::List ? terms.types.integer
                                                   : terms.widest(type->parts[0], eval::Infinity::Nowhere);
  const core::Local* each = terms.local("i", index);
  Term inside =
      holds(type->kind == TypeKind::Set ? terms.use(each) : terms.elementOf(whole, terms.use(each)));
  if (eval::isFalse(*inside)) return inside;
  Term there = type->kind == TypeKind::Set ? terms.test(Builtin::InSet, terms.use(each), whole)
                                           : terms.isIndex(terms.use(each), whole);
  return terms.quantified(ExprKind::Exists, std::array{core::Typing{terms.make.bind(each), index}},
                          terms.both(there, inside));
}

/// That the list has a tail, of which the condition holds.
Term ofTail(eval::Terms& terms, Term list, const std::function<Term(Term)>& holds) {
  const Type* type = list->type->structure;
  return terms.both(terms.negation(terms.equal(list, terms.empty(type))),
                    holds(terms.make.builtin(Builtin::Tail, {}, type, {list})));
}

class PartFinder {
public:
  PartFinder(Knowledge& knowledge, Term part, bool deeply)
      : knowledge_(knowledge), terms_(knowledge.terms), part_(part), deeply_(deeply) {}

  Term isAt(Term whole, int depth) {
    return terms_.either(
        whole->type->shape == part_->type->shape ? terms_.equal(part_, whole) : terms_.truth(false),
        isInside(whole, depth));
  }

  Term isInside(Term whole, int depth) {
    const Type* type = whole->type->structure;
    Term found = terms_.truth(false);
    if (depth == 0 || !hasParts(knowledge_, type)) return found;
    if (type->kind == TypeKind::Sort) return isInField(whole, depth);
    for (size_t i = 0; type->kind == TypeKind::Product && i < type->parts.size(); ++i)
      found = terms_.either(found, isAt(terms_.component(whole, i), depth - 1));
    if (type->kind == TypeKind::Product) return found;
    const auto isBelow = [&](Term inner) { return isAt(inner, depth - 1); };
    if (type->shape == part_->type->shape && type->kind == TypeKind::List) {
      found = ofTail(terms_, whole, isBelow);
    } else if (type->shape == part_->type->shape && type->kind == TypeKind::Set) {
      found = terms_.test(Builtin::ProperSubset, part_, whole);
    }
    return terms_.either(found, someElement(terms_, whole, isBelow));
  }

private:
  Term isInField(Term whole, int depth) {
    const core::Ref variant = whole->type->structure->ref;
    Term found = terms_.truth(false);
    for (size_t i = 0; i < variant.decl->as<core::Sort>().constructors.size(); ++i) {
      std::vector<Term> fields;
      const core::Pattern* pattern = patternFor(terms_, variant, i, fields);
      Term inside = terms_.truth(false);
      // A field of the wanted type is the likely part, and to look further in it would only swell the
      // formula.
      for (Term field : fields)
        inside = terms_.either(
            inside, isAt(field, field->type->shape == part_->type->shape && !deeply_ ? 0 : depth - 1));
      if (!eval::isFalse(*inside))
        found = terms_.either(found, terms_.ifMatches(whole, pattern, inside, terms_.truth(false)));
    }
    return found;
  }

  Knowledge& knowledge_;
  eval::Terms& terms_;
  Term part_;

  bool deeply_;
};

}  // namespace

bool isFree(Knowledge& knowledge, const Type* type) {
  if (!type->is(TypeKind::Sort) || core::isAbstract(type)) return false;
  const auto& sort = type->structure->ref.decl->as<core::Sort>();
  return !knowledge.natures.equated.contains(sort) &&
         knowledge.natures.infinityOf(type->structure) != eval::Infinity::Type &&
         std::ranges::none_of(sort.constructors, [](const core::Constructor& constructor) {
           return constructor.value == nullptr;
         });
}

Term isAlong(eval::Terms& terms, Term part, Term whole, List<Turn> turns) {
  if (turns.empty()) return terms.equal(part, whole);
  const Turn& turn = turns[0];
  const auto onward = [&](Term inner) {
    return withStack([&] { return isAlong(terms, part, inner, turns.subspan(1)); });
  };
  switch (turn.kind) {
    case Turn::Kind::Component: return onward(terms.component(whole, turn.index));
    case Turn::Kind::Element: return someElement(terms, whole, onward);
    case Turn::Kind::Tail: return ofTail(terms, whole, onward);
    case Turn::Kind::Field: break;
  }
  std::vector<Term> fields;
  const core::Pattern* pattern = patternFor(terms, turn.variant, turn.constructor, fields);
  return terms.ifMatches(whole, pattern, onward(fields[turn.index]), terms.truth(false));
}

const core::Pattern* patternFor(eval::Terms& terms, core::Ref variant, size_t constructor,
                                std::vector<Term>& fields) {
  const core::Constructor& own = variant.decl->as<core::Sort>().constructors[constructor];
  std::vector<const core::Pattern*> parts;
  for (const core::Field& field : own.fields) {
    parts.push_back(terms.make.bind(terms.local("field", terms.program.view(variant.place, field.type))));
    fields.push_back(terms.use(parts.back()->local));
  }
  Term name = terms.reference({variant.place, own.value});
  if (parts.empty()) return terms.make.pattern(core::PatternKind::Equal, {}, {}, name);
  return terms.make.pattern(core::PatternKind::Record, {}, std::array{terms.make.tuplePattern({}, parts)},
                            name);
}

bool hasParts(Knowledge& knowledge, const Type* type) {
  if (type->is(TypeKind::Function) || type->is(TypeKind::Array) ||
      (type->is(TypeKind::Sort) && !isFree(knowledge, type)))
    return false;
  std::vector<core::Ref> sorts;
  knowledge.natures.uses.collect(type->maximal, sorts);
  return std::ranges::any_of(sorts, [&](core::Ref sort) { return knowledge.reachesRecursiveVariant(sort); });
}

bool isStructural(const core::Expr& measure) { return !measure.type->is(TypeKind::Int); }

Term asMeasure(Knowledge& knowledge, Term value) {
  const Type* type = value->type;
  if (type->isCollection() && !type->is(TypeKind::Array)) return knowledge.terms.sizeOf(value);
  return type->is(TypeKind::Int) || (type->is(TypeKind::Sort) && hasParts(knowledge, type)) ? value : nullptr;
}

Term isLess(Knowledge& knowledge, Term next, Term last, bool orEqual, bool deeply) {
  eval::Terms& terms = knowledge.terms;
  if (isStructural(*next) != isStructural(*last)) return terms.truth(false);
  if (isStructural(*next)) {
    PartFinder parts(knowledge, next, deeply);
    return orEqual ? parts.isAt(last, deepestPart) : parts.isInside(last, deepestPart);
  }
  if (orEqual) return terms.test(Builtin::IntAtMost, next, last);
  return terms.both(terms.test(Builtin::IntAtLeast, last, terms.integer(0)),
                    terms.test(Builtin::IntLess, next, last));
}

}  // namespace rslc::smt
