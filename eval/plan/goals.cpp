#include "eval/plan/goals.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::Expr;
using core::ExprKind;
using core::Pattern;
using core::PatternKind;
using core::Type;
using core::TypeKind;
using Origin = Goal::Origin;

bool isRestrictedAtTop(const Type* type) {
  while (type->kind == TypeKind::Abbreviation) type = type->parts[0];
  return type->kind == TypeKind::Subtype;
}

}  // namespace

const core::Sort* variantOf(const Type* type) {
  const core::Sort* sort = type->is(TypeKind::Sort) ? &type->structure->ref.decl->as<core::Sort>() : nullptr;
  const auto isWildcard = [](const core::Constructor& constructor) { return constructor.value == nullptr; };
  return sort != nullptr && !sort->constructors.empty() &&
                 std::ranges::none_of(sort->constructors, isWildcard)
             ? sort
             : nullptr;
}

Variable& Problem::variable(Symbol name, Span span, const Type* type) {
  Variable& made = variables_.emplace_back(Variable{program.make.local(name, span, type), type});
  owners_[made.local] = &made;
  return made;
}

void Problem::declare(const Pattern& binding, const Type* type, Environment& environment,
                      std::vector<Variable*>& into) {
  if (binding.kind == PatternKind::Product && !isRestrictedAtTop(type)) {
    for (size_t i = 0; i < binding.parts.size(); ++i)
      withStack([&] { declare(*binding.parts[i], type->part(i), environment, into); });
    return;
  }
  const Pattern* first = &binding;
  while (!first->parts.empty()) first = first->parts[0];
  into.push_back(&variable(first->local->name, binding.span, type));
  Alternative none;
  unify(binding, environment, use(*into.back()), Origin::Written, none);
}

void Problem::addConjuncts(Phrase term, bool positive, Origin origin, Goals& into) {
  const Expr& expr = *term.expr;
  const size_t first = into.size();
  const auto add = [&](size_t operand, bool value) {
    withStack([&] { addConjuncts(term[operand], value, origin, into); });
  };
  if (expr.kind == ExprKind::Not) {
    add(0, !positive);
  } else if (positive ? expr.kind == ExprKind::And
                      : expr.kind == ExprKind::Or || expr.kind == ExprKind::Implies) {
    add(0, positive || expr.kind == ExprKind::Implies);
    add(1, positive);
  } else {
    into.push_back({term, positive, origin});
    if (term.is(positive ? Builtin::Equal : Builtin::NotEqual)) into.back().sides = {term[0], term[1]};
    if (positive) addMemberships(term, origin == Origin::Type ? origin : Origin::Implied, into);
    return;
  }
  into[first].enclosing.push_back(&expr);
}

void Problem::addMemberships(Phrase inclusion, Origin origin, Goals& into) {
  const bool below = inclusion.is(Builtin::Subset) || inclusion.is(Builtin::ProperSubset);
  if (!below && !inclusion.is(Builtin::Superset) && !inclusion.is(Builtin::ProperSuperset)) return;
  const Expr& part = (*inclusion.expr)[below ? 0 : 1];
  for (Expr* member : part.kind == ExprKind::Set ? part.operands : std::span<Expr*>()) {
    Expr* membership = program.make.builtin(Builtin::InSet, member->span, program.types.boolean,
                                            {member, inclusion.expr->operands[below ? 1 : 0]});
    into.push_back({{membership, inclusion.environment}, true, origin});
  }
}

void Problem::addRestrictions(Variable& variable, Alternative& into) {
  for (const Type* type = variable.type; type != type->structure; type = type->parts[0]) {
    if (type->kind != TypeKind::Subtype) continue;
    const auto& restriction = type->ref.decl->as<core::Restriction>();
    Environment& environment = environmentAt(type->ref.place);
    // Those of the type that this one restricts come first, since they may guard it.
    Alternative own;
    unify(*restriction.binding, environment, use(variable), Origin::Type, own);
    addConjuncts({restriction.predicate, &environment}, true, Origin::Type, own.goals);
    into.goals.insert(into.goals.begin(), own.goals.begin(), own.goals.end());
    into.variables.insert(into.variables.end(), own.variables.begin(), own.variables.end());
  }
}

