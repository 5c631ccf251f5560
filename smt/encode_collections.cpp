// Encoder: displays, and the operators on sets, lists and maps.
#include <fmt/core.h>

#include "base/stack.h"
#include "smt/encoder.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

bool isShort(const core::Expr& display, ExprKind kind) {
  constexpr size_t longest = 16;
  return display.kind == kind && display.operands.size() <= longest;
}

}  // namespace

std::string Encoder::isSome(const Type* map, const std::string& option) {
  return fmt::format("((_ is {}) {})", script.function(map, "some"), option);
}

std::string Encoder::encodeDisplay(const Expr& term) {
  const Type* type = term.type;
  if (term.kind == ExprKind::SetRange || term.kind == ExprKind::ListRange)
    return script.apply(type, "range", {encode(term[0]), encode(term[1])});
  std::string before;
  std::string after;
  for (size_t i = 0; i < term.operands.size(); ++i) {
    const std::string item = encode(term[i]);
    before +=
        term.kind == ExprKind::List ? fmt::format("({} {} ", script.function(type, "cons"), item) : "(store ";
    after += term.kind == ExprKind::List ? ")"
             : term.kind == ExprKind::Set
                 ? fmt::format(" {} true)", item)
                 : fmt::format(" {} {})", item, script.apply(type, "some", {encode(term[++i])}));
  }
  return before + script.function(type, "empty") + after;
}

std::string Encoder::hasKey(const Expr& map, const std::string& key) {
  return isSome(map.type, applied("select", {encode(map), key}));
}

std::string Encoder::contains(const Expr& set, const std::string& member) {
  const auto in = [&](size_t operand) { return withStack([&] { return contains(set[operand], member); }); };
  if (set.kind == ExprKind::SetRange) return applied("<=", {encode(set[0]), member, encode(set[1])});
  if (set.kind == ExprKind::Set) {
    Texts cases = {"false"};
    for (const Expr* item : set.operands) cases.push_back(equal(item->type, member, encode(*item)));
    return cases.size() == 1 ? cases[0] : applied("or", cases);
  }
  if (set.kind == ExprKind::Builtin) {
    switch (set.builtin) {
      case Builtin::SetUnion: return applied("or", {in(0), in(1)});
      case Builtin::Intersection: return applied("and", {in(0), in(1)});
      case Builtin::Difference: return applied("and", {in(0), negation(in(1))});
      case Builtin::Dom: return hasKey(set[0], member);
      case Builtin::Inds: return script.apply(set[0].type, "has", {encode(set[0]), member});
      default: break;
    }
  }
  return applied("select", {encode(set), member});
}

std::string Encoder::isSubset(const Expr& part, const Expr& whole) {
  if (isShort(part, ExprKind::Set)) {
    Texts members;
    for (const Expr* item : part.operands) members.push_back(contains(whole, encode(*item)));
    return conjunction(members);
  }
  const auto isInds = [](const Expr& set) {
    return set.kind == ExprKind::Builtin && set.builtin == Builtin::Inds;
  };
  // A quantifier over arithmetic alone would have no trigger, so the last index is given as well.
  const std::string last = isInds(part) ? script.apply(part[0].type, "len", {encode(part[0])})
                           : part.kind == ExprKind::SetRange ? encode(part[1])
                                                             : "";
  const std::string atEnd = last.empty() ? "true" : implication(contains(part, last), contains(whole, last));
  const Scope scope(*this);
  const std::string each = variable("member", part.type->part(0));
  return conjunction(
      {atEnd, scope.quantified("forall", implication(contains(part, each), contains(whole, each)))});
}

/// `s union {x}`, `m \ {k}` and the like are stores. Empty for any other term.
std::string Encoder::encodeUpdate(const Expr& term) {
  const bool adds = term.builtin == Builtin::SetUnion;
  const bool overrides = term.builtin == Builtin::Override || term.builtin == Builtin::MapUnion;
  const size_t side = adds && isShort(term[0], ExprKind::Set) ? 0 : 1;
  if ((!adds && !overrides && term.builtin != Builtin::Difference && term.builtin != Builtin::RestrictBy) ||
      !isShort(term[side], overrides ? ExprKind::Map : ExprKind::Set))
    return "";
  std::string text = encode(term[1 - side]);
  for (size_t i = 0; i < term[side].operands.size(); ++i) {
    const std::string key = encode(term[side][i]);
    const std::string held = overrides ? script.apply(term.type, "some", {encode(term[side][++i])})
                             : term.type->is(TypeKind::Map) ? script.function(term.type, "none")
                                                            : std::string(adds ? "true" : "false");
    text = script.stored(term.type, text, key, held);
  }
  return text;
}

