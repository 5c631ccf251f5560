#include "typecheck/objects.h"

#include "base/stack.h"
#include "typecheck/access_rules.h"
#include "typecheck/classes.h"
#include "typecheck/expressions.h"
#include "typecheck/lookup.h"
#include "typecheck/patterns.h"

namespace rslc::check {
namespace {

constexpr ObjectView invalid{{}, &unknownSignature, false};

/// Only names are resolved here, so the typings play no part.
ObjectView resolveArray(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  ObjectView view = resolveQualifier(cx, scope, syntax[0]);
  view.array = view.valid();
  return view;
}

ObjectView resolveElement(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  ObjectView view = resolveObject(cx, scope, syntax[0]);
  if (view.valid() && !view.array) {
    cx.report(syntax.span, Message::NotAnArray, cx.quote(syntax[0].span));
    return invalid;
  }
  view.array = false;
  return view;
}

ObjectView resolveFitting(Context& cx, const Scope& scope, const ast::Fitting& syntax) {
  ObjectView view = resolveObject(cx, scope, syntax[0]);
  const Scope& inside = cx.keep(Scope{Scope::Kind::Offered, &scope, scope.place, nullptr, view.signature});
  view.signature = cx.keep(Signature{
      .kind = Signature::Kind::Fit, .first = view.signature, .renames = syntax.renames, .scope = &inside});
  return view;
}

class SubscriptChecker {
public:
  explicit SubscriptChecker(Context& cx) : cx_(cx) {}

  /// Returns what the expression names, and leaves in `index` the type of the index that it still needs.
  ObjectView check(const Scope& scope, const ast::Expr& syntax) {
    return withStack([&] {
      switch (syntax.kind) {
        case ast::ExprKind::Name: return checkName(scope, syntax);
        case ast::ExprKind::Index: return checkElement(scope, syntax);
        case ast::ExprKind::ObjectArray: return checkArray(scope, ast::as<ast::Binder>(syntax));
        case ast::ExprKind::Fitting: return checkFitting(scope, ast::as<ast::Fitting>(syntax));
        default: return invalid;
      }
    });
  }

  std::vector<core::Subscript> items;
  const Type* index = nullptr;

private:
  ObjectView checkName(const Scope& scope, const ast::Expr& syntax) {
    if (!syntax.operands.empty()) check(scope, syntax[0]);
    const ObjectView view = resolveObject(cx_, scope, syntax);
    index = view.array ? cx_.program.typeOf(view.object) : nullptr;
    return view;
  }

  ObjectView checkElement(const Scope& scope, const ast::Expr& syntax) {
    const size_t first = items.size();
    const ObjectView view = check(scope, syntax[0]);
    const Type* wanted = std::exchange(index, nullptr);
    if (wanted == nullptr) return invalid;
    const Expr* value = checkArguments(cx_, scope, syntax, wanted, {Note::RoleIndex});
    requirePure(cx_, *value, Note::AnIndex);
    if (first < items.size() && items[first].array == nullptr && items[first].value == nullptr) {
      items[first].value = value;
    } else {
      items.push_back({view.object.decl, {}, value});
    }
    return {view.object, view.signature, false};
  }

  ObjectView checkArray(const Scope& scope, const ast::Binder& syntax) {
    BinderScope inner(&scope);
    const List<core::Typing> typings = bindTypings(cx_, scope, inner, syntax.typings);
    items.push_back({nullptr, typings, nullptr});
    const ObjectView view = check(inner, syntax[0]);
    index = joinTypings(cx_, syntax.span, typings).type;
    return view;
  }

  ObjectView checkFitting(const Scope& scope, const ast::Fitting& syntax) {
    const ObjectView view = check(scope, syntax[0]);
    const Scope inside{Scope::Kind::Offered, &scope, scope.place, nullptr, view.signature};
    for (const ast::Rename* rename : syntax.renames) {
      if (cx_.builtins(rename->newItem->name.symbol).empty())
        checkItem(cx_, inside, *rename->newItem, rename->oldItem);
    }
    return resolveObject(cx_, scope, syntax);
  }

  Context& cx_;
};

bool isPlainPath(const ast::Expr* syntax) {
  while (syntax != nullptr && syntax->kind == ast::ExprKind::Name) syntax = syntax->optional(0);
  return syntax == nullptr;
}

}  // namespace

ObjectView viewOf(Context& cx, Ref object) {
  const Signature* signature = signatureOf(cx, object.decl->as<core::Module>());
  if (object.place->instance != nullptr) {
    signature =
        cx.keep(Signature{.kind = Signature::Kind::Viewed, .first = signature, .place = object.place});
  }
  return {object, signature,
          !ast::as<ast::ObjectDefinition>(*cx.origin(*object.decl).syntax).indices.empty()};
}

ObjectView resolveObject(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  return withStack([&] {
    switch (syntax.kind) {
      case ast::ExprKind::Name: {
        const std::optional<Entity> entity = resolve(cx, scope, syntax, Space::Object);
        return entity ? viewOf(cx, entity->ref) : invalid;
      }
      case ast::ExprKind::Index: return resolveElement(cx, scope, syntax);
      case ast::ExprKind::Fitting: return resolveFitting(cx, scope, ast::as<ast::Fitting>(syntax));
      case ast::ExprKind::ObjectArray: return resolveArray(cx, scope, syntax);
      default: cx.report(syntax.span, Message::NotAnObject); return invalid;
    }
  });
}

ObjectView resolveQualifier(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  const ObjectView view = resolveObject(cx, scope, syntax);
  if (!view.array) return view;
  cx.report(syntax.span, Message::NeedsIndex, cx.quote(syntax.span));
  return invalid;
}

std::vector<const Signature*> openObjects(Context& cx, const Scope& scope) {
  const Scope inside{Scope::Kind::Offered, scope.parent, scope.place, nullptr, scope.opened->inner};
  std::vector<const Signature*> signatures;
  std::unordered_set<Ref> seen;
  for (const ast::Expr* syntax : scope.opened->syntax->objects) {
    const ast::Expr* first = syntax;
    while (!first->operands.empty()) first = first->operands[0];
    if (!isPlainPath(syntax)) {
      cx.report(syntax->span, Message::WithNeedsName);
      signatures.push_back(&unknownSignature);
    } else if (const Found found = lookUp(cx, inside, *first, Space::Object);
               found.empty() && !found.uncertain) {
      cx.report(first->span, Message::WithUndefined, ast::as<ast::Named>(*first).name.symbol);
    } else if (const ObjectView view = resolveQualifier(cx, inside, *syntax);
               view.valid() && !seen.insert(view.object).second) {
      cx.report(syntax->span, Message::ListedTwice, cx.quote(syntax->span));
    } else {
      signatures.push_back(view.signature);
    }
  }
  return signatures;
}

Subscripts checkSubscripts(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  SubscriptChecker checker(cx);
  checker.check(scope, syntax);
  return {cx.arena.copy(checker.items), checker.index};
}

List<core::Subscript> subscriptsOfName(Context& cx, const Scope& scope, const ast::Expr& name) {
  return isPlainPath(name.optional(0)) ? List<core::Subscript>() : checkSubscripts(cx, scope, name[0]).items;
}

}  // namespace rslc::check
