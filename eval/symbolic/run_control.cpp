// Symbolic, with a guide: branches, patterns, loops and quantifiers.
#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "core/accesses.h"
#include "eval/symbolic/guide.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::PatternKind;

/// A quantifier over a larger display stays a quantifier.
constexpr size_t mostExpanded = 200;

}  // namespace

void Symbolic::follow(Guide* guide, const core::Place* at) {
  observer_ = guide_ = guide;
  root_ = at_ = at;
  isRun_ = namesEffects_ = true;
  work_ = rewrites_ = 0;
  rewritten_.clear();
}

Term Symbolic::simplified(Term term) { return guide_->simplifier.simplified(term); }

Term Symbolic::run(const Expr& expr) {
  const auto operand = [&](size_t index) { return [&, index] { return evaluate(expr[index]); }; };
  const auto always = [&](bool value) { return [&, value] { return terms.truth(value); }; };
  const auto requireChoices = [&](const Expr& choice) {
    if (!guide_->simplifier.makesChoices)
      throw Unsupported{choice.span, "rslc does not follow every branch of a choice with unknowns"};
  };
  switch (expr.kind) {
    case ExprKind::Value: return runValue(expr.as<core::Reference>());
    case ExprKind::And: return runUnder(evaluate(expr[0]), operand(1), always(false));
    case ExprKind::Or: return runUnder(evaluate(expr[0]), always(true), operand(1));
    case ExprKind::Implies: return runUnder(evaluate(expr[0]), operand(1), always(true));
    case ExprKind::Let:
    case ExprKind::Case:
      return runCase(expr.as<core::Match>(), named(evaluate(expr[0]), nameOfSubject(expr.as<core::Match>())),
                     0);
    case ExprKind::While:
    case ExprKind::Until: runLoop(expr, nullptr, 0, 0); return terms.unit();
    case ExprKind::For: runLoop(expr, named(evaluate(expr[0]), "list"), 0, 0); return terms.unit();
    case ExprKind::Lambda: return runLambda(expr.as<core::Binder>());
    case ExprKind::Choose:
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique:
    case ExprKind::SetComprehension:
    case ExprKind::MapComprehension:
    case ExprKind::ListComprehension: {
      Term value = runOnMachine(expr);
      if (value == nullptr && expr.kind == ExprKind::Choose) requireChoices(expr);
      if (value == nullptr && !expr.stateful)
        value = expr.kind == ExprKind::ListComprehension ? expandList(expr.as<core::Match>())
                                                         : expand(expr.as<core::Binder>());
      return value != nullptr ? value : evaluateBare(expr);
    }
    case ExprKind::Always:
    case ExprKind::Equivalence:
    case ExprKind::Post: {
      const Temporarily every(guide_->simplifier.makesChoices, false);
      const Temporarily inexact(isExact_, false);
      if (expr.kind == ExprKind::Always) return evaluateBare(expr);
      // What an implicit function leaves unknown stays on the path, since each model gives it one outcome.
      const Temporarily merging(mayFork_, false);
      return evaluateEffectTest(expr);
    }
    case ExprKind::InternalChoice: requireChoices(expr); return evaluate(expr[0]);
    case ExprKind::InternalChoiceOver: requireChoices(expr); return evaluateBare(expr);
    case ExprKind::Input:
    case ExprKind::Output:
    case ExprKind::ExternalChoice:
    case ExprKind::ExternalChoiceOver:
      throw Unsupported{expr.span, "rslc does not run processes with unknowns"};
    default: return evaluateBare(expr);
  }
}

Term Symbolic::runOnMachine(const Expr& expr) {
  if (expr.stateful || !contextOf(at_).empty()) return nullptr;
  Guide::Arguments arguments;
  for (const core::Local* local : natures_.freeLocals.of(expr)) {
    const auto found = locals_.find(local);
    if (found == locals_.end() || !guide_->simplifier.isValue(found->second)) return nullptr;
    arguments.emplace_back(local, found->second);
  }
  Guide::Ran ran = guide_->run(expr, at_, arguments);
  if (!ran.fault) return ran.value;
  require(Condition::Kind::Run, ran.fault->span, std::move(ran.fault->text), terms.truth(false));
  return make_.make(ExprKind::Chaos, expr.span, viewed(expr.type));
}

