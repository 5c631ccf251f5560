#include "typecheck/patterns.h"

#include <algorithm>

#include "base/stack.h"
#include "base/text.h"
#include "typecheck/coercion.h"
#include "typecheck/expressions.h"
#include "typecheck/operators.h"
#include "typecheck/type_exprs.h"
#include "typecheck/type_order.h"

namespace rslc::check {
namespace {

using core::Pattern;
using core::PatternKind;

/// The names that a pattern binds come into scope only when all of it has been checked.
class PatternChecker {
public:
  PatternChecker(Context& cx, const Scope& scope) : cx_(cx), scope_(scope) {}

  const Pattern* check(const ast::Pattern& syntax, const Type* written) {
    const Type* type = cx_.program.unfold(written);
    return withStack([&] {
      switch (syntax.kind) {
        case ast::PatternKind::Bind: return bind(syntax, type);
        case ast::PatternKind::Equal: return equal(syntax, type);
        case ast::PatternKind::Product: return product(syntax, type);
        case ast::PatternKind::Record: return record(syntax, type);
        case ast::PatternKind::Enumeration:
        case ast::PatternKind::Concatenation: return list(syntax, type);
        case ast::PatternKind::Wildcard: break;
      }
      return cx_.make.pattern(PatternKind::Wildcard, syntax.span);
    });
  }

  SmallVector<const core::Local*> bound;

private:
  const Pattern* bind(const ast::Pattern& syntax, const Type* type) {
    checkOperatorType(cx_, {syntax.name, syntax.span}, type);
    bound.push_back(cx_.make.local(syntax.name, syntax.span, type));
    return cx_.make.bind(bound.back());
  }

  const Pattern* product(const ast::Pattern& syntax, const Type* type) {
    SmallVector<const Pattern*> parts;
    for (const Type* part : componentTypes(cx_, syntax, type))
      parts.push_back(check(*syntax.parts[parts.size()], part));
    return cx_.make.pattern(PatternKind::Product, syntax.span, asList(parts));
  }

  const Pattern* list(const ast::Pattern& syntax, const Type* type) {
    if (!type->is(TypeKind::List) && !type->is(TypeKind::Error)) {
      cx_.report(syntax.span, Message::ListPattern, cx_.show(type));
      type = cx_.types.error;
    }
    const bool open = syntax.kind == ast::PatternKind::Concatenation;
    SmallVector<const Pattern*> parts;
    for (const ast::Pattern* part : syntax.parts) {
      const bool rest = open && parts.size() + 1 == syntax.parts.size();
      parts.push_back(check(*part, rest || type->is(TypeKind::Error) ? type : type->part(0)));
    }
    return cx_.make.pattern(open ? PatternKind::Concatenation : PatternKind::Enumeration, syntax.span,
                            asList(parts));
  }

  /// rsltc lets `=x` see an `x` that the same pattern has bound.
  Expr* boundEarlier(const ast::Expr& syntax) {
    if (syntax.kind != ast::ExprKind::Name || !syntax.operands.empty()) return nullptr;
    const Symbol name = ast::as<ast::Named>(syntax).name.symbol;
    const auto local = std::ranges::find(bound, name, &core::Local::name);
    if (local == bound.end() || !lookUp(cx_, scope_, name, Space::Value).empty()) return nullptr;
    cx_.report(syntax.span, Message::PatternSeesItself, name);
    return cx_.make.use(syntax.span, *local);
  }

  const Pattern* equal(const ast::Pattern& syntax, const Type* type) {
    Expr* value = boundEarlier(*syntax.value);
    if (value == nullptr) value = infer(cx_, scope_, *syntax.value);
    if (value->kind == ExprKind::Read) {
      cx_.report(syntax.span, Message::WrongKind, cx_.quote(syntax.value->span), "a variable", "a value");
    } else {
      value = settle(cx_, value, type, {Note::RolePattern});
    }
    return cx_.make.pattern(PatternKind::Equal, syntax.span, {}, value);
  }

  static bool takes(const Type* function, size_t count) {
    const Type* parameter = function->part(0);
    return count == 1 || (parameter->is(TypeKind::Product) && parameter->structure->parts.size() == count);
  }

