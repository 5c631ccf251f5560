#include "smt/witnesses.h"

#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::Expr;
using core::ExprKind;
using core::Type;
using core::TypeKind;

constexpr size_t mostCandidates = 10;
constexpr size_t mostCases = 120;
constexpr size_t mostUnfoldings = 20;
constexpr int deepestExample = 4;

bool is(const Expr& term, Builtin builtin) {
  return term.kind == ExprKind::Builtin && term.builtin == builtin;
}

/// Whether two terms are the same local, or the same destructors applied to one.
bool isSamePlace(const Expr& a, const Expr& b) {
  if (a.kind != b.kind) return false;
  if (a.kind == ExprKind::Local) return a.as<core::LocalUse>().local == b.as<core::LocalUse>().local;
  return a.kind == ExprKind::Call && a[0].kind == ExprKind::Value && b[0].kind == ExprKind::Value &&
         a[0].as<core::Reference>().ref == b[0].as<core::Reference>().ref && isSamePlace(a[1], b[1]);
}

/// Reads a condition for what it says of one unknown.
class Clues {
public:
  Clues(Knowledge& knowledge, Term condition, std::vector<Term> known, List<Term> examples)
      : knowledge_(knowledge), terms_(knowledge.terms), known_(std::move(known)), examples_(examples) {
    collect(condition);
  }

  /// The likeliest first. The target is the unknown, or a field of it.
  std::vector<Term> candidatesFor(Term target, int depth = deepestExample) {
    const Type* type = target->type;
    if (type->is(TypeKind::Bool)) return {terms_.truth(true), terms_.truth(false)};
    std::vector<Term> found;
    for (Term atom : atoms_) addFromAtom(*atom, target, found);
    for (Term quantifier : quantifiers_) addFromQuantifier(quantifier->as<core::Binder>(), target, found);
    std::erase_if(found, [&](Term candidate) { return !isClosed(*candidate); });
    if (Term record = recordFor(target, depth)) found.push_back(record);
    for (const List<Term> others : {examples_, List<Term>(known_)}) {
      std::ranges::copy_if(others, std::back_inserter(found),
                           [&](Term other) { return other->type->shape == type->shape; });
    }
    if (Term plain = simplestOf(type, deepestExample)) found.push_back(plain);
    found.resize(std::min(found.size(), mostCandidates));
    return found;
  }

private:
  void collect(Term term) {
    withStack([&] {
      if (term->kind == ExprKind::Let &&
          term->as<core::Match>().patterns[0]->kind != core::PatternKind::Record &&
          isIrrefutable(*term->as<core::Match>().patterns[0])) {
        eval::Substitution names;
        inlineNames(*term->as<core::Match>().patterns[0], term->operands[0], names);
        return ++unfoldings_ > mostCases ? void()
                                         : collect(terms_.substitute(term->operands[1], std::move(names)));
      }
      if (term->kind == ExprKind::All) quantifiers_.push_back(term);
      if (term->kind == ExprKind::Builtin) atoms_.push_back(term);
      if (Term body = unfoldings_ < mostUnfoldings ? knowledge_.unfolded(term) : nullptr) {
        ++unfoldings_;
        collect(body);
      }
      for (Term operand : term->kind != ExprKind::Call ? term->operands : std::span<Term>()) {
        if (operand->type->is(TypeKind::Bool)) collect(operand);
      }
    });
  }

  void inlineNames(const core::Pattern& binding, Term value, eval::Substitution& names) {
    if (binding.local != nullptr) names[binding.local] = value;
    for (size_t i = 0; i < binding.parts.size(); ++i)
      withStack([&] { inlineNames(*binding.parts[i], terms_.component(value, i), names); });
  }

  bool isClosed(const Expr& term) {
    return std::ranges::all_of(knowledge_.natures.freeLocals.of(term), [&](const core::Local* local) {
      return std::ranges::any_of(known_,
                                 [&](Term known) { return known->as<core::LocalUse>().local == local; });
    });
  }

