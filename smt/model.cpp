#include "smt/model.h"

#include <algorithm>

#include "base/stack.h"

namespace rslc::smt {

using core::Builtin;
using core::TypeKind;
using eval::Term;

Model::Model(core::Program& program, std::string_view reply) : program_(program) {
  constexpr std::string_view blanks = " \t\r\n";
  for (size_t at = reply.find_first_not_of(blanks); at != std::string_view::npos;
       at = reply.find_first_not_of(blanks, at)) {
    const size_t end = std::max(std::min(reply.find_first_of("() \t\r\n", at), reply.size()), at + 1);
    tokens_.emplace_back(reply.substr(at, end - at));
    at = end;
  }
  skip("(");
}

bool Model::skip(std::string_view token) {
  if (tokens_.empty() || tokens_.front() != token) return false;
  tokens_.pop_front();
  return true;
}

Term Model::takeNumber(const core::Type* type) {
  const bool real = type->is(TypeKind::Real);
  if (skip("(")) {
    const bool quotient = real && skip("/");
    Term left = quotient || skip("-") ? withStack([&] { return takeNumber(type); }) : nullptr;
    Term right = quotient && left != nullptr ? withStack([&] { return takeNumber(type); }) : left;
    if (right == nullptr || !skip(")")) return nullptr;
    return quotient
               ? program_.make.builtin(Builtin::RealDivide, {}, type, {left, right})
               : program_.make.builtin(real ? Builtin::RealNegate : Builtin::IntNegate, {}, type, {left});
  }
  if (tokens_.empty()) return nullptr;
  const std::string digits = std::move(tokens_.front());
  tokens_.pop_front();
  const auto points = std::ranges::count(digits, '.');
  if (digits.find_first_not_of("0123456789.") != std::string::npos || points > (real ? 1 : 0) ||
      digits.front() == '.' || digits.back() == '.')
    return nullptr;
  return program_.make.literal({}, type, program_.arena.text(real && points == 0 ? digits + ".0" : digits));
}

Term Model::take(const core::Type* type) {
  if (type->is(TypeKind::Product) || type->is(TypeKind::Unit) || type->is(TypeKind::Any)) {
    std::vector<Term> parts;
    for (const core::Type* part : type->structure->parts)
      parts.push_back(withStack([&] { return take(part); }));
    return std::ranges::count(parts, nullptr) > 0 ? nullptr : program_.make.tuple({}, parts);
  }
  if (!skip("(") || tokens_.empty()) return nullptr;
  tokens_.pop_front();
  Term value = nullptr;
  if (!type->is(TypeKind::Bool)) {
    value = takeNumber(type->maximal);
  } else if (const bool holds = skip("true"); holds || skip("false")) {
    value = program_.make.truth({}, holds);
  }
  return skip(")") ? value : nullptr;
}

}  // namespace rslc::smt
