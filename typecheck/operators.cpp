#include "typecheck/operators.h"

#include <algorithm>
#include <array>

#include "typecheck/expressions.h"
#include "typecheck/type_order.h"

namespace rslc::check {
namespace {

using core::BuiltinInfo;
using core::Form;

/// The types that A, B and C stand for.
using Variables = std::array<const Type*, 3>;

/// A form as a type constructor over variables. A form without variables has a count of 0.
struct Template {
  TypeKind kind;  // Any for a bare variable
  size_t count;
  std::array<size_t, 2> variables;
};

Template templateOf(Form form) {
  switch (form) {
    case Form::A: return {TypeKind::Any, 1, {0}};
    case Form::B: return {TypeKind::Any, 1, {1}};
    case Form::SetA: return {TypeKind::Set, 1, {0}};
    case Form::SetB: return {TypeKind::Set, 1, {1}};
    case Form::ListA: return {TypeKind::List, 1, {0}};
    case Form::MapAB: return {TypeKind::Map, 2, {0, 1}};
    case Form::MapBC: return {TypeKind::Map, 2, {1, 2}};
    case Form::MapAC: return {TypeKind::Map, 2, {0, 2}};
    case Form::FunAB: return {TypeKind::Function, 2, {0, 1}};
    case Form::FunBC: return {TypeKind::Function, 2, {1, 2}};
    case Form::FunAC: return {TypeKind::Function, 2, {0, 2}};
    case Form::ArrayAB: return {TypeKind::Array, 2, {0, 1}};
    case Form::None:
    case Form::Bool:
    case Form::Int:
    case Form::Real:
    case Form::SetInt: break;
  }
  return {TypeKind::Error, 0, {}};
}

/// Takes the type `like` instead if that is the same, to keep the user's name for it and its accesses.
const Type* instantiate(core::Types& types, Form form, const Variables& variables,
                        const Type* like = nullptr) {
  const Template shape = templateOf(form);
  if (shape.count == 0) {
    if (form == Form::SetInt) return types.of(TypeKind::Set, types.integer);
    return form == Form::Bool   ? types.boolean
           : form == Form::Int  ? types.integer
           : form == Form::Real ? types.real
                                : nullptr;
  }
  const std::array parts = {variables[shape.variables[0]], variables[shape.variables[1]]};
  if (shape.kind == TypeKind::Any) return parts[0];
  const List<const Type*> used = List<const Type*>(parts).first(shape.count);
  const bool alike = like != nullptr && like->is(shape.kind);
  if (alike && std::ranges::equal(like->structure->parts, used)) return like;
  return types.make(shape.kind, used, shape.kind != TypeKind::Array, {},
                    alike ? like->structure->accesses : nullptr);
}

/// Calls `bind` with each variable of the form and the part of `type` in its place. False if the type is not
/// of that form, or if `bind` says so.
template <class Bind>
bool decompose(core::Types& types, Form form, const Type* type, Bind bind) {
  if (type->is(TypeKind::Any)) return true;
  const Template shape = templateOf(form);
  if (shape.count == 0) {
    const Type* fixed = instantiate(types, form, {});
    return type->shape == fixed->shape ||
           (type->is(TypeKind::Set) && fixed->is(TypeKind::Set) && type->part(0) == types.any);
  }
  if (shape.kind == TypeKind::Any) return bind(shape.variables[0], type);
  if (!type->is(shape.kind)) return false;
  return bind(shape.variables[0], type->part(0)) &&
         (shape.count == 1 || bind(shape.variables[1], type->part(1)));
}

/// The accesses of a composition are those of its operands, which rsltc forgets.
const Type* withComposedAccesses(Context& cx, const Alternative& composition) {
  const List<core::Access> both =
      itemsOf(cx.types.unite(composition.left->structure->accesses, composition.right->structure->accesses));
  std::vector<core::Access> accesses(both.begin(), both.end());
  for (core::Access& access : accesses) access.overlooked = true;
  return cx.types.function(composition.result->part(0), composition.result->part(1),
                           cx.types.accesses(std::move(accesses)), false);
}

/// Collects the readings of one occurrence of an operator.
class Matcher {
public:
  Matcher(Context& cx, const Scope& scope, List<Expr*> operands)
      : cx_(cx), scope_(scope), operands_(operands) {}

  void add(const BuiltinInfo& builtin) {
    if (builtin.arity() != operands_.size()) return;
    for (const Type* left : optionsOf(operands_.front()->type)) {
      if (operands_.size() == 1) {
        add(builtin, left, nullptr);
        continue;
      }
      for (const Type* right : optionsOf(operands_[1]->type)) add(builtin, left, right);
    }
  }