  bool mentions(const Expr& term, Term target) {
    bool found = false;
    forEachSubexpression(term, [&](const Expr& part) { found = found || isSamePlace(part, *target); });
    return found;
  }

  void addFromAtom(const Expr& atom, Term target, std::vector<Term>& found) {
    for (size_t side = 0; atom.operands.size() == 2 && side < 2; ++side) {
      Term other = atom.operands[1 - side];
      const Expr& own = atom[side];
      if (isSamePlace(own, *target) && other->type->shape == target->type->shape) {
        const bool isStrict = is(atom, Builtin::IntLess) || is(atom, Builtin::IntGreater);
        const int64_t step = is(atom, Builtin::IntLess) == (side == 0) ? -1 : 1;
        found.insert(is(atom, Builtin::Equal) ? found.begin() : found.end(),
                     isStrict ? terms_.arithmetic(Builtin::IntAdd, other, terms_.integer(step)) : other);
      } else if (side == 0 && isSamePlace(own, *target) &&
                 (is(atom, Builtin::InSet) || is(atom, Builtin::InMap) || is(atom, Builtin::InList))) {
        const Builtin head = is(atom, Builtin::InSet)   ? Builtin::SetHead
                             : is(atom, Builtin::InMap) ? Builtin::MapHead
                                                        : Builtin::ListHead;
        found.push_back(terms_.make.builtin(head, {}, target->type, {other}));
      } else if (is(atom, Builtin::Equal) && (is(own, Builtin::Dom) || is(own, Builtin::Len)) &&
                 isSamePlace(own[0], *target)) {
        addTables(target, other, found);
      } else if (is(atom, Builtin::Equal) && own.kind == ExprKind::Product) {
        for (size_t i = 0; i < own.operands.size(); ++i) {
          if (isSamePlace(own[i], *target)) found.push_back(terms_.component(other, i));
        }
      }
    }
  }

  /// `dom r = s` or `len r = n`, with `r(k) = e` for all `k`.
  void addTables(Term target, Term extent, std::vector<Term>& found) {
    const Type* type = terms_.widest(target->type, eval::Infinity::Nowhere);
    const bool isMap = type->is(TypeKind::Map);
    const auto add = [&](const core::Local* key, Term entry) {
      if (entry == nullptr) return;
      Term range = isMap ? nullptr
                         : terms_.make.make(ExprKind::ListRange, {},
                                            terms_.types.of(TypeKind::List, terms_.types.integer),
                                            {terms_.integer(1), extent});
      found.push_back(isMap ? terms_.comprehension(type, key,
                                                   {terms_.test(Builtin::InSet, terms_.use(key), extent),
                                                    terms_.use(key), entry})
                            : terms_.make.match(ExprKind::ListComprehension, {}, type, terms_.make.bind(key),
                                                {range, terms_.truth(true), entry}));
    };
    const core::Local* key = terms_.local("key", isMap ? type->part(0) : terms_.types.integer);
    Term entry = simplestOf(target->type->structure->parts.back(), deepestExample);
    std::vector<std::pair<Term, Term>> particular;
    std::vector<Term> general;
    for (Term atom : atoms_) {
      for (size_t side = 0; is(*atom, Builtin::Equal) && side < 2; ++side) {
        const Expr& own = (*atom)[side];
        if (own.kind != ExprKind::Builtin || !isApplication(own.builtin) || !isSamePlace(own[0], *target))
          continue;
        if (isClosed(own[1])) {
          particular.emplace_back(own.operands[1], atom->operands[1 - side]);
        } else if (own[1].kind == ExprKind::Local) {
          general.push_back(terms_.substitute(atom->operands[1 - side],
                                              {{own[1].as<core::LocalUse>().local, terms_.use(key)}}));
        }
      }
    }
    if (general.empty() && entry != nullptr) general.push_back(entry);
    for (Term each : general) {
      for (const auto& [index, result] : particular)
        each = terms_.conditional(terms_.equal(terms_.use(key), index), result, each);
      add(key, each);
    }
  }

