// Symbolic: the constructs that need no file of their own.
#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "core/accesses.h"
#include "eval/symbolic/function_types.h"
#include "eval/symbolic/guide.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::PatternKind;
using core::TypeKind;

/// The keys of a map display that are compared pair by pair, unless they are all literals.
constexpr size_t mostComparedKeys = 60;

std::string describe(Builtin builtin) {
  if (builtin == Builtin::ListElement || builtin == Builtin::MapResult)
    return builtin == Builtin::ListElement ? "list" : "map";
  return std::string(infoOf(builtin).spelling);
}

/// Whether the key of a comprehension tells the values of all its variables.
bool namesAll(const core::Expr& key, List<core::Typing> typings) {
  std::vector<const core::Local*> named;
  for (std::vector<const core::Expr*> pending = {&key}; !pending.empty();) {
    const core::Expr& next = *pending.back();
    pending.pop_back();
    if (next.kind == core::ExprKind::Local) named.push_back(next.as<core::LocalUse>().local);
    if (next.kind == core::ExprKind::Product)
      pending.insert(pending.end(), next.operands.begin(), next.operands.end());
  }
  bool all = true;
  for (const core::Typing& typing : typings)
    forEachLocal(*typing.binding,
                 [&](const core::Local* local) { all = all && std::ranges::count(named, local) > 0; });
  return all;
}

/// Whether two literals, or two constants of a variant, are plainly different.
bool differPlainly(const core::Expr& a, const core::Expr& b) {
  if (a.kind != b.kind) return false;
  if (a.kind == core::ExprKind::Value) {
    const core::Decl* first = a.as<core::Reference>().ref.decl;
    const core::Decl* second = b.as<core::Reference>().ref.decl;
    return first != second && first->as<core::Value>().isOfVariant() &&
           second->as<core::Value>().isOfVariant();
  }
  const auto isCanonical = [](const core::Expr& literal) {
    const std::string_view text = literal.as<core::Literal>().text;
    return !literal.type->is(TypeKind::Real) &&
           (!literal.type->is(TypeKind::Int) || text == "0" ||
            (text[0] != '0' && text.find('E') == std::string_view::npos));
  };
  return a.kind == core::ExprKind::Literal && isCanonical(a) && isCanonical(b) &&
         a.as<core::Literal>().text != b.as<core::Literal>().text;
}

}  // namespace

Term Symbolic::evaluate(const Expr& expr) {
  if ((work_ += 1 + (guide_ != nullptr ? guide_->simplifier.takeWork() : 0)) > mostWork)
    throw Unsupported{expr.span, guide_ != nullptr
                                     ? "this run is too long to follow with unknowns"
                                     : "this definition is too large, with the calls in it written out"};
  if (unfolded_.decl != nullptr && isDeadRecursion(expr))
    return make_.make(ExprKind::Chaos, expr.span, viewed(expr.type));
  return withStack([&] { return guide_ != nullptr ? simplified(run(expr)) : evaluateBare(expr); });
}

Term Symbolic::rebuilt(const Expr& expr, List<Term> operands) {
  const Type* type = viewed(expr.type);
  // A run checks each call as it makes it.
  if (type->has(Type::HasFunction) && guide_ == nullptr)
    type = typeOfOperation(program_.types, expr, type, operands);
  Term term = make_.makeOf(expr.kind, expr.span, type, operands);
  term->builtin = expr.builtin;
  return term;
}

