// Symbolic: what it takes for a value to be in a declared type.
#include <algorithm>
#include <unordered_set>

#include "base/stack.h"
#include "base/temporarily.h"
#include "core/print.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::Builtin;
using core::TypeKind;

/// Subtypes are written out in place, and shared abbreviations can make that exponential.
constexpr size_t workOfSubtype = 100;

bool hasComprehension(const core::Expr& term) {
  bool found = false;
  forEachSubexpression(term, [&](const core::Expr& part) {
    found = found || part.kind == core::ExprKind::SetComprehension ||
            part.kind == core::ExprKind::MapComprehension;
  });
  return found;
}

}  // namespace

Infinity Symbolic::infinityOf(Term term) {
  if (term->type->isScalar()) return Infinity::Nowhere;
  Infinity found = natures_.infinityIn(*term, program_.top());
  for (const core::Local* local : natures_.freeLocals.of(*term)) {
    if (const auto known = infinities_.find(local); known != infinities_.end())
      found = std::max(found, known->second);
  }
  return found;
}

Infinity Symbolic::infinityOf(const Expr& text) {
  Infinity found = natures_.infinityIn(text, at_);
  for (const auto& [local, infinity] : infinities_) found = std::max(found, infinity);
  return found;
}

bool Symbolic::isPathBound(const Type* type) {
  if (!type->has(Type::HasSubtype)) return false;
  std::unordered_set<const Type*> seen;
  for (std::vector<const Type*> pending = {type}; !pending.empty();) {
    const Type* next = pending.back();
    pending.pop_back();
    if (!next->has(Type::HasSubtype) || !seen.insert(next).second) continue;
    if (next->kind == TypeKind::Subtype && (!isNameable(next->ref) || oldRestrictions_.contains(next->ref) ||
                                            !natures_.freeLocals.of(next).empty()))
      return true;
    pending.insert(pending.end(), next->parts.begin(), next->parts.end());
  }
  return false;
}

const core::Type* Symbolic::keepingFunctions(const Type* type, const Type* wider) {
  return type->has(Type::HasFunction) && !type->has(Type::HasAny) && !isPathBound(type) ? type : wider;
}

Term Symbolic::membership(Term value, const Type* type) {
  return scoped(program_.types.boolean,
                [&] { return quietly([&] { return membership(value, type, infinityOf(value)); }); });
}

Term Symbolic::membership(Term value, const Type* type, Infinity infinity) {
  const bool ownSubtypes =
      type->has(Type::HasFunction) && value->type != type && value->type->has(Type::HasSubtype);
  if (!type->has(Type::HasSubtype) && !ownSubtypes && (infinity == Infinity::Nowhere || type->isScalar()))
    return terms.truth(true);
  if (value->kind == ExprKind::Local && value->type == type && !type->isScalar() &&
      typed_.contains(value->as<core::LocalUse>().local))
    return terms.truth(true);
  if ((work_ += workOfSubtype) > mostWork)
    throw Unsupported{value->span, "the subtypes here are too large to write out"};
  return withStack([&] {
    switch (type->kind) {
      case TypeKind::Nat: return terms.test(Builtin::IntAtLeast, value, terms.zero(type));
      case TypeKind::Text:
      case TypeKind::Abbreviation: return membership(value, type->parts[0], infinity);
      case TypeKind::Subtype: {
        const core::Local* name = type->ref.decl->as<core::Restriction>().binding->local;
        if (name != nullptr) value = named(value, name->name.text());
        Term base = membership(value, type->parts[0], infinity);
        return terms.both(base, restrictionOn(value, type));
      }
      case TypeKind::Function: return callsIn(value, type);
      case TypeKind::Product: break;
      default:
        return type->isCollection() ? membersIn(named(value, "collection"), type, infinity)
                                    : terms.truth(true);
    }
    std::vector<const Pattern*> parts;
    for (const Type* part : type->parts) parts.push_back(make_.bind(terms.local("part", part)));
    if (value->kind != ExprKind::Product) bind(*make_.tuplePattern({}, parts), value);
    Term all = terms.truth(true);
    for (size_t i = 0; i < parts.size(); ++i) {
      Term part = value->kind == ExprKind::Product ? value->operands[i] : locals_[parts[i]->local];
      all = terms.both(all, membership(part, type->parts[i],
                                       value->kind == ExprKind::Product ? infinityOf(part) : infinity));
    }
    return all;
  });
}