  /// `all x :- (x isin r) = p`, and `all x :- p => x isin r` or the reverse, suggest `{x | x :- p}`.
  void addFromQuantifier(const core::Binder& quantifier, Term target, std::vector<Term>& found) {
    std::vector<Term> parts;
    eval::addConjuncts(quantifier.operands[0], parts);
    for (Term part : target->type->is(TypeKind::Set) ? parts : std::vector<Term>()) {
      for (size_t side = 0; (part->kind == ExprKind::Implies || is(*part, Builtin::Equal)) && side < 2;
           ++side) {
        const Expr& own = (*part)[side];
        if (is(own, Builtin::InSet) && isSamePlace(own[1], *target) && !mentions((*part)[1 - side], target))
          found.push_back(terms_.make.binder(ExprKind::SetComprehension, {}, target->type->structure,
                                             quantifier.typings,
                                             {part->operands[1 - side], own.operands[0]}));
      }
    }
  }

  /// The likeliest candidate for each field that the condition speaks of.
  Term recordFor(Term target, int depth) {
    const core::Ref sort =
        target->type->is(TypeKind::Sort) && depth > 0 ? target->type->structure->ref : core::Ref{};
    const List<core::Constructor> constructors =
        sort.decl != nullptr ? sort.decl->as<core::Sort>().constructors : List<core::Constructor>();
    if (constructors.size() != 1 || constructors[0].value == nullptr || constructors[0].fields.empty())
      return nullptr;
    std::vector<Term> fields;
    for (const core::Field& field : constructors[0].fields) {
      if (field.destructor == nullptr) return nullptr;
      const std::vector<Term> candidates = candidatesFor(
          terms_.make.call({}, terms_.reference({sort.place, field.destructor}), target), depth - 1);
      if (candidates.empty()) return nullptr;
      fields.push_back(candidates[0]);
    }
    return terms_.make.call({}, terms_.reference({sort.place, constructors[0].value}),
                            terms_.make.tuple({}, fields));
  }

  Term simplestOf(const Type* type, int depth) {
    if (type->is(TypeKind::Int) || type->is(TypeKind::Real)) return terms_.zero(type);
    if (type->is(TypeKind::Bool) || type->is(TypeKind::Unit))
      return type->is(TypeKind::Bool) ? terms_.truth(false) : terms_.unit();
    if (type->is(TypeKind::Char)) return terms_.make.literal({}, type->maximal, "a");
    if (type->isCollection() && !type->is(TypeKind::Array)) return terms_.empty(type->structure);
    const auto example =
        std::ranges::find(examples_, type->shape, [](Term other) { return other->type->shape; });
    if (core::isAbstract(type) || depth == 0) return example != examples_.end() ? *example : nullptr;
    const auto tupleOf = [&](const std::vector<const Type*>& types) {
      std::vector<Term> parts;
      parts.reserve(types.size());
      for (const Type* part : types) parts.push_back(simplestOf(part, depth - 1));
      return std::ranges::count(parts, nullptr) > 0 ? nullptr : terms_.make.tuple({}, parts);
    };
    if (type->is(TypeKind::Product))
      return tupleOf({type->structure->parts.begin(), type->structure->parts.end()});
    const core::Ref sort = type->structure->ref;
    for (const core::Constructor& constructor : constructorsOf(type)) {
      Term name = constructor.value != nullptr ? terms_.reference({sort.place, constructor.value}) : nullptr;
      Term argument =
          name != nullptr && !constructor.fields.empty() ? tupleOf({name->type->part(0)}) : nullptr;
      if (argument != nullptr || (name != nullptr && constructor.fields.empty()))
        return argument != nullptr ? terms_.make.call({}, name, argument) : name;
    }
    return nullptr;
  }

