#include "typecheck/lookup.h"

#include <algorithm>

#include "base/stack.h"
#include "typecheck/objects.h"
#include "typecheck/type_exprs.h"

namespace rslc::check {
namespace {

using Candidate = Found::Candidate;

bool isLabel(Space space) { return space >= Space::System; }
bool isOrdinary(Space space) { return space <= Space::Channel; }

/// Whether an item of `hide` or `use` covers an entity that has the item's name.
bool covers(Context& cx, const Signature& signature, const ast::Item& item, Entity entity) {
  if (item.type == nullptr) return true;
  return entity.is(DeclKind::Value) &&
         cx.typeOf(entity)->shape == typeOfItem(cx, *signature.scope, item)->shape;
}

template <class Keep>
void lookUpIf(Context& cx, const Signature& signature, Symbol name, Space space, Found& found, Keep keep) {
  Found inner{.withHidden = found.withHidden};
  lookUp(cx, signature, name, space, inner);
  found.uncertain |= inner.uncertain;
  for (const Candidate& candidate : inner.candidates) {
    if (keep(candidate.entity)) found.candidates.push_back(candidate);
  }
}

void lookUpHidden(Context& cx, const Signature& hide, Symbol name, Space space, Found& found) {
  lookUpIf(cx, *hide.first, name, space, found, [&](Entity entity) {
    return found.withHidden || std::ranges::none_of(hide.items, [&](const ast::Item* item) {
             return item->name.symbol == name && covers(cx, hide, *item, entity);
           });
  });
}

/// A fitting is a renaming that is written the other way round and keeps the object's own name as well.
void lookUpRenamed(Context& cx, const Signature& signature, Symbol name, Space space, Found& found) {
  const bool fitting = signature.kind == Signature::Kind::Fit;
  const auto coveredBy = [&](const ast::Rename& rename, Entity entity) {
    return covers(cx, signature, *rename.oldItem, entity) && covers(cx, signature, *rename.newItem, entity);
  };
  const size_t before = found.candidates.size();
  for (const ast::Rename* rename : signature.renames) {
    const auto [outer, inner] =
        fitting ? std::pair(rename->oldItem, rename->newItem) : std::pair(rename->newItem, rename->oldItem);
    if (outer->name.symbol != name) continue;
    lookUpIf(cx, *signature.first, inner->name.symbol, space, found,
             [&](Entity entity) { return coveredBy(*rename, entity); });
  }
  const bool replaced = found.candidates.size() > before;
  lookUpIf(cx, *signature.first, name, space, found, [&](Entity entity) {
    return (!fitting || replaced) ? std::ranges::none_of(signature.renames,
                                                         [&](const ast::Rename* rename) {
                                                           return rename->oldItem->name.symbol == name &&
                                                                  coveredBy(*rename, entity);
                                                         })
                                  : true;
  });
}

void lookUpExtended(Context& cx, const Signature& extension, Symbol name, Space space, Found& found) {
  // Only where two schemes meet can one be reached by many ways, so only there are misses remembered.
  const bool meeting = extension.second->kind != Signature::Kind::Basic && !found.withHidden;
  const std::pair key(&extension, size_t{name.index()} << 8U | static_cast<size_t>(space));
  if (meeting && cx.misses.contains(key)) return;
  const size_t before = found.candidates.size();
  lookUp(cx, *extension.second, name, space, found);
  // What is defined once in the whole program need not be looked for twice.
  if (found.candidates.size() > before && (space != Space::Value || cx.facts(name).definitions == 1)) return;
  lookUp(cx, *extension.first, name, space, found);
  if (meeting && found.candidates.size() == before && !found.uncertain) cx.misses.insert(key);
}

void lookUpInTable(const Table& table, Symbol name, Space space, Found& found) {
  const size_t before = found.candidates.size();
  for (const Table::Entry* entry = table.newest(name); entry != nullptr; entry = table.before(*entry)) {
    if (entry->space == space) found.candidates.push_back({entry->entity});
  }
  std::reverse(found.candidates.begin() + static_cast<std::ptrdiff_t>(before), found.candidates.end());
}

/// Walks outwards through the scopes, and lets what it has found hide what it finds next.
class Search {
public:
  Search(Context& cx, Symbol name, Space space) : cx_(cx), name_(name), space_(space) {}