  void add(const Alternative& user) {
    const Type* type = user.value->type;
    if (!type->is(TypeKind::Function)) return;
    const Type* parameter = type->part(0);
    const bool infix = operands_.size() == 2;
    if (infix && (!parameter->is(TypeKind::Product) || parameter->structure->parts.size() != 2)) return;
    const Alternative reading{type->part(1),
                              infix ? parameter->part(0) : parameter,
                              infix ? parameter->part(1) : nullptr,
                              nullptr,
                              user.value,
                              user.doubtful};
    if (fitsOperands(reading)) readings.push_back(reading);
  }

  SmallVector<Alternative> readings;

private:
  bool fitsOperands(const Alternative& reading) {
    return fits(cx_, operands_[0]->type, reading.left) &&
           (reading.right == nullptr || fits(cx_, operands_[1]->type, reading.right));
  }

  void add(const BuiltinInfo& builtin, const Type* left, const Type* right) {
    Variables variables = {cx_.types.any, cx_.types.any, cx_.types.any};
    const auto widen = [&](size_t variable, const Type* part) {
      variables[variable] = leastUpperBound(cx_, scope_, variables[variable], part);
      return variables[variable] != nullptr;
    };
    if (!decompose(cx_.types, builtin.left, left, widen)) return;
    if (right != nullptr && !decompose(cx_.types, builtin.right, right, widen)) return;
    if (std::ranges::none_of(variables, [](const Type* type) { return type->has(Type::HasOneOf); })) {
      return add(builtin, variables, left, right);
    }
    for (const Type* reading : readingsOf(cx_, cx_.types.product(variables))) {
      add(builtin, {reading->parts[0], reading->parts[1], reading->parts[2]}, left, right);
    }
  }

  void add(const BuiltinInfo& builtin, const Variables& variables, const Type* left, const Type* right) {
    Alternative reading{nullptr, instantiate(cx_.types, builtin.left, variables, left),
                        instantiate(cx_.types, builtin.right, variables, right), &builtin};
    reading.result =
        builtin.result == builtin.left ? reading.left : instantiate(cx_.types, builtin.result, variables);
    if (builtin.id == core::Builtin::ComposeFunctions) {
      if (!fitsOperands(reading)) return;
      reading.result = withComposedAccesses(cx_, reading);
    }
    const auto same = [&](const Alternative& other) {
      return other.builtin == &builtin && other.left->shape == reading.left->shape &&
             (reading.right == nullptr || other.right->shape == reading.right->shape);
    };
    if (std::ranges::none_of(readings, same)) readings.push_back(reading);
  }