std::vector<Variable*> Problem::fieldsOf(const Variable& whole, size_t constructor) {
  std::vector<Variable*> fields;
  const auto add = [&](const Type* type) {
    fields.push_back(&variable(whole.local->name, whole.local->span, type));
  };
  if (const core::Sort* variant = variantOf(whole.type)) {
    for (const core::Field& field : variant->constructors[constructor].fields)
      add(program.view(whole.type->structure->ref.place, field.type));
  } else {
    std::ranges::for_each(whole.type->structure->parts, add);
  }
  return fields;
}

Goal Problem::link(const Variable& whole, size_t constructor, List<Variable*> fields) {
  const Span span = whole.local->span;
  std::vector<Expr*> uses;
  for (const Variable* field : fields) uses.push_back(program.make.use(span, field->local));
  Expr* made = program.make.tuple(span, uses);
  if (const core::Sort* variant = variantOf(whole.type)) {
    const core::Ref ref{whole.type->structure->ref.place, variant->constructors[constructor].value};
    Expr* name = program.make.reference(ExprKind::Value, span, program.typeOf(ref), ref);
    made = fields.empty() ? name : program.make.call(span, name, made);
  }
  Goal goal = equation(use(whole), viewed(made), Origin::Written);
  goal.isLink = true;
  return goal;
}

List<Variable*> Problem::partsOf(Variable& whole) {
  const core::Sort* variant = variantOf(whole.type);
  if (whole.parts.empty() &&
      (whole.type->is(TypeKind::Product) || (variant != nullptr && variant->constructors.size() == 1)))
    whole.parts = fieldsOf(whole, 0);
  return whole.parts;
}

void Problem::unify(const Pattern& pattern, Environment& environment, Phrase subject, Origin origin,
                    Alternative& into) {
  if (pattern.kind == PatternKind::Wildcard) {
    hidesFaults = hidesFaults || !isSafe(subject);
    return;
  }
  Variable* whole = variableOf(subject);
  if (pattern.kind == PatternKind::Bind && whole != nullptr) {
    environment.variables.emplace_back(pattern.local, whole);
  } else if (pattern.kind == PatternKind::Product &&
             (whole != nullptr || subject.expr->kind == ExprKind::Product)) {
    for (size_t i = 0; i < pattern.parts.size(); ++i)
      withStack([&] {
        unify(*pattern.parts[i], environment, whole != nullptr ? use(*partsOf(*whole)[i]) : subject[i],
              origin, into);
      });
  } else {
    const Type* type = program.view(subject.environment->at, subject.expr->type)->maximal;
    into.goals.push_back(
        equation({termFor(pattern, type, environment, into), &environment}, subject, origin));
  }
}

// The type is viewed. It serves only for the variables, so that the terms that hold them need no exact one.
Expr* Problem::termFor(const Pattern& pattern, const Type* type, Environment& environment,
                       Alternative& into) {
  core::ExprFactory& make = program.make;
  const auto part = [&](size_t index, const Type* of) {
    return withStack([&] { return termFor(*pattern.parts[index], of, environment, into); });
  };
  std::vector<Expr*> parts;
  switch (pattern.kind) {
    case PatternKind::Wildcard:
    case PatternKind::Bind: {
      Variable& fresh =
          variable(pattern.local != nullptr ? pattern.local->name : Symbol(), pattern.span, type);
      into.variables.push_back(&fresh);
      const core::Local* local =
          pattern.local != nullptr ? pattern.local : make.local({}, pattern.span, program.types.any);
      environment.variables.emplace_back(local, &fresh);
      return make.use(pattern.span, local);
    }
    case PatternKind::Equal: return const_cast<Expr*>(pattern.value);
    case PatternKind::Record: {
      const Type* fields = program.view(environment.at, pattern.value->type)->part(0);
      const core::Value* function = named({pattern.value, &environment});
      const bool areChecked = function != nullptr && function->role == core::Value::Role::Constructor;
      return make.call(pattern.span, const_cast<Expr*>(pattern.value),
                       part(0, areChecked ? fields : fields->maximal));
    }
    case PatternKind::Product:
      for (size_t i = 0; i < pattern.parts.size(); ++i) parts.push_back(part(i, type->part(i)));
      return make.tuple(pattern.span, parts);
    case PatternKind::Enumeration:
    case PatternKind::Concatenation: break;
  }
  const bool hasRest = pattern.kind == PatternKind::Concatenation;
  for (size_t i = 0; i + (hasRest ? 1 : 0) < pattern.parts.size(); ++i)
    parts.push_back(part(i, type->part(0)));
  const Type* list = program.types.of(TypeKind::List, program.types.any);
  Expr* front = make.makeOf(ExprKind::List, pattern.span, list, parts);
  return hasRest ? make.builtin(Builtin::Concatenate, pattern.span, list,
                                {front, part(parts.size(), type->structure)})
                 : front;
}

