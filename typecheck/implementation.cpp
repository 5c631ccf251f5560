#include "typecheck/implementation.h"

#include <algorithm>

#include "base/limits.h"
#include "base/stack.h"
#include "typecheck/clashes.h"
#include "typecheck/lookup.h"
#include "typecheck/operators.h"
#include "typecheck/type_order.h"

namespace rslc::check {
namespace {

/// Walks the names that the old side requires, twice: to bind them, and then to compare their types, which
/// may mention any of the bound ones.
class Matcher {
public:
  enum class Pass : uint8_t { Bind, Compare };

  Matcher(Context& cx, const core::Decl& owner, core::Substitution& substitution, Pass pass, Span span,
          std::string required)
      : cx_(cx),
        owner_(owner),
        bindings_(substitution.bindings),
        pass_(pass),
        span_(span),
        required_(std::move(required)) {}

  void matchObjects(const ObjectView& given, const ObjectView& wanted, const Type* givenIndex,
                    const Type* wantedIndex) {
    if (!given.valid() || !wanted.valid()) {
      if (wanted.valid()) abandon(*wanted.signature);
      return;
    }
    bindings_.emplace(wanted.object, given.object);
    if (++objects_ > limits::comparedObjects) {
      if (pass_ == Pass::Compare && objects_ == limits::comparedObjects + 1)
        cx_.report(span_, Message::TooManyObjects, limits::comparedObjects);
      return;
    }
    if (pass_ == Pass::Compare) {
      const std::string name = prefix_.empty() ? cx_.quote(span_) : prefix_.substr(0, prefix_.size() - 1);
      if (given.array != wanted.array) {
        fail(given.array ? Note::MustNotBeArray : Note::MustBeArray, wanted.object, name);
      } else if (given.array) {
        compareTypes(wanted.object, "the index of " + name, givenIndex, wantedIndex);
      }
    }
    for (const auto& [name, space] : namesIn(*wanted.signature)) {
      if (space > Space::Object) continue;
      if (!inHidden_) matchName(*given.signature, *wanted.signature, name, space);
      if (pass_ == Pass::Bind) bindHidden(given, *wanted.signature, name, space);
      if (pass_ == Pass::Compare && space == Space::Value) bindHiddenValues(given, *wanted.signature, name);
    }
  }

private:
  /// The types of a formal without an actual become errors, which silences their uses.
  void abandon(const Signature& wanted) {
    for (const auto& [name, space] : namesIn(wanted)) {
      Found found;
      if (space == Space::Type) lookUp(cx_, wanted, name, space, found);
      if (!found.empty()) bindToError(found.candidates[0].entity.ref);
    }
  }

  void bindToError(Ref type) {
    auto* unknown =
        cx_.program.declare<core::Decl>(DeclKind::Abbreviation, type.decl->name, span_, cx_.program.top());
    unknown->type = cx_.types.error;
    bindings_.emplace(type, unknown->self());
  }

  template <class... Args>
  void fail(Note why, Ref wanted, const Args&... args) {
    if (pass_ == Pass::Bind) return;
    cx_.report(span_, Message::NotImplemented, cx_.quote(span_), required_, worded(why, args...))
        .note(wanted.decl->span, Note::RequiredHere);
  }

  void matchName(const Signature& given, const Signature& wanted, Symbol name, Space space) {
    Found required;
    Found offered;
    lookUp(cx_, wanted, name, space, required);
    lookUp(cx_, given, name, space, offered);
    const std::string path = prefix_ + std::string(name.text());
    const bool excused = offered.uncertain || cx_.modules.isDoubtful(name);
    for (const Found::Candidate& candidate : required.candidates) {
      const Ref old = candidate.entity.ref;
      if (candidate.entity.is(DeclKind::Value)) {
        if (pass_ == Pass::Compare && !excused) matchValue(old, offered, fitted(&given, name), path);
      } else if (offered.empty() || kindName(offered.candidates[0].entity) != kindName(candidate.entity)) {
        if (space == Space::Type && pass_ == Pass::Bind) bindToError(old);
        if (!excused) fail(Note::Lacks, old, kindName(candidate.entity), path);
      } else {
        matchEntities(offered.candidates[0].entity.ref, old, path);
      }
    }
  }

