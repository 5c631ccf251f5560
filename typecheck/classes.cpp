#include "typecheck/classes.h"

#include "base/stack.h"
#include "base/text.h"
#include "typecheck/clashes.h"
#include "typecheck/declarations.h"
#include "typecheck/implementation.h"
#include "typecheck/lookup.h"

namespace rslc::check {
namespace {

const Scope& offering(Context& cx, const Scope& outer, const Signature* signature) {
  return cx.keep(Scope{Scope::Kind::Offered, &outer, outer.place, nullptr, signature});
}

/// In any name space.
Found offeredAs(Context& cx, const Scope& offered, Symbol name) {
  Found found;
  for (const Space space : {Space::Value, Space::Type, Space::Channel, Space::Object, Space::Scheme})
    lookUp(cx, *offered.signature, name, space, found);
  return found;
}

const Signature* declareBasic(Context& cx, const Scope& scope, core::Module& owner,
                              const ast::Class& syntax) {
  const Scope& inside = declareAll(cx, scope, owner, syntax.declarations);
  cx.origin(owner).inside = &inside;
  return cx.keep(Signature{.kind = Signature::Kind::Basic, .table = inside.table});
}

const Signature* declareExtension(Context& cx, const Scope& scope, core::Module& owner,
                                  const ast::Class& syntax) {
  const Signature* first = declareClass(cx, scope, owner, *syntax.parts[0]);
  const Signature* second = declareClass(cx, offering(cx, scope, first), owner, *syntax.parts[1]);
  cx.later([&cx, first, second, &syntax] { checkExtension(cx, *first, *second, syntax.parts[1]->span); });
  return cx.keep(Signature{Signature::Kind::Extend, first, second});
}

const Signature* declareHiding(Context& cx, const Scope& scope, core::Module& owner,
                               const ast::Class& syntax) {
  const Signature* inner = declareClass(cx, scope, owner, *syntax.parts[0]);
  const Scope& inside = offering(cx, scope, inner);
  cx.later([&cx, &inside, &syntax] {
    for (const ast::Item* item : syntax.items) {
      checkItem(cx, inside, *item);
      for (const Found::Candidate& hidden : offeredAs(cx, inside, item->name.symbol).candidates) {
        if (item->type == nullptr && syntax.span.contains(hidden.entity.span()))
          cx.observations.hidden.push_back(hidden.entity.ref.decl);
      }
    }
    checkListedOnce(cx, inside, syntax.items);
  });
  return cx.keep(
      Signature{.kind = Signature::Kind::Hide, .first = inner, .items = syntax.items, .scope = &inside});
}

const Signature* declareRenaming(Context& cx, const Scope& scope, core::Module& owner,
                                 const ast::Class& syntax) {
  const Signature* inner = declareClass(cx, scope, owner, *syntax.parts[0]);
  const Scope& inside = offering(cx, scope, inner);
  const Signature* renamed = cx.keep(
      Signature{.kind = Signature::Kind::Use, .first = inner, .renames = syntax.renames, .scope = &inside});
  for (const ast::Rename* rename : syntax.renames) cx.facts(rename->newItem->name.symbol).definitions += 2;
  cx.later([&cx, &inside, renamed] {
    std::vector<const ast::Item*> oldItems;
    for (const ast::Rename* rename : renamed->renames) {
      checkItem(cx, inside, *rename->oldItem, rename->newItem);
      if (rename->newItem->type == nullptr) oldItems.push_back(rename->oldItem);
    }
    checkListedOnce(cx, inside, oldItems);
    checkRenaming(cx, *renamed);
  });
  return renamed;
}

const Signature* declareWith(Context& cx, const Scope& scope, core::Module& owner, const ast::Class& syntax) {
  OpenedObjects& opened = cx.newOpened(syntax);
  const Scope& inner = cx.keep(Scope{Scope::Kind::With, &scope, scope.place, nullptr, nullptr, &opened});
  opened.inner = declareClass(cx, inner, owner, *syntax.parts[0]);
  cx.later([&cx, &inner] { openedBy(cx, inner); });
  return opened.inner;
}

const Signature* declareInstance(Context& cx, const Scope& scope, core::Module& owner,
                                 const ast::Class& syntax) {
  const ast::Name name = syntax.name;
  const Found found = lookUp(cx, scope, name.symbol, Space::Scheme);
  if (found.empty()) {
    // Why it is missing can be told only once all the objects around have their signatures.
    if (!found.uncertain) cx.later([&cx, &scope, name] { reportUndefined(cx, scope, name, Space::Scheme); });
    return &unknownSignature;
  }
  reportDoubt(cx, found.candidates[0], name);
  const Ref ref = found.candidates[0].entity.ref;
  const auto& scheme = ref.decl->as<core::Module>();
  if (cx.origin(scheme).declared == Progress::Running || scheme.place->encloses(scope.place)) {
    cx.report(name.span, Message::CyclicScheme, name.symbol);
    return &unknownSignature;
  }
  const Signature* generic = signatureOf(cx, scheme);
  const size_t formals = ast::as<ast::SchemeDefinition>(*cx.origin(scheme).syntax).formals.size();
  if (formals != syntax.objects.size()) {
    cx.report(syntax.span, Message::ActualCount, name.symbol, counted(formals, "parameter"),
              syntax.objects.size())
        .note(scheme.span, Note::DefinedHere, name.symbol);
    return &unknownSignature;
  }

  auto* instance = cx.program.declare<core::Instance>(
      DeclKind::Instance, name.symbol, syntax.span, scope.place, &scheme,
      cx.program.substitution(scheme.place, nullptr, ref.place->instance != nullptr ? ref.place : nullptr));
  instance->substitution.to = cx.program.member(scope.place, instance);
  instance->substitution.bound = formals == 0;
  cx.origin(*instance) = {.decl = instance, .scope = &scope, .instantiation = &syntax};
  owner.members.push_back(instance);
  if (formals > 0) cx.later([&cx, instance] { checkInstance(cx, *instance); });
  return cx.keep(
      Signature{.kind = Signature::Kind::Viewed, .first = generic, .place = instance->substitution.to});
}

const Signature* declareScheme(Context& cx, const Scope& outer, core::Module& scheme,
                               const ast::SchemeDefinition& syntax) {
  Table& table = cx.newTable();
  const Scope& scope = cx.keep(Scope{Scope::Kind::Class, &outer, scheme.place, &table});
  std::vector<const core::Module*> formals;
  for (const ast::Definition* formal : syntax.formals) {
    formals.push_back(&declareModule(cx, scope, *formal, DeclKind::Formal));
    cx.define(table, formal->name.symbol, Space::Object, {formals.back()->self()});
  }
  scheme.formals = cx.arena.copy(formals);
  for (const core::Module* formal : formals) signatureOf(cx, *formal);
  if (formals.size() > 1) cx.later([&cx, &table] { checkCompatible(cx, table); });
  return declareClass(cx, scope, scheme, *syntax.body);
}

const Signature* declareObject(Context& cx, const Scope& outer, core::Module& object,
                               const ast::ObjectDefinition& syntax) {
  Table& table = cx.newTable();
  const Scope& scope = cx.keep(Scope{Scope::Kind::Class, &outer, object.place, &table});
  if (!syntax.indices.empty()) {
    declareIndices(cx, scope, object, syntax);
    cx.later([&cx, &table] { checkCompatible(cx, table); });
  }
  return declareClass(cx, scope, object, *syntax.body);
}

}  // namespace

core::Module& declareModule(Context& cx, const Scope& scope, const ast::Definition& syntax, DeclKind kind) {
  core::Module* module = cx.program.declareModule(kind, syntax.name.symbol, syntax.name.span, scope.place);
  cx.origin(*module) = {module, &syntax, &scope};
  cx.unit->declarations.push_back(module);
  return *module;
}

const Signature* signatureOf(Context& cx, const core::Module& module) {
  Origin& origin = cx.origin(module);
  if (origin.declared == Progress::Waiting) {
    origin.declared = Progress::Running;
    origin.signature = &unknownSignature;
    auto& owner = static_cast<core::Module&>(*origin.decl);
    origin.signature =
        module.kind == DeclKind::Scheme
            ? declareScheme(cx, *origin.scope, owner, ast::as<ast::SchemeDefinition>(*origin.syntax))
            : declareObject(cx, *origin.scope, owner, ast::as<ast::ObjectDefinition>(*origin.syntax));
    origin.declared = Progress::Done;
  }
  return origin.signature;
}

const Signature* declareClass(Context& cx, const Scope& scope, core::Module& owner,
                              const ast::Class& syntax) {
  return withStack([&] {
    switch (syntax.kind) {
      case ast::ClassKind::Basic: return declareBasic(cx, scope, owner, syntax);
      case ast::ClassKind::Extend: return declareExtension(cx, scope, owner, syntax);
      case ast::ClassKind::Hide: return declareHiding(cx, scope, owner, syntax);
      case ast::ClassKind::Use: return declareRenaming(cx, scope, owner, syntax);
      case ast::ClassKind::With: return declareWith(cx, scope, owner, syntax);
      case ast::ClassKind::Instantiation: return declareInstance(cx, scope, owner, syntax);
    }
    return &unknownSignature;
  });
}

const Scope& declareAll(Context& cx, const Scope& outer, core::Module& owner,
                        List<const ast::Declaration*> syntax) {
  Table& table = cx.newTable();
  const Scope& scope = cx.keep(Scope{Scope::Kind::Class, &outer, owner.place, &table});
  const size_t first = owner.members.size();
  for (const ast::Declaration* declaration : syntax) {
    for (const ast::Definition* definition : declaration->definitions) {
      declareDefinition(cx, scope, owner, *definition, declaration->forall);
    }
  }
  for (size_t i = first; i < owner.members.size(); ++i) {
    const core::Decl& member = *owner.members[i];
    if (member.kind == DeclKind::Scheme || member.kind == DeclKind::Object)
      signatureOf(cx, member.as<core::Module>());
  }
  cx.later([&cx, &table] { checkCompatible(cx, table); });
  return scope;
}

void checkItem(Context& cx, const Scope& offered, const ast::Item& item, const ast::Item* partner) {
  const Symbol name = item.name.symbol;
  const Found found = offeredAs(cx, offered, name);
  if (found.uncertain || cx.modules.isDoubtful(name)) return;
  if (found.empty()) {
    NearestName nearest(name.text());
    for (const auto& entry : namesIn(*offered.signature)) nearest.offer(entry.first.text());
    Diagnostic& error = cx.report(item.name.span, Message::NotOffered, name);
    if (!nearest.best().empty()) error.advise(Note::DidYouMean, nearest.best());
    return;
  }
  for (const ast::Item* typed : {&item, partner}) {
    const Type* type = typed != nullptr ? typeOfItem(cx, offered, *typed) : nullptr;
    if (type == nullptr || type->has(Type::HasError)) continue;
    const auto matches = [&](const Found::Candidate& candidate) {
      return candidate.entity.is(DeclKind::Value) && cx.typeOf(candidate.entity)->shape == type->shape;
    };
    if (std::ranges::none_of(found.candidates, matches)) {
      cx.report(item.name.span, Message::NoSuchOverload, name, cx.show(type));
    }
  }
}

}  // namespace rslc::check