// ---- Branches

std::optional<bool> Symbolic::decide(Term condition, bool insists) {
  if (condition->kind == ExprKind::Literal) return isTrue(*condition);
  Term opposite = guide_->simplifier.negated(condition);
  std::vector<Term> known;
  for (const Step& step : path_) {
    if (step.kind == Step::Kind::Assume) addConjuncts(step.term, known);
  }
  for (Term fact : known) {
    if (areSame(*fact, *condition) || areSame(*fact, *opposite)) return areSame(*fact, *condition);
  }
  if (guide_->forks && mayFork_) {
    const Guide::Way way = guide_->fork(sequent(condition));
    if (!way.isImplied) {
      ++undecided_;
      assume(way.holds ? condition : opposite);
    }
    return way.holds;
  }
  if (insists && guide_->holds(sequent(condition))) return true;
  return insists && guide_->holds(sequent(opposite)) ? std::optional(false) : std::nullopt;
}

Term Symbolic::runUnder(Term condition, const std::function<Term()>& yes, const std::function<Term()>& no) {
  condition = simplified(condition);
  const std::optional<bool> holds = decide(condition, !frames_.empty() && frames_.back().isRecursive);
  return holds ? (*holds ? yes() : no()) : merge(condition, yes, no);
}

Term Symbolic::merge(Term condition, const std::function<Term()>& yes, const std::function<Term()>& no) {
  condition = named(condition, "test");
  std::vector<Branch> branches;
  for (const bool holds : {true, false}) {
    const Temporarily undecided(undecided_, undecided_ + 1);
    branches.push_back(explore(
        {{.kind = Step::Kind::Assume, .term = holds ? condition : guide_->simplifier.negated(condition)}},
        holds ? yes : no));
  }
  const auto either = [&](List<Term> values) {
    return simplified(terms.conditional(condition, values[0], values[1]));
  };
  const auto isPlain = [](const Branch& branch) {
    return std::ranges::all_of(branch.steps, [](const Step& step) { return step.kind == Step::Kind::Fact; });
  };
  if (!std::ranges::all_of(branches, isPlain)) return join(branches, either);
  for (const Branch& branch : branches) liftFacts(branch);
  for (size_t i = 0; i < state_.size(); ++i) {
    const std::array values = {branches[0].state[i].second, branches[1].state[i].second};
    state_[i].second =
        values[0] == values[1] ? values[0] : named(either(values), state_[i].first.decl->name.text());
  }
  return either(std::array{branches[0].value, branches[1].value});
}

void Symbolic::demand(Condition condition) {
  Term goal = simplified(condition.sequent.goal);
  condition.isExact = condition.isExact && isExact_;
  if (isTrue(*goal)) return;
  if (outside_) {
    const List<Step> inside = List<Step>(path_).subspan(*outside_);
    if (decide(goal, false) == true) return;
    condition.isExact = condition.isExact && std::ranges::none_of(inside, &Step::isVariable);
    condition.sequent = {{}, enclose(terms, inside, goal)};
    return deferred_.push_back(std::move(condition));
  }
  condition.sequent = sequent(goal);
  const std::optional<bool> holds = condition.isExact ? decide(goal, false) : std::nullopt;
  if (holds == false) throw Failure{std::move(condition)};
  if (!holds) guide_->hear(std::move(condition));
}

// ---- Patterns

std::string_view Symbolic::nameOfSubject(const core::Match& match) {
  return match.patterns[0]->local != nullptr ? match.patterns[0]->local->name.text() : "subject";
}

