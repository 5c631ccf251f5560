#include "smt/trails.h"

#include "base/stack.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::PatternKind;
using Role = core::Value::Role;

Trail followed(Trail trail, Turn turn) {
  trail.turns.push_back(turn);
  return trail;
}

List<core::Constructor> constructorsAt(const Turn& turn) {
  return turn.variant.decl->as<core::Sort>().constructors;
}

}  // namespace

Trails::Trails(Knowledge& knowledge, const eval::Path& path, size_t head) : knowledge_(knowledge) {
  std::unordered_set<const core::Local*> quantified;
  for (const Step& step : path) {
    if (step.kind == Step::Kind::Match || (step.kind == Step::Kind::Let && isIrrefutable(*step.pattern))) {
      bind(*step.pattern, step.term);
    } else if (step.isVariable() && &step >= path.data() + head) {
      forEachLocal(*step.pattern, [&](const core::Local* local) { quantified.insert(local); });
    } else if (step.kind == Step::Kind::Assume) {
      std::vector<Term> conjuncts;
      eval::addConjuncts(step.term, conjuncts);
      for (Term conjunct : conjuncts) bindMember(conjunct, quantified);
    }
  }
}

std::optional<Trail> Trails::of(Term term) {
  return withStack([&]() -> std::optional<Trail> {
    switch (term->kind) {
      case ExprKind::Local: {
        const core::Local* local = term->as<core::LocalUse>().local;
        return trails_.contains(local) ? trails_[local] : Trail{local};
      }
      case ExprKind::Builtin: return ofOperation(term);
      case ExprKind::Call: return ofField(term);
      case ExprKind::Let: break;
      default: return std::nullopt;
    }
    // This is how a term takes a component. What a selector needed of its name would be out of scope.
    const core::Pattern& pattern = *term->as<core::Match>().patterns[0];
    if (!isIrrefutable(pattern) || (*term)[1].kind != ExprKind::Local) return std::nullopt;
    bind(pattern, term->operands[0]);
    return of(term->operands[1]);
  });
}

std::optional<Trail> Trails::ofOperation(Term term) {
  const Builtin builtin = term->builtin;
  const bool takesElement = builtin == Builtin::ListHead || builtin == Builtin::SetHead ||
                            builtin == Builtin::ListElement || builtin == Builtin::MapResult;
  std::optional<Trail> trail =
      takesElement || builtin == Builtin::Tail ? of(term->operands[0]) : std::nullopt;
  if (!trail) return trail;
  trail->needs.push_back(knowledge_.terms.precondition(builtin, term->operands[0], term->operands.back()));
  return followed(*trail, {takesElement ? Turn::Kind::Element : Turn::Kind::Tail});
}

std::optional<Trail> Trails::ofField(Term call) {
  const std::optional<Turn> turn = turnInto((*call)[0], Role::Destructor);
  std::optional<Trail> trail = turn ? of(call->operands[1]) : std::nullopt;
  if (!turn || !trail) return std::nullopt;
  if (constructorsAt(*turn).size() > 1) {
    eval::Terms& terms = knowledge_.terms;
    std::vector<Term> fields;
    const core::Pattern* made = patternFor(terms, turn->variant, turn->constructor, fields);
    trail->needs.push_back(terms.ifMatches(call->operands[1], made, terms.truth(true), terms.truth(false)));
  }
  return followed(*trail, *turn);
}

std::optional<Turn> Trails::turnInto(const core::Expr& function, Role role) {
  if (function.kind != ExprKind::Value) return std::nullopt;
  const core::Ref ref = function.as<core::Reference>().ref;
  const auto& value = ref.decl->as<core::Value>();
  if (value.role != role || !isFree(knowledge_, knowledge_.program.typeOf(ownerOf(ref)))) return std::nullopt;
  return Turn{Turn::Kind::Field, role == Role::Destructor ? value.path[1] : 0, ownerOf(ref), value.path[0]};
}

void Trails::bind(const core::Pattern& pattern, Term value) {
  if (pattern.kind == PatternKind::Product && value->kind == ExprKind::Product) {
    for (size_t i = 0; i < pattern.parts.size(); ++i)
      withStack([&] { bind(*pattern.parts[i], value->operands[i]); });
  } else if (std::optional<Trail> trail = of(value)) {
    bind(pattern, std::move(*trail));
  }
}

void Trails::bind(const core::Pattern& pattern, Trail trail) {
  if (pattern.kind == PatternKind::Bind) trails_[pattern.local] = trail;
  std::optional<Turn> field;
  List<const core::Pattern*> parts = pattern.parts;
  if (pattern.kind == PatternKind::Record) {
    field = turnInto(*pattern.value, Role::Constructor);
    if (!field) return;
    if (constructorsAt(*field)[field->constructor].fields.size() > 1) parts = parts[0]->parts;
  }
  for (uint32_t i = 0; i < parts.size(); ++i) {
    Trail inner = trail;
    if (field) {
      inner.turns.push_back({Turn::Kind::Field, i, field->variant, field->constructor});
    } else if (pattern.kind == PatternKind::Product) {
      inner.turns.push_back({Turn::Kind::Component, i});
    } else if (pattern.kind == PatternKind::Enumeration || i + 1 < parts.size()) {
      inner.turns.push_back({Turn::Kind::Element});
      trail.turns.push_back({Turn::Kind::Tail});
    }
    withStack([&] { bind(*parts[i], std::move(inner)); });
  }
}

void Trails::bindMember(Term condition, const std::unordered_set<const core::Local*>& quantified) {
  if (condition->kind != ExprKind::Builtin ||
      (condition->builtin != Builtin::InSet && condition->builtin != Builtin::InList))
    return;
  Term whole = condition->operands[1];
  if (whole->kind == ExprKind::Builtin &&
      (whole->builtin == Builtin::Elems || whole->builtin == Builtin::Rng))
    whole = whole->operands[0];
  bool isOfNames = true;
  forEachSubexpression((*condition)[0], [&](const core::Expr& part) {
    isOfNames =
        isOfNames && (part.kind == ExprKind::Product ||
                      (part.kind == ExprKind::Local && quantified.contains(part.as<core::LocalUse>().local)));
  });
  if (const std::optional<Trail> trail = isOfNames ? of(whole) : std::nullopt)
    bind(*knowledge_.terms.make.patternOf((*condition)[0]), followed(*trail, {Turn::Kind::Element}));
}

}  // namespace rslc::smt
