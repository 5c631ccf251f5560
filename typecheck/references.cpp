// Expressions that name a value, a variable or a channel.
#include <algorithm>

#include "typecheck/expressions.h"
#include "typecheck/objects.h"
#include "typecheck/operators.h"

namespace rslc::check {
namespace {

Expr* useOf(Context& cx, Entity entity, Span span, List<core::Subscript> subscripts) {
  if (entity.local != nullptr) return cx.make.use(span, entity.local);
  return cx.make.reference(entity.is(DeclKind::Variable) ? ExprKind::Read : ExprKind::Value, span,
                           cx.typeOf(entity), entity.ref, subscripts);
}

bool isGeneric(Context& cx, Entity entity) {
  return entity.local != nullptr ? !cx.genericLocals.empty() && cx.genericLocals.contains(entity.local)
                                 : entity.ref.decl->generic;
}

bool requireName(Context& cx, const ast::Expr& syntax, std::string_view kind, std::string_view symbol) {
  if (syntax.kind == ast::ExprKind::Name) return true;
  Diagnostic& error = cx.report(syntax.span, Message::NeedsName, kind, symbol);
  const bool element = syntax.kind == ast::ExprKind::Application || syntax.kind == ast::ExprKind::Index;
  if (element && symbol == ":=") error.advise(Note::AssignWhole);
  return false;
}

}  // namespace

bool meaningsOf(Context& cx, const Found& found, Span span, List<core::Subscript> subscripts,
                SmallVector<Alternative>& into) {
  for (const Found::Candidate& candidate : found.candidates) {
    Expr* value = useOf(cx, candidate.entity, span, subscripts);
    value->type = cx.program.unfold(value->type);
    // Two that cannot be told apart have been reported where they are defined.
    const auto same = [&](const Alternative& other) { return other.result->shape == value->type->shape; };
    if (found.candidates.size() > 1 && value->type->has(Type::HasError)) return false;
    if (found.candidates.size() <= listedCandidates && std::ranges::any_of(into, same)) continue;
    into.push_back({value->type, nullptr, nullptr, nullptr, value,
                    candidate.doubt ? cx.arena.make<Found::Candidate>(candidate) : nullptr});
  }
  return !found.uncertain;
}

Expr* inferName(Context& cx, const Scope& scope, const ast::Named& syntax, bool indexed) {
  Found found = lookUp(cx, scope, syntax, Space::Value);
  const ast::Name name = syntax.name;
  if (!indexed && !found.empty()) {
    const auto generic = [&](const Found::Candidate& candidate) { return isGeneric(cx, candidate.entity); };
    found.candidates.erase(std::remove_if(found.candidates.begin(), found.candidates.end(), generic),
                           found.candidates.end());
    if (found.empty()) {
      cx.report(name.span, Message::GenericNeedsIndices, name.symbol);
      return cx.errorExpr(syntax.span);
    }
  }
  SmallVector<Alternative> meanings;
  if (!meaningsOf(cx, found, syntax.span, subscriptsOfName(cx, scope, syntax), meanings))
    return cx.errorExpr(syntax.span);
  for (const core::BuiltinInfo& builtin :
       syntax.operands.empty() ? cx.builtins(name.symbol) : List<core::BuiltinInfo>()) {
    meanings.push_back({genericTypeOf(cx, builtin), nullptr, nullptr, &builtin});
  }
  if (!meanings.empty()) return overloaded(cx, syntax.span, name, {}, asList(meanings));
  reportUndefined(cx, scope, name, Space::Value, syntax.optional(0));
  return cx.errorExpr(syntax.span);
}

std::optional<Entity> resolveVariable(Context& cx, const Scope& scope, const ast::Expr& name) {
  const Found found = lookUp(cx, scope, name, Space::Value);
  const ast::Name last = ast::as<ast::Named>(name).name;
  if (!found.empty() && found.candidates[0].entity.is(DeclKind::Variable)) {
    reportDoubt(cx, found.candidates[0], last);
    return found.candidates[0].entity;
  }
  if (found.uncertain) return std::nullopt;
  if (found.empty()) {
    reportUndefined(cx, scope, last, Space::Value, name.optional(0), "variable");
  } else {
    cx.report(last.span, Message::WrongKind, last.symbol, "a value", "a variable")
        .note(found.candidates[0].entity.span(), Note::DefinedHere, last.symbol);
  }
  return std::nullopt;
}

// The variables that are local to the postcondition had no value before, and are not visible in a pre-name.
Expr* inferPreName(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  if (!requireName(cx, syntax[0], "a variable", "`")) return cx.errorExpr(syntax.span);
  const Scope* post = &scope;
  while (post != nullptr && post->kind != Scope::Kind::Post) post = post->parent;
  const ast::Expr* root = &syntax;
  while (!root->operands.empty()) root = root->operands[0];
  const bool qualified = root != syntax.operands[0];
  const bool visibleBefore = post != nullptr && root->kind == ast::ExprKind::Name &&
                             !lookUp(cx, *post, *root, qualified ? Space::Object : Space::Value).empty();
  const std::optional<Entity> variable = resolveVariable(cx, visibleBefore ? *post : scope, syntax[0]);
  if (!variable) return cx.errorExpr(syntax.span);
  if (!visibleBefore)
    cx.report(syntax.span, post == nullptr ? Message::PreNameOutsidePost : Message::PreNameOfLocal);
  return cx.make.reference(ExprKind::PreName, syntax.span, cx.typeOf(*variable), variable->ref,
                           subscriptsOfName(cx, scope, syntax[0]));
}

Expr* inferAssignment(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  const std::optional<Entity> variable =
      requireName(cx, syntax[0], "a variable", ":=") ? resolveVariable(cx, scope, syntax[0]) : std::nullopt;
  if (!variable) return cx.errorExpr(infer(cx, scope, syntax[1])->span);
  Expr* value = expect(cx, scope, syntax[1], cx.typeOf(*variable),
                       {Note::RoleAssigned, ast::as<ast::Named>(syntax[0]).name.symbol});
  return cx.make.reference(ExprKind::Assign, syntax.span, cx.types.unit, variable->ref,
                           subscriptsOfName(cx, scope, syntax[0]), {value});
}

Expr* inferCommunication(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  const bool input = syntax.kind == ast::ExprKind::Input;
  const std::optional<Entity> channel = requireName(cx, syntax[0], "a channel", input ? "?" : "!")
                                            ? resolve(cx, scope, syntax[0], Space::Channel)
                                            : std::nullopt;
  if (!channel) return cx.errorExpr(input ? syntax.span : infer(cx, scope, syntax[1])->span);
  const List<core::Subscript> subscripts = subscriptsOfName(cx, scope, syntax[0]);
  if (input)
    return cx.make.reference(ExprKind::Input, syntax.span, cx.typeOf(*channel), channel->ref, subscripts);
  Expr* value = expect(cx, scope, syntax[1], cx.typeOf(*channel),
                       {Note::RoleOutput, ast::as<ast::Named>(syntax[0]).name.symbol});
  return cx.make.reference(ExprKind::Output, syntax.span, cx.types.unit, channel->ref, subscripts, {value});
}

Expr* inferInitialise(Context& cx, const Scope& scope, const ast::Expr& syntax) {
  if (syntax.operands.empty()) {
    return cx.make.reference(ExprKind::Initialise, syntax.span, cx.types.unit,
                             {core::objectAround(scope.place), nullptr});
  }
  const ObjectView view = resolveQualifier(cx, scope, syntax[0]);
  if (!view.valid()) return cx.errorExpr(syntax.span);
  return cx.make.reference(ExprKind::Initialise, syntax.span, cx.types.unit,
                           {cx.program.placeOf(view.object), nullptr},
                           checkSubscripts(cx, scope, syntax[0]).items);
}

}  // namespace rslc::check