  Found run(const Scope& innermost) && {
    for (const Scope* scope = &innermost; scope != nullptr; scope = scope->parent) {
      switch (scope->kind) {
        case Scope::Kind::Class:
        case Scope::Kind::Binder:
        case Scope::Kind::Post: searchTable(*scope->table); break;
        case Scope::Kind::Offered: searchSignature(*scope->signature, false); break;
        case Scope::Kind::With:
          if (space_ == Space::Scheme) break;
          for (const Signature* object : openedBy(cx_, *scope)) searchSignature(*object, true);
          break;
        case Scope::Kind::Modules: searchModules(innermost); break;
      }
    }
    return std::move(found_);
  }

private:
  void searchTable(const Table& table) {
    const Table::Entry* newest = table.newest(name_);
    if (newest == nullptr) return;
    Found here;
    lookUpInTable(table, name_, space_, here);
    merge(here, false);
    if (newest->entity.local == nullptr) definitionsInTables_ += here.candidates.size();
    if (found_.empty() && isOrdinary(space_) && isOrdinary(newest->space)) hiddenBy_ = newest->entity.span();
  }

  void searchSignature(const Signature& signature, bool opened) {
    if (!opened && !found_.empty() && space_ != Space::Value) return;
    // A long chain of extensions is not searched for a name whose definitions are all accounted for.
    if (!opened && !found_.empty() && cx_.facts(name_).definitions == definitionsInTables_) return;
    Found here;
    lookUp(cx_, signature, name_, space_, here);
    found_.uncertain |= here.uncertain && (found_.empty() || space_ == Space::Value);
    merge(here, opened);
  }

  bool hides(Entity inner, Entity outer) {
    if (space_ != Space::Value || inner.is(DeclKind::Variable) || outer.is(DeclKind::Variable)) return true;
    return cx_.typeOf(inner)->shape == cx_.typeOf(outer)->shape;
  }

  void merge(const Found& here, bool opened) {
    const size_t inner = found_.candidates.size();
    for (const Candidate& outer : here.candidates) {
      const auto end = found_.candidates.begin() + static_cast<std::ptrdiff_t>(inner);
      const auto hider = std::find_if(found_.candidates.begin(), end, [&](const Candidate& item) {
        return hides(item.entity, outer.entity);
      });
      if (hider == end) {
        found_.candidates.push_back(outer);
        if (hiddenBy_.known())
          found_.candidates.back() = {outer.entity, Message::HiddenByOtherKind, hiddenBy_};
      } else if (opened && hider->entity != outer.entity && hider->entity.local == nullptr &&
                 hider->entity.ref.place->site->kind != DeclKind::Block) {
        *hider = {hider->entity, Message::AmbiguousWith, outer.entity.span()};
      }
    }
  }

  void searchModules(const Scope& innermost) {
    if (!found_.empty() || (space_ != Space::Object && space_ != Space::Scheme)) return;
    const DeclKind wanted = space_ == Space::Object ? DeclKind::Object : DeclKind::Scheme;
    Modules::Reach best = Modules::Reach::None;
    for (const Modules::Entry& entry : cx_.modules.named(name_)) {
      const Modules::Reach reach = cx_.modules.reach(entry);
      if (reach == Modules::Reach::None || reach > best) continue;
      std::vector<const LoadedFile*>& used = cx_.observations.filesUsed.back();
      if (used.empty() || used.back() != entry.file) used.push_back(entry.file);
      found_.uncertain |= entry.module == nullptr;
      if (entry.module == nullptr || entry.module->kind != wanted ||
          entry.module->place->encloses(innermost.place))
        continue;
      Candidate candidate{{entry.module->self()}};
      if (reach == Modules::Reach::Earlier) {
        candidate = {candidate.entity, Message::NotInContext, entry.module->span};
      } else if (best == reach && entry.file != &cx_.modules.current()) {
        candidate = {candidate.entity, Message::AmbiguousModule, found_.candidates[0].entity.span()};
      }
      found_.candidates = {candidate};
      best = reach;
    }
  }

