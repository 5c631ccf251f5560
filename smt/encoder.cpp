// Encoder: logic, binders, patterns and numbers.
#include "smt/encoder.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/stack.h"
#include "base/temporarily.h"
#include "base/text.h"
#include "eval/symbolic/observer.h"
#include "eval/values/numbers.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::ExprKind;
using core::PatternKind;
using core::TypeKind;
using eval::Unsupported;

/// The bytes of all the terms and subterms in one script.
constexpr size_t mostWritten = size_t{64} << 20U;
constexpr size_t mostBound = 10000;
constexpr size_t literalBits = 100000;
/// Up to this exponent, a power is a product.
constexpr long largestMultipliedPower = 64;
/// A call in the formula is unfolded twice. One that a fact brings in is unfolded once, and what that brings
/// in matches no fact again.
constexpr size_t layerOfFormula = 2;
constexpr size_t layerOfFacts = 1;

mpq_class numberOf(const core::Expr& literal) {
  std::optional<mpq_class> number = eval::parseNumber(literal.as<core::Literal>().text, literalBits);
  if (!number) throw Unsupported{literal.span, "a number in it is too large for the solver"};
  return *number;
}

}  // namespace

std::string Encoder::Scope::bindings() const {
  return joined(List<Variable>(encoder_.bound_).subspan(first_), " ", [](const Variable& variable) {
    return fmt::format("({} {})", variable.name, variable.sort);
  });
}

Texts Encoder::Scope::names() const {
  Texts names;
  for (const Variable& variable : List<Variable>(encoder_.bound_).subspan(first_))
    names.push_back(variable.name);
  return names;
}

Texts Encoder::Scope::sorts() const {
  Texts sorts;
  for (const Variable& variable : List<Variable>(encoder_.bound_).subspan(first_))
    sorts.push_back(variable.sort);
  return sorts;
}

std::string Encoder::Scope::quantified(std::string_view quantifier, const std::string& body,
                                       const std::string& trigger) const {
  if (encoder_.bound_.size() == first_ || body == "true") return body;
  return fmt::format("({} ({}) {})", quantifier, bindings(),
                     trigger.empty() ? body : fmt::format("(! {} :pattern ({}))", body, trigger));
}

Encoder::Encoder(eval::Terms& terms, eval::Natures& natures, const Basis& basis, ScriptOptions options)
    : script(terms.program, natures, options),
      terms_(terms),
      program_(terms.program),
      natures_(natures),
      basis_(basis),
      layer_(layerOfFormula) {}

std::string Encoder::refutationOf(const Sequent& sequent) {
  for (const Step& step : sequent.path) assertStep(step);
  script.assertThat(applied("not", {encode(*sequent.goal)}), "The goal is false");
  for (const Fact* fact : basis_.facts) {
    apart([&] {
      const Temporarily layer(layer_, layerOfFacts);
      const bool hasTrigger = fact->trigger != nullptr && fact->formula->kind == ExprKind::All;
      // A contract holds of every layer, and must not lead to calls of which it holds again.
      const Expr* callee = fact->trigger != nullptr ? applicationOf(*fact->trigger).callee : nullptr;
      unfolding_ = callee != nullptr && callee->kind == ExprKind::Value
                       ? &natures_.calls.groupOf(ownerOf(callee->as<core::Reference>().ref))
                       : nullptr;
      innerLayer_ = 0;
      script.assertThat(hasTrigger ? encodeQuantifier(fact->formula->as<core::Binder>(), fact->trigger)
                                   : encode(*fact->formula),
                        fact->comment);
    });
  }
  for (; !pending_.empty(); pending_.pop_front()) apart(pending_.front());
  return script.finish();
}

const std::string* Encoder::textOf(const core::Local* local) const {
  const auto found = locals_.find(local);
  return found != locals_.end() ? &found->second : nullptr;
}

