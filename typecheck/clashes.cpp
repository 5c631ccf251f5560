#include "typecheck/clashes.h"

#include <algorithm>

#include "base/stack.h"
#include "typecheck/classes.h"
#include "typecheck/lookup.h"
#include "typecheck/operators.h"

namespace rslc::check {
namespace {

struct Named {
  Space space;
  Entity entity;
};

/// Finds, for each definition of one name in turn, an earlier one that it is not compatible with.
class Rivals {
public:
  explicit Rivals(Context& cx) : cx_(cx) {}

  const Named* add(const Named& next) {
    const bool overloadable = next.entity.is(DeclKind::Value);
    const Type* shape = overloadable ? cx_.typeOf(next.entity)->shape : nullptr;
    if (shape != nullptr && shape->has(Type::HasError)) return nullptr;
    const Named* rival = nullptr;
    if (overloadable) {
      if (const auto [entry, isNew] = overloads_.try_emplace(shape, next); !isNew) return &entry->second;
    }
    for (const Named& first : firsts_) {
      const bool bothValues = overloadable && first.entity.is(DeclKind::Value);
      if (first.space == next.space && !bothValues) return &first;
      if (first.space != next.space && std::max(first.space, next.space) <= Space::Channel) rival = &first;
    }
    const auto sameSpace = [&](const Named& first) { return first.space == next.space; };
    if (std::none_of(firsts_.begin(), firsts_.end(), sameSpace)) firsts_.push_back(next);
    return rival;
  }

private:
  Context& cx_;
  std::unordered_map<const Type*, Named> overloads_;
  SmallVector<Named, static_cast<size_t>(Space::Assertion) + 1>
      firsts_;  // one for each space, so it never moves
};

void reportClash(Context& cx, Span span, Symbol name, const Named& later, const Named& earlier) {
  const Entity first = earlier.entity;
  const Entity second = later.entity;
  if (later.space != earlier.space) {
    cx.report(span, Message::SharedName, name, withArticle(kindName(first)), withArticle(kindName(second)))
        .note(first.span(), Note::FirstDefinition, name);
  } else if (first.is(DeclKind::Value) && second.is(DeclKind::Value)) {
    const Temporarily viewpoint(cx.viewpoint, second.ref.place);
    Diagnostic& error = cx.report(span, Message::DuplicateValue, name, cx.show(cx.typeOf(first)));
    error.note(first.span(), Note::FirstDefinition, name);
    if (cx.typeOf(first) != cx.typeOf(second))
      error.advise(Note::SameMaximalType, cx.show(cx.typeOf(first)->shape));
  } else {
    const std::string_view kind = earlier.space > Space::Scheme ? kindName(earlier.space) : kindName(first);
    cx.report(span, Message::Duplicate, withArticle(kind), name)
        .note(first.span(), Note::FirstDefinition, name);
  }
}

/// These clash only when a union repeats a member, which has a message of its own.
bool isUnionFunction(Entity entity) {
  if (!entity.is(DeclKind::Value)) return false;
  const core::Decl& owner = *entity.ref.decl->as<core::Value>().owner;
  return owner.kind == DeclKind::Sort && owner.as<core::Sort>().isUnion;
}

/// Everything that a class offers under a name and that could clash with something in `space`.
std::vector<Named> offered(Context& cx, const Signature& signature, Symbol name, Space space) {
  std::vector<Named> result;
  const auto add = [&](Space wanted) {
    Found found;
    lookUp(cx, signature, name, wanted, found);
    for (const Found::Candidate& candidate : found.candidates) result.push_back({wanted, candidate.entity});
  };
  add(space);
  for (const Space other : {Space::Value, Space::Type, Space::Channel}) {
    if (space <= Space::Channel && other != space) add(other);
  }
  return result;
}

/// Whether `goal` can be reached from `start` by at least one step of `next`.
template <class Next>
bool leadsTo(Ref start, Ref goal, Next next) {
  std::unordered_set<Ref> seen;
  for (std::vector<Ref> pending = {start}; !pending.empty();) {
    const Ref from = pending.back();
    pending.pop_back();
    for (const Ref to : next(from)) {
      if (to == goal) return true;
      if (seen.insert(to).second) pending.push_back(to);
    }
  }
  return false;
}

std::vector<Ref> mentionedIn(const Type* type) {
  std::vector<Ref> targets;
  std::unordered_set<const Type*> seen;
  for (std::vector<const Type*> pending = {type->maximal}; !pending.empty();) {
    const Type* next = pending.back();
    pending.pop_back();
    if (!next->has(Type::HasAccess) || !seen.insert(next).second) continue;
    for (const core::Access& access : itemsOf(next->accesses)) {
      if (access.target.decl != nullptr) targets.push_back(access.target);
    }
    pending.insert(pending.end(), next->parts.begin(), next->parts.end());
  }
  return targets;
}

/// Says of each type in turn whether an instance makes it the same as an earlier one that it differed from.
class Merging {
public:
  Merging(Context& cx, const core::Instance& instance) : cx_(cx), instance_(instance) {}

