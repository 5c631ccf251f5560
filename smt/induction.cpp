#include "smt/induction.h"

#include <algorithm>

#include "smt/measures.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

constexpr size_t mostVariables = 3;

class Induction {
public:
  Induction(Knowledge& knowledge, const Sequent& sequent)
      : knowledge_(knowledge), terms_(knowledge.terms), sequent_(sequent) {}

  /// The sequent for the values next below the variable's, and for all values of the others. Null if there
  /// are none.
  Term byStep(const Step& variable) {
    Term value = terms_.use(variable.pattern->local);
    const core::Type* type = variable.type;
    const auto unlessEmpty = [&](Term smaller) {
      return terms_.implies(terms_.negation(terms_.equal(value, terms_.empty(type))),
                            holdsOf(variable, smaller));
    };
    if (type->is(TypeKind::Int))
      return terms_.implies(
          terms_.test(Builtin::IntGreater, value, terms_.integer(0)),
          holdsOf(variable, terms_.arithmetic(Builtin::IntSubtract, value, terms_.integer(1))));
    if (type->is(TypeKind::List))
      return unlessEmpty(terms_.make.builtin(Builtin::Tail, {}, type->structure, {value}));
    if (type->is(TypeKind::Set) || type->is(TypeKind::Map)) {
      const bool isSet = type->is(TypeKind::Set);
      Term member =
          terms_.make.builtin(isSet ? Builtin::SetHead : Builtin::MapHead, {}, type->part(0), {value});
      Term single =
          terms_.make.make(ExprKind::Set, {}, terms_.types.of(TypeKind::Set, type->part(0)), {member});
      return unlessEmpty(terms_.make.builtin(isSet ? Builtin::Difference : Builtin::RestrictBy, {},
                                             type->structure, {value, single}));
    }
    const List<core::Constructor> constructors = constructorsOf(type);
    if (std::ranges::any_of(
            constructors, [](const core::Constructor& constructor) { return constructor.value == nullptr; }))
      return nullptr;
    Term all = terms_.truth(true);
    for (size_t i = 0; i < constructors.size(); ++i) {
      std::vector<Term> fields;
      const core::Pattern* pattern = patternFor(terms_, type->structure->ref, i, fields);
      Term each = terms_.truth(true);
      for (Term field : fields) {
        if (field->type->shape == type->shape) each = terms_.both(each, holdsOf(variable, field));
      }
      if (!isTrue(*each)) all = terms_.both(all, terms_.ifMatches(value, pattern, each, terms_.truth(true)));
    }
    return isTrue(*all) ? nullptr : all;
  }

  /// The sequent for all values at which the measure is less.
  Term byMeasure(Term measure) {
    const core::Local* bound = terms_.local("bound", measure->type);
    eval::Path path;
    std::ranges::copy_if(sequent_.path, std::back_inserter(path), &Step::isVariable);
    path.push_back({.kind = Step::Kind::Assume, .term = isLess(knowledge_, measure, terms_.use(bound))});
    std::ranges::copy_if(sequent_.path, std::back_inserter(path), std::not_fn(&Step::isVariable));
    return terms_.make.let({}, terms_.make.bind(bound), measure,
                           terms_.substitute(enclose(terms_, path, sequent_.goal), {}));
  }

private:
  Term holdsOf(const Step& variable, Term value) {
    eval::Path path;
    std::ranges::copy_if(sequent_.path, std::back_inserter(path),
                         [&](const Step& step) { return &step != &variable; });
    return terms_.implies(
        terms_.isOf(value, variable.type),
        terms_.substitute(enclose(terms_, path, sequent_.goal), {{variable.pattern->local, value}}));
  }

  Knowledge& knowledge_;
  eval::Terms& terms_;
  const Sequent& sequent_;
};

}  // namespace