  Context& cx_;
  Symbol name_;
  Space space_;
  Found found_;
  Span hiddenBy_{};
  size_t definitionsInTables_ = 0;
};

void markUsed(Context& cx, const Found& found) {
  for (const Candidate& candidate : found.candidates) cx.observations.markUsed(candidate.entity.span());
}

void collectNames(const Signature& signature, std::unordered_set<const Signature*>& visited,
                  std::vector<std::pair<Symbol, Space>>& names) {
  if (!visited.insert(&signature).second) return;
  for (const Signature* part : {signature.first, signature.second}) {
    if (part != nullptr) withStack([&] { collectNames(*part, visited, names); });
  }
  if (signature.table != nullptr) {
    for (const Table::Entry& entry : signature.table->entries()) names.emplace_back(entry.name, entry.space);
  }
  for (const ast::Rename* rename : signature.renames) {
    const ast::Item* outer = signature.kind == Signature::Kind::Fit ? rename->oldItem : rename->newItem;
    for (const Space space : {Space::Value, Space::Type, Space::Channel, Space::Object, Space::Scheme}) {
      names.emplace_back(outer->name.symbol, space);
    }
  }
}

}  // namespace

void lookUp(Context& cx, const Signature& signature, Symbol name, Space space, Found& found) {
  if (signature.kind == Signature::Kind::Basic) return lookUpInTable(*signature.table, name, space, found);
  withStack([&] {
    const size_t before = found.candidates.size();
    switch (signature.kind) {
      case Signature::Kind::Basic: break;
      case Signature::Kind::Unknown: found.uncertain = true; break;
      case Signature::Kind::Extend: lookUpExtended(cx, signature, name, space, found); break;
      case Signature::Kind::Hide:
      case Signature::Kind::Use:
      case Signature::Kind::Fit:
        if (isLabel(space)) return lookUp(cx, *signature.first, name, space, found);
        (signature.kind == Signature::Kind::Hide ? lookUpHidden : lookUpRenamed)(cx, signature, name, space,
                                                                                 found);
        break;
      case Signature::Kind::Viewed:
        // Test cases belong to their file, and do not come with an instance of its scheme.
        if (space == Space::TestCase) break;
        lookUp(cx, *signature.first, name, space, found);
        for (size_t i = before; i < found.candidates.size(); ++i) {
          Ref& ref = found.candidates[i].entity.ref;
          ref = cx.program.view(signature.place, ref);
        }
        break;
    }
  });
}

Found lookUp(Context& cx, const Scope& scope, Symbol name, Space space) {
  Found found = Search(cx, name, space).run(scope);
  markUsed(cx, found);
  if (cx.modules.isDoubtful(name)) {
    found.uncertain |=
        found.empty() || (space == Space::Value && found.candidates[0].entity.local == nullptr);
  }
  return found;
}

Found lookUp(Context& cx, const Scope& scope, const ast::Expr& name, Space space) {
  const Symbol symbol = ast::as<ast::Named>(name).name.symbol;
  if (name.operands.empty()) return lookUp(cx, scope, symbol, space);
  Found found;
  lookUp(cx, *resolveQualifier(cx, scope, name[0]).signature, symbol, space, found);
  markUsed(cx, found);
  found.uncertain |= cx.modules.isDoubtful(symbol) && (found.empty() || space == Space::Value);
  return found;
}

std::optional<Entity> resolve(Context& cx, const Scope& scope, const ast::Expr& name, Space space) {
  const Found found = lookUp(cx, scope, name, space);
  const ast::Name last = ast::as<ast::Named>(name).name;
  if (found.empty()) {
    if (!found.uncertain) reportUndefined(cx, scope, last, space, name.optional(0));
    return std::nullopt;
  }
  reportDoubt(cx, found.candidates[0], last);
  return found.candidates[0].entity;
}

void reportDoubt(Context& cx, const Found::Candidate& candidate, ast::Name name) {
  if (!candidate.doubt) return;
  cx.report(name.span, *candidate.doubt, name.symbol).note(candidate.rival, Note::DefinedHere, name.symbol);
}

std::vector<std::pair<Symbol, Space>> namesIn(const Signature& signature) {
  std::unordered_set<const Signature*> visited;
  std::vector<std::pair<Symbol, Space>> names;
  collectNames(signature, visited, names);
  std::unordered_set<std::pair<Symbol, Space>, PairHash> seen;
  std::erase_if(names, [&](const auto& name) { return !seen.insert(name).second; });
  return names;
}

List<const Signature*> openedBy(Context& cx, const Scope& scope) {
  OpenedObjects& opened = *scope.opened;
  if (!opened.started && opened.inner != nullptr) {
    opened.started = true;
    opened.signatures = openObjects(cx, scope);
  }
  return opened.signatures;
}

const Type* typeOfItem(Context& cx, const Scope& scope, const ast::Item& item) {
  if (item.type == nullptr) return nullptr;
  const auto [entry, isNew] = cx.itemTypes.try_emplace(&item, cx.types.error);
  const Type*& type = entry->second;
  if (isNew) type = checkType(cx, scope, *item.type);
  return type;
}

}  // namespace rslc::check