Term Symbolic::evaluateBare(const Expr& expr) {
  const auto operand = [&](size_t index) { return [&, index] { return evaluate(expr[index]); }; };
  switch (expr.kind) {
    case ExprKind::Literal: return make_.literal(expr.span, expr.type, expr.as<core::Literal>().text);
    case ExprKind::Local:
      if (const auto found = locals_.find(expr.as<core::LocalUse>().local); found != locals_.end())
        return found->second;
      throw Unsupported{expr.span, "a name is used outside the expression that binds it"};
    case ExprKind::Value: return evaluateValue(expr.as<core::Reference>());
    case ExprKind::Read:
    case ExprKind::PreName: return read(expr.as<core::Reference>());
    case ExprKind::Assign: assign(expr.as<core::Reference>()); return terms.unit();
    case ExprKind::Initialise: initialise(expr.as<core::Reference>()); return terms.unit();
    case ExprKind::Input:
    case ExprKind::Output: return communicate(expr.as<core::Reference>());
    case ExprKind::Chaos:
    case ExprKind::Stop:
    case ExprKind::Swap: return evaluateDivergence(expr);
    case ExprKind::Product:
    case ExprKind::Set:
    case ExprKind::List:
    case ExprKind::Map:
    case ExprKind::SetRange:
    case ExprKind::ListRange:
    case ExprKind::Not: return evaluateDisplay(expr);
    case ExprKind::Array:
      evaluateDisplay(expr);
      abstract_ = true;
      return unknown("array", terms.widest(viewed(expr.type), infinityOf(expr)));
    case ExprKind::SetComprehension:
    case ExprKind::MapComprehension:
    case ExprKind::ArrayComprehension:
    case ExprKind::Lambda:
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique: return evaluateBinder(expr.as<core::Binder>());
    case ExprKind::ListComprehension: return evaluateListComprehension(expr.as<core::Match>());
    case ExprKind::Call: return evaluateCall(expr);
    case ExprKind::Builtin: return evaluateBuiltin(expr);
    case ExprKind::And:
    case ExprKind::Or:
    case ExprKind::Implies: return evaluateConnective(expr);
    case ExprKind::Always:
    case ExprKind::Equivalence:
    case ExprKind::Post:
      return scoped(expr.type, [&] {
        const Temporarily state(state_, state_);
        return expr.kind == ExprKind::Always ? claim(expr) : evaluateEffectTest(expr);
      });
    case ExprKind::Sequence: evaluate(expr[0]); return evaluate(expr[1]);
    case ExprKind::ExternalChoice:
    case ExprKind::InternalChoice:
      return evaluateUnder(unknown("left", program_.types.boolean), operand(0), operand(1));
    case ExprKind::Parallel:
    case ExprKind::Interlock:
    case ExprKind::ParallelOver: return evaluateParallel(expr);
    case ExprKind::ExternalChoiceOver:
    case ExprKind::InternalChoiceOver:
    case ExprKind::Choose: return evaluateChoose(expr.as<core::Binder>());
    case ExprKind::Block: return evaluateBlock(expr.as<core::BlockExpr>());
    case ExprKind::Let:
    case ExprKind::Case: return evaluateCase(expr.as<core::Match>());
    case ExprKind::If: return evaluateUnder(evaluate(expr[0]), operand(1), operand(2));
    case ExprKind::While:
    case ExprKind::Until:
    case ExprKind::For: evaluateLoop(expr); return terms.unit();
    case ExprKind::Unresolved: break;
  }
  throw Unsupported{expr.span, "this expression has errors"};
}

// Nothing follows it, so that whatever would is of no concern.
Term Symbolic::evaluateDivergence(const Expr& expr) {
  if (observer_ != nullptr) {
    const char* word = expr.kind == ExprKind::Chaos ? "chaos" : expr.kind == ExprKind::Stop ? "stop" : "swap";
    require(Condition::Kind::Unreached, expr.span, word, terms.truth(false), examined_);
  }
  return make_.make(ExprKind::Chaos, expr.span, viewed(expr.type));
}

Term Symbolic::evaluateDisplay(const Expr& expr) {
  std::vector<Term> operands;
  for (const Expr* operand : expr.operands) operands.push_back(evaluate(*operand));
  if (expr.kind == ExprKind::Not) return terms.negation(operands[0]);
  if (expr.kind == ExprKind::Product) return make_.tuple(expr.span, operands);
  if (expr.kind != ExprKind::Map || operands.size() < 4 || observer_ == nullptr)
    return rebuilt(expr, operands);
  Term agree = terms.truth(true);
  for (size_t first = 0, compared = 0; first < operands.size(); first += 2) {
    for (size_t second = first + 2; second < operands.size(); second += 2) {
      if (differPlainly(*operands[first], *operands[second])) continue;
      if (++compared > mostComparedKeys * mostComparedKeys)
        throw Unsupported{expr.span, "this map has too many keys to compare"};
      agree = terms.both(agree, terms.implies(terms.equal(operands[first], operands[second]),
                                              terms.equal(operands[first + 1], operands[second + 1])));
    }
  }
  require(Condition::Kind::Determinism, expr.span, "", agree);
  return rebuilt(expr, operands);
}

