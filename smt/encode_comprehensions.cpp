// Encoder: comprehensions and lambda expressions. SMT-LIB has no such terms, so each becomes a function of
// its free locals, with axioms.
#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "base/text.h"
#include "smt/encoder.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::TypeKind;

constexpr std::string_view placeholder = "?lifted?";

std::string withName(std::string text, const std::string& name) {
  for (size_t at = 0; (at = text.find(placeholder, at)) != std::string::npos;)
    text.replace(at, placeholder.size(), name);
  return text;
}

/// Whether it holds a function whose results may be infinite.
bool mayGiveCollection(const core::Type* type) {
  if (type->is(TypeKind::Function)) return !type->part(1)->isScalar();
  return std::ranges::any_of(type->structure->parts, [](const core::Type* part) {
    return withStack([&] { return mayGiveCollection(part); });
  });
}

/// The pattern that gives the variables their values from the member or key, if that is just all of them.
const core::Pattern* inverseOf(core::ExprFactory& make, const core::Binder& comprehension) {
  std::vector<const core::Local*> left;
  for (const core::Typing& typing : comprehension.typings)
    forEachLocal(*typing.binding, [&](const core::Local* local) { left.push_back(local); });
  bool isPattern = true;
  forEachSubexpression(comprehension[1], [&](const core::Expr& part) {
    isPattern = isPattern &&
                (part.kind == ExprKind::Product ||
                 (part.kind == ExprKind::Local && std::erase(left, part.as<core::LocalUse>().local) == 1));
  });
  return isPattern && left.empty() ? make.patternOf(comprehension[1]) : nullptr;
}

}  // namespace

// Two that are described alike are one function, so that the solver need not compare their members.
std::string Encoder::lifted(const Expr& term, const std::function<Texts(const std::string& call)>& describe) {
  script.markInexact();
  const List<const core::Local*> free = natures_.freeLocals.of(term);
  Texts arguments;
  for (const core::Local* local : free) arguments.push_back(encode(*terms_.use(local)));
  std::string name;
  apart([&] {
    const Scope scope(*this);
    for (const core::Local* local : free)
      locals_[local] = bound_.emplace_back(Variable{newName("p"), script.sortOf(local->type)}).name;
    const std::string call = applied(placeholder, scope.names());
    const std::string declaration =
        fmt::format("(declare-fun {} ({}) {})", placeholder, joined(scope.sorts(), " ", std::identity()),
                    script.sortOf(term.type));
    const std::string axiom = scope.quantified("forall", conjunction(describe(call)), call);
    const auto [entry, isNew] = lifted_.try_emplace(declaration + axiom);
    if (isNew) {
      entry->second = script.symbol(term.kind == ExprKind::Lambda ? "lambda" : "comprehension");
      script.declare(withName(declaration, entry->second));
      script.assertThat(withName(axiom, entry->second));
    }
    name = entry->second;
  });
  return applied(name, arguments);
}

std::string Encoder::yields(const core::Binder& term, const std::string& key,
                            const std::function<std::string()>& further) {
  const Scope scope(*this);
  Texts conjuncts;
  if (const core::Pattern* inverse = inverseOf(program_.make, term)) {
    match(*inverse, term[1].type, key);
    for (const core::Typing& typing : term.typings)
      conjuncts.push_back(isIn(typing.type, encode(*program_.make.valueOf(*typing.binding))));
  } else {
    Texts values;
    conjuncts.push_back(bind(term.typings, values));
    conjuncts.push_back(equal(term[1].type, key, encode(term[1])));
  }
  conjuncts.push_back(encode(term[0]));
  conjuncts.push_back(further());
  return scope.quantified("exists", conjunction(conjuncts));
}

// It is finite if the planner finds its range among finite things, and no larger than a set that it goes
// through.
std::string Encoder::boundsOn(const core::Binder& term, const std::string& call) {
  const Type* type = script.setOf(term.type, 0);
  const std::string members =
      term.kind == ExprKind::SetComprehension ? call : script.apply(term.type, "dom", {call});
  Texts facts;
  if (natures_.infinityIn(term, program_.top()) == eval::Infinity::Nowhere &&
      std::ranges::none_of(natures_.freeLocals.of(term),
                           [](const core::Local* local) { return mayGiveCollection(local->type); })) {
    Texts finite;
    for (const core::Local* local : natures_.freeLocals.of(term))
      finite.push_back(isIn(terms_.widest(local->type, eval::Infinity::Nowhere), locals_[local]));
    facts.push_back(implication(conjunction(finite), script.apply(type, "finite", {members})));
  }
  std::vector<Term> conjuncts;
  eval::addConjuncts(term.operands[0], conjuncts);
  const core::Local* variable = term.typings.size() == 1 ? term.typings[0].binding->local : nullptr;
  for (Term conjunct : conjuncts) {
    if (conjunct->kind != ExprKind::Builtin || conjunct->builtin != Builtin::InSet ||
        (*conjunct)[0].kind != ExprKind::Local || (*conjunct)[0].as<core::LocalUse>().local != variable ||
        std::ranges::count(natures_.freeLocals.of((*conjunct)[1]), variable) > 0)
      continue;
    const Type* sourceType = (*conjunct)[1].type;
    const std::string source = encode((*conjunct)[1]);
    facts.push_back(
        implication(script.apply(sourceType, "finite", {source}), script.apply(type, "finite", {members})));
    facts.push_back(implication(
        script.apply(sourceType, "finite", {source}),
        applied("<=", {script.apply(type, "card", {members}), script.apply(sourceType, "card", {source})})));
  }
  return conjunction(facts);
}