void Encoder::assertStep(const Step& step) {
  if (step.pattern == nullptr) {
    const Temporarily layer(
        layer_, step.kind == Step::Kind::Fact && step.source == Step::hypothesis ? layerOfFacts : layer_);
    return script.assertThat(encode(*step.term));
  }
  const auto declareAll = [&] {
    for (const Variable& each : std::exchange(bound_, {}))
      script.declare(fmt::format("(declare-const {} {})", each.name, each.sort));
  };
  if (step.isVariable()) {
    Texts values;
    const std::string typed = bind(std::array{core::Typing{step.pattern, step.type}}, values);
    declareAll();
    return script.assertThat(typed);
  }
  const std::string value = encode(*step.term);
  const std::string name =
      variable(step.pattern->local != nullptr ? step.pattern->local->name.text() : "value", step.term->type);
  declareAll();
  script.assertThat(applied("=", {name, value}));
  const std::string matches = match(*step.pattern, step.term->type, name);
  if (step.kind == Step::Kind::Match) script.assertThat(matches);
}

std::string Encoder::newName(std::string_view name) {
  std::string stem;
  std::ranges::copy_if(name, std::back_inserter(stem),
                       [](char c) { return c == '_' || std::isalnum(static_cast<unsigned char>(c)) != 0; });
  return fmt::format("{}_{}", stem, ++level_);
}

std::string Encoder::variable(std::string_view name, const Type* type) {
  if (bound_.size() > mostBound) throw Unsupported{{}, "a product in it is too large for the solver"};
  if (!type->is(TypeKind::Product) && !type->is(TypeKind::Unit))
    return bound_.emplace_back(Variable{newName(name), script.sortOf(type)}).name;
  Texts parts;
  for (const Type* part : type->structure->parts)
    parts.push_back(withStack([&] { return variable(name, part); }));
  return script.construct(type, 0, parts);
}

std::string Encoder::bind(List<core::Typing> typings, Texts& values) {
  Texts typed;
  for (const core::Typing& typing : typings) {
    std::string_view name = "x";
    forEachLocal(*typing.binding, [&](const core::Local* local) { name = local->name.text(); });
    values.push_back(variable(name, typing.type));
    match(*typing.binding, typing.type, values.back());
    typed.push_back(isIn(typing.type, values.back()));
  }
  return conjunction(typed);
}

std::string Encoder::shared(const std::string& value,
                            const std::function<std::string(const std::string&)>& use) {
  constexpr size_t longestRepeated = 40;
  if (value.size() <= longestRepeated) return use(value);
  const Scope scope(*this);
  const std::string name = newName("v");
  return fmt::format("(let (({} {})) {})", name, value, use(name));
}

std::string Encoder::unspecified(const Type* type) {
  Texts names;
  Texts sorts;
  for (const Variable& each : bound_) {
    names.push_back(each.name);
    sorts.push_back(each.sort);
  }
  const std::string function = script.symbol("unspecified");
  script.declare(fmt::format("(declare-fun {} ({}) {})", function, joined(sorts, " ", std::identity()),
                             script.sortOf(type)));
  return applied(function, names);
}

std::string Encoder::match(const core::Pattern& pattern, const Type* type, const std::string& value) {
  Texts conditions;
  const auto part = [&](size_t index, const Type* of, const std::string& text) {
    conditions.push_back(withStack([&] { return match(*pattern.parts[index], of, text); }));
  };
  switch (pattern.kind) {
    case PatternKind::Wildcard: break;
    case PatternKind::Bind: locals_[pattern.local] = value; break;
    case PatternKind::Equal: return equal(type, value, encode(*pattern.value));
    case PatternKind::Product:
      for (size_t i = 0; i < pattern.parts.size(); ++i)
        part(i, type->part(i), script.select(type, 0, i, value));
      break;
    case PatternKind::Record: {
      const size_t constructor = pattern.value->as<core::Reference>().ref.decl->as<core::Value>().path[0];
      const Type* argument = pattern.value->type->part(0);
      Texts fields(script.constructorsOf(type)[constructor].fields.size());
      for (size_t i = 0; i < fields.size(); ++i) fields[i] = script.select(type, constructor, i, value);
      conditions.push_back(script.isMadeBy(type, constructor, value));
      part(0, argument, fields.size() == 1 ? fields[0] : script.construct(argument, 0, fields));
      break;
    }
    case PatternKind::Enumeration:
    case PatternKind::Concatenation: {
      const size_t count = pattern.parts.size() - (pattern.kind == PatternKind::Concatenation ? 1 : 0);
      std::string rest = value;
      for (size_t i = 0; i < count; ++i, rest = script.apply(type, "tl", {rest})) {
        conditions.push_back(applied(">", {script.apply(type, "len", {rest}), "0"}));
        part(i, type->part(0), script.apply(type, "at", {rest, "1"}));
      }
      count < pattern.parts.size()
          ? part(count, type, rest)
          : conditions.push_back(applied("=", {script.apply(type, "len", {rest}), "0"}));
    }
  }
  return conjunction(conditions);
}