  /// The type in the instance if so, and otherwise null.
  const Type* add(const Type* generic) {
    const Type* actual = cx_.program.substitute(instance_, generic);
    const bool merged = before_.try_emplace(actual->shape, generic->shape).first->second != generic->shape;
    return merged && !actual->has(Type::HasError) ? actual : nullptr;
  }

private:
  Context& cx_;
  const core::Instance& instance_;
  std::unordered_map<const Type*, const Type*> before_;
};

void checkOverloadsIn(Context& cx, const core::Instance& instance, Symbol name, const Found& overloads) {
  Merging merging(cx, instance);
  for (const Found::Candidate& candidate : overloads.candidates) {
    const Type* generic = cx.typeOf(candidate.entity);
    const Type* actual = cx.program.substitute(instance, generic);
    const bool predefined =
        builtinOfType(cx, name, actual) != nullptr && builtinOfType(cx, name, generic) == nullptr;
    if (merging.add(generic) == nullptr && !predefined) continue;
    cx.report(instance.span, Message::OverloadsMerged, name, cx.show(actual->shape))
        .note(candidate.entity.span(), Note::DefinedHere, name);
  }
}

void checkMembersIn(Context& cx, const core::Instance& instance, Ref sort) {
  if (!sort.decl->as<core::Sort>().isUnion) return;
  Merging merging(cx, instance);
  for (const core::Constructor& constructor : sort.decl->as<core::Sort>().constructors) {
    if (constructor.value == nullptr) continue;
    if (const Type* member = merging.add(cx.program.view(sort.place, constructor.fields[0].type))) {
      cx.report(instance.span, Message::MembersMerged, sort.decl->name, cx.show(member->shape));
    }
  }
}

}  // namespace

void checkCompatible(Context& cx, const Table& table) {
  for (const Table::Entry& last : table.entries()) {
    if (last.earlier == 0 || table.newest(last.name) != &last) continue;
    std::vector<Named> definitions;
    for (const Table::Entry* entry = &last; entry != nullptr; entry = table.before(*entry)) {
      definitions.push_back({entry->space, entry->entity});
    }
    Rivals rivals(cx);
    for (auto next = definitions.rbegin(); next != definitions.rend(); ++next) {
      const Named* rival = rivals.add(*next);
      if (rival != nullptr && !(isUnionFunction(next->entity) && isUnionFunction(rival->entity)))
        reportClash(cx, next->entity.span(), last.name, *next, *rival);
    }
  }
}

void checkExtension(Context& cx, const Signature& first, const Signature& second, Span span) {
  const bool inlined = second.kind == Signature::Kind::Basic;
  for (const auto& [name, space] : namesIn(second)) {
    if (inlined && cx.facts(name).definitions == 1) continue;
    const std::vector<Named> inherited = offered(cx, first, name, space);
    if (inherited.empty()) continue;
    Rivals rivals(cx);
    for (const Named& earlier : inherited) rivals.add(earlier);
    for (const Named& later : offered(cx, second, name, space)) {
      const Named* rival = later.space == space ? rivals.add(later) : nullptr;
      if (rival == nullptr ||
          std::ranges::none_of(inherited, [&](const Named& item) { return item.entity == rival->entity; })) {
        continue;
      }
      reportClash(cx, span.contains(later.entity.span()) ? later.entity.span() : span, name, later, *rival);
    }
  }
}

void checkRenaming(Context& cx, const Signature& renamed) {
  std::unordered_map<Symbol, Symbol> renamedTypes;
  std::unordered_set<Symbol> merged;
  for (const ast::Rename* rename : renamed.renames) {
    const ast::Name name = rename->newItem->name;
    const Symbol old = rename->oldItem->name.symbol;
    Found types;
    lookUp(cx, *renamed.first, old, Space::Type, types);
    if (!types.empty() && renamedTypes.try_emplace(name.symbol, old).first->second != old) {
      cx.report(name.span, Message::TypesMerged, name.symbol);
      merged.insert(name.symbol);
    }
  }
  for (const ast::Rename* rename : renamed.renames) {
    const ast::Name name = rename->newItem->name;
    if (merged.contains(name.symbol)) continue;
    for (const Space space : {Space::Value, Space::Type, Space::Channel, Space::Object}) {
      Found found;
      lookUp(cx, renamed, name.symbol, space, found);
      Rivals rivals(cx);
      for (const Found::Candidate& candidate : found.candidates) {
        if (core::isOperatorName(name.symbol.text()) && !candidate.entity.is(DeclKind::Value)) {
          cx.report(name.span, Message::RenamedToOperator, withArticle(kindName(candidate.entity)),
                    name.symbol);
        } else if (const Named* rival = rivals.add({space, candidate.entity});
                   rival != nullptr && rival->entity != candidate.entity) {
          cx.report(name.span, Message::RenamedOntoClash, name.symbol);
        }
      }
    }
  }
}

void checkListedOnce(Context& cx, const Scope& offered, List<const ast::Item*> items) {
  std::unordered_set<std::pair<Symbol, const Type*>, PairHash> seen;
  for (const ast::Item* item : items) {
    const Type* type = typeOfItem(cx, offered, *item);
    if (!seen.emplace(item->name.symbol, type != nullptr ? type->shape : nullptr).second) {
      cx.report(item->name.span, Message::ListedTwice, item->name.symbol);
    }
  }
}

void checkOverloadsStayDistinct(Context& cx, const core::Instance& instance) {
  // Each object written inside the scheme is a class of its own. Instances in it are checked where they
  // stand.
  for (std::vector<const core::Module*> pending = {instance.scheme}; !pending.empty();) {
    const core::Module& module = *pending.back();
    pending.pop_back();
    for (const core::Decl* member : module.members) {
      if (member->kind == DeclKind::Object) pending.push_back(&member->as<core::Module>());
    }
    const Signature* signature = signatureOf(cx, module);
    while (signature->kind == Signature::Kind::Hide) signature = signature->first;
    for (const auto& [name, space] : namesIn(*signature)) {
      const bool mayClash = space == Space::Value
                                ? cx.facts(name).definitions > 1 || !cx.builtins(name).empty()
                                : space == Space::Type && !cx.unions.empty();
      Found found;
      if (mayClash) lookUp(cx, *signature, name, space, found);
      if (space == Space::Value) {
        checkOverloadsIn(cx, instance, name, found);
      } else if (!found.empty() && found.candidates[0].entity.is(DeclKind::Sort)) {
        checkMembersIn(cx, instance, found.candidates[0].entity.ref);
      }
    }
  }
}

void checkUnion(Context& cx, const core::Sort& sort) {
  std::unordered_map<const Type*, const Type*> members;
  for (const core::Constructor& constructor : sort.constructors) {
    if (constructor.value == nullptr || constructor.fields[0].type->has(Type::HasError)) continue;
    const Type* type = constructor.fields[0].type;
    if (const auto [other, isNew] = members.try_emplace(type->shape, type); !isNew) {
      cx.report(constructor.value->span, Message::UnionMembersAlike, cx.show(other->second), cx.show(type),
                cx.show(type->shape));
    }
  }
  const auto memberUnions = [&](Ref from) {
    std::vector<Ref> result;
    for (const core::Constructor& constructor : from.decl->as<core::Sort>().constructors) {
      if (constructor.value == nullptr) continue;
      const Type* type = cx.program.typeOf({from.place, constructor.value})->part(0)->structure;
      if (type->kind == TypeKind::Sort && type->ref.decl->as<core::Sort>().isUnion)
        result.push_back(type->ref);
    }
    return result;
  };
  // A cycle is reported at the first of its unions.
  const auto laterUnions = [&](Ref from) {
    std::vector<Ref> unions = memberUnions(from);
    std::erase_if(unions, [&](Ref other) { return other.place == sort.home && other.decl->id < sort.id; });
    return unions;
  };
  if (leadsTo(sort.self(), sort.self(), laterUnions)) cx.report(sort.span, Message::CyclicUnion, sort.name);
}

void checkAccessCycle(Context& cx, const core::Decl& variable) {
  if (!variable.type->has(Type::HasAccess)) return;
  const auto mentioned = [&](Ref from) { return mentionedIn(cx.program.typeOf(from)); };
  if (std::ranges::count(mentioned(variable.self()), variable.self()) > 0) {
    cx.report(variable.span, Message::TypeMentionsItself, variable.name);
  } else if (leadsTo(variable.self(), variable.self(), mentioned)) {
    cx.report(variable.span, Message::TypesMentionEachOther, variable.name);
  }
}

}  // namespace rslc::check