Term Symbolic::runRecord(const Pattern& pattern, Term value) {
  const Ref function =
      pattern.value->kind == ExprKind::Value ? viewed(pattern.value->as<core::Reference>().ref) : Ref{};
  const auto* own = function.decl != nullptr ? &function.decl->as<core::Value>() : nullptr;
  if (own == nullptr || own->role != core::Value::Role::Constructor || natures_.equated.contains(*own->owner))
    throw Unsupported{pattern.span,
                      "this pattern asks for the argument of a function that is not a free constructor"};
  value = guide_->simplifier.constructorOf(guide_->simplifier.resolved(value)) != nullptr
              ? guide_->simplifier.resolved(value)
              : value;
  if (const core::Value* made = guide_->simplifier.constructorOf(value))
    return made == own ? runPattern(*pattern.parts[0], value->operands[1]) : terms.truth(false);
  Term constructor = terms.reference(function);
  const List<core::Field> fields = own->owner->as<core::Sort>().constructors[own->path[0]].fields;
  std::vector<Term> parts;
  for (size_t i = 0; i < fields.size(); ++i) {
    std::vector<const Pattern*> names(fields.size(), make_.pattern(PatternKind::Wildcard, {}));
    const core::Local* field = terms.local("field", program_.view(function.place, fields[i].type));
    names[i] = make_.bind(field);
    const Pattern* inside = make_.tuplePattern({}, names);
    parts.push_back(fields[i].destructor != nullptr
                        ? make_.call({}, terms.reference({function.place, fields[i].destructor}), value)
                        : make_.let({}, make_.pattern(PatternKind::Record, {}, {&inside, 1}, constructor),
                                    value, terms.use(field)));
  }
  return terms.both(madeBy(value, function), runPattern(*pattern.parts[0], make_.tuple({}, parts)));
}

Term Symbolic::runPattern(const Pattern& pattern, Term value) {
  Term all = terms.truth(true);
  const auto part = [&](size_t index, Term of) {
    if (!isFalse(*all))
      all = simplified(
          terms.both(all, withStack([&] { return runPattern(*pattern.parts[index], simplified(of)); })));
  };
  switch (pattern.kind) {
    case PatternKind::Wildcard: break;
    case PatternKind::Bind: locals_[pattern.local] = value; break;
    case PatternKind::Equal: return terms.equal(value, evaluate(*pattern.value));
    case PatternKind::Record: return runRecord(pattern, value);
    case PatternKind::Product:
      for (size_t i = 0; i < pattern.parts.size(); ++i) part(i, terms.component(value, i));
      break;
    case PatternKind::Enumeration:
    case PatternKind::Concatenation: {
      const size_t count = pattern.parts.size() - (pattern.kind == PatternKind::Concatenation ? 1 : 0);
      for (size_t i = 0; i < count && !isFalse(*all); ++i) {
        all = simplified(terms.both(all, terms.negation(terms.equal(value, terms.empty(value->type)))));
        part(i, make_.builtin(Builtin::ListHead, {}, value->type->part(0), {value}));
        value = make_.builtin(Builtin::Tail, {}, value->type->structure, {value});
      }
      if (count == pattern.parts.size()) return terms.both(all, terms.equal(value, terms.empty(value->type)));
      part(count, value);
    }
  }
  return all;
}

Term Symbolic::runCase(const core::Match& expr, Term subject, size_t branch) {
  if (branch == expr.patterns.size()) {
    require(Condition::Kind::Coverage, expr.span, expr.kind == ExprKind::Let ? "let" : "case",
            terms.truth(false));
    return make_.make(ExprKind::Chaos, expr.span, viewed(expr.type));
  }
  const auto taken = [&] { return evaluate(expr[branch + 1]); };
  Term matches = simplified(runPattern(*expr.patterns[branch], subject));
  // If the last branch is sure to match, the term needs no branch for what does not.
  if (branch + 1 == expr.patterns.size() && matches->kind != ExprKind::Literal && observer_ != nullptr) {
    require(Condition::Kind::Coverage, expr.span, expr.kind == ExprKind::Let ? "let" : "case", matches);
    return taken();
  }
  return runUnder(matches, taken,
                  [&] { return withStack([&] { return runCase(expr, subject, branch + 1); }); });
}

// ---- Loops