std::string Encoder::equal(const Type* type, const std::string& a, const std::string& b) {
  const auto holdsList = [](const Type* part) { return part->is(TypeKind::List); };
  if (type->is(TypeKind::List)) return script.apply(type, "same", {a, b});
  if (!type->is(TypeKind::Product) || std::ranges::none_of(type->structure->parts, holdsList))
    return applied("=", {a, b});
  Texts parts;
  for (size_t i = 0; i < type->structure->parts.size(); ++i)
    parts.push_back(equal(type->part(i), script.select(type, 0, i, a), script.select(type, 0, i, b)));
  return conjunction(parts);
}

std::string Encoder::encode(const Expr& term) {
  const auto spend = [&](size_t bytes) {
    if ((written_ += bytes) > mostWritten)
      throw Unsupported{term.span, "its formula is too large for the solver"};
  };
  constexpr size_t costOfNode = 256;
  spend(costOfNode);
  std::string text = withStack([&] { return encodeBare(term); });
  spend(text.size());
  return text;
}

std::string Encoder::encodeBare(const Expr& term) {
  const auto operands = [&] {
    Texts all;
    for (const Expr* operand : term.operands) all.push_back(encode(*operand));
    return all;
  };
  switch (term.kind) {
    case ExprKind::Literal: return encodeLiteral(term.as<core::Literal>());
    case ExprKind::Local:
      if (const std::string* text = textOf(term.as<core::LocalUse>().local)) return *text;
      break;
    case ExprKind::Value:
    case ExprKind::Call: return encodeApplication(term);
    case ExprKind::Chaos: script.markInexact(); return unspecified(term.type);
    case ExprKind::Product: return script.construct(term.type, 0, operands());
    case ExprKind::Set:
    case ExprKind::List:
    case ExprKind::Map:
    case ExprKind::SetRange:
    case ExprKind::ListRange: return encodeDisplay(term);
    case ExprKind::SetComprehension:
    case ExprKind::MapComprehension: return encodeComprehension(term.as<core::Binder>());
    case ExprKind::ListComprehension: return encodeListComprehension(term.as<core::Match>());
    case ExprKind::ArrayComprehension:
    case ExprKind::Lambda: return encodeFunction(term.as<core::Binder>());
    case ExprKind::Builtin: return encodeBuiltin(term);
    case ExprKind::Not: return applied("not", operands());
    case ExprKind::And: return applied("and", operands());
    case ExprKind::Or: return applied("or", operands());
    case ExprKind::Implies: return applied("=>", operands());
    case ExprKind::If: return applied("ite", operands());
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique: return encodeQuantifier(term.as<core::Binder>());
    case ExprKind::Let:
    case ExprKind::Case: return encodeMatch(term.as<core::Match>());
    default: break;
  }
  throw Unsupported{term.span, "rslc cannot put this construct to the solver"};
}

std::string Encoder::encodeLiteral(const core::Literal& literal) {
  const Type* type = literal.type;
  if (type->is(TypeKind::Bool)) return std::string(literal.text);
  if (type->is(TypeKind::Unit)) return script.construct(type, 0, {});
  if (type->is(TypeKind::Char)) return script.character(firstCharacter(literal.text).code);
  if (type->is(TypeKind::List)) {
    std::string text;
    size_t count = 0;
    for (std::string_view rest = literal.text; !rest.empty(); ++count) {
      const Character next = firstCharacter(rest);
      text += fmt::format("({} {} ", script.function(type, "cons"), script.character(next.code));
      rest.remove_prefix(std::max<size_t>(next.bytes, 1));
    }
    return text + script.function(type, "empty") + std::string(count, ')');
  }
  const mpq_class number = numberOf(literal);
  std::string numerator = number.get_num().get_str();
  if (type->is(TypeKind::Int)) return numerator;
  return number.get_den() == 1 ? numerator + ".0"
                               : fmt::format("(/ {}.0 {}.0)", numerator, number.get_den().get_str());
}

