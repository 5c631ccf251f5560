#include "smt/suggestion.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "eval/values/numbers.h"

namespace rslc::smt {
namespace {

using core::Type;
using core::TypeKind;
using eval::Value;

constexpr size_t mostQuestions = 2000;
constexpr int64_t longestList = 40;
constexpr size_t sizeOfSamples = 2;

}  // namespace

std::optional<Value> readNumber(std::string_view text, bool isReal) {
  constexpr size_t bits = 4096;
  constexpr std::string_view digits = "0123456789";
  if (text.find_first_not_of("0123456789.()-/ \n") != std::string_view::npos) return std::nullopt;
  std::vector<mpq_class> numbers;
  for (size_t end = 0, start = 0; (start = text.find_first_of(digits, end)) != std::string_view::npos;) {
    end = std::min(text.find_first_not_of("0123456789.", start), text.size());
    const std::string_view literal = text.substr(start, end - start);
    const std::optional<mpq_class> number = std::ranges::count(literal, '.') > 1 || literal.back() == '.'
                                                ? std::nullopt
                                                : eval::parseNumber(literal, bits);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
  }
  if (numbers.empty() || numbers.size() > 2 || (numbers.size() == 2 && numbers[1] == 0)) return std::nullopt;
  mpq_class number = numbers.size() == 2 ? mpq_class(numbers[0] / numbers[1]) : numbers[0];
  if (std::ranges::count(text, '-') % 2 == 1) number = -number;
  if (isReal) return eval::makeReal(number);
  return number.get_den() == 1 ? std::optional(eval::makeInteger(number.get_num())) : std::nullopt;
}

std::optional<Value> Suggestion::read(const std::string& term, const Type* type, Sampler& sampler) {
  const auto ask = [&](const std::string& question) {
    return ++questions_ <= mostQuestions ? solver_.valueOf(question).value_or("") : "";
  };
  const auto part = [&](const std::string& text, const Type* of) {
    return Part{withStack([&] { return readOrSample(&text, of, sampler); }), of};
  };
  if (type->is(TypeKind::Bool)) return Value::truth(ask(term) == "true");
  if (type->is(TypeKind::Int) || type->is(TypeKind::Real)) {
    std::optional<Value> number = readNumber(ask(term), type->is(TypeKind::Real));
    if (number) sampler.offer(*number, type);
    return number;
  }
  Parts parts;
  if (type->is(TypeKind::List)) {
    const std::optional<Value> length = readNumber(ask(script_.apply(type, "len", {term})), false);
    if (!length || !length->isSmall() || length->number() > longestList) return std::nullopt;
    for (int64_t i = 1; i <= length->number(); ++i)
      parts.push_back(part(script_.apply(type, "at", {term, std::to_string(i)}), type->part(0)));
    return assemble(type, 0, std::move(parts));
  }
  if (!type->is(TypeKind::Product) && !type->is(TypeKind::Sort)) return std::nullopt;
  const std::vector<Script::Constructor>& constructors = script_.constructorsOf(type);
  for (size_t number = 0; number < constructors.size(); ++number) {
    if (constructors.size() > 1 && ask(script_.isMadeBy(type, number, term)) != "true") continue;
    for (size_t i = 0; i < constructors[number].fields.size(); ++i)
      parts.push_back(part(script_.select(type, number, i, term),
                           type->is(TypeKind::Product) ? type->part(i) : constructors[number].fields[i]));
    return assemble(type, number, std::move(parts));
  }
  return std::nullopt;
}

Value Suggestion::readOrSample(const std::string* term, const Type* type, Sampler& sampler) {
  std::optional<Value> value =
      term != nullptr && questions_ < mostQuestions ? read(*term, type, sampler) : std::nullopt;
  return value ? *value : sampler.sample(type, sizeOfSamples);
}

std::optional<std::string> Suggestion::write(const Value& value, const Type* type) {
  if (type->is(TypeKind::Bool)) return value.isTrue() ? "true" : "false";
  if (type->is(TypeKind::Int) && value.isSmall())
    return value.number() < 0 ? fmt::format("(- {})", -value.number()) : std::to_string(value.number());
  if (!type->is(TypeKind::Product) && !type->is(TypeKind::Sort) && !type->is(TypeKind::Unit))
    return std::nullopt;
  const size_t number = type->is(TypeKind::Sort) ? value.constructor() : 0;
  const std::vector<Script::Constructor>& constructors = script_.constructorsOf(type);
  if (number >= constructors.size()) return std::nullopt;
  Texts fields;
  for (const Type* field : constructors[number].fields) {
    const std::optional<std::string> text = withStack([&] { return write(value[fields.size()], field); });
    if (!text) return std::nullopt;
    fields.push_back(*text);
  }
  return script_.construct(type, number, fields);
}

Value Suggestion::valueOf(const core::Pattern& binding, const Type* type, Sampler& sampler) {
  if (binding.kind != core::PatternKind::Product)
    return readOrSample(encoder_.textOf(binding.local), type, sampler);
  Parts parts;
  for (size_t i = 0; i < binding.parts.size(); ++i)
    parts.push_back(
        {withStack([&] { return valueOf(*binding.parts[i], type->part(i), sampler); }), type->part(i)});
  return assemble(type, 0, std::move(parts));
}

Value Suggestion::resultOf(core::Ref definition, const Parts& arguments, const Type* type, Sampler& sampler) {
  const std::string* symbol = encoder_.symbolOf(definition);
  Texts texts;
  for (const Part& argument : symbol != nullptr ? arguments : Parts()) {
    const std::optional<std::string> text = write(argument.value, argument.type);
    if (!text) return sampler.sample(type, sizeOfSamples);
    std::ranges::copy(script_.spread(argument.type, *text), std::back_inserter(texts));
  }
  const std::string call = symbol != nullptr ? applied(*symbol, texts) : "";
  return readOrSample(symbol != nullptr ? &call : nullptr, type, sampler);
}

}  // namespace rslc::smt