// A turn that may or may not be taken has the rest of the loop inside its branch.
void Symbolic::runLoop(const Expr& expr, Term list, int64_t turns, size_t undecided) {
  Term range = list != nullptr && guide_->simplifier.resolved(list)->kind == ExprKind::ListRange
                   ? guide_->simplifier.resolved(list)
                   : nullptr;
  for (;; ++turns) {
    Term element = nullptr;
    Term again = nullptr;
    if (range != nullptr) {
      element = terms.arithmetic(Builtin::IntAdd, range->operands[0], terms.integer(turns));
      again = terms.test(Builtin::IntAtMost, element, range->operands[1]);
    } else if (list != nullptr) {
      element = terms.elementOf(list, terms.integer(turns + 1));
      again = terms.test(Builtin::IntGreater, terms.sizeOf(list), terms.integer(turns));
    } else {
      Term first = evaluate(expr[0]);
      again = expr.kind == ExprKind::While ? first : terms.negation(evaluate(expr[1]));
    }
    const auto turn = [&] {
      if (expr.kind == ExprKind::While) evaluate(expr[1]);
      if (element == nullptr) return;
      runPattern(*expr.as<core::Match>().patterns[0], simplified(element));
      runUnder(
          evaluate(expr[1]), [&] { return evaluate(expr[2]); }, [&] { return terms.unit(); });
    };
    again = simplified(again);
    const size_t before = undecided_;
    const std::optional<bool> goesOn = decide(again, true);
    if (goesOn == false) return;
    if ((!goesOn || undecided_ > before) && ++undecided > guide_->unroll)
      throw Cutoff{expr.span, true, frames_.size()};
    if (goesOn) {
      turn();
      continue;
    }
    const auto rest = [&] {
      turn();
      withStack([&] { runLoop(expr, list, turns + 1, undecided); });
      return terms.unit();
    };
    merge(again, rest, [&] { return terms.unit(); });
    return;
  }
}

// ---- Quantifiers and comprehensions over displays

Term Symbolic::expandList(const core::Match& expr) {
  Term list = guide_->simplifier.resolved(
      quietly([&] { return scoped(expr[0].type, [&] { return evaluate(expr[0]); }); }));
  if (list->kind != ExprKind::List) return nullptr;
  evaluate(expr[0]);
  const Type* type = viewed(expr.type);
  Term whole = terms.empty(type);
  for (Term element : list->operands) {
    runPattern(*expr.patterns[0], element);
    Term part = runUnder(
        evaluate(expr[1]), [&] { return make_.make(ExprKind::List, {}, type, {evaluate(expr[2])}); },
        [&] { return terms.empty(type); });
    whole = simplified(make_.builtin(Builtin::Concatenate, {}, type, {whole, part}));
  }
  return whole;
}

// The machine would go through the members in their order, and might stop early, so no fault here is certain.
Term Symbolic::expand(const core::Binder& expr) {
  const bool isAll = expr.kind == ExprKind::All;
  const core::Local* variable = expr.typings.size() == 1 ? expr.typings[0].binding->local : nullptr;
  const Expr* first = isAll && expr[0].kind == ExprKind::Implies ? &expr[0][0] : isAll ? nullptr : &expr[0];
  while (first != nullptr && first->kind == ExprKind::And) first = &(*first)[0];
  if ((!isAll && expr.kind != ExprKind::Exists && expr.kind != ExprKind::SetComprehension) ||
      first == nullptr || !isOperation(*first, Builtin::InSet) || (*first)[0].kind != ExprKind::Local ||
      (*first)[0].as<core::LocalUse>().local != variable ||
      std::ranges::count(natures_.freeLocals.of((*first)[1]), variable) > 0)
    return nullptr;
  const Temporarily inexact(isExact_, false);
  Term set = guide_->simplifier.resolved(scoped((*first)[1].type, [&] { return evaluate((*first)[1]); }));
  if (set->kind != ExprKind::Set || set->operands.size() > mostExpanded) return nullptr;
  const Type* type = viewed(expr.type);
  Term nothing = expr.kind == ExprKind::SetComprehension ? terms.empty(type) : terms.truth(isAll);
  const auto ofMember = [&] {
    if (expr.kind != ExprKind::SetComprehension) return evaluate(expr[0]);
    return runUnder(
        evaluate(expr[0]), [&] { return make_.make(ExprKind::Set, {}, type, {evaluate(expr[1])}); },
        [&] { return nothing; });
  };
  Term whole = nothing;
  for (Term member : set->operands) {
    locals_[variable] = member;
    Term part = scoped(type, [&] {
      return runUnder(membership(member, viewed(expr.typings[0].type)), ofMember, [&] { return nothing; });
    });
    whole = simplified(expr.kind == ExprKind::SetComprehension
                           ? make_.builtin(Builtin::SetUnion, {}, type, {whole, part})
                       : isAll ? terms.both(whole, part)
                               : terms.either(whole, part));
  }
  return whole;
}

}  // namespace rslc::eval