std::string Encoder::encodeQuantifier(const core::Binder& term, const Expr* trigger) {
  if (Term subject = eval::subjectOfIsOf(term, natures_.freeLocals))
    return isIn(term.typings[0].type, encode(*subject));
  const Scope scope(*this);
  Texts values;
  const std::string typed = bind(term.typings, values);
  const std::string body = encode(term[0]);
  if (term.kind == ExprKind::All) {
    const bool coversAll =
        trigger != nullptr && natures_.freeLocals.of(*trigger).size() >= term.typings.size();
    return scope.quantified("forall", implication(typed, body), coversAll ? encode(*trigger) : "");
  }
  Texts conjuncts = {typed, body};
  if (term.kind == ExprKind::ExistsUnique) {
    const Scope inner(*this);
    Texts others;
    const std::string otherTyped = bind(term.typings, others);
    for (size_t i = 0; i < others.size(); ++i) others[i] = equal(term.typings[i].type, others[i], values[i]);
    conjuncts.push_back(inner.quantified(
        "forall", implication(conjunction({otherTyped, encode(term[0])}), conjunction(others))));
  }
  return scope.quantified("exists", conjunction(conjuncts));
}

std::string Encoder::encodeMatch(const core::Match& term) {
  return shared(encode(term[0]), [&](const std::string& subject) {
    std::string text;
    for (size_t i = 0; i < term.patterns.size(); ++i) {
      const std::string matches = match(*term.patterns[i], term[0].type, subject);
      if (matches == "true") return text + encode(term[i + 1]) + std::string(i, ')');
      text += fmt::format("(ite {} {} ", matches, encode(term[i + 1]));
    }
    return text + unspecified(term.type) + std::string(term.patterns.size(), ')');
  });
}

std::string Encoder::encodePower(const Expr& term) {
  const std::string base = encode(term[0]);
  if (term[1].kind == ExprKind::Literal) {
    const mpq_class count = numberOf(term[1]);
    if (count.get_den() == 1 && count >= 1 && count <= largestMultipliedPower)
      return count == 1 ? base : shared(base, [&](const std::string& factor) {
        return applied("*", Texts(count.get_num().get_ui(), factor));
      });
  }
  return script.apply(program_.types.integer, term.builtin == Builtin::IntPower ? "power" : "realpower",
                      {base, encode(term[1])});
}

std::string Encoder::encodeBuiltin(const Expr& term) {
  const bool isEquality = term.builtin == Builtin::Equal || term.builtin == Builtin::NotEqual;
  if (!isEquality && !eval::isArithmetic(term.builtin)) return encodeOnCollections(term);
  if (term.builtin == Builtin::IntPower || term.builtin == Builtin::RealPower) return encodePower(term);
  const bool isEmptiness = isEquality && term[1].kind == ExprKind::List && term[1].operands.empty();
  Texts operands;
  for (const Expr* operand : term.operands.first(isEmptiness ? 1 : term.operands.size()))
    operands.push_back(encode(*operand));
  if (isEquality) {
    const std::string same = isEmptiness ? applied("=", {script.apply(term[0].type, "len", operands), "0"})
                                         : equal(term[0].type, operands[0], operands[1]);
    return term.builtin == Builtin::Equal ? same : applied("not", {same});
  }
  const auto defined = [&](std::string_view name) {
    return script.apply(program_.types.integer, name, operands);
  };
  switch (term.builtin) {
    case Builtin::IntPlus:
    case Builtin::RealPlus: return operands[0];
    case Builtin::IntDivide: return defined("quotient");
    case Builtin::Remainder: return defined("remainder");
    case Builtin::ToInt: return defined("truncation");
    case Builtin::RealAbs: return defined("magnitude");
    case Builtin::ToReal: return applied("to_real", operands);
    default:
      return applied(infoOf(term.builtin).spelling, operands);  // the others are spelled alike in SMT-LIB
  }
}

}  // namespace rslc::smt