std::string Encoder::encodeComprehension(const core::Binder& term) {
  const bool isMap = term.kind == ExprKind::MapComprehension;
  return lifted(term, [&](const std::string& call) {
    const auto holds = [&](const std::string& entry) { return isMap ? isSome(term.type, entry) : entry; };
    Texts facts = {boundsOn(term, call)};
    if (inverseOf(program_.make, term) == nullptr || !isMap) {
      const Scope scope(*this);
      Texts values;
      const std::string typed = bind(term.typings, values);
      facts.push_back(
          scope.quantified("forall", implication(conjunction({typed, encode(term[0])}),
                                                 holds(applied("select", {call, encode(term[1])})))));
    }
    const Scope scope(*this);
    const std::string key =
        bound_.emplace_back(Variable{newName("key"), script.sortOf(term.type->part(0))}).name;
    const std::string entry = applied("select", {call, key});
    const std::string absent = negation(yields(term, key, [] { return "true"; }));
    const std::string present = yields(term, key, [&] {
      return isMap ? applied("=", {script.apply(term.type, "the", {entry}), encode(term[2])}) : "true";
    });
    facts.push_back(scope.quantified("forall", applied("ite", {holds(entry), present, absent}), entry));
    return facts;
  });
}

// With a restriction, `from` gives the index in the source of each element, and `to` the reverse.
std::string Encoder::encodeListComprehension(const core::Match& term) {
  const Type* from = term[0].type;
  const bool keepsAll = isTrue(term[1]);
  return lifted(term, [&](const std::string& call) {
    const std::string source = encode(term[0]);
    const auto indexFunction = [&](std::string_view name) {
      std::string function = script.symbol(name);
      script.declare(fmt::format("(declare-fun {} ({} Int) Int)", function,
                                 joined(bound_, " ", [](const Variable& each) { return each.sort; })));
      return [function, parameters = joined(bound_, " ", [](const Variable& each) { return each.name; }),
              keepsAll](const std::string& index) {
        return keepsAll ? index : fmt::format("({} {} {})", function, parameters, index);
      };
    };
    const auto origin =
        keepsAll ? std::function<std::string(const std::string&)>(std::identity()) : indexFunction("from");
    const auto target = keepsAll ? origin : indexFunction("to");
    const auto links = [&](const std::string& own, const std::string& other) {
      match(*term.patterns[0], from->part(0), script.apply(from, "at", {source, other}));
      return conjunction({script.apply(term.type, "has", {call, own}),
                          script.apply(from, "has", {source, other}), encode(term[1]),
                          applied("=", {script.apply(term.type, "at", {call, own}), encode(term[2])}),
                          keepsAll ? "true" : applied("=", {target(other), own}),
                          keepsAll ? "true" : applied("=", {origin(own), other})});
    };
    Texts facts = {negation(script.apply(term.type, "endless", {call})),
                   applied(keepsAll ? "=" : "<=",
                           {script.apply(term.type, "len", {call}), script.apply(from, "len", {source})})};
    {
      const Scope scope(*this);
      const std::string index = variable("i", program_.types.integer);
      facts.push_back(scope.quantified(
          "forall", implication(script.apply(term.type, "has", {call, index}), links(index, origin(index))),
          script.apply(term.type, "at", {call, index})));
      const std::string linked = links(target(index), index);
      facts.push_back(scope.quantified(
          "forall",
          implication(conjunction({script.apply(from, "has", {source, index}), encode(term[1])}), linked)));
    }
    return Texts{implication(negation(script.apply(from, "endless", {source})), conjunction(facts))};
  });
}

std::string Encoder::paddingOf(const Type* array) {
  const auto [entry, isNew] = paddings_.try_emplace(array->part(1)->shape);
  if (isNew) {
    entry->second = script.symbol("padding");
    script.declare(fmt::format("(declare-const {} {})", entry->second, script.sortOf(array->part(1))));
  }
  return entry->second;
}

std::string Encoder::encodeFunction(const core::Binder& term) {
  return lifted(term, [&](const std::string& call) {
    const Scope scope(*this);
    const core::Typing& parameter = term.typings[0];
    const std::string argument =
        bound_.emplace_back(Variable{newName("x"), script.sortOf(parameter.type)}).name;
    match(*parameter.binding, parameter.type, argument);
    const std::string result = applied("select", {call, argument});
    const std::string typed = isIn(parameter.type, argument);
    const std::string inside = applied("=", {result, encode(term[0])});
    const bool isPadded = term.kind == ExprKind::ArrayComprehension && typed != "true";
    return Texts{scope.quantified(
        "forall",
        isPadded ? applied("ite", {typed, inside, applied("=", {result, paddingOf(term.type)})})
                 : implication(typed, inside),
        result)};
  });
}

}  // namespace rslc::smt