std::vector<Term> inductionHypotheses(Knowledge& knowledge, const Sequent& sequent, List<Term> measures) {
  std::vector<const Step*> variables;
  for (const Step& step : sequent.path) {
    if (step.isVariable() && step.pattern->local != nullptr &&
        knowledge.natures.infinityOf(step.type) != eval::Infinity::Type)
      variables.push_back(&step);
  }
  // Recursion is more often on a collection or a variant than on a number beside it.
  std::stable_partition(variables.begin(), variables.end(),
                        [](const Step* step) { return !step->type->is(TypeKind::Int); });
  Induction induction(knowledge, sequent);
  std::vector<Term> hypotheses;
  std::vector<Term> all(measures.begin(), measures.end());
  for (const Step* variable : variables) {
    Term hypothesis = hypotheses.size() < mostVariables ? induction.byStep(*variable) : nullptr;
    if (hypothesis == nullptr) continue;
    hypotheses.push_back(hypothesis);
    if (Term measure = asMeasure(knowledge, knowledge.terms.use(variable->pattern->local)))
      all.push_back(measure);
  }
  for (Term measure : List<Term>(all).first(std::min(all.size(), mostVariables)))
    hypotheses.push_back(induction.byMeasure(measure));
  return hypotheses;
}

Term extremesFor(Knowledge& knowledge, Term goal) {
  eval::Terms& terms = knowledge.terms;
  if (goal->kind != ExprKind::Exists) return nullptr;
  const List<core::Typing> typings = goal->as<core::Binder>().typings;
  const core::Local* wanted = typings[0].binding->local;
  if (typings.size() > 1 || wanted == nullptr || !wanted->type->is(TypeKind::Int)) return nullptr;
  std::vector<Term> conjuncts;
  eval::addConjuncts(goal->operands[0], conjuncts);
  const bool hasQuantifier =
      std::erase_if(conjuncts, [](Term conjunct) { return conjunct->kind == ExprKind::All; }) > 0;
  if (conjuncts.empty() || (!hasQuantifier && conjuncts.size() != 2)) return nullptr;
  // Of two conjuncts, the second often says that the first holds no further.
  Term condition = conjuncts[0];
  for (size_t i = 1; hasQuantifier && i < conjuncts.size(); ++i)
    condition = terms.both(condition, conjuncts[i]);
  std::vector<Term> bounds = {terms.integer(0)};
  for (const core::Local* local : knowledge.natures.freeLocals.of(*goal)) {
    if (local->type->is(TypeKind::Int) && bounds.size() <= mostVariables) bounds.push_back(terms.use(local));
  }
  Term all = terms.truth(true);
  const auto add = [&](Term premise, Term bound) {
    for (const Builtin order : {Builtin::IntAtMost, Builtin::IntAtLeast}) {
      const auto meets = [&](Term value) {
        return terms.both(bound != nullptr ? terms.test(order, bound, value) : terms.truth(true),
                          terms.substitute(condition, {{wanted, value}}));
      };
      const auto isFirst = [&](Term value) {
        Term next = terms.arithmetic(order == Builtin::IntAtMost ? Builtin::IntSubtract : Builtin::IntAdd,
                                     value, terms.integer(1));
        return terms.both(meets(value),
                          hasQuantifier
                              ? terms.quantified(ExprKind::All, "other", typings[0].type,
                                                 [&](Term other) {
                                                   return terms.implies(meets(other),
                                                                        terms.test(order, value, other));
                                                 })
                              : terms.negation(terms.both(terms.isOf(next, typings[0].type), meets(next))));
      };
      all = terms.both(
          all, terms.implies(
                   terms.both(premise, terms.quantified(ExprKind::Exists, "some", typings[0].type, meets)),
                   terms.quantified(ExprKind::Exists, "first", typings[0].type, isFirst)));
    }
  };
  const core::Expr& first = *conjuncts[0];
  if (first.kind == ExprKind::Builtin && first.builtin == Builtin::InSet &&
      first[0].kind == ExprKind::Local && first[0].as<core::LocalUse>().local == wanted &&
      std::ranges::count(knowledge.natures.freeLocals.of(first[1]), wanted) == 0) {
    add(terms.isOf(first.operands[1], terms.types.of(TypeKind::Set, terms.types.integer)), nullptr);
  } else {
    for (Term bound : bounds) add(terms.truth(true), bound);
  }
  return all;
}

}  // namespace rslc::smt