Term Symbolic::evaluateBuiltin(const Expr& expr) {
  const core::BuiltinInfo& info = infoOf(expr.builtin);
  std::vector<Term> operands(expr.operands.size());
  if (isApplication(expr.builtin)) operands[1] = evaluate(expr[1]);
  for (size_t i = 0; i < operands.size(); ++i)
    operands[i] = operands[i] != nullptr ? operands[i] : evaluate(expr[i]);
  Term left = operands[0];
  Term right = operands.back();
  if (expr.builtin == Builtin::ComposeFunctions) {
    const Type* parameter = right->type->part(0);
    const core::Local* argument = terms.local("", parameter);
    Term body = nullptr;
    aside([&] {
      give(make_.bind(argument), parameter);
      body = applyValue(expr.span, left, applyValue(expr.span, right, terms.use(argument)));
    });
    return make_.binder(ExprKind::Lambda, expr.span,
                        program_.types.function(parameter, body->type, nullptr, true),
                        std::array{core::Typing{make_.bind(argument), parameter}}, {body});
  }
  if (observer_ == nullptr) return rebuilt(expr, operands);
  if (Term precondition = terms.precondition(expr.builtin, left, right)) {
    require(Condition::Kind::Operator, expr.span, describe(expr.builtin), precondition);
  } else if (expr.builtin == Builtin::ArrayElement) {
    requireMember(Condition::Kind::Operator, expr.span, "array", right, left->type->part(0));
  } else if (expr.builtin == Builtin::MapUnion) {
    const Type* key = terms.widest(left->type->part(0), std::max(infinityOf(left), infinityOf(right)));
    require(Condition::Kind::Determinism, expr.span, "",
            terms.quantified(ExprKind::All, "key", key, [&](Term each) {
              return terms.implies(terms.both(terms.isIndex(each, left), terms.isIndex(each, right)),
                                   terms.equal(terms.elementOf(left, each), terms.elementOf(right, each)));
            }));
  } else if (info.precondition == core::Precondition::Finite) {
    const Type* finite =
        program_.types.of(left->type->structure->kind, terms.widest(left->type->part(0), infinityOf(left)));
    if (infinityOf(left) >= (info.left == core::Form::SetA ? Infinity::Comprehension : Infinity::Type))
      require(Condition::Kind::Operator, expr.span, describe(expr.builtin), terms.isOf(left, finite));
  }
  return rebuilt(expr, operands);
}

Term Symbolic::evaluateConnective(const Expr& expr) {
  Term left = evaluate(expr[0]);
  Term reached = expr.kind == ExprKind::Or ? terms.negation(left) : left;
  const Branch right =
      explore({{.kind = Step::Kind::Assume, .term = reached}}, [&] { return evaluate(expr[1]); });
  if (Term value = valueOf(right)) {
    liftFacts(right);
    return rebuilt(expr, std::array{left, value});
  }
  const Branch decided = explore({}, [&] { return terms.truth(expr.kind != ExprKind::And); });
  return join({right, decided},
              [&](List<Term> values) { return terms.conditional(reached, values[0], values[1]); });
}

// The typings are made into one, so that `exists!` keeps its meaning.
Term Symbolic::forAll(List<core::Typing> typings) {
  std::vector<const Pattern*> bindings;
  std::vector<const Type*> types;
  for (const core::Typing& typing : typings) {
    bindings.push_back(typing.binding);
    types.push_back(viewed(typing.type));
  }
  return forAll(*make_.tuplePattern(bindings[0]->span, bindings), program_.types.tupleOf(types));
}