  Context& cx_;
  const Scope& scope_;
  List<Expr*> operands_;
};

/// Why a meaning with these parameter types does not apply.
std::string whyLost(Context& cx, List<Expr*> operands, List<const Type*> parameters) {
  if (parameters.size() != operands.size())
    return worded(parameters.size() == 1 ? Note::LostAsPrefix : Note::LostAsInfix);
  for (size_t i = 0; i < operands.size(); ++i) {
    if (fits(cx, operands[i]->type, parameters[i])) continue;
    return worded(Note::LostByOperand,
                  operands.size() == 1 ? ""
                  : i == 0             ? "left "
                                       : "right ",
                  cx.show(operands[i]->type));
  }
  return worded(Note::LostByDisagreement);
}

void adviseOnOperands(Context& cx, ast::Name name, List<Expr*> operands, Diagnostic& error) {
  const Type* left = operands.front()->type;
  const Type* right = operands.back()->type;
  const auto either = [&](TypeKind a, TypeKind b) {
    return (left->is(a) && right->is(b)) || (left->is(b) && right->is(a));
  };
  const std::string_view op = name.symbol.text();
  if (either(TypeKind::Int, TypeKind::Real)) {
    error.advise(Note::IntToReal);
  } else if (op == "wait") {
    error.advise(Note::NoTime);
  } else if (op == "==") {
    error.advise(Note::WriteInstead, "equality", "=");
  } else if (op == "card" && left->is(TypeKind::List)) {
    error.advise(Note::WriteInstead, "the length of a list", "len");
  } else if (op == "len" && left->is(TypeKind::Set)) {
    error.advise(Note::WriteInstead, "the size of a set", "card");
  } else if ((op == "+" || op == "union") && either(TypeKind::List, TypeKind::List)) {
    error.advise(Note::WriteInstead, "joining lists", "^");
  } else if ((op == "+" || op == "^" || op == "!!") && either(TypeKind::Set, TypeKind::Set)) {
    error.advise(Note::WriteInstead, "joining sets", "union");
  } else if (op == "^" && either(TypeKind::Int, TypeKind::Int)) {
    error.advise(Note::WriteInstead, "a power", "**");
  } else if (op == "^" && left->is(TypeKind::List) != right->is(TypeKind::List)) {
    error.advise(Note::Singleton, "<.x.>");
  } else if ((op == "union" || op == "\\") && left->is(TypeKind::Set) != right->is(TypeKind::Set)) {
    error.advise(Note::Singleton, "{x}");
  }
  for (const Type* type : {left, right}) {
    if (type->kind == TypeKind::Abbreviation)
      error.advise(Note::TypeIs, cx.show(type), cx.show(type->structure));
    if (left == right) break;
  }
}

void reportNoMeaning(Context& cx, ast::Name name, List<Expr*> operands, List<Alternative> users) {
  const std::string left = cx.show(operands.front()->type);
  const std::string right = cx.show(operands.back()->type);
  const List<BuiltinInfo> builtins = cx.builtins(name.symbol);
  const bool equality = builtins.size() == 1 && builtins[0].right == Form::A && users.empty();
  Diagnostic& error = cx.report(name.span,
                                equality               ? Message::Incomparable
                                : operands.size() == 1 ? Message::NoPrefixMeaning
                                                       : Message::NoInfixMeaning,
                                name.symbol, left, right);
  for (const BuiltinInfo& builtin : builtins) {
    if (equality || (builtin.arity() != operands.size() && builtins.size() > 1)) continue;
    const Type* parameter = genericTypeOf(cx, builtin)->part(0);
    error.advise(
        Note::Lost, fmt::format("{} : {}", name.symbol, signatureOf(builtin)),
        whyLost(cx, operands, builtin.arity() == 2 ? parameter->parts : List<const Type*>(&parameter, 1)));
  }
  for (const Alternative& user : users.first(std::min(users.size(), listedCandidates))) {
    const Type* parameter = user.value->type->is(TypeKind::Function) ? user.value->type->part(0) : nullptr;
    const bool pair = parameter != nullptr && operands.size() == 2 && parameter->is(TypeKind::Product);
    error.note(
        definitionOf(user), Note::Lost, describe(cx, name.symbol, user),
        parameter == nullptr
            ? worded(Note::LostAsConstant)
            : whyLost(cx, operands, pair ? parameter->structure->parts : List<const Type*>(&parameter, 1)));
  }
  adviseOnOperands(cx, name, operands, error);
}

}  // namespace

Expr* applyOperator(Context& cx, const Scope& scope, Span span, ast::Name name, List<Expr*> operands) {
  if (std::ranges::any_of(operands, [](const Expr* operand) { return operand->type->has(Type::HasError); }))
    return cx.errorExpr(span);
  Matcher matcher(cx, scope, operands);
  for (const BuiltinInfo& builtin : cx.builtins(name.symbol)) matcher.add(builtin);
  SmallVector<Alternative> users;
  if (const Context::NameFacts& facts = cx.facts(name.symbol);
      facts.definitions + facts.bindings > 0 || cx.modules.isDoubtful(name.symbol)) {
    const Found found = lookUp(cx, scope, name.symbol, Space::Value);
    if (!meaningsOf(cx, found, name.span, {}, users) && (matcher.readings.empty() || !found.empty()))
      return cx.errorExpr(span);
    for (const Alternative& user : users) matcher.add(user);
  }
  if (!matcher.readings.empty()) return overloaded(cx, span, name, operands, asList(matcher.readings));
  reportNoMeaning(cx, name, operands, asList(users));
  return cx.errorExpr(span);
}

const Type* genericTypeOf(Context& cx, const BuiltinInfo& builtin) {
  const Variables any = {cx.types.any, cx.types.any, cx.types.any};
  const std::array operands = {instantiate(cx.types, builtin.left, any),
                               instantiate(cx.types, builtin.right, any)};
  return cx.types.function(cx.types.tupleOf(List<const Type*>(operands).first(builtin.arity())),
                           instantiate(cx.types, builtin.result, any), nullptr,
                           builtin.precondition == core::Precondition::None);
}

const BuiltinInfo* builtinOfType(Context& cx, Symbol name, const Type* type) {
  if (!type->is(TypeKind::Function)) return nullptr;
  const Type* parameter = type->part(0);
  for (const BuiltinInfo& builtin : cx.builtins(name)) {
    Variables variables{};
    const auto agree = [&](size_t variable, const Type* part) {
      if (variables[variable] == nullptr) variables[variable] = part;
      return variables[variable]->shape == part->shape;
    };
    const auto has = [&](Form form, const Type* part) { return decompose(cx.types, form, part, agree); };
    const bool operandsMatch = builtin.arity() == 1 ? has(builtin.left, parameter)
                                                    : parameter->is(TypeKind::Product) &&
                                                          parameter->structure->parts.size() == 2 &&
                                                          has(builtin.left, parameter->part(0)) &&
                                                          has(builtin.right, parameter->part(1));
    if (operandsMatch && has(builtin.result, type->part(1))) return &builtin;
  }
  return nullptr;
}

Expr* builtinAsFunction(Context& cx, const BuiltinInfo& builtin, ast::Name name, const Type* type) {
  const Span span = name.span;
  if (type->has(Type::HasAny) || builtinOfType(cx, name.symbol, type) != &builtin) {
    cx.report(span, type->has(Type::HasAny) ? Message::NeedsDisambiguation : Message::NoSuchBuiltin,
              fmt::format("({})", name.symbol), cx.show(type));
    return cx.errorExpr(span);
  }
  SmallVector<const core::Pattern*> names;
  SmallVector<Expr*> operands;
  for (size_t i = 0; i < builtin.arity(); ++i) {
    const core::Local* local =
        cx.make.local(cx.symbols.intern(i == 0 ? "x" : "y"), span,
                      (builtin.arity() == 1 ? type->part(0) : type->part(0)->part(i))->maximal);
    names.push_back(cx.make.bind(local));
    operands.push_back(cx.make.use(span, local));
  }
  Expr* body = cx.make.makeOf(ExprKind::Builtin, span, type->part(1), asList(operands));
  body->builtin = builtin.id;
  const core::Typing parameter{cx.make.tuplePattern(span, asList(names)), type->part(0)->maximal};
  return cx.make.binder(ExprKind::Lambda, span, type, {&parameter, 1}, {body});
}

Ref builtinAsDefinition(Context& cx, const BuiltinInfo& builtin, Symbol name, const Type* type, Span span) {
  auto* definition = cx.program.declare<core::Definition>(DeclKind::Definition, name, span, cx.program.top());
  auto* value = cx.program.declare<core::Value>(DeclKind::Value, name, span, cx.program.top(),
                                                core::Value::Role::Defined, definition);
  definition->type = value->type = type->maximal;
  definition->values = cx.arena.copy(std::array<const core::Value*, 1>{value});
  definition->body = builtinAsFunction(cx, builtin, {name, span}, type->maximal);
  return value->self();
}

void fitOperandsToResult(Context& cx, Alternative& alternative) {
  const BuiltinInfo& builtin = *alternative.builtin;
  Variables variables = {cx.types.any, cx.types.any, cx.types.any};
  const auto learn = [&](size_t variable, const Type* part) {
    variables[variable] = narrowed(cx, variables[variable], part);
    return true;
  };
  decompose(cx.types, builtin.left, alternative.left, learn);
  if (alternative.right != nullptr) decompose(cx.types, builtin.right, alternative.right, learn);
  decompose(cx.types, builtin.result, alternative.result, learn);
  alternative.left = instantiate(cx.types, builtin.left, variables, alternative.left);
  alternative.right = instantiate(cx.types, builtin.right, variables, alternative.right);
}

void checkOperatorType(Context& cx, ast::Name name, const Type* type) {
  const std::string_view text = name.symbol.text();
  if ((cx.builtins(name.symbol).empty() && text != "==" && text != "wait") || type->has(Type::HasError))
    return;
  const bool takesPair = type->is(TypeKind::Function) && type->part(0)->is(TypeKind::Product) &&
                         type->part(0)->structure->parts.size() == 2;
  if (const BuiltinInfo* builtin = builtinOfType(cx, name.symbol, type)) {
    cx.report(name.span, Message::ClashesWithBuiltin, text, cx.show(type), signatureOf(*builtin));
  } else if (!type->is(TypeKind::Function) || (!takesPair && !core::isPrefixOperator(text))) {
    cx.report(name.span, Message::OperatorType, text, core::isPrefixOperator(text) ? "" : " of a pair",
              cx.show(type));
  }
}

}  // namespace rslc::check
