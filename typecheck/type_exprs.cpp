#include "typecheck/type_exprs.h"

#include "base/stack.h"
#include "typecheck/access_rules.h"
#include "typecheck/expressions.h"
#include "typecheck/lookup.h"
#include "typecheck/objects.h"
#include "typecheck/patterns.h"

namespace rslc::check {
namespace {

using core::Mode;

const Type* literalType(const core::Types& types, Tok token) {
  switch (token) {
    case Tok::UnitType: return types.unit;
    case Tok::BoolType: return types.boolean;
    case Tok::IntType: return types.integer;
    case Tok::NatType: return types.natural;
    case Tok::RealType: return types.real;
    case Tok::CharType: return types.character;
    default: return types.text;
  }
}

const Type* checkNamed(Context& cx, const Scope& scope, const ast::Expr& name) {
  const std::optional<Entity> entity = resolve(cx, scope, name, Space::Type);
  if (!name.operands.empty()) cx.later([&cx, &scope, &name] { subscriptsOfName(cx, scope, name); });
  return entity ? cx.program.typeOf(entity->ref) : cx.types.error;
}

const Type* checkSubtype(Context& cx, const Scope& scope, const ast::Type& syntax) {
  const Type* base = checkType(cx, scope, *syntax.typing->type);
  auto* restriction =
      cx.program.declare<core::Restriction>(DeclKind::Restriction, {}, syntax.span, scope.place);
  restriction->type = base;
  cx.later([&cx, &scope, &syntax, restriction] {
    const Temporarily viewpoint(cx.viewpoint, scope.place);
    BinderScope inner(&scope);
    restriction->binding = checkPattern(cx, inner, *syntax.typing->bindings[0], restriction->type);
    const Expr* predicate = expectBool(cx, inner, *syntax.restriction, Note::ARestriction);
    requirePure(cx, *predicate, Note::ASubtypeRestriction);
    restriction->predicate = predicate;
    cx.observations.looseTexts.push_back(predicate);
  });
  return cx.types.make(TypeKind::Subtype, {&base, 1}, false, restriction->self());
}

/// The indices and restrictions in an access.
void checkAccessValues(Context& cx, const Scope& scope, Space space, const ast::Access& syntax) {
  if (const List<core::Subscript> subscripts = syntax.kind == ast::AccessKind::Named
                                                   ? subscriptsOfName(cx, scope, *syntax.name)
                                                   : List<core::Subscript>();
      !subscripts.empty()) {
    const Found found = lookUp(cx, scope, *syntax.name, space);
    if (!found.empty())
      cx.indexedAccesses[found.candidates[0].entity.ref].emplace_back(syntax.span, subscripts);
  }
  if (syntax.kind == ast::AccessKind::Any && syntax.name != nullptr) checkSubscripts(cx, scope, *syntax.name);
  BinderScope inner(&scope);
  bindTypings(cx, scope, inner, syntax.typings);
  if (syntax.restriction != nullptr) {
    requirePure(cx, *expectBool(cx, inner, *syntax.restriction, Note::ARestriction),
                Note::AnAccessRestriction);
  }
  for (const ast::Access* part : syntax.parts) withStack([&] { checkAccessValues(cx, inner, space, *part); });
}

/// Returns false if a name in it is wrong.
bool collectAccesses(Context& cx, const Scope& scope, Mode mode, const ast::Access& syntax,
                     std::vector<core::Access>& into) {
  if (syntax.kind == ast::AccessKind::Any) {
    const ObjectView view = syntax.name != nullptr ? resolveQualifier(cx, scope, *syntax.name) : ObjectView{};
    if (syntax.name != nullptr && !view.valid()) return false;
    into.push_back(
        {mode, false, {view.valid() ? cx.program.placeOf(view.object) : core::objectAround(scope.place)}});
  } else if (syntax.kind == ast::AccessKind::Named) {
    const bool ofChannel = mode == Mode::In || mode == Mode::Out;
    const std::optional<Entity> entity = ofChannel ? resolve(cx, scope, *syntax.name, Space::Channel)
                                                   : resolveVariable(cx, scope, *syntax.name);
    if (!entity) return false;
    into.push_back({mode, false, entity->ref});
  }
  bool right = true;
  for (const ast::Access* part : syntax.parts) {
    right = withStack([&] { return collectAccesses(cx, scope, mode, *part, into); }) && right;
  }
  return right;
}

const core::Accesses* checkAccesses(Context& cx, const Scope& scope,
                                    List<const ast::AccessDescription*> syntax) {
  std::vector<core::Access> accesses;
  for (const ast::AccessDescription* description : syntax) {
    const Tok token = description->mode;
    const Mode mode = token == Tok::Read    ? Mode::Read
                      : token == Tok::Write ? Mode::Write
                      : token == Tok::In    ? Mode::In
                                            : Mode::Out;
    for (const ast::Access* access : description->accesses) {
      // What a wrong name was meant to allow is unknown, so anything is allowed, without blaming the callers.
      if (!collectAccesses(cx, scope, mode, *access, accesses))
        accesses.push_back({mode, false, {cx.program.top()}});
      const Space space = mode == Mode::In || mode == Mode::Out ? Space::Channel : Space::Value;
      cx.later([&cx, &scope, space, access] { checkAccessValues(cx, scope, space, *access); });
    }
  }
  return cx.types.accesses(std::move(accesses));
}

const Type* checkBare(Context& cx, const Scope& scope, const ast::Type& syntax) {
  const Temporarily arrows(cx.arrows, cx.arrows + (syntax.kind == ast::TypeKind::Function ? 1 : 0));
  SmallVector<const Type*, 8> parts;
  for (const ast::Type* part : syntax.parts) parts.push_back(checkType(cx, scope, *part));
  const Tok symbol = syntax.symbol;
  switch (syntax.kind) {
    case ast::TypeKind::Literal: return literalType(cx.types, symbol);
    case ast::TypeKind::Named: return checkNamed(cx, scope, *syntax.name);
    case ast::TypeKind::Product: return cx.types.product(asList(parts));
    case ast::TypeKind::Suffixed:
      return cx.types.of(isOneOf(symbol, Tok::SetSuffix, Tok::InfsetSuffix) ? TypeKind::Set : TypeKind::List,
                         parts[0], isOneOf(symbol, Tok::SetSuffix, Tok::ListSuffix));
    case ast::TypeKind::Map: return cx.types.of(TypeKind::Map, parts[0], parts[1], symbol == Tok::MapArrow);
    case ast::TypeKind::Array: return cx.types.of(TypeKind::Array, parts[0], parts[1]);
    case ast::TypeKind::Function:
      return cx.types.function(parts[0], parts[1], checkAccesses(cx, scope, syntax.accesses),
                               symbol == Tok::Arrow);
    case ast::TypeKind::Subtype: return checkSubtype(cx, scope, syntax);
    case ast::TypeKind::Bracketed: return parts[0];
  }
  return cx.types.error;
}

/// A subtype is taken on trust, since whether it is finite is a matter for proof.
bool mayIndexGeneric(const Type* type) {
  while (type->kind == TypeKind::Abbreviation) type = type->parts[0];
  if (type->kind == TypeKind::Sort) return !type->ref.decl->as<core::Sort>().constructors.empty();
  return type->kind == TypeKind::Subtype || type->kind == TypeKind::Error;
}

}  // namespace

const Type* checkType(Context& cx, const Scope& scope, const ast::Type& syntax) {
  return withStack([&] { return checkBare(cx, scope, syntax); });
}

const Type* checkGenericType(Context& cx, const Scope& scope, List<const ast::Typing*> indices,
                             const ast::Type& syntax) {
  const Type* element = checkType(cx, scope, syntax);
  if (indices.empty()) return element;
  SmallVector<const Type*> types;
  for (const ast::Typing* typing : indices) {
    const Type* type = checkType(cx, scope, *typing->type);
    const bool named = typing->type->kind == ast::TypeKind::Named;
    if (!mayIndexGeneric(type) && (!named || type->kind == TypeKind::Sort)) {
      cx.report(typing->type->span, Message::GenericIndex, cx.show(type));
    } else if (!mayIndexGeneric(type)) {
      cx.report(typing->type->span, Message::LooseGenericIndex, cx.show(type));
    }
    types.insert(types.end(), typing->bindings.size(), type);
  }
  return cx.types.of(TypeKind::Array, cx.types.tupleOf(asList(types)), element);
}

}  // namespace rslc::check