  /// Reports it if there is not exactly one that fits.
  const Type* chooseFunction(const ast::Pattern& syntax, const Expr& name, const Type* type) {
    SmallVector<const Type*> fitting;
    const List<const Type*> options = optionsOf(name.type);
    std::ranges::copy_if(options, std::back_inserter(fitting), [&](const Type* option) {
      return option->is(TypeKind::Function) && !isUndecided(option) && takes(option, syntax.parts.size()) &&
             fits(cx_, option->part(1), type);
    });
    if (fitting.size() == 1) return fitting[0];
    if (name.type->has(Type::HasError) || type->has(Type::HasError)) return nullptr;
    const std::string text = cx_.quote(name.span);
    if (fitting.size() > 1) {
      cx_.report(name.span, Message::Ambiguous, text, fitting.size());
    } else if (options.size() == 1 && name.type->is(TypeKind::Function) &&
               !takes(name.type, syntax.parts.size())) {
      const Type* parameter = name.type->part(0);
      cx_.report(
          syntax.span, Message::PatternCount, text,
          counted(parameter->is(TypeKind::Product) ? parameter->structure->parts.size() : 1, "argument"),
          syntax.parts.size());
    } else {
      cx_.report(syntax.span, Message::RecordPattern, text, cx_.show(type), cx_.show(name.type));
    }
    return nullptr;
  }

  const Pattern* record(const ast::Pattern& syntax, const Type* type) {
    Expr* function = infer(cx_, scope_, *syntax.value);
    const Type* signature = chooseFunction(syntax, *function, type);
    const Type* parameter = signature != nullptr ? signature->part(0) : cx_.types.error;
    const Pattern* argument =
        syntax.parts.size() == 1 ? check(*syntax.parts[0], parameter) : product(syntax, parameter);
    if (signature == nullptr) return argument;
    function = settle(cx_, function, signature, {Note::RolePattern});
    if (function->kind == ExprKind::Read || signature->structure->accesses != nullptr) {
      cx_.report(function->span, Message::ImpurePattern, cx_.quote(function->span));
    }
    const Pattern* pattern = cx_.make.pattern(PatternKind::Record, syntax.span, {&argument, 1}, function);
    const bool ambiguous = fit(cx_, signature->part(1), type) == Fit::Several;
    const Pattern* coerced = ambiguous ? nullptr : coerce(cx_, pattern, signature->part(1), type);
    if (ambiguous) {
      cx_.report(syntax.span, Message::AmbiguousCoercion, cx_.show(signature->part(1)), cx_.show(type));
    } else if (coerced == nullptr) {
      cx_.report(syntax.span, Message::RecordPattern, cx_.quote(function->span), cx_.show(type),
                 cx_.show(signature));
    }
    return coerced != nullptr ? coerced : pattern;
  }

