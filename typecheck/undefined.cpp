// What to say of a name that has no definition.
#include <array>

#include "base/text.h"
#include "typecheck/lookup.h"
#include "typecheck/objects.h"

namespace rslc::check {
namespace {

constexpr std::array allSpaces = {Space::Value, Space::Type, Space::Channel, Space::Object, Space::Scheme};

/// Names from other languages, and what RSL calls them.
constexpr std::array<std::pair<std::string_view, std::string_view>, 7> foreignTypes = {{
    {"String", "Text"},
    {"Integer", "Int"},
    {"Boolean", "Bool"},
    {"Natural", "Nat"},
    {"Float", "Real"},
    {"Double", "Real"},
    {"Character", "Char"},
}};

void offerFrom(Context& cx, const Signature& signature, Space space, NearestName& nearest) {
  for (const auto& [name, itsSpace] : namesIn(signature)) {
    if (itsSpace != space) continue;
    NearestName better = nearest;
    better.offer(name.text());
    if (better.best() == nearest.best()) continue;
    Found visible;
    lookUp(cx, signature, name, space, visible);
    if (!visible.empty()) nearest = better;
  }
}

void offerVisible(Context& cx, const Scope& innermost, Space space, NearestName& nearest) {
  for (const Scope* scope = &innermost; scope != nullptr; scope = scope->parent) {
    if (scope->table != nullptr) {
      for (const Table::Entry& entry : scope->table->entries()) {
        if (entry.space == space) nearest.offer(entry.name.text());
      }
    } else if (scope->signature != nullptr) {
      offerFrom(cx, *scope->signature, space, nearest);
    } else if (scope->opened != nullptr) {
      for (const Signature* object : openedBy(cx, *scope)) offerFrom(cx, *object, space, nearest);
    } else if (space == Space::Object || space == Space::Scheme) {
      for (const Symbol name : cx.modules.names()) {
        if (!lookUp(cx, innermost, name, space).empty()) nearest.offer(name.text());
      }
    }
  }
  if (space == Space::Type) {
    for (const std::string_view name : {"Unit", "Bool", "Int", "Nat", "Real", "Char", "Text"})
      nearest.offer(name);
  } else if (space == Space::Value) {
    for (const std::string_view name :
         {"true", "false", "card", "len", "inds", "elems", "dom", "rng", "skip"}) {
      nearest.offer(name);
    }
  }
}

/// A visible object that offers the name, so that only the qualifier is missing.
Symbol objectOffering(Context& cx, const Scope& innermost, Symbol name, Space space) {
  std::vector<Symbol> objects;
  for (const Scope* scope = &innermost; scope != nullptr; scope = scope->parent) {
    for (const Table::Entry& entry :
         scope->table != nullptr ? scope->table->entries() : List<Table::Entry>()) {
      if (entry.space == Space::Object) objects.push_back(entry.name);
    }
  }
  objects.insert(objects.end(), cx.modules.names().begin(), cx.modules.names().end());
  for (const Symbol object : objects) {
    const Found found = lookUp(cx, innermost, object, Space::Object);
    if (found.empty()) continue;
    Found offered;
    lookUp(cx, *viewOf(cx, found.candidates[0].entity.ref).signature, name, space, offered);
    if (!offered.empty()) return object;
  }
  return {};
}

/// Whether a `hide` or `use` in the signature has taken the name away.
bool isWithheld(const Signature& signature, Symbol name) {
  return std::ranges::any_of(namesIn(signature), [&](const auto& entry) { return entry.first == name; });
}

/// Reports it if the name belongs to another kind of thing.
bool reportWrongKind(Context& cx, ast::Name name, Space space, std::string_view kind,
                     const std::function<Found(Space)>& find) {
  for (const Space other : allSpaces) {
    const Found found = other == space ? Found() : find(other);
    if (found.empty()) continue;
    const Entity entity = found.candidates[0].entity;
    Diagnostic& error = cx.report(name.span, Message::WrongKind, name.symbol, withArticle(kindName(entity)),
                                  withArticle(kind));
    error.note(entity.span(), Note::DefinedHere, name.symbol);
    const Symbol constructor = cx.symbols.intern("mk_" + std::string(name.symbol.text()));
    if (space == Space::Value && other == Space::Type && cx.facts(constructor).definitions > 0) {
      error.advise(Note::DidYouMean, constructor);
    } else if (space == Space::Object && other == Space::Scheme) {
      error.advise(Note::MakeAnObject, name.symbol);
    }
    return true;
  }
  return false;
}

void reportNotOffered(Context& cx, const Scope& scope, ast::Name name, Space space, std::string_view kind,
                      const ast::Expr& qualifier) {
  const Signature& signature = *resolveQualifier(cx, scope, qualifier).signature;
  const auto find = [&](Space other) {
    Found found;
    lookUp(cx, signature, name.symbol, other, found);
    return found;
  };
  if (reportWrongKind(cx, name, space, kind, find)) return;
  Diagnostic& error = cx.report(name.span, Message::NotInObject, cx.quote(qualifier.span), kind, name.symbol);
  if (cx.suggestionsLeft == 0) return;
  --cx.suggestionsLeft;
  NearestName nearest(name.symbol.text());
  offerFrom(cx, signature, space, nearest);
  if (isWithheld(signature, name.symbol)) {
    error.advise(Note::Withheld, name.symbol);
  } else if (!nearest.best().empty()) {
    error.advise(Note::DidYouMean, nearest.best());
  }
}

/// Whether a class whose names are in sight has a `with` that is not.
bool followsWith(Context& cx, const Scope& scope) {
  for (const Scope* outer = &scope; outer != nullptr; outer = outer->parent) {
    if (outer->kind == Scope::Kind::Offered && cx.isInsideWith(outer->signature)) return true;
  }
  return false;
}

void suggest(Context& cx, const Scope& scope, Symbol name, Space space, Diagnostic& error) {
  for (const auto& [foreign, native] : foreignTypes) {
    if (space == Space::Type && equalIgnoringCase(name.text(), foreign)) {
      error.advise(Note::DidYouMean, native);
      return;
    }
  }
  for (const Scope* outer = &scope; outer != nullptr; outer = outer->parent) {
    if (outer->signature != nullptr && isWithheld(*outer->signature, name)) {
      error.advise(Note::Withheld, name);
      return;
    }
  }
  if (const Symbol object =
          cx.facts(name).definitions > 0 ? objectOffering(cx, scope, name, space) : Symbol{}) {
    error.advise(Note::DidYouMean, fmt::format("{}.{}", object, name));
    if (followsWith(cx, scope)) error.advise(Note::WithEnds);
    return;
  }
  NearestName nearest(name.text());
  offerVisible(cx, scope, space, nearest);
  if (!nearest.best().empty()) {
    error.advise(Note::DidYouMean, nearest.best());
  } else if (space == Space::Scheme || space == Space::Object) {
    error.advise(Note::AddToContext, name);
  }
}

}  // namespace

void reportUndefined(Context& cx, const Scope& scope, ast::Name name, Space space, const ast::Expr* qualifier,
                     std::string_view kind) {
  if (kind.empty()) kind = kindName(space);
  if (qualifier != nullptr) return reportNotOffered(cx, scope, name, space, kind, *qualifier);
  for (const Modules::Entry& entry : cx.modules.named(name.symbol)) {
    if (entry.module == nullptr || (space != Space::Object && space != Space::Scheme)) continue;
    if (entry.module->place->encloses(scope.place)) {
      cx.report(name.span, Message::OwnName, name.symbol);
      return;
    }
    if (entry.module->kind == DeclKind::Theory && cx.modules.reach(entry) == Modules::Reach::InContext) {
      cx.report(name.span, Message::WrongKind, name.symbol, "a theory", withArticle(kindName(space)));
      return;
    }
  }
  if (reportWrongKind(cx, name, space, kind,
                      [&](Space other) { return lookUp(cx, scope, name.symbol, other); }))
    return;
  Diagnostic& error = cx.report(name.span, Message::Undefined, kind, name.symbol);
  if (cx.suggestionsLeft == 0) return;
  --cx.suggestionsLeft;
  suggest(cx, scope, name.symbol, space, error);
}

std::string_view kindName(Space space) {
  switch (space) {
    case Space::Value: return "value";
    case Space::Type: return "type";
    case Space::Channel: return "channel";
    case Space::Object: return "object";
    case Space::Scheme: return "scheme";
    case Space::System: return "transition system";
    case Space::Axiom: return "axiom";
    case Space::TestCase: return "test case";
    case Space::Assertion: return "assertion";
  }
  return "";
}

std::string_view kindName(Entity entity) {
  switch (entity.local != nullptr ? DeclKind::Value : entity.ref.decl->kind) {
    case DeclKind::Scheme: return "scheme";
    case DeclKind::Object:
    case DeclKind::Formal: return "object";
    case DeclKind::Sort:
    case DeclKind::Abbreviation: return "type";
    case DeclKind::Variable: return "variable";
    case DeclKind::Channel: return "channel";
    default: return "value";
  }
}

std::string withArticle(std::string_view word) {
  return (word.starts_with('o') || word.starts_with('a') ? "an " : "a ") + std::string(word);
}

}  // namespace rslc::check
