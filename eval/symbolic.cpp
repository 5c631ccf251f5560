#include "eval/symbolic.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/stack.h"
#include "base/temporarily.h"
#include "eval/unsupported.h"

namespace rslc::eval {
namespace {

using core::ExprKind;
using core::PatternKind;
using core::TypeKind;

/// Every condition repeats its path.
constexpr size_t longestPath = 1000;

/// Whether a restriction is written in the type itself. It may then use the locals around it.
bool hasInlineRestriction(const core::Type* type) {
  if (type->kind == TypeKind::Subtype) return true;
  return type->kind == TypeKind::Product && std::ranges::any_of(type->parts, [](const core::Type* part) {
           return withStack([&] { return hasInlineRestriction(part); });
         });
}

}  // namespace

Symbolic::Symbolic(core::Program& program, Symbols& symbols, const core::Place* at, Listener listener)
    : terms(program),
      program_(program),
      make_(program.make),
      symbols_(symbols),
      at_(at),
      listener_(std::move(listener)) {}

void Symbolic::push(Step step) {
  if (path_.size() >= longestPath) throw Unsupported{{}, "the path to this point is too long"};
  path_.push_back(step);
}

void Symbolic::popTo(size_t depth) {
  path_.resize(depth);
  while (!names_.empty() && names_.back().second >= depth) names_.pop_back();
}

void Symbolic::assume(Term condition) {
  if (!isTrue(*condition)) push({.term = condition});
}

Term Symbolic::wrapped(size_t depth, Term body, ExprKind quantifier) {
  for (size_t i = path_.size(); i-- > depth;) {
    const Step& step = path_[i];
    if (step.binding != nullptr) {
      body = make_.let({}, step.binding, step.term, body);
    } else if (step.term == nullptr) {
      body = terms.quantified(quantifier, step.typings, body);
    } else {
      body = quantifier == ExprKind::All ? terms.implies(step.term, body) : terms.both(step.term, body);
    }
  }
  return body;
}

Term Symbolic::scoped(const std::function<Term()>& inside) {
  const size_t depth = path_.size();
  Term result = inside();
  for (size_t i = path_.size(); i-- > depth;) {
    if (path_[i].binding != nullptr) result = make_.let({}, path_[i].binding, path_[i].term, result);
  }
  popTo(depth);
  return result;
}

Term Symbolic::quantified(ExprKind quantifier, const std::function<Term()>& inside) {
  const auto depth = static_cast<std::ptrdiff_t>(path_.size());
  Term body = inside();
  path_.erase(std::remove_if(path_.begin() + depth, path_.end(), std::mem_fn(&Step::derived)), path_.end());
  body = wrapped(depth, body, quantifier);
  popTo(depth);
  return body;
}

const core::Local* Symbolic::freshLocal(std::string_view name, const Type* type) {
  const std::string stem(core::isOperatorName(name) ? "op" : name);
  std::string text = stem;
  const auto taken = [&] {
    return reserved_.contains(symbols_.intern(text)) ||
           std::ranges::count(names_, symbols_.intern(text), &std::pair<Symbol, size_t>::first) > 0;
  };
  for (size_t number = 1; taken(); ++number) text = stem + '\'' + (number > 1 ? std::to_string(number) : "");
  names_.emplace_back(symbols_.intern(text), path_.size());
  return make_.local(names_.back().first, {}, type);
}

const core::Pattern* Symbolic::renamed(const core::Pattern& binding, const Type* type) {
  if (const std::string_view construct = unsupportedPattern(binding); !construct.empty())
    throw Unsupported{binding.span, notYet(construct)};
  if (binding.kind != PatternKind::Product) {
    const core::Local* local = freshLocal(binding.local != nullptr ? binding.local->name.text() : "x", type);
    if (binding.local != nullptr) locals_[binding.local] = make_.use({}, local);
    return make_.bind(local);
  }
  std::vector<const core::Pattern*> parts;
  for (const core::Pattern* part : binding.parts)
    parts.push_back(withStack([&] { return renamed(*part, type->part(parts.size())); }));
  return make_.tuplePattern({}, parts);
}

/// `(a, b) : A >< B` reads better as `a : A, b : B`.
void Symbolic::collectTypings(const core::Pattern* binding, const Type* type,
                              std::vector<core::Typing>& typings) {
  if (binding->kind != PatternKind::Product || type->kind != TypeKind::Product)
    return typings.push_back({binding, type});
  for (size_t i = 0; i < binding->parts.size(); ++i)
    withStack([&] { collectTypings(binding->parts[i], type->parts[i], typings); });
}

Term Symbolic::forAll(const core::Pattern& binding, const Type* type) {
  if (const std::string_view values = unsupportedValues(type, false); !values.empty())
    throw Unsupported{binding.span, notYet(values)};
  if (binding.kind == PatternKind::Wildcard && type->kind == TypeKind::Unit) return make_.tuple({}, {});
  const Type* range = hasInlineRestriction(type) ? type->maximal : type;
  const core::Pattern* fresh = renamed(binding, range);
  std::vector<core::Typing> typings;
  collectTypings(fresh, range, typings);
  push({.typings = program_.arena.copy(typings)});
  Term value = make_.valueOf(*fresh);
  if (range != type) assume(membership(value, type));
  return value;
}

Term Symbolic::named(Term value, std::string_view name) {
  if (isAtom(*value)) return value;
  const core::Local* local = freshLocal(name, value->type);
  push({.binding = make_.bind(local), .term = value});
  return make_.use({}, local);
}

void Symbolic::bind(const core::Pattern& binding, Term value) {
  if (binding.kind == PatternKind::Product && value->kind == ExprKind::Product) {
    for (size_t i = 0; i < binding.parts.size(); ++i)
      withStack([&] { bind(*binding.parts[i], value->operands[i]); });
  } else if (isAtom(*value) && (binding.kind == PatternKind::Wildcard || binding.kind == PatternKind::Bind)) {
    if (binding.local != nullptr) locals_[binding.local] = value;
  } else {
    push({.binding = renamed(binding, value->type), .term = value});
  }
}

std::vector<Term> Symbolic::componentsOf(Term product) {
  if (product->kind != ExprKind::Product) {
    std::vector<const core::Pattern*> parts;
    for (const Type* type : product->type->structure->parts)
      parts.push_back(make_.bind(freshLocal("part", type)));
    const core::Pattern* binding = make_.tuplePattern({}, parts);
    push({.binding = binding, .term = product});
    product = make_.valueOf(*binding);
  }
  return {product->operands.begin(), product->operands.end()};
}

Term Symbolic::quietly(const Expr& expr) {
  const Temporarily deaf(listener_, nullptr);
  return scoped([&] { return evaluate(expr); });
}

Term Symbolic::evaluate(const Expr& expr) {
  if (const std::string_view construct = unsupportedConstruct(program_, at_, expr); !construct.empty())
    throw Unsupported{expr.span, notYet(construct)};
  return withStack([&] { return evaluateBare(expr); });
}

Term Symbolic::evaluateUnder(Term condition, const Expr& expr) {
  return scoped([&] {
    if (listener_) assume(condition);
    return evaluate(expr);
  });
}

Term Symbolic::rebuilt(const Expr& expr, List<Term> operands) {
  Term term = make_.makeOf(expr.kind, expr.span, program_.view(at_, expr.type), operands);
  term->builtin = expr.builtin;
  return term;
}

Term Symbolic::evaluateBare(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Literal: return make_.literal(expr.span, expr.type, expr.as<core::Literal>().text);
    case ExprKind::Local: return locals_.at(expr.as<core::LocalUse>().local);
    case ExprKind::Value:
      if (expr.type->is(TypeKind::Function)) break;
      return evaluateValue(expr.as<core::Reference>());
    case ExprKind::Product:
    case ExprKind::Not: {
      std::vector<Term> operands;
      for (const Expr* operand : expr.operands) operands.push_back(evaluate(*operand));
      return rebuilt(expr, operands);
    }
    case ExprKind::Builtin: return evaluateBuiltin(expr);
    case ExprKind::Call: return evaluateCall(expr);
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies: {
      Term left = evaluate(expr[0]);
      return rebuilt(
          expr,
          std::array{left, evaluateUnder(expr.kind == ExprKind::Or ? terms.negation(left) : left, expr[1])});
    }
    case ExprKind::If: {
      Term condition = evaluate(expr[0]);
      return rebuilt(expr, std::array{condition, evaluateUnder(condition, expr[1]),
                                      evaluateUnder(terms.negation(condition), expr[2])});
    }
    case ExprKind::Let:
      return scoped([&] {
        bind(*expr.as<core::Match>().patterns[0], evaluate(expr[0]));
        return evaluate(expr[1]);
      });
    case ExprKind::Case: return scoped([&] { return evaluateCase(expr.as<core::Match>()); });
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique: return evaluateQuantifier(expr.as<core::Binder>());
    case ExprKind::Equivalence:
    case ExprKind::Post: return evaluateEffectTest(expr);
    case ExprKind::Lambda: break;
    default: throw Unsupported{expr.span, "rslc does not reason about `chaos`, `stop` and `swap` yet"};
  }
  throw Unsupported{expr.span, notYet("functions as values")};
}