Term Symbolic::evaluateBinder(const core::Binder& expr) {
  const bool isFunction = expr.kind == ExprKind::Lambda || expr.kind == ExprKind::ArrayComprehension;
  const bool isComprehension =
      expr.kind == ExprKind::SetComprehension || expr.kind == ExprKind::MapComprehension;
  if (expr.kind == ExprKind::Lambda && expr.type->has(Type::HasAccess))
    throw Unsupported{expr.span, "rslc does not reason about a function with accesses as a value"};
  const Temporarily delayed(inLambda_, inLambda_ || isFunction);
  for (const core::Typing& typing : expr.typings) examineType(viewed(typing.type));
  if (expr.kind == ExprKind::MapComprehension) requireDeterministic(expr);
  Term variables = nullptr;
  Branch head = explore({}, [&] { return variables = forAll(expr.typings); });
  std::vector<core::Typing> typings;
  Path filters;
  for (const Step& step : head.steps)
    step.kind == Step::Kind::Given ? typings.push_back({step.pattern, step.type}) : filters.push_back(step);
  bool isExact = std::ranges::all_of(
      filters, [&](const Step& step) { return step.kind == Step::Kind::Assume && !isFunction; });
  std::vector<Term> operands;
  for (const Expr* operand : expr.operands) {
    const Branch branch = explore(head.steps, [&] { return evaluate(*operand); });
    operands.push_back(valueOf(branch));
    isExact = isExact && operands.back() != nullptr;
    if (operands.back() != nullptr) liftFacts(branch);
    if (!isComprehension || operands.size() > 1) continue;
    if (operands[0] == nullptr) head.steps.insert(head.steps.end(), branch.steps.begin(), branch.steps.end());
    head.steps.push_back(
        {.kind = Step::Kind::Assume, .term = operands[0] != nullptr ? operands[0] : branch.value});
  }
  const Type* type = viewed(expr.type);
  if (!isExact) {
    abstract_ = true;
    return unknown("value", terms.widest(type, infinityOf(expr)));
  }
  operands[0] =
      enclose(terms, filters, operands[0], expr.kind == ExprKind::All ? ExprKind::All : ExprKind::Exists);
  if (isFunction) {
    const Pattern* binding =
        typings.empty() ? make_.pattern(PatternKind::Wildcard, {}) : make_.patternOf(*variables);
    typings = {{binding, viewed(expr.typings[0].type)}};
    if (expr.kind == ExprKind::Lambda)
      type = program_.types.function(
          typings[0].type, keepingFunctions(operands[0]->type, operands[0]->type->maximal), nullptr, true);
  } else if (isComprehension && type->has(Type::HasFunction)) {
    type =
        holding(program_.types, type, keepingFunctions(operands.back()->type, type->structure->parts.back()));
  }
  return make_.with<core::Binder>(expr.kind, expr.span, type, operands,
                                  List<core::Typing>(program_.arena.copy(typings)));
}

void Symbolic::requireDeterministic(const core::Binder& comprehension) {
  if (observer_ == nullptr || namesAll(comprehension[1], comprehension.typings)) return;
  aside([&] {
    std::vector<Term> entries;
    for (int twice = 0; twice < 2; ++twice) {
      quietly([&] {
        forAll(comprehension.typings);
        assume(evaluate(comprehension[0]));
        entries.push_back(evaluate(comprehension[1]));
        return entries.emplace_back(evaluate(comprehension[2]));
      });
    }
    require(Condition::Kind::Determinism, comprehension.span, "",
            terms.implies(terms.equal(entries[0], entries[2]), terms.equal(entries[1], entries[3])));
  });
}