  Knowledge& knowledge_;
  eval::Terms& terms_;
  /// The locals that a witness may use.
  std::vector<Term> known_;
  List<Term> examples_;
  std::vector<Term> atoms_;
  std::vector<Term> quantifiers_;
  size_t unfoldings_ = 0;
};

class Expander {
public:
  Expander(Knowledge& knowledge, List<Term> examples)
      : knowledge_(knowledge), terms_(knowledge.terms), examples_(examples) {}

  bool changed = false;

  void know(const core::Pattern& binding) {
    forEachLocal(binding, [&](const core::Local* local) { known_.push_back(terms_.use(local)); });
  }

  Term expand(Term goal) {
    const Temporarily scope(known_, known_);
    const auto last = [&] { return withStack([&] { return expand(goal->operands.back()); }); };
    switch (goal->kind) {
      case ExprKind::And:
      case ExprKind::Or:
        return terms_.make.make(goal->kind, {}, goal->type,
                                {withStack([&] { return expand(goal->operands[0]); }), last()});
      case ExprKind::Implies: return terms_.implies(goal->operands[0], last());
      case ExprKind::Let:
        know(*goal->as<core::Match>().patterns[0]);
        return terms_.make.let({}, goal->as<core::Match>().patterns[0], goal->operands[0], last());
      case ExprKind::All:
        for (const core::Typing& typing : goal->as<core::Binder>().typings) know(*typing.binding);
        return terms_.quantified(ExprKind::All, goal->as<core::Binder>().typings, last());
      case ExprKind::Exists:
        return eval::subjectOfIsOf(*goal, knowledge_.natures.freeLocals) != nullptr
                   ? goal
                   : terms_.either(casesOf(goal), goal);
      default: return goal;
    }
  }

private:
  /// One variable is tried at a time, so that the next can depend on it.
  Term casesOf(Term exists) {
    const List<core::Typing> typings = exists->as<core::Binder>().typings;
    const core::Typing& first = typings[0];
    Term rest = terms_.quantified(ExprKind::Exists, typings.subspan(1), exists->operands[0]);
    if (first.binding->kind == core::PatternKind::Product) {
      std::vector<core::Typing> parts;
      for (size_t i = 0; i < first.binding->parts.size(); ++i)
        parts.push_back({first.binding->parts[i], first.type->part(i)});
      Term typed = terms_.isOf(terms_.make.valueOf(*first.binding), first.type);
      return casesOf(terms_.quantified(
          ExprKind::Exists, parts, first.type->kind == TypeKind::Product ? rest : terms_.both(typed, rest)));
    }
    Term cases = terms_.truth(false);
    Term unknown = terms_.make.valueOf(*first.binding);
    for (Term witness : Clues(knowledge_, rest, known_, examples_).candidatesFor(unknown)) {
      if (++cases_ > mostCases) break;
      changed = true;
      cases = terms_.either(
          cases,
          terms_.substitute(expand(terms_.make.let({}, first.binding, witness,
                                                   terms_.both(terms_.isOf(unknown, first.type), rest))),
                            {}));
    }
    return cases;
  }

  Knowledge& knowledge_;
  eval::Terms& terms_;
  List<Term> examples_;
  std::vector<Term> known_;
  size_t cases_ = 0;
};

}  // namespace

std::vector<Term> witnessesFor(Knowledge& knowledge, Term unknown, Term condition) {
  return Clues(knowledge, condition, {}, {}).candidatesFor(unknown);
}

Term withWitnesses(Knowledge& knowledge, const Sequent& sequent, List<Term> examples) {
  Expander expander(knowledge, examples);
  for (const Step& step : sequent.path) {
    if (step.pattern != nullptr) expander.know(*step.pattern);
  }
  Term goal = expander.expand(sequent.goal);
  return expander.changed ? goal : nullptr;
}

}  // namespace rslc::smt