Term Symbolic::evaluateValue(const core::Reference& reference) {
  const core::Ref ref = program_.view(at_, reference.ref);
  if (const auto found = constants_.find(ref); found != constants_.end()) return found->second;
  const Type* type = program_.typeOf(ref);
  std::string_view construct = unsupportedPlace(ref.place);
  if (construct.empty()) construct = unsupportedValues(type, true);
  if (construct.empty() && ref.decl->as<core::Value>().owner->kind != core::DeclKind::Definition)
    construct = "variants, records and unions";
  if (!construct.empty()) throw Unsupported{reference.span, notYet(construct)};
  return make_.reference(ExprKind::Value, reference.span, type, ref);
}

// The typings are made into one, so that `exists!` keeps its meaning.
Term Symbolic::evaluateQuantifier(const core::Binder& quantifier) {
  std::vector<const core::Pattern*> bindings;
  std::vector<const Type*> types;
  for (const core::Typing& typing : quantifier.typings) {
    bindings.push_back(typing.binding);
    types.push_back(program_.view(at_, typing.type));
    examineRestrictions(types.back());
  }
  return quantified(quantifier.kind, [&] {
    forAll(*make_.tuplePattern(bindings[0]->span, bindings), program_.types.tupleOf(types));
    return evaluate(quantifier[0]);
  });
}