std::string Encoder::encodeOnCollections(const Expr& term) {
  if (std::string update = encodeUpdate(term); !update.empty()) return update;
  const Type* type = term[0].type;
  const auto own = [&](std::string_view name) {
    Texts operands;
    for (const Expr* operand : term.operands) operands.push_back(encode(*operand));
    return script.apply(type, name, operands);
  };
  const auto properSubset = [&](size_t part) {
    return conjunction(
        {isSubset(term[part], term[1 - part]), negation(applied("=", {encode(term[0]), encode(term[1])}))});
  };
  const auto inSet = [&] {
    return shared(encode(term[0]), [&](const std::string& member) { return contains(term[1], member); });
  };
  const auto inList = [&] {
    return applied("select", {script.apply(term[1].type, "elems", {encode(term[1])}), encode(term[0])});
  };
  switch (term.builtin) {
    case Builtin::Subset: return isSubset(term[0], term[1]);
    case Builtin::Superset: return isSubset(term[1], term[0]);
    case Builtin::ProperSubset: return properSubset(0);
    case Builtin::ProperSuperset: return properSubset(1);
    case Builtin::InSet: return inSet();
    case Builtin::NotInSet: return negation(inSet());
    case Builtin::InList: return inList();
    case Builtin::NotInList: return negation(inList());
    case Builtin::InMap: return hasKey(term[1], encode(term[0]));
    case Builtin::NotInMap: return negation(hasKey(term[1], encode(term[0])));
    case Builtin::SetUnion: return own("union");
    case Builtin::Intersection: return own("inter");
    case Builtin::Difference: return own("minus");
    case Builtin::RestrictBy: return own("without");
    case Builtin::RestrictTo: return own("within");
    case Builtin::MapUnion:
    case Builtin::Override: return own("override");
    case Builtin::Concatenate:
      return term[0].kind == ExprKind::List && term[0].operands.size() == 1
                 ? script.apply(type, "cons", {encode(term[0][0]), encode(term[1])})
                 : own("join");
    case Builtin::Card: return own("card");
    case Builtin::Len: return own("len");
    case Builtin::Elems: return own("elems");
    case Builtin::Tail: return own("tl");
    case Builtin::Dom: return own("dom");
    case Builtin::Rng: return own("rng");
    case Builtin::SetHead: return own("pick");
    case Builtin::ListElement: return own("at");
    case Builtin::MapHead: return script.apply(type, "keys.pick", {own("dom")});
    case Builtin::ListHead: return script.apply(type, "at", {encode(term[0]), "1"});
    case Builtin::MapResult:
      return script.apply(type, "the", {applied("select", {encode(term[0]), encode(term[1])})});
    case Builtin::Inds:
      return shared(encode(term[0]), [&](const std::string& list) {
        const core::Local* index = terms_.local("i", program_.types.integer);
        Term positive = terms_.test(Builtin::IntGreater, terms_.use(index), terms_.integer(0));
        const bool mayBeEndless = natures_.infinityIn(term[0], program_.top()) == eval::Infinity::Type ||
                                  natures_.infinityOf(type) == eval::Infinity::Type;
        const std::string endless =
            mayBeEndless ? encode(*terms_.comprehension(term.type, index, {positive, terms_.use(index)}))
                         : unspecified(term.type);
        return applied("ite", {script.apply(type, "endless", {list}), endless,
                               script.apply(term.type, "range", {"1", script.apply(type, "len", {list})})});
      });
    case Builtin::ComposeMaps: {
      const core::Local* key =
          terms_.local("key", terms_.widest(term[1].type->part(0), eval::Infinity::Type));
      Term middle = terms_.elementOf(term.operands[1], terms_.use(key));
      Term defined = terms_.both(terms_.isIndex(terms_.use(key), term.operands[1]),
                                 terms_.isIndex(middle, term.operands[0]));
      return encode(*terms_.comprehension(
          term.type, key, {defined, terms_.use(key), terms_.elementOf(term.operands[0], middle)}));
    }
    default: return applied("select", {encode(term[0]), encode(term[1])});  // of an array
  }
}

}  // namespace rslc::smt
