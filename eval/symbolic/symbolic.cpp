// Symbolic: the path, and how branches leave it and join it again.
#include "eval/symbolic/symbolic.h"

#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/symbolic/function_types.h"
#include "eval/symbolic/guide.h"

namespace rslc::eval {
namespace {

using core::PatternKind;
using core::TypeKind;

/// Every condition repeats its path.
constexpr size_t longestPath = 2000;
/// Of the facts in a branch, only the latest outlive it.
constexpr size_t mostLiftedFacts = 24;
/// In a run, a term that is no larger is repeated rather than named, so that it can be simplified where it is
/// used.
constexpr size_t largestUnnamed = 24;

Path only(List<Step> steps, std::initializer_list<Step::Kind> kinds) {
  Path kept;
  std::ranges::copy_if(steps, std::back_inserter(kept),
                       [&](const Step& step) { return std::ranges::count(kinds, step.kind) > 0; });
  return kept;
}

}  // namespace

Symbolic::Symbolic(Terms& factory, Natures& natures, const core::Place* at, Observer* observer,
                   Oracle* oracle)
    : terms(factory),
      program_(factory.program),
      make_(factory.make),
      natures_(natures),
      observer_(observer),
      oracle_(oracle),
      at_(at),
      root_(at) {}

core::Ref Symbolic::viewed(Ref written) {
  const Ref ref = program_.view(at_, written);
  return relation_ != nullptr ? program_.substitute(*relation_, ref) : ref;
}

const core::Type* Symbolic::viewed(const Type* written) {
  const Type* type = program_.view(at_, written);
  if (relation_ == nullptr) return type;
  for (std::vector<const Type*> pending = {type}; !pending.empty();) {
    const Type* next = pending.back();
    pending.pop_back();
    if (next->kind == TypeKind::Subtype)
      oldRestrictions_[program_.substitute(*relation_, next->ref)] = next->ref.place;
    if (next->kind != TypeKind::Abbreviation)
      pending.insert(pending.end(), next->parts.begin(), next->parts.end());
  }
  return program_.substitute(*relation_, type);
}

void Symbolic::push(Step step) {
  if (path_.size() >= longestPath) throw Unsupported{{}, "the path to this point is too long"};
  path_.push_back(step);
}

void Symbolic::assume(Term condition) {
  if (!isTrue(*condition)) push({.kind = Step::Kind::Assume, .term = condition});
}

const core::Pattern* Symbolic::renamed(const Pattern& pattern, const Type* type, Infinity infinity) {
  const auto part = [&](size_t index, const Type* of) {
    return withStack([&] { return renamed(*pattern.parts[index], of, infinity); });
  };
  std::vector<const Pattern*> parts;
  Term value = nullptr;
  switch (pattern.kind) {
    case PatternKind::Wildcard: return &pattern;
    case PatternKind::Bind: {
      const core::Local* local = terms.local(pattern.local->name.text(), type);
      locals_[pattern.local] = terms.use(local);
      if (infinity != Infinity::Nowhere) infinities_[local] = infinity;
      return make_.bind(local);
    }
    case PatternKind::Equal: value = scoped(type, [&] { return evaluate(*pattern.value); }); break;
    case PatternKind::Record: {
      const Ref function =
          pattern.value->kind == ExprKind::Value ? viewed(pattern.value->as<core::Reference>().ref) : Ref{};
      if (function.decl == nullptr || function.decl->as<core::Value>().role != core::Value::Role::Constructor)
        throw Unsupported{pattern.span,
                          "this pattern asks for the argument of a function that is not a constructor"};
      value = terms.reference(function);
      parts = {part(0, value->type->part(0))};
      break;
    }
    case PatternKind::Product:
    case PatternKind::Enumeration:
    case PatternKind::Concatenation:
      for (size_t i = 0; i < pattern.parts.size(); ++i) {
        const bool isRest = pattern.kind == PatternKind::Concatenation && i + 1 == pattern.parts.size();
        parts.push_back(
            part(i, isRest ? type->structure : type->part(pattern.kind == PatternKind::Product ? i : 0)));
      }
  }
  return make_.pattern(pattern.kind, pattern.span, parts, value);
}

// `(a, b) : A >< B` reads better as `a : A, b : B`.
void Symbolic::give(const Pattern* binding, const Type* type) {
  if (binding->local != nullptr && binding->local->type == type) {
    typed_.insert(binding->local);
    if (guide_ != nullptr) guide_->simplifier.declare(binding->local);
  }
  if (binding->kind != PatternKind::Product || type->kind != TypeKind::Product)
    return push({.kind = Step::Kind::Given, .pattern = binding, .type = type});
  for (size_t i = 0; i < binding->parts.size(); ++i)
    withStack([&] { give(binding->parts[i], type->parts[i]); });
}

Term Symbolic::forAll(const Pattern& binding, const Type* type) {
  if (binding.kind == PatternKind::Wildcard && type->is(TypeKind::Unit)) return terms.unit();
  const Type* range = isPathBound(type) ? terms.unrestricted(type) : type;
  const Pattern& named =
      binding.kind == PatternKind::Wildcard ? *make_.bind(terms.local("", range)) : binding;
  const Pattern* fresh = renamed(named, range, natures_.infinityOf(type));
  give(fresh, range);
  Term value = make_.valueOf(*fresh);
  if (range != type) assume(membership(value, type));
  return value;
}

std::string Symbolic::unusedName(std::string_view stem) const {
  for (size_t number = 2;; ++number) {
    std::string name = std::string(stem) + '_' + std::to_string(number);
    if (std::ranges::none_of(path_, [&](const Step& step) {
          return step.kind == Step::Kind::Unknown && step.pattern->local->name.text() == name;
        }))
      return name;
  }
}

Term Symbolic::unknown(std::string_view name, const Type* type) {
  if (type->is(TypeKind::Unit) || type->is(TypeKind::Any)) return terms.unit();
  requireInhabited(type);
  // It may be moved out of its branch, so its own type has to have values and to say nothing of the branch.
  const Type* range = terms.unrestricted(type);
  const Pattern* binding = renamed(*make_.bind(terms.local(isRun_ ? unusedName(name) : name, range)), range,
                                   natures_.infinityOf(type));
  push({.kind = Step::Kind::Unknown, .pattern = binding, .type = range});
  Term value = terms.use(binding->local);
  if (range != type) assume(membership(value, type));
  return value;
}

Term Symbolic::named(Term value, std::string_view name) {
  if (guide_ != nullptr) value = simplified(value);
  if (isAtom(*value) || (guide_ != nullptr && (guide_->simplifier.sizeOf(value) <=
                                                   (value->kind == ExprKind::If ? 0 : largestUnnamed) ||
                                               guide_->simplifier.isValue(value))))
    return value;
  const Pattern* binding =
      renamed(*make_.bind(terms.local(name, value->type)), value->type, infinityOf(value));
  push({.kind = Step::Kind::Let, .pattern = binding, .term = value});
  if (guide_ != nullptr) guide_->simplifier.define(binding->local, value);
  return terms.use(binding->local);
}

void Symbolic::bind(const Pattern& binding, Term value) {
  if (binding.kind == PatternKind::Wildcard) return;
  if (guide_ != nullptr && binding.kind == PatternKind::Product) value = guide_->simplifier.resolved(value);
  if (binding.kind == PatternKind::Product && value->kind == ExprKind::Product) {
    for (size_t i = 0; i < binding.parts.size(); ++i)
      withStack([&] { bind(*binding.parts[i], value->operands[i]); });
  } else if (binding.kind == PatternKind::Bind) {
    Term name = named(value, binding.local->name.text());
    locals_[binding.local] = name;
  } else {
    push({.kind = Step::Kind::Let,
          .pattern = renamed(binding, value->type, infinityOf(value)),
          .term = value});
  }
}

Symbolic::Branch Symbolic::explore(Path entry, const std::function<Term()>& inside) {
  Branch branch{std::move(entry)};
  {
    /// Takes the steps back, however it ends.
    struct Retreat {
      Path& path;
      size_t depth;
      ~Retreat() { path.resize(depth); }
    };
    const Retreat retreat{path_, path_.size()};
    const Temporarily state(state_, state_);
    const Temporarily outside(outside_, outside_.value_or(retreat.depth));
    const Temporarily merging(mayFork_, false);
    for (const Step& step : branch.entry) push(step);
    branch.value = inside();
    branch.state = state_;
    std::ranges::copy(List<Step>(path_).subspan(retreat.depth + branch.entry.size()),
                      std::back_inserter(branch.steps));
  }
  if (!outside_ && guide_ != nullptr) {
    for (Condition& condition : std::exchange(deferred_, {})) demand(std::move(condition));
  }
  return branch;
}

void Symbolic::aside(const std::function<void()>& inside) {
  const Temporarily abstract(abstract_, abstract_);
  explore({}, [&] {
    inside();
    return nullptr;
  });
}

void Symbolic::liftFacts(const Branch& branch) {
  Path prefix = branch.entry;
  Path lifted;
  for (const Step& step : branch.steps) {
    if (step.kind == Step::Kind::Fact) {
      lifted.push_back(
          {.kind = Step::Kind::Fact, .term = enclose(terms, prefix, step.term), .source = step.source});
    } else if (step.kind != Step::Kind::Unknown) {
      prefix.push_back(step);
    }
  }
  for (const Step& fact : List<Step>(lifted).last(std::min(lifted.size(), mostLiftedFacts))) push(fact);
}

// The unknowns of a branch are moved ahead of it, and what it assumes of them becomes part of its value.
const core::Type* Symbolic::commonTypeOf(List<Term> values) {
  std::vector<const Type*> types;
  for (Term value : values) types.push_back(value->type);
  return commonType(program_.types, values.back()->span, types);
}

Term Symbolic::join(const std::vector<Branch>& branches, const std::function<Term(List<Term>)>& combine) {
  std::vector<Term> results;
  std::ranges::transform(branches, std::back_inserter(results), &Branch::value);
  commonTypeOf(results);
  std::vector<size_t> changed;
  for (size_t i = 0; i < state_.size(); ++i) {
    if (std::ranges::any_of(branches,
                            [&](const Branch& branch) { return branch.state[i].second != state_[i].second; }))
      changed.push_back(i);
  }
  const bool assumes = std::ranges::any_of(
      branches, [](const Branch& branch) { return !only(branch.steps, {Step::Kind::Assume}).empty(); });
  const bool hasValue = !branches[0].value->type->is(TypeKind::Unit);
  std::vector<Term> outcomes;
  for (const Branch& branch : branches) {
    for (const Step& step : only(branch.steps, {Step::Kind::Unknown})) push(step);
    std::vector<Term> parts;
    if (hasValue) parts.push_back(branch.value);
    for (const size_t i : changed) parts.push_back(branch.state[i].second);
    if (assumes)
      parts.push_back(
          enclose(terms, only(branch.steps, {Step::Kind::Assume}), terms.truth(true), ExprKind::Exists));
    outcomes.push_back(enclose(terms, only(branch.steps, {Step::Kind::Let}), make_.tuple({}, parts)));
  }
  for (const Branch& branch : branches) liftFacts(branch);
  if (changed.empty() && !assumes) return hasValue ? combine(outcomes) : terms.unit();
  Term merged = combine(outcomes);
  std::vector<const Pattern*> names;
  const auto name = [&](std::string_view text) {
    const size_t count = changed.size() + (hasValue ? 1 : 0) + (assumes ? 1 : 0);
    names.push_back(
        make_.bind(terms.local(text, count > 1 ? merged->type->part(names.size()) : merged->type)));
  };
  if (hasValue) name("result");
  for (const size_t i : changed) name(state_[i].first.decl->name.text());
  if (assumes) name("possible");
  bind(*make_.tuplePattern({}, names), merged);
  for (size_t i = 0; i < changed.size(); ++i)
    state_[changed[i]].second = locals_[names[i + (hasValue ? 1 : 0)]->local];
  if (assumes) assume(locals_[names.back()->local]);
  return hasValue ? locals_[names[0]->local] : terms.unit();
}

Term Symbolic::evaluateUnder(Term condition, const std::function<Term()>& yes,
                             const std::function<Term()>& no) {
  if (guide_ != nullptr) return runUnder(condition, yes, no);
  const auto under = [&](Term holds) { return Path{{.kind = Step::Kind::Assume, .term = holds}}; };
  Branch first = explore(under(condition), yes);
  return join({std::move(first), explore(under(terms.negation(condition)), no)},
              [&](List<Term> values) { return terms.conditional(condition, values[0], values[1]); });
}

Term Symbolic::valueOf(const Branch& branch) {
  if (branch.state != state_ ||
      !only(branch.steps, {Step::Kind::Given, Step::Kind::Unknown, Step::Kind::Assume}).empty())
    return nullptr;
  return enclose(terms, only(branch.steps, {Step::Kind::Let}), branch.value);
}

Term Symbolic::scoped(const Type* type, const std::function<Term()>& inside) {
  const Branch branch = explore({}, inside);
  if (Term value = valueOf(branch)) {
    liftFacts(branch);
    return value;
  }
  abstract_ = true;
  return unknown("value", terms.widest(type, Infinity::Type));
}

Term Symbolic::closed(ExprKind quantifier, const std::function<Term()>& inside) {
  const Temporarily abstract(abstract_, false);
  const Branch branch = explore({}, inside);
  if (abstract_) return nullptr;
  return enclose(
      terms,
      only(branch.steps, {Step::Kind::Given, Step::Kind::Unknown, Step::Kind::Let, Step::Kind::Assume}),
      branch.value, quantifier);
}

Term Symbolic::closedValue(const std::function<Term()>& inside) { return valueOf(explore({}, inside)); }

Term Symbolic::quietly(const std::function<Term()>& inside) {
  const Temporarily deaf(observer_, nullptr);
  return inside();
}

// What has been demanded may be relied on further along the path, so that one mistake fails one condition.
void Symbolic::require(Condition::Kind kind, Span span, std::string subject, Term goal, Ref definition) {
  if (observer_ == nullptr) return;
  if (guide_ != nullptr) return demand({kind, span, std::move(subject), {{}, goal}, definition});
  const size_t number = observer_->hear({kind, span, std::move(subject), sequent(goal), definition});
  if (!isTrue(*goal) && number != Step::certain)
    push({.kind = Step::Kind::Fact, .term = goal, .source = number});
}

}  // namespace rslc::eval