  /// A hidden name is not required, but visible types may mention it. Its namesake stands for it if there is
  /// one, and otherwise, for a variable or channel, `any` does.
  void bindHidden(const ObjectView& given, const Signature& wanted, Symbol name, Space space) {
    Found required{.withHidden = true};
    Found offered{.withHidden = true};
    lookUp(cx_, wanted, name, space, required);
    lookUp(cx_, *given.signature, name, space, offered);
    const Temporarily hidden(inHidden_, true);
    for (const Found::Candidate& candidate : required.candidates) {
      const Entity old = candidate.entity;
      if (old.is(DeclKind::Value) || old.is(DeclKind::Abbreviation) || bindings_.contains(old.ref)) continue;
      const auto namesake = std::ranges::find_if(offered.candidates, [&](const Found::Candidate& item) {
        return kindName(item.entity) == kindName(old);
      });
      if (namesake != offered.candidates.end()) {
        matchEntities(namesake->entity.ref, old.ref, "");
      } else if (old.is(DeclKind::Variable) || old.is(DeclKind::Channel)) {
        bindings_.emplace(old.ref, Ref{cx_.program.placeOf(given.object), nullptr});
      }
    }
  }

  /// The implementation conditions need to know which hidden values have namesakes.
  void bindHiddenValues(const ObjectView& given, const Signature& wanted, Symbol name) {
    Found required{.withHidden = true};
    Found offered{.withHidden = true};
    lookUp(cx_, wanted, name, Space::Value, required);
    for (const Found::Candidate& old : required.candidates) {
      if (!old.entity.is(DeclKind::Value) || bindings_.contains(old.entity.ref)) continue;
      if (offered.empty()) lookUp(cx_, *given.signature, name, Space::Value, offered);
      const Type* type = cx_.program.substitute(owner_, cx_.typeOf(old.entity));
      for (const Found::Candidate& candidate : offered.candidates) {
        if (candidate.entity.is(DeclKind::Value) &&
            indistinguishable(cx_, cx_.typeOf(candidate.entity), type))
          bindings_.emplace(old.entity.ref, candidate.entity.ref);
      }
    }
  }

  /// The name that a fitting puts in the place of the one required.
  static Symbol fitted(const Signature* given, Symbol name) {
    for (; given->kind == Signature::Kind::Fit; given = given->first) {
      const auto rename = std::ranges::find(
          given->renames, name, [](const ast::Rename* item) { return item->oldItem->name.symbol; });
      if (rename != given->renames.end()) name = (*rename)->newItem->name.symbol;
    }
    return name;
  }

  void matchEntities(Ref given, Ref wanted, const std::string& path) {
    if (wanted.decl->kind == DeclKind::Object) {
      const Temporarily prefix(prefix_, path + '.');
      const ObjectView givenView = viewOf(cx_, given);
      const ObjectView wantedView = viewOf(cx_, wanted);
      const bool compare = pass_ == Pass::Compare && givenView.array && wantedView.array;
      withStack([&] {
        matchObjects(givenView, wantedView, compare ? cx_.program.typeOf(given) : nullptr,
                     compare ? cx_.program.typeOf(wanted) : nullptr);
      });
    } else if (pass_ == Pass::Bind) {
      bindings_.emplace(wanted, given);
    } else if (wanted.decl->kind == DeclKind::Sort) {
      cx_.program.typeOf(given);  // any type will do, but working it out shows if it is cyclic
    } else {
      const Type* type = cx_.program.typeOf(wanted);
      const bool isType = wanted.decl->kind == DeclKind::Abbreviation;
      const Type* own = cx_.program.typeOf(given);
      compareTypes(wanted, fmt::format("`{}`", path),
                   own->kind == TypeKind::Abbreviation && isType ? own->parts[0] : own,
                   isType ? type->parts[0] : type);
    }
  }

  void compareTypes(Ref wanted, const std::string& what, const Type* given, const Type* written) {
    const Type* type = cx_.program.substitute(owner_, written);
    if (!indistinguishable(cx_, given, type))
      fail(Note::HasOtherType, wanted, what, cx_.show(given), cx_.show(type));
  }