Term Symbolic::membersIn(Term collection, const Type* type, Infinity infinity) {
  const bool isList = type->kind == TypeKind::List;
  const auto within = [&](Term part, size_t index) {
    return scoped(program_.types.boolean, [&] { return membership(part, type->parts[index], infinity); });
  };
  Term finite = terms.truth(true);
  if (type->narrow && type->kind != TypeKind::Array &&
      infinity >= (isList ? Infinity::Type : Infinity::Comprehension)) {
    std::vector<const Type*> parts;
    for (const Type* part : type->parts) parts.push_back(terms.widest(part, infinity));
    finite = terms.isOf(collection, program_.types.make(type->kind, parts, true));
  }
  const Type* index = isList                          ? program_.types.integer
                      : type->kind == TypeKind::Array ? type->parts[0]
                                                      : terms.widest(type->parts[0], infinity);
  if (isPathBound(index)) index = terms.unrestricted(index);
  return terms.both(
      finite, terms.quantified(
                  ExprKind::All,
                  isList                        ? "i"
                  : type->kind == TypeKind::Set ? "member"
                                                : "key",
                  index, [&](Term each) {
                    if (type->kind == TypeKind::Set)
                      return terms.implies(terms.test(Builtin::InSet, each, collection), within(each, 0));
                    Term element = within(terms.elementOf(collection, each), isList ? 0 : 1);
                    if (type->kind == TypeKind::Array) return element;
                    return terms.implies(terms.isIndex(each, collection),
                                         isList ? element : terms.both(within(each, 0), element));
                  }));
}

// A function has to accept every argument that the type promises it will, and to give a result in the type.
Term Symbolic::callsIn(Term function, const Type* type) {
  const Type* own = function->type->structure;
  if (type->accesses != nullptr || own->kind != TypeKind::Function) return terms.truth(true);
  const Type* parameter = isPathBound(type->parts[0]) ? terms.unrestricted(type->parts[0]) : type->parts[0];
  return terms.quantified(ExprKind::All, "argument", parameter, [&](Term argument) {
    Term wanted = parameter == type->parts[0] ? terms.truth(true) : membership(argument, type->parts[0]);
    Term accepted = own->parts[0] == type->parts[0] ? terms.truth(true) : membership(argument, own->parts[0]);
    return terms.implies(
        wanted, terms.both(accepted, membership(make_.call({}, function, argument), type->parts[1])));
  });
}

Term Symbolic::restrictionOn(Term value, const Type* subtype) {
  const auto& restriction = subtype->ref.decl->as<core::Restriction>();
  if (std::ranges::count(entered_, subtype->ref) > 0)
    throw Unsupported{restriction.span, "this subtype is restricted in terms of itself"};
  const auto old = oldRestrictions_.find(subtype->ref);
  const Temporarily place(at_, old != oldRestrictions_.end() ? old->second : subtype->ref.place);
  const Temporarily entered(entered_, entered_);
  entered_.push_back(subtype->ref);
  return scoped(program_.types.boolean, [&] {
    const Temporarily locals(locals_, locals_);
    bind(*restriction.binding, value);
    return evaluate(*restriction.predicate);
  });
}

std::string Symbolic::nameOf(const Type* type) {
  return core::Printer(program_, root_).limitTo(100).type(type);
}

void Symbolic::requireMember(Condition::Kind kind, Span span, std::string subject, Term value,
                             const Type* type, Ref definition) {
  if (observer_ == nullptr ||
      (type->is(TypeKind::Function) && value->type == type && value->kind != ExprKind::Lambda))
    return;
  requireTotal(span, value, type);
  Term goal = membership(value, type);
  // That a comprehension is finite is worth listing, even where its range shows it at once.
  const bool isResult = kind == Condition::Kind::Result || kind == Condition::Kind::Constant;
  if (!isTrue(*goal) || type->has(Type::HasSubtype) ||
      (isResult && !type->isScalar() && hasComprehension(*value)))
    require(
        kind, span,
        subject.empty() && (isResult || kind == Condition::Kind::Initial) ? nameOf(type) : std::move(subject),
        goal, definition);
}

void Symbolic::requireInhabited(const Type* type) {
  if (guide_ == nullptr || observer_ == nullptr || terms.unrestricted(type) == type) return;
  Term inhabited = quietly([&] {
    return closed(ExprKind::Exists,
                  [&] { return forAll(*make_.bind(terms.local("", type)), type), terms.truth(true); });
  });
  require(Condition::Kind::Inhabited, type->ref.decl != nullptr ? type->ref.decl->span : Span(), "",
          inhabited != nullptr ? inhabited : unknown("inhabited", terms.types.boolean));
}

void Symbolic::examineType(const Type* type) {
  if (observer_ == nullptr || guide_ != nullptr || !type->has(Type::HasSubtype) ||
      type->kind == TypeKind::Abbreviation)
    return;
  for (const Type* part : type->parts) withStack([&] { examineType(part); });
  if (type->kind != TypeKind::Subtype || relation_ != nullptr) return;
  const auto& restriction = type->ref.decl->as<core::Restriction>();
  aside([&] {
    forAll(*restriction.binding, type->parts[0]);
    evaluate(*restriction.predicate);
  });
}

}  // namespace rslc::eval