// With no state and no communication, an effect is just a value.
Term Symbolic::evaluateEffectTest(const Expr& expr) {
  Term pre = evaluate(expr[0]);
  return terms.implies(pre, scoped([&] {
                         assume(pre);
                         Term subject = evaluate(expr[1]);
                         if (expr.kind == ExprKind::Equivalence)
                           return terms.test(core::Builtin::Equal, subject, evaluate(expr[2]));
                         bind(*expr.as<core::Match>().patterns[0], subject);
                         return evaluate(expr[2]);
                       }));
}

Term Symbolic::matches(const core::Pattern& pattern, Term value) {
  if (const std::string_view construct = unsupportedPattern(pattern); !construct.empty())
    throw Unsupported{pattern.span, notYet(construct)};
  if (pattern.kind == PatternKind::Equal)
    return terms.test(core::Builtin::Equal, value, evaluate(*pattern.value));
  Term condition = terms.truth(true);
  if (pattern.kind != PatternKind::Product) {
    bind(pattern, value);
    return condition;
  }
  const std::vector<Term> components = componentsOf(value);
  for (size_t i = 0; i < components.size(); ++i) {
    condition = terms.both(condition, withStack([&] { return matches(*pattern.parts[i], components[i]); }));
  }
  return condition;
}

// It may be another value for any other values of the unknowns, so it has them as operands.
Term Symbolic::unspecified(Span span, const Type* type) {
  std::vector<Term> unknowns;
  for (const Step& step : path_) {
    for (const core::Typing& typing : step.typings) unknowns.push_back(make_.valueOf(*typing.binding));
  }
  return make_.makeOf(ExprKind::Swap, span, type, unknowns);
}

// Without a listener, this may be a function's body, whose arguments are not on the path.
Term Symbolic::evaluateCase(const core::Match& expr) {
  Term subject = named(evaluate(expr[0]), "subject");
  std::vector<Term> tests;
  Term covered = nullptr;
  for (const core::Pattern* pattern : expr.patterns) {
    tests.push_back(matches(*pattern, subject));
    covered =
        covered == nullptr || isTrue(*tests.back()) ? tests.back() : terms.either(covered, tests.back());
    if (isTrue(*covered)) break;
  }
  if (!listener_ && !isTrue(*covered))
    throw Unsupported{expr.span, "it rests on a `case` that has no branch for `_`"};
  require(Condition::Kind::Coverage, expr.span, "case", covered);
  std::vector<Term> branches;
  for (size_t i = 0; i < tests.size(); ++i) {
    branches.push_back(evaluateUnder(tests[i], expr[i + 1]));
    if (i + 1 < tests.size()) assume(terms.negation(tests[i]));
  }
  const bool total = isTrue(*covered);
  Term result = total ? branches.back() : unspecified(expr.span, branches.back()->type);
  for (size_t i = tests.size() - (total ? 1 : 0); i-- > 0;)
    result = make_.make(ExprKind::If, expr.span, result->type, {tests[i], branches[i], result});
  return result;
}

}  // namespace rslc::eval