std::vector<Alternative> Problem::openCall(const Goal& goal) {
  const auto [callee, lists] = applicationOf(*goal.term.expr);
  const core::Value* function = named({callee, goal.term.environment});
  if (function == nullptr || function->role != core::Value::Role::Defined) return {};
  const auto& definition = function->owner->as<core::Definition>();
  const core::Place* place = program.view(goal.term.environment->at, callee->as<core::Reference>().ref).place;
  std::vector<const Pattern*> parameters(definition.parameters.begin(), definition.parameters.end());
  const Expr* result = definition.body;
  for (; result != nullptr && result->kind == ExprKind::Lambda; result = result->operands[0])
    parameters.push_back(result->as<core::Binder>().typings[0].binding);
  if (result == nullptr || parameters.size() != lists || !contextOf(place).empty() ||
      std::ranges::count(goal.term.environment->entered, &definition) > 0)
    return {};
  hidesFaults = hidesFaults || definition.pre != nullptr || definition.type->has(Type::HasSubtype);
  Environment& environment = environmentAt(place);
  environment.entered = goal.term.environment->entered;
  environment.entered.push_back(&definition);
  Alternative body;
  Phrase call = goal.term;
  for (size_t list = lists; list-- > 0; call = call[0])
    unify(*parameters[list], environment, call[1], goal.origin, body);
  addConjuncts({result, &environment}, goal.positive, goal.origin, body.goals);
  return {body};
}

Goal Problem::noneMatches(const Goal& goal, size_t count) {
  core::ExprFactory& make = program.make;
  const auto& original = goal.term.expr->as<core::Match>();
  std::vector<const Pattern*> patterns(original.patterns.begin(),
                                       original.patterns.begin() + static_cast<std::ptrdiff_t>(count));
  patterns.push_back(make.pattern(PatternKind::Wildcard, {}));
  std::vector<Expr*> operands(count + 2, make.truth({}, false));
  operands.front() = original.operands[0];
  operands.back() = make.truth({}, true);
  const Expr* test = make.with<core::Match>(ExprKind::Case, original.span, program.types.boolean, operands,
                                            List<const Pattern*>(program.arena.copy(patterns)));
  return {.term = {test, goal.term.environment}, .positive = true, .origin = goal.origin, .isGuard = true};
}

std::vector<Alternative> Problem::open(const Goal& goal) {
  if (goal.term.expr == nullptr || goal.isGuard) return {};
  const Phrase term = goal.term;
  const Expr& expr = *term.expr;
  std::vector<Alternative> alternatives;
  const auto add = [&](Phrase part, bool positive) {
    addConjuncts(part, positive, goal.origin, alternatives.back().goals);
  };
  switch (expr.kind) {
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies:
      // The right operand is reached only if the left one has not decided.
      for (const bool decides : {true, false}) {
        alternatives.emplace_back();
        add(term[0], (expr.kind == ExprKind::Or) == decides);
      }
      add(term[1], goal.positive);
      break;
    case ExprKind::If:
      for (const bool holds : {true, false}) {
        alternatives.emplace_back();
        add(term[0], holds);
        add(term[holds ? 1 : 2], goal.positive);
      }
      break;
    case ExprKind::Let:
    case ExprKind::Case:
      hidesFaults = hidesFaults || !isIrrefutable(*expr.as<core::Match>().patterns.back());
      for (const Pattern* pattern : expr.as<core::Match>().patterns) {
        Environment& environment = extending(*term.environment);
        alternatives.emplace_back();
        if (alternatives.size() > 1) alternatives.back().goals = {noneMatches(goal, alternatives.size() - 1)};
        unify(*pattern, environment, term[0], goal.origin, alternatives.back());
        add({expr.operands[alternatives.size()], &environment}, goal.positive);
      }
      break;
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique: {
      if (goal.positive == (expr.kind == ExprKind::All)) break;
      Environment& environment = extending(*term.environment);
      alternatives.emplace_back();
      for (const core::Typing& typing : expr.as<core::Binder>().typings) {
        // A restriction that speaks of the variables around it could not be tested on its own.
        const Type* type = program.view(environment.at, typing.type);
        declare(*typing.binding, freeLocals_.of(type).empty() ? type : type->maximal, environment,
                alternatives.back().variables);
      }
      add({expr.operands[0], &environment}, goal.positive);
      break;
    }
    case ExprKind::Call: return openCall(goal);
    default: break;
  }
  return alternatives;
}