  Context& cx_;
  const Scope& scope_;
};

void enter(Context& cx, BinderScope& scope, const core::Local* local) {
  Table& table = *scope.table;
  cx.define(table, local->name, Space::Value, {{}, local});
  for (const Table::Entry* other = table.before(table.entries().back()); other != nullptr;
       other = table.before(*other)) {
    const core::Local& rival = *other->entity.local;
    if (rival.type->shape != local->type->shape) continue;
    if (!scope.isSealed(*other) && !local->type->has(Type::HasError)) {
      cx.report(local->span, Message::BoundTwice, local->name)
          .note(rival.span, Note::FirstDefinition, local->name);
    }
    return table.unlink(*other);
  }
}

/// For lint: the names that the pattern binds although they are those of constants around it.
void noteShadowings(Context& cx, const Scope& outer, const Pattern& pattern) {
  forEachLocal(pattern, [&](const core::Local* local) {
    if (cx.facts(local->name).definitions == 0) return;
    for (const Found::Candidate& candidate : lookUp(cx, outer, local->name, Space::Value).candidates) {
      const Entity outside = candidate.entity;
      if (outside.is(DeclKind::Value) && cx.typeOf(outside)->shape == local->type->shape)
        cx.observations.shadowings.push_back({local, &outside.ref.decl->as<core::Value>()});
    }
  });
}

/// As many different members as there are bindings.
Expr* distinctness(Context& cx, Span span, List<core::Typing> typings) {
  SmallVector<Expr*> values;
  for (const core::Typing& typing : typings) values.push_back(cx.make.valueOf(*typing.binding));
  Expr* set =
      cx.make.makeOf(ExprKind::Set, span, cx.types.of(TypeKind::Set, typings[0].type), asList(values));
  Expr* count = cx.make.literal(span, cx.types.integer, cx.arena.text(std::to_string(values.size())));
  return cx.make.builtin(core::Builtin::Equal, span, cx.types.boolean,
                         {cx.make.builtin(core::Builtin::Card, span, cx.types.integer, {set}), count});
}

}  // namespace

const Pattern* checkPattern(Context& cx, BinderScope& scope, const ast::Pattern& syntax, const Type* type) {
  PatternChecker checker(cx, scope);
  const Pattern* pattern = checker.check(syntax, type);
  for (const core::Local* local : checker.bound) enter(cx, scope, local);
  return pattern;
}

const Pattern* checkBranchPattern(Context& cx, BinderScope& scope, const ast::Pattern& syntax,
                                  const Type* type) {
  const ast::Expr* whole = syntax.kind == ast::PatternKind::Equal ? syntax.value : nullptr;
  const Symbol name = whole != nullptr && whole->kind == ast::ExprKind::Name && whole->operands.empty()
                          ? ast::as<ast::Named>(*whole).name.symbol
                          : Symbol{};
  const size_t before = cx.diagnostics.size();
  const Pattern* pattern = checkPattern(cx, scope, syntax, type);
  // It was probably meant to be bound, so its uses in the branch are no further mistakes.
  if (name && cx.diagnostics.hasErrors(before) && lookUp(cx, scope, name, Space::Value).empty()) {
    cx.diagnostics.last().advise(Note::WholePattern);
    enter(cx, scope, cx.make.local(name, syntax.span, cx.types.error));
  }
  noteShadowings(cx, *scope.parent, *pattern);
  return pattern;
}

List<const Type*> componentTypes(Context& cx, const ast::Pattern& product, const Type* type) {
  if (type->is(TypeKind::Product) && type->structure->parts.size() == product.parts.size())
    return type->structure->parts;
  if (!type->is(TypeKind::Error)) {
    Diagnostic& error = cx.report(product.span, Message::ProductPattern, product.parts.size(), cx.show(type));
    if (type != type->structure) error.advise(Note::TypeIs, cx.show(type), cx.show(type->structure));
  }
  const auto errors = cx.arena.array<const Type*>(product.parts.size());
  std::ranges::fill(errors, cx.types.error);
  return errors;
}

List<core::Typing> bindTypings(Context& cx, const Scope& outer, BinderScope& inner,
                               List<const ast::Typing*> syntax) {
  SmallVector<core::Typing> typings;
  for (const ast::Typing* typing : syntax) {
    const Type* type = checkType(cx, outer, *typing->type);
    for (const ast::Pattern* binding : typing->bindings)
      typings.push_back({checkPattern(cx, inner, *binding, type), type});
  }
  return cx.arena.copy(typings);
}

core::Typing joinTypings(Context& cx, Span span, List<core::Typing> typings) {
  SmallVector<const Pattern*> bindings;
  SmallVector<const Type*> types;
  for (const core::Typing& typing : typings) {
    bindings.push_back(typing.binding);
    types.push_back(typing.type);
  }
  return {cx.make.tuplePattern(span, asList(bindings)), cx.types.tupleOf(asList(types))};
}

Expr* checkLimitation(Context& cx, const Scope& scope, const ast::Binder& binder, List<core::Typing> typings,
                      const ast::Expr* restriction) {
  Expr* condition = optionalCondition(cx, scope, restriction, binder.span, Note::ARestriction);
  for (const ast::Typing* typing : binder.typings) {
    const List<core::Typing> own = typings.first(typing->bindings.size());
    typings = typings.subspan(own.size());
    if (!typing->distinct) continue;
    Expr* distinct = distinctness(cx, typing->span, own);
    condition = isTrue(*condition)
                    ? distinct
                    : cx.make.make(ExprKind::And, binder.span, cx.types.boolean, {distinct, condition});
  }
  return condition;
}

}  // namespace rslc::check