Term Symbolic::evaluateListComprehension(const core::Match& expr) {
  Term list = evaluate(expr[0]);
  const Infinity infinity = infinityOf(list);
  const Type* element = keepingFunctions(list->type->part(0), terms.widest(list->type->part(0), infinity));
  const Pattern* binding = renamed(*expr.patterns[0], element, infinity);
  Term each = make_.valueOf(*binding);
  Term source =
      list->kind == ExprKind::ListRange
          ? make_.makeOf(ExprKind::SetRange, {}, program_.types.of(TypeKind::Set, element), list->operands)
          : terms.setOf(Builtin::Elems, list);
  Path entry = {{.kind = Step::Kind::Given, .pattern = binding, .type = element},
                {.kind = Step::Kind::Assume, .term = terms.test(Builtin::InSet, each, source)}};
  const Branch restriction = explore(entry, [&] { return evaluate(expr[1]); });
  Term kept = valueOf(restriction);
  if (kept != nullptr && !isTrue(*kept)) entry.push_back({.kind = Step::Kind::Assume, .term = kept});
  abstract_ = abstract_ || kept == nullptr;
  const std::vector<Ref> written = writtenBy(accessesOf(program_.types, expr), at_);
  forget(written);
  const Branch body = explore(entry, [&] { return evaluate(expr[2]); });
  Term value = valueOf(body);
  if (kept == nullptr || value == nullptr) {
    forget(written);
    abstract_ = true;
    Term result = unknown("list", terms.widest(viewed(expr.type), infinityOf(expr)));
    if (infinity != Infinity::Type)
      assume(terms.test(isTrue(expr[1]) ? Builtin::Equal : Builtin::IntAtMost, terms.sizeOf(result),
                        terms.sizeOf(list)));
    return result;
  }
  liftFacts(restriction);
  liftFacts(body);
  const Type* type = viewed(expr.type);
  if (value->type->has(Type::HasFunction))
    type = holding(program_.types, type, keepingFunctions(value->type, type->part(0)));
  return make_.match(ExprKind::ListComprehension, expr.span, type, binding, {list, kept, value});
}

// `let` is a `case` with one branch, which needs no join.
Term Symbolic::evaluateCase(const core::Match& expr) {
  Term subject = evaluate(expr[0]);
  if (expr.kind == ExprKind::Let && isIrrefutable(*expr.patterns[0])) {
    bind(*expr.patterns[0], subject);
    return evaluate(expr[1]);
  }
  if (subject->kind != ExprKind::Product ||
      !std::ranges::all_of(subject->operands, [](Term part) { return isAtom(*part); }))
    subject = named(subject, "subject");
  std::vector<const Pattern*> patterns;
  for (const Pattern* pattern : expr.patterns) {
    patterns.push_back(renamed(*pattern, subject->type, infinityOf(subject)));
    if (isIrrefutable(*pattern)) break;
  }
  const auto matching = [&](List<const Pattern*> some, List<Term> values, const Type* type) {
    std::vector<Term> operands = {subject};
    operands.insert(operands.end(), values.begin(), values.end());
    return make_.with<core::Match>(ExprKind::Case, expr.span, type, operands,
                                   List<const Pattern*>(program_.arena.copy(some)));
  };
  const auto matchesOneOf = [&](size_t count, bool value) -> Term {
    if (isIrrefutable(*patterns[count - 1])) return terms.truth(value);
    if (count == 1)
      return terms.substitute(terms.ifMatches(subject, patterns[0], terms.truth(value), terms.truth(!value)),
                              {});
    std::vector<const Pattern*> some(patterns.begin(), patterns.begin() + static_cast<std::ptrdiff_t>(count));
    std::vector<Term> values(count, terms.truth(value));
    some.push_back(make_.pattern(PatternKind::Wildcard, {}));
    values.push_back(terms.truth(!value));
    return terms.substitute(matching(some, values, program_.types.boolean), {});
  };
  require(Condition::Kind::Coverage, expr.span, expr.kind == ExprKind::Let ? "let" : "case",
          matchesOneOf(patterns.size(), true));
  if (expr.kind == ExprKind::Let) {
    push({.kind = Step::Kind::Let, .pattern = patterns[0], .term = subject});
    return evaluate(expr[1]);
  }
  std::vector<Branch> branches;
  for (size_t i = 0; i < patterns.size(); ++i) {
    Path entry = {{.kind = Step::Kind::Match, .pattern = patterns[i], .term = subject}};
    if (i > 0 && (observer_ != nullptr || oracle_ != nullptr))
      entry.insert(entry.begin(), {.kind = Step::Kind::Assume, .term = matchesOneOf(i, false)});
    branches.push_back(explore(entry, [&] { return evaluate(expr[i + 1]); }));
  }
  return join(branches, [&](List<Term> values) { return matching(patterns, values, commonTypeOf(values)); });
}