const core::Value* Problem::named(Phrase term) {
  if (term.expr->kind != ExprKind::Value) return nullptr;
  return &program.view(term.environment->at, term.expr->as<core::Reference>().ref).decl->as<core::Value>();
}

const core::Value* Problem::constructorOf(Phrase term) {
  const core::Value* function = term.expr->kind == ExprKind::Call ? named(term[0]) : nullptr;
  return function != nullptr && function->role == core::Value::Role::Constructor ? function : nullptr;
}

Variable* Problem::find(const core::Local* local, const Environment& environment) {
  for (auto entry = environment.variables.rbegin(); entry != environment.variables.rend(); ++entry) {
    if (entry->first == local) return entry->second;
  }
  const auto owner = owners_.find(local);
  return owner != owners_.end() ? owner->second : nullptr;
}

Variable* Problem::variableOf(Phrase term) {
  if (term.expr->kind == ExprKind::Local)
    return find(term.expr->as<core::LocalUse>().local, *term.environment);
  const core::Value* function = term.expr->kind == ExprKind::Call ? named(term[0]) : nullptr;
  if (function == nullptr || function->role != core::Value::Role::Destructor) return nullptr;
  Variable* whole = withStack([&] { return variableOf(term[1]); });
  return whole != nullptr && !partsOf(*whole).empty() ? whole->parts[function->path[1]] : nullptr;
}

std::vector<Variable*> Problem::mentionedBy(Phrase term) {
  std::vector<Variable*> mentioned;
  for (const core::Local* local : freeLocals_.of(*term.expr)) {
    if (Variable* found = find(local, *term.environment)) mentioned.push_back(found);
  }
  return mentioned;
}

std::vector<Variable*> Problem::mentionedBy(const Goal& goal) {
  if (goal.term.expr != nullptr) return mentionedBy(goal.term);
  std::vector<Variable*> mentioned = mentionedBy(goal.sides[0]);
  std::ranges::copy(mentionedBy(goal.sides[1]), std::back_inserter(mentioned));
  return mentioned;
}

// A constant that faults is a fault of the specification wherever it is used.
bool Problem::isSafe(Phrase term) {
  const Expr& expr = *term.expr;
  switch (expr.kind) {
    case ExprKind::Literal:
    case ExprKind::Local: return true;
    case ExprKind::Value:
    case ExprKind::Read: return expr.as<core::Reference>().subscripts.empty();
    case ExprKind::Call: {
      const core::Value* function = named(term[0]);
      if (function == nullptr || function->role != core::Value::Role::Destructor ||
          function->owner->as<core::Sort>().constructors.size() > 1)
        return false;
      break;
    }
    case ExprKind::Builtin:
      if (!isTotal(expr)) return false;
      break;
    case ExprKind::Product:
    case ExprKind::Set:
    case ExprKind::List:
    case ExprKind::SetRange:
    case ExprKind::ListRange:
    case ExprKind::Not:
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies: break;
    default: return false;
  }
  return std::ranges::all_of(expr.operands, [&](const Expr* operand) {
    return withStack([&] { return isSafe(Phrase{operand, term.environment}); });
  });
}

bool Problem::isSafe(const Goal& goal) {
  if (goal.term.expr != nullptr) return isSafe(goal.term);
  return goal.isLink || (isSafe(goal.sides[0]) && isSafe(goal.sides[1]));
}

}  // namespace rslc::eval
