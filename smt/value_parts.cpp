#include "smt/value_parts.h"

#include <algorithm>

#include "base/stack.h"
#include "base/text.h"
#include "eval/values/lists.h"
#include "eval/values/maps.h"
#include "eval/values/numbers.h"
#include "eval/values/sets.h"

namespace rslc::smt {

using core::Builtin;
using core::Type;
using core::TypeKind;
using eval::Term;
using eval::Value;

Parts partsOf(core::Program& program, const Value& value, const Type* type) {
  type = type->structure;
  Parts parts;
  if (type->isCollection()) {
    for (eval::Cursor cursor(value); cursor; ++cursor) {
      parts.push_back({*cursor, type->parts[0]});
      if (type->parts.size() > 1) parts.push_back({cursor.result(), type->parts[1]});
    }
  }
  for (size_t i = 0; type->kind == TypeKind::Product && i < type->parts.size(); ++i)
    parts.push_back({value[i], type->parts[i]});
  if (type->kind == TypeKind::Sort && value.isObject()) {
    for (const core::Field& field : type->ref.decl->as<core::Sort>().constructors[value.constructor()].fields)
      parts.push_back({value[parts.size()], program.view(type->ref.place, field.type)});
  }
  return parts;
}

Value assemble(const Type* type, size_t constructor, Parts parts) {
  if (!type->isCollection()) {
    std::vector<Value> fields;
    for (Part& part : parts) fields.push_back(std::move(part.value));
    return fields.empty()
               ? Value::size(constructor)
               : makeObject(eval::Kind::Compound, fields, type->is(TypeKind::Sort) ? constructor : 0);
  }
  Value whole = eval::tree::make(type->is(TypeKind::List)  ? eval::Kind::List
                                 : type->is(TypeKind::Set) ? eval::Kind::Set
                                                           : eval::Kind::Map,
                                 2);
  for (size_t i = 0; i < parts.size(); i += type->structure->parts.size()) {
    if (type->is(TypeKind::List)) {
      extend(whole, std::move(parts[i].value), true);
    } else if (type->is(TypeKind::Set)) {
      addMember(whole, std::move(parts[i].value));
    } else {
      overrideEntry(whole, std::move(parts[i].value), std::move(parts[i + 1].value));
    }
  }
  return whole;
}

Term ValueWriter::numberOf(const Value& number, const Type* type) {
  const bool isReal = type->is(TypeKind::Real);
  const mpq_class exact = isReal             ? number.as<eval::Real>().number
                          : number.isSmall() ? mpq_class(number.number())
                                             : mpq_class(number.as<eval::BigInteger>().number);
  const auto literal = [&](const mpz_class& digits) {
    return terms_.make.literal({}, type->maximal,
                               terms_.program.arena.text(digits.get_str() + (isReal ? ".0" : "")));
  };
  Term term = literal(abs(exact.get_num()));
  if (exact.get_den() != 1)
    term = terms_.make.builtin(Builtin::RealDivide, {}, term->type, {term, literal(exact.get_den())});
  return exact < 0
             ? terms_.make.builtin(isReal ? Builtin::RealNegate : Builtin::IntNegate, {}, term->type, {term})
             : term;
}

Term ValueWriter::termOf(const Value& value, const Type* type) {
  type = type->structure;
  eval::spend();
  if (type->kind == TypeKind::Function || type->kind == TypeKind::Array ||
      type->kind == TypeKind::Recursive || value.is(eval::Kind::Rule) ||
      (type->kind == TypeKind::Real && value.as<eval::Real>().error))
    return nullptr;
  if (type->isCollection()) eval::spend(static_cast<int64_t>(std::min<size_t>(sizeOf(value), INT32_MAX)));
  if (type->kind == TypeKind::Unit) return terms_.unit();
  if (type->kind == TypeKind::Bool) return terms_.truth(value.isTrue());
  if (type->kind == TypeKind::Int || type->kind == TypeKind::Real) return numberOf(value, type);
  if (core::isAbstract(type)) {
    const auto found = std::ranges::find_if(elements_, [&](const auto& element) {
      return element.first == value.number() && element.second->type == type;
    });
    return terms_.use(found != elements_.end()
                          ? found->second
                          : elements_.emplace_back(value.number(), terms_.local("element", type)).second);
  }
  const Parts parts = partsOf(terms_.program, value, type);
  const bool isCharacter = type->kind == TypeKind::Char;
  if (isCharacter || (type->kind == TypeKind::List && type->parts[0]->is(TypeKind::Char))) {
    std::string text;
    for (const Part& part : isCharacter ? Parts{{value, type}} : parts)
      appendCharacter(text, part.value.asSize());
    return terms_.make.literal({}, isCharacter ? type : terms_.types.text, terms_.program.arena.text(text));
  }
  std::vector<Term> operands;
  for (const Part& part : parts) operands.push_back(withStack([&] { return termOf(part.value, part.type); }));
  if (std::ranges::count(operands, nullptr) > 0) return nullptr;
  if (type->kind == TypeKind::Product) return terms_.make.tuple({}, operands);
  if (type->isCollection())
    return terms_.make.makeOf(terms_.empty(type)->kind, {}, terms_.widest(type, eval::Infinity::Nowhere),
                              operands);
  const core::Value* constructor = type->ref.decl->as<core::Sort>().constructors[value.constructor()].value;
  if (constructor == nullptr) return nullptr;
  Term name = terms_.reference({type->ref.place, constructor});
  return operands.empty() ? name : terms_.make.call({}, name, terms_.make.tuple({}, operands));
}

std::vector<const core::Local*> ValueWriter::elements() const {
  std::vector<const core::Local*> locals;
  for (const auto& [number, local] : elements_) locals.push_back(local);
  return locals;
}

}  // namespace rslc::smt
