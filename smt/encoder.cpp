#include "smt/encoder.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "base/stack.h"
#include "base/temporarily.h"
#include "base/text.h"
#include "eval/unsupported.h"
#include "eval/values/numbers.h"

namespace rslc::smt {
namespace {

using core::Builtin;
using core::Expr;
using core::ExprKind;
using core::Ref;
using core::Type;
using core::TypeKind;
using eval::Term;
using eval::Unsupported;
using Scalars = Encoder::Scalars;

/// The bytes of all the terms and subterms in one script.
constexpr size_t mostWritten = size_t{64} << 20U;
constexpr size_t mostScalars = 10000;
constexpr size_t literalBits = 100000;
/// Up to this exponent, a power is a product.
constexpr long largestMultipliedPower = 64;

// SMT-LIB rounds down where RSL truncates. It leaves division by zero unspecified, as RSL does.
constexpr std::string_view quotient =
    "(define-fun quotient ((a Int) (b Int)) Int (ite (or (>= a 0) (= b 0)) (div a b) (- (div (- a) b))))\n";
constexpr std::string_view remainder =
    "(define-fun remainder ((a Int) (b Int)) Int (ite (or (>= a 0) (= b 0)) (mod a b) (- (mod (- a) b))))\n";
constexpr std::string_view truncation =
    "(define-fun truncation ((a Real)) Int (ite (>= a 0.0) (to_int a) (- (to_int (- a)))))\n";
constexpr std::string_view magnitude = "(define-fun magnitude ((a Real)) Real (ite (>= a 0.0) a (- a)))\n";
// Of other powers only this much is said: the first two, and that a positive base gives a positive result.
constexpr std::string_view integerPower =
    "(declare-fun some-power (Int Int) Int)\n"
    "(define-fun integer-power ((a Int) (b Int)) Int (ite (and (= b 0) (not (= a 0))) 1 (ite (= b 1) a\n"
    "  (ite (and (> a 0) (> b 0) (< (some-power a b) a)) a (some-power a b)))))\n";
constexpr std::string_view realPower = "(declare-fun real-power (Real Real) Real)\n";

void append(Scalars& all, const Scalars& more) { all.insert(all.end(), more.begin(), more.end()); }

std::string applied(std::string_view function, const Scalars& arguments) {
  return arguments.empty() ? std::string(function)
                           : fmt::format("({} {})", function, joined(arguments, " ", std::identity()));
}

std::string allEqual(const Scalars& a, const Scalars& b) {
  Scalars equations;
  for (size_t i = 0; i < a.size(); ++i) equations.push_back(fmt::format("(= {} {})", a[i], b[i]));
  return equations.empty() ? "true" : equations.size() == 1 ? equations[0] : applied("and", equations);
}

std::string binderOf(std::string_view binder, const std::string& bindings, const std::string& body) {
  return bindings.empty() ? body : fmt::format("({} ({}) {})", binder, bindings, body);
}

mpq_class numberOf(const Expr& literal) {
  std::optional<mpq_class> number = eval::parseNumber(literal.as<core::Literal>().text, literalBits);
  if (!number) throw Unsupported{literal.span, "a number in it is too large for the solver"};
  return *number;
}

std::string encodeLiteral(const Expr& literal) {
  if (literal.type->is(TypeKind::Bool)) return std::string(literal.as<core::Literal>().text);
  const mpq_class number = numberOf(literal);
  const std::string numerator = number.get_num().get_str();
  if (literal.type->is(TypeKind::Int)) return number.get_num().get_str();
  return number.get_den() == 1 ? numerator + ".0"
                               : fmt::format("(/ {}.0 {}.0)", numerator, number.get_den().get_str());
}

/// The types of a definition's parameter lists, and last that of its result.
std::vector<const Type*> signatureOf(core::Program& program, Ref definition) {
  std::vector<const Type*> types;
  const Type* type = program.typeOf(definition);
  for (; type->is(TypeKind::Function); type = type->part(1)) types.push_back(type->part(0));
  types.push_back(type);
  return types;
}

/// Only of a function that converges is it sure that two calls give one value.
bool isTotal(core::Program& program, Ref definition) {
  const Type* type = program.typeOf(definition);
  while (type->is(TypeKind::Function) && type->structure->narrow && type->structure->accesses == nullptr)
    type = type->part(1);
  return !type->is(TypeKind::Function);
}

}  // namespace

std::vector<std::string_view> Encoder::sortsOf(const Type* type) {
  if (const std::string_view values = eval::unsupportedValues(type, false); !values.empty())
    throw Unsupported{{}, eval::notYet(values)};
  std::vector<std::string_view> sorts;
  size_t visited = 0;
  for (std::vector<const Type*> pending = {type->shape}; !pending.empty();) {
    const Type* next = pending.back();
    pending.pop_back();
    pending.insert(pending.end(), next->parts.rbegin(), next->parts.rend());
    if (next->kind == TypeKind::Bool) sorts.emplace_back("Bool");
    if (next->kind == TypeKind::Int) sorts.emplace_back("Int");
    if (next->kind == TypeKind::Real) sorts.emplace_back("Real");
    if (++visited > mostScalars) throw Unsupported{{}, "a product in it is too large for the solver"};
  }
  return sorts;
}

Scalars Encoder::freshSymbols(std::string_view name, size_t count) {
  std::string stem;
  std::ranges::copy_if(name, std::back_inserter(stem),
                       [](char c) { return std::isalpha(static_cast<unsigned char>(c)) != 0; });
  Scalars symbols(count);
  for (std::string& symbol : symbols) symbol = fmt::format("{}_{}", stem, ++symbolCount_);
  return symbols;
}

Scalars Encoder::bind(const core::Pattern& binding, const Type* type) {
  if (binding.local != nullptr)
    return locals_[binding.local] = freshSymbols(binding.local->name.text(), sortsOf(type).size());
  Scalars symbols;
  for (size_t i = 0; i < binding.parts.size(); ++i)
    append(symbols, withStack([&] { return bind(*binding.parts[i], type->part(i)); }));
  return symbols;
}

/// Binds the typings, adds their symbols to `symbols`, and returns those with their sorts.
std::string Encoder::declare(List<core::Typing> typings, Scalars& symbols) {
  std::string text;
  for (const core::Typing& typing : typings) {
    const Scalars own = bind(*typing.binding, typing.type);
    const std::vector<std::string_view> sorts = sortsOf(typing.type);
    for (size_t i = 0; i < own.size(); ++i) text += fmt::format("({} {})", own[i], sorts[i]);
    append(symbols, own);
  }
  return text;
}

std::string Encoder::membership(List<core::Typing> typings) {
  // A subtype whose restriction quantifies over that subtype would be written out for ever.
  constexpr size_t deepest = 50;
  if (expanding_ >= deepest)
    throw Unsupported{{}, "it rests on a subtype that is restricted in terms of itself"};
  const Temporarily deeper(expanding_, expanding_ + 1);
  eval::Symbolic symbolic(program_, symbols_, program_.top());
  Term all = symbolic.terms.truth(true);
  for (const core::Typing& typing : typings) {
    all = symbolic.terms.both(all, symbolic.membership(program_.make.valueOf(*typing.binding), typing.type));
  }
  return scalar(*all);
}

void Encoder::declareOnce(std::string_view declaration) {
  if (std::ranges::count(declared_, declaration) > 0) return;
  declared_.push_back(declaration);
  script_ += declaration;
}

void Encoder::assertTrue(const Expr& formula) {
  const std::string text = scalar(formula);
  script_ += fmt::format("(assert {})\n", text);
}

Scalars Encoder::assertFalse(const Expr& formula) {
  Scalars constants;
  const auto declareConstants = [&](const core::Pattern& binding, const Type* type) {
    Scalars symbols = bind(binding, type);
    const std::vector<std::string_view> sorts = sortsOf(type);
    for (size_t i = 0; i < symbols.size(); ++i)
      script_ += fmt::format("(declare-const {} {})\n", symbols[i], sorts[i]);
    return symbols;
  };
  const Expr* rest = &formula;
  for (; isLeading(*rest); rest = rest->operands.back()) {
    std::string fact;
    if (rest->kind == ExprKind::All) {
      const List<core::Typing> typings = rest->as<core::Binder>().typings;
      for (const core::Typing& typing : typings)
        append(constants, declareConstants(*typing.binding, typing.type));
      fact = membership(typings);
    } else if (rest->kind == ExprKind::Let) {
      const Scalars value = encode((*rest)[0]);
      fact = allEqual(declareConstants(*rest->as<core::Match>().patterns[0], (*rest)[0].type), value);
    } else {
      fact = scalar((*rest)[0]);
    }
    script_ += fmt::format("(assert {})\n", fact);
  }
  const std::string goal = scalar(*rest);
  script_ += fmt::format("(assert (not {}))\n", goal);
  return constants;
}

Scalars Encoder::encode(const Expr& term) {
  const auto spend = [&](size_t bytes) {
    written_ += bytes;
    if (written_ > mostWritten) throw Unsupported{term.span, "its formula is too large for the solver"};
  };
  constexpr size_t costOfNode = 256;
  spend(costOfNode);
  Scalars result = withStack([&] { return encodeBare(term); });
  for (const std::string& text : result) spend(text.size());
  return result;
}

Scalars Encoder::encodeBare(const Expr& term) {
  const auto operands = [&] {
    Scalars all;
    for (const Expr* operand : term.operands) append(all, encode(*operand));
    return all;
  };
  switch (term.kind) {
    case ExprKind::Literal: return term.type->is(TypeKind::Unit) ? Scalars() : Scalars{encodeLiteral(term)};
    case ExprKind::Local: return locals_.at(term.as<core::LocalUse>().local);
    case ExprKind::Value:
    case ExprKind::Call: return encodeApplication(term);
    case ExprKind::Product: return operands();
    case ExprKind::Builtin: return {encodeBuiltin(term)};
    case ExprKind::Not: return {applied("not", operands())};
    case ExprKind::And: return {applied("and", operands())};
    case ExprKind::Or: return {applied("or", operands())};
    case ExprKind::Implies: return {applied("=>", operands())};
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique: return {encodeQuantifier(term.as<core::Binder>())};
    case ExprKind::Swap: return encodeUnspecified(term, operands());
    case ExprKind::Let: return encodeLet(term.as<core::Match>());
    case ExprKind::If: {
      const std::string condition = scalar(term[0]);
      Scalars result = encode(term[1]);
      const Scalars otherwise = encode(term[2]);
      for (size_t i = 0; i < result.size(); ++i)
        result[i] = applied("ite", {condition, result[i], otherwise[i]});
      return result;
    }
    default: throw Unsupported{term.span, "the symbolic evaluator yields no such term"};
  }
}

Scalars Encoder::encodeUnspecified(const Expr& term, const Scalars& arguments) {
  std::vector<const Type*> types;
  for (const Expr* operand : term.operands) types.push_back(operand->type);
  Scalars result = declareFunctions("unmatched", types, term.type);
  for (std::string& text : result) text = applied(text, arguments);
  return result;
}

Scalars Encoder::encodeLet(const core::Match& term) {
  const Scalars value = encode(term[0]);
  const Scalars symbols = bind(*term.patterns[0], term[0].type);
  std::string bindings;
  for (size_t i = 0; i < symbols.size(); ++i) bindings += fmt::format("({} {})", symbols[i], value[i]);
  Scalars result = encode(term[1]);
  for (std::string& text : result) text = binderOf("let", bindings, text);
  return result;
}

std::string Encoder::encodeQuantifier(const core::Binder& term) {
  struct Instance {
    Scalars symbols;
    std::string bindings;
    Scalars rangeAndBody;
  };
  const auto instantiate = [&] {
    Instance instance;
    instance.bindings = declare(term.typings, instance.symbols);
    instance.rangeAndBody = {membership(term.typings), scalar(term[0])};
    return instance;
  };
  Instance one = instantiate();
  if (term.kind == ExprKind::All) return binderOf("forall", one.bindings, applied("=>", one.rangeAndBody));
  if (term.kind == ExprKind::ExistsUnique) {
    const Instance other = instantiate();
    one.rangeAndBody.push_back(
        binderOf("forall", other.bindings,
                 applied("=>", {applied("and", other.rangeAndBody), allEqual(one.symbols, other.symbols)})));
  }
  return binderOf("exists", one.bindings, applied("and", one.rangeAndBody));
}

std::string Encoder::encodeBuiltin(const Expr& term) {
  Scalars operands = encode(term[0]);
  const Scalars right = term.operands.size() > 1 ? encode(term[1]) : Scalars();
  if (term.builtin == Builtin::Equal) return allEqual(operands, right);
  if (term.builtin == Builtin::NotEqual) return applied("not", {allEqual(operands, right)});
  append(operands, right);
  const auto defined = [&](std::string_view declaration, std::string_view name) {
    declareOnce(declaration);
    return applied(name, operands);
  };
  switch (term.builtin) {
    case Builtin::IntPlus:
    case Builtin::RealPlus: return operands[0];
    case Builtin::IntDivide: return defined(quotient, "quotient");
    case Builtin::Remainder: return defined(remainder, "remainder");
    case Builtin::ToInt: return defined(truncation, "truncation");
    case Builtin::RealAbs: return defined(magnitude, "magnitude");
    case Builtin::ToReal: return applied("to_real", operands);
    case Builtin::IntPower:
    case Builtin::RealPower: return encodePower(term, operands[0], operands[1]);
    default:
      return applied(infoOf(term.builtin).spelling, operands);  // the others are spelled alike in SMT-LIB
  }
}

std::string Encoder::encodePower(const Expr& term, const std::string& base, const std::string& exponent) {
  if (term[1].kind == ExprKind::Literal) {
    const mpq_class count = numberOf(term[1]);
    if (count.get_den() == 1 && count >= 1 && count <= largestMultipliedPower) {
      const std::string name = freshSymbols("base", 1)[0];
      return count == 1 ? base
                        : binderOf("let", applied(name, {base}),
                                   applied("*", Scalars(count.get_num().get_ui(), name)));
    }
  }
  declareOnce(term.builtin == Builtin::IntPower ? integerPower : realPower);
  return applied(term.builtin == Builtin::IntPower ? "integer-power" : "real-power", {base, exponent});
}

Scalars Encoder::encodeApplication(const Expr& term) {
  Scalars arguments;
  const Expr* callee = &term;
  for (; callee->kind == ExprKind::Call; callee = callee->operands[0]) {
    const Scalars list = encode((*callee)[1]);
    arguments.insert(arguments.begin(), list.begin(), list.end());
  }
  const Ref ref = callee->as<core::Reference>().ref;
  const auto& value = ref.decl->as<core::Value>();
  const Ref definition{ref.place, value.owner};
  const Scalars symbols = symbolsOf(definition, term.span);
  // A name in a product binding is some of the definition's scalars.
  size_t first = 0;
  const Type* type = program_.typeOf(definition);
  for (const uint32_t component : value.path) {
    for (uint32_t i = 0; i < component; ++i) first += sortsOf(type->part(i)).size();
    type = type->part(component);
  }
  Scalars result(sortsOf(term.type).size());
  for (std::string& text : result) text = applied(symbols[first++], arguments);
  return result;
}

const Scalars& Encoder::symbolsOf(Ref ref, Span use) {
  const auto& definition = ref.decl->as<core::Definition>();
  const std::string_view name = definition.values[0]->name.text();
  const auto [entry, isNew] = functions_.try_emplace(ref);
  Function& function = entry->second;
  if (function.complete) return function.symbols;
  if (!isNew) {
    const bool obliged =
        !definition.parameters.empty() && (isTotal(program_, ref) || definition.pre != nullptr);
    if (!obliged) throw Unsupported{use, fmt::format("it rests on `{}`, whose recursion need not end", name)};
    if (std::ranges::count(recursive_, ref) == 0) {
      recursive_.push_back(ref);
      function.inner = declareFunction(ref);
    }
    return function.inner;
  }
  if (definition.body == nullptr && definition.post == nullptr && !isTotal(program_, ref)) {
    throw Unsupported{
        use,
        fmt::format("it rests on `{}`, which has no definition and need not be a function of its arguments",
                    name)};
  }
  function.symbols = definition.body != nullptr ? defineFunction(ref) : declareFunction(ref);
  function.complete = true;
  if (definition.body == nullptr) underspecified_.push_back({ref, function.symbols});
  return function.symbols;
}

Scalars Encoder::declareFunctions(std::string_view name, List<const Type*> parameters, const Type* result) {
  const std::vector<std::string_view> results = sortsOf(result);
  const std::string sorts = joined(sortsOf(program_.types.tupleOf(parameters)), " ", std::identity());
  Scalars symbols = freshSymbols(name, results.size());
  for (size_t i = 0; i < symbols.size(); ++i)
    script_ += fmt::format("(declare-fun {} ({}) {})\n", symbols[i], sorts, results[i]);
  return symbols;
}

Scalars Encoder::declareFunction(Ref definition) {
  const std::vector<const Type*> types = signatureOf(program_, definition);
  return declareFunctions(definition.decl->name.text(), List<const Type*>(types).first(types.size() - 1),
                          types.back());
}

// Outside its parameter types and its precondition, a function's equation says nothing.
Scalars Encoder::defineFunction(Ref ref) {
  const auto& definition = ref.decl->as<core::Definition>();
  const std::vector<const Type*> types = signatureOf(program_, ref);
  if (types.size() != definition.parameters.size() + 1)
    throw Unsupported{definition.span, eval::notYet("functions as values")};
  eval::Symbolic symbolic(program_, symbols_, ref.place);
  std::vector<core::Typing> parameters;
  const auto unfold = [&](const Expr& expr) {
    return symbolic.scoped([&] {
      for (size_t i = 0; i < parameters.size(); ++i)
        symbolic.bind(*definition.parameters[i], program_.make.valueOf(*parameters[i].binding));
      return symbolic.evaluate(expr);
    });
  };
  for (size_t i = 0; i + 1 < types.size(); ++i) {
    parameters.push_back(
        {program_.make.bind(program_.make.local(symbols_.intern("argument"), {}, types[i])), types[i]});
  }
  Term applies = definition.pre != nullptr ? unfold(*definition.pre) : symbolic.terms.truth(true);
  Term body = unfold(*definition.body);

  Scalars arguments;
  const std::string bindings = declare(parameters, arguments);
  const Scalars guards = {membership(parameters), scalar(*applies)};
  Scalars values = encode(*body);
  if (guards != Scalars{"true", "true"}) {
    const Scalars otherwise = declareFunction(ref);
    for (size_t i = 0; i < values.size(); ++i)
      values[i] = applied("ite", {applied("and", guards), values[i], applied(otherwise[i], arguments)});
  }
  const std::vector<std::string_view> results = sortsOf(types.back());
  Scalars symbols = freshSymbols(definition.name.text(), results.size());
  for (size_t i = 0; i < symbols.size(); ++i)
    script_ += fmt::format("(define-fun {} ({}) {} {})\n", symbols[i], bindings, results[i], values[i]);
  return symbols;
}

}  // namespace rslc::smt