Term Symbolic::evaluateChoose(const core::Binder& expr) {
  for (const core::Typing& typing : expr.typings) examineType(viewed(typing.type));
  if (observer_ != nullptr) {
    const auto chosen = [&] {
      forAll(expr.typings);
      return evaluate(expr[0]);
    };
    Term solvable = closed(ExprKind::Exists, chosen);
    const Temporarily abstract(abstract_, abstract_ || solvable == nullptr);
    if (expr.kind != ExprKind::ExternalChoiceOver)
      require(Condition::Kind::Choice, expr.span, "", solvable != nullptr ? solvable : terms.truth(false));
  }
  for (const core::Typing& typing : expr.typings) {
    const core::Local* name = typing.binding->local;
    bind(*typing.binding, unknown(name != nullptr ? name->name.text() : "chosen", viewed(typing.type)));
  }
  assume(quietly([&] { return evaluate(expr[0]); }));
  return evaluate(expr[1]);
}

// With no communication, an effect is a value and a final state. The unknowns of the operands stay on the
// path, so that this is about all their outcomes.
Term Symbolic::evaluateEffectTest(const Expr& expr) {
  const auto communicates = [&](const Expr* operand) {
    return std::ranges::any_of(itemsOf(accessesOf(program_.types, *operand)),
                               [](const core::Access& access) { return access.mode >= core::Mode::In; });
  };
  if (std::ranges::any_of(expr.operands, communicates)) {
    const size_t sides = observer_ == nullptr || guide_ != nullptr ? 0 : expr.kind == ExprKind::Post ? 1 : 2;
    for (size_t side = 1; side <= sides; ++side)
      aside([&] { assume(evaluate(expr[0])), evaluate(expr[side]); });
    throw Unsupported{expr.span, "no formula says what processes communicate"};
  }
  const auto compare = [&] {
    const Temporarily before(before_, expr.kind == ExprKind::Post ? state_ : before_);
    const Temporarily state(state_, state_);
    const State start = state_;
    const size_t depth = path_.size();
    Term subject = evaluate(expr[1]);
    if (expr.kind == ExprKind::Post) {
      bind(*expr.as<core::Match>().patterns[0], subject);
      return evaluate(expr[2]);
    }
    const State after = std::exchange(state_, start);
    Term other = evaluate(expr[2]);
    // Two sides that both have choices may be equivalent, though their outcomes are not all equal.
    abstract_ = abstract_ || std::any_of(path_.begin() + static_cast<std::ptrdiff_t>(depth), path_.end(),
                                         [](const Step& step) { return step.kind == Step::Kind::Unknown; });
    Term same = subject->type->is(TypeKind::Unit) ? terms.truth(true) : terms.equal(subject, other);
    for (size_t i = 0; i < after.size(); ++i) {
      if (after[i].second != state_[i].second)
        same = terms.both(same, terms.equal(after[i].second, state_[i].second));
    }
    return same;
  };
  Term pre = evaluate(expr[0]);
  if (isTrue(*pre)) return compare();
  const Branch branch = explore({{.kind = Step::Kind::Assume, .term = pre}}, compare);
  return join({branch, explore({}, [&] { return terms.truth(true); })}, [&](List<Term> values) {
    return values[0]->type->is(TypeKind::Bool) && isTrue(*values[1])
               ? terms.implies(pre, values[0])
               : terms.conditional(pre, values[0], values[1]);
  });
}

Term Symbolic::claim(const Expr& expr) {
  const Temporarily claiming(isClaiming_, true);
  const auto rest = [&] { return withStack([&] { return claim(*expr.operands.back()); }); };
  switch (expr.kind) {
    case ExprKind::All:
      for (const core::Typing& typing : expr.as<core::Binder>().typings) examineType(viewed(typing.type));
      forAll(expr.as<core::Binder>().typings);
      return rest();
    case ExprKind::Always:
      if (expr.stateful) forget(writtenBy(nullptr, nullptr));
      return rest();
    case ExprKind::Implies: assume(evaluate(expr[0])); return rest();
    case ExprKind::Equivalence:
    case ExprKind::Post: {
      assume(evaluate(expr[0]));
      std::array operands = {terms.truth(true), expr.operands[1], expr.operands[2]};
      const List<const Pattern*> patterns =
          expr.kind == ExprKind::Post ? expr.as<core::Match>().patterns : List<const Pattern*>();
      return evaluateEffectTest(
          *make_.with<core::Match>(expr.kind, expr.span, expr.type, operands, patterns));
    }
    default: return evaluate(expr);
  }
}

}  // namespace rslc::eval