  void matchValue(Ref old, const Found& offered, Symbol name, const std::string& path) {
    const Type* type = cx_.program.substitute(owner_, cx_.program.typeOf(old));
    for (const Found::Candidate& candidate : offered.candidates) {
      if (!candidate.entity.is(DeclKind::Value) ||
          !indistinguishable(cx_, cx_.typeOf(candidate.entity), type))
        continue;
      bindings_.emplace(old, candidate.entity.ref);
      if (const std::optional<core::Access> extra = extraAccess(cx_.typeOf(candidate.entity), type)) {
        fail(Note::AccessesMore, old, path, cx_.show(*extra));
      }
      return;
    }
    if (type->has(Type::HasError)) return;
    if (const core::BuiltinInfo* builtin = builtinOfType(cx_, name, type)) {
      bindings_.emplace(old, builtinAsDefinition(cx_, *builtin, name, type, span_));
    } else if (offered.candidates.size() == 1 && offered.candidates[0].entity.is(DeclKind::Value)) {
      fail(Note::HasOtherType, old, fmt::format("`{}`", path),
           cx_.show(cx_.typeOf(offered.candidates[0].entity)), cx_.show(type));
    } else {
      fail(Note::Lacks, old, "value", fmt::format("{} : {}", path, cx_.show(type)));
    }
  }

  Context& cx_;
  const core::Decl& owner_;
  std::pmr::unordered_map<Ref, Ref>& bindings_;
  Pass pass_;
  Span span_;
  std::string required_;
  std::string prefix_;  // the embedded objects on the way to the names at hand
  size_t objects_ = 0;
  bool inHidden_ = false;
};

std::string describeFormal(const core::Instance& instance, size_t index) {
  return worded(Note::FormalOf, instance.scheme->formals[index]->name, instance.name);
}

}  // namespace

void bindFormals(Context& cx, const core::Instance& instance) {
  const Origin& origin = cx.origin(instance);
  core::Substitution& substitution = static_cast<core::Instance*>(origin.decl)->substitution;
  if (std::exchange(substitution.bound, true)) return;
  for (size_t i = 0; i < instance.scheme->formals.size(); ++i) {
    const ast::Expr& actual = *origin.instantiation->objects[i];
    Matcher(cx, instance, substitution, Matcher::Pass::Bind, actual.span, "")
        .matchObjects(resolveObject(cx, *origin.scope, actual),
                      viewOf(cx, instance.scheme->formals[i]->self()), nullptr, nullptr);
  }
}

void checkInstance(Context& cx, core::Instance& instance) {
  bindFormals(cx, instance);
  const Origin& origin = cx.origin(instance);
  const Temporarily viewpoint(cx.viewpoint,
                              instance.home->parent->site != nullptr ? instance.home->parent : instance.home);
  const auto actuals = cx.arena.array<core::Actual>(instance.scheme->formals.size());
  instance.actuals = actuals;
  for (size_t i = 0; i < actuals.size(); ++i) {
    const ast::Expr& syntax = *origin.instantiation->objects[i];
    const ObjectView given = resolveObject(cx, *origin.scope, syntax);
    const ObjectView wanted = viewOf(cx, instance.scheme->formals[i]->self());
    const Subscripts subscripts = checkSubscripts(cx, *origin.scope, syntax);
    actuals[i] = {given.object, subscripts.items};
    if (given.valid() && cx.program.placeOf(given.object) == core::objectAround(instance.home)) {
      cx.report(syntax.span, Message::OwnParameter, cx.quote(syntax.span));
      continue;
    }
    Matcher(cx, instance, instance.substitution, Matcher::Pass::Compare, syntax.span,
            describeFormal(instance, i))
        .matchObjects(given, wanted, subscripts.index,
                      wanted.array ? cx.program.typeOf(wanted.object) : nullptr);
  }
  checkOverloadsStayDistinct(cx, instance);
}

void checkRelation(Context& cx, core::Module& owner, Symbol name, Span span, const Side& newSide,
                   const Side& oldSide, List<core::Subscript> newSubscripts,
                   List<core::Subscript> oldSubscripts) {
  if (!newSide.view.valid() || !oldSide.view.valid()) return;
  const core::Place* place = cx.program.placeOf(oldSide.view.object);
  auto* relation = cx.program.declare<core::Relation>(
      DeclKind::Relation, name, span, owner.place, core::Actual{newSide.view.object, newSubscripts},
      core::Actual{oldSide.view.object, oldSubscripts},
      cx.program.substitution(place, cx.program.placeOf(newSide.view.object)));
  relation->substitution.bound = true;
  owner.members.push_back(relation);
  for (const Matcher::Pass pass : {Matcher::Pass::Bind, Matcher::Pass::Compare}) {
    Matcher(cx, *relation, relation->substitution, pass, newSide.span,
            fmt::format("`{}`", cx.quote(oldSide.span)))
        .matchObjects(newSide.view, oldSide.view, newSide.index, oldSide.index);
  }
}

}  // namespace rslc::check
