#include "smt/measures.h"

#include <algorithm>

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::Type;
using core::TypeKind;

/// How far inside a value its parts are looked for.
constexpr int deepestPart = 3;

/// Only of such a variant is it sure that no value holds itself.
bool isFree(Knowledge& knowledge, const Type* type) {
  if (!type->is(TypeKind::Sort) || core::isAbstract(type)) return false;
  const auto& sort = type->structure->ref.decl->as<core::Sort>();
  return !knowledge.natures.equated.contains(sort) &&
         knowledge.natures.infinityOf(type->structure) != eval::Infinity::Type &&
         std::ranges::none_of(sort.constructors, [](const core::Constructor& constructor) {
           return constructor.value == nullptr;
         });
}

class Parts {
public:
  Parts(Knowledge& knowledge, Term part, bool deeply)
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
    if (type->shape == part_->type->shape && type->kind == TypeKind::List) {
      found = terms_.both(terms_.negation(terms_.equal(whole, terms_.empty(type))),
                          isAt(terms_.make.builtin(Builtin::Tail, {}, type, {whole}), depth - 1));
    } else if (type->shape == part_->type->shape && type->kind == TypeKind::Set) {
      found = terms_.test(Builtin::ProperSubset, part_, whole);
    }
    const Type* index = type->kind == TypeKind::List ? terms_.types.integer
                                                     : terms_.widest(type->parts[0], eval::Infinity::Nowhere);
    const core::Local* each = terms_.local("i", index);
    Term inside =
        isAt(type->kind == TypeKind::Set ? terms_.use(each) : terms_.elementOf(whole, terms_.use(each)),
             depth - 1);
    if (eval::isFalse(*inside)) return found;
    Term there = type->kind == TypeKind::Set ? terms_.test(Builtin::InSet, terms_.use(each), whole)
                                             : terms_.isIndex(terms_.use(each), whole);
    return terms_.either(
        found, terms_.quantified(ExprKind::Exists, std::array{core::Typing{terms_.make.bind(each), index}},
                                 terms_.both(there, inside)));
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
    Parts parts(knowledge, next, deeply);
    return orEqual ? parts.isAt(last, deepestPart) : parts.isInside(last, deepestPart);
  }
  if (orEqual) return terms.test(Builtin::IntAtMost, next, last);
  return terms.both(terms.test(Builtin::IntAtLeast, last, terms.integer(0)),
                    terms.test(Builtin::IntLess, next, last));
}

}  // namespace rslc::smt
