// Encoder: the values and the declared types of the specification.
#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "base/stack.h"
#include "base/temporarily.h"
#include "base/text.h"
#include "eval/symbolic/symbolic.h"
#include "smt/encoder.h"

namespace rslc::smt {
namespace {

using core::ExprKind;
using core::TypeKind;
using eval::Unsupported;
using Role = core::Value::Role;

constexpr size_t layersOfRecursion = 3;

void append(Texts& all, const Texts& more) { all.insert(all.end(), more.begin(), more.end()); }

}  // namespace

void Encoder::apart(const std::function<void()>& inside) {
  const Temporarily locals(locals_, {});
  const Temporarily bound(bound_, {});
  const Temporarily level(level_, 0);
  const Temporarily unfolding(unfolding_, unfolding_);
  withStack(inside);
}

const std::string* Encoder::symbolOf(Ref definition) const {
  const auto found = functions_.find(definition);
  return found != functions_.end() ? &found->second.layers.back() : nullptr;
}

std::string Encoder::applyVariantFunction(Ref function, const Type* type, const std::string& argument) {
  const auto& value = function.decl->as<core::Value>();
  const Type* variant = program_.typeOf(ownerOf(function));
  const size_t constructor = value.path[0];
  if (value.role == Role::Destructor) return script.select(variant, constructor, value.path[1], argument);
  Texts fields(script.constructorsOf(variant)[constructor].fields.size());
  if (value.role == Role::Constructor)
    return script.construct(variant, constructor,
                            fields.size() == 1 ? Texts{argument} : script.spread(type, argument));
  return shared(script.select(type, 0, 1, argument), [&](const std::string& record) {
    for (size_t i = 0; i < fields.size(); ++i)
      fields[i] = i == value.path[1] ? script.select(type, 0, 0, argument)
                                     : script.select(variant, constructor, i, record);
    return script.construct(variant, constructor, fields);
  });
}

std::string Encoder::encodeApplication(const Expr& term) {
  const auto [callee, lists] = applicationOf(term);
  const Ref ref = callee->kind == ExprKind::Value ? callee->as<core::Reference>().ref : Ref{};
  const auto* value = ref.decl != nullptr ? &ref.decl->as<core::Value>() : nullptr;
  const size_t taken = value == nullptr       ? 0
                       : value->isOfVariant() ? size_t{value->type->is(TypeKind::Function)}
                                              : listsOf(program_, ownerOf(ref));
  if (lists > taken) return applied("select", {encode(term[0]), encode(term[1])});
  if (lists < taken) {
    const core::Local* argument = terms_.local("", term.type->part(0)->maximal);
    Term call = program_.make.call({}, const_cast<Term>(&term), terms_.use(argument));
    return encode(*program_.make.binder(
        ExprKind::Lambda, {}, term.type,
        std::array{core::Typing{program_.make.bind(argument), argument->type}}, {call}));
  }
  if (value->isOfVariant())
    return lists == 0 ? script.construct(term.type, value->path[0], {})
                      : applyVariantFunction(ref, callee->type->part(0), encode(term[1]));
  Texts arguments;
  for (const Expr* call = &term; call != callee; call = call->operands[0]) {
    Texts list = script.spread((*call)[0].type->part(0), encode((*call)[1]));
    append(list, arguments);
    arguments = std::move(list);
  }
  const Ref definition = ownerOf(ref);
  const Texts& layers = functionFor(definition).layers;
  const size_t layer = &natures_.calls.groupOf(definition) == unfolding_ ? innerLayer_ : layer_;
  std::string text = applied(layers[std::min(layer, layers.size() - 1)], arguments);
  const Type* type = program_.typeOf(definition);
  for (const uint32_t component : value->path)
    text = script.select(std::exchange(type, type->part(component)), 0, component, text);
  return text;
}

const Encoder::Function& Encoder::functionFor(Ref definition) {
  const std::string_view name = definition.decl->as<core::Definition>().values[0]->name.text();
  const auto [entry, isNew] = functions_.try_emplace(definition);
  Function& function = entry->second;
  if (!isNew && function.layers.empty())
    throw Unsupported{{}, fmt::format("it rests on `{}`, which is needed to say what it is itself", name)};
  if (!isNew) return function;
  const auto found = basis_.equations.find(definition);
  const Equation* equation = found != basis_.equations.end() ? found->second : nullptr;
  const bool isRecursive = natures_.calls.isCyclic(definition);
  const bool isTrigger = std::ranges::any_of(basis_.facts, [&](const Fact* fact) {
    const Expr* callee = fact->trigger != nullptr ? applicationOf(*fact->trigger).callee : nullptr;
    return callee != nullptr && callee->kind == ExprKind::Value &&
           ownerOf(callee->as<core::Reference>().ref) == definition;
  });
  if (equation != nullptr && !isRecursive && !isTrigger) {
    apart([&] { define(definition, *equation, function); });
    return function;
  }
  if (natures_.infinityOf(definition) == eval::Infinity::Type) script.allowEndlessLists();
  if (definition.decl->as<core::Definition>().body != nullptr) script.markInexact();
  Texts sorts;
  const Type* type = program_.typeOf(definition);
  for (size_t list = listsOf(program_, definition); list-- > 0; type = program_.unfold(type)->part(1)) {
    const Type* parameter = program_.unfold(type)->part(0);
    for (const Type* part : parameter->is(TypeKind::Product) || parameter->is(TypeKind::Unit)
                                ? parameter->structure->parts
                                : List<const Type*>(&parameter, 1))
      sorts.push_back(script.sortOf(part));
  }
  for (size_t layer = 0; layer < (equation != nullptr && isRecursive ? layersOfRecursion : 1); ++layer) {
    function.layers.push_back(script.symbol(name));
    script.declare(fmt::format("(declare-fun {} ({}) {})", function.layers.back(),
                               joined(sorts, " ", std::identity()), script.sortOf(type)));
    if (equation != nullptr && (layer > 0 || !isRecursive))
      pending_.emplace_back([=, this] { unfold(definition, *equation, layer); });
  }
  return function;
}

void Encoder::bindParameters(const Equation& equation) {
  for (const core::Local* parameter : equation.parameters) {
    const Type* type = parameter->type;
    const bool isSpread = type->is(TypeKind::Product) || type->is(TypeKind::Unit);
    Texts parts;
    for (const Type* part : isSpread ? type->structure->parts : List<const Type*>(&type, 1))
      parts.push_back(
          bound_.emplace_back(Variable{newName(parameter->name.text()), script.sortOf(part)}).name);
    locals_[parameter] = isSpread ? script.construct(type, 0, parts) : parts[0];
  }
}

// Outside its parameter types and its precondition, a function's equation says nothing.
void Encoder::define(Ref definition, const Equation& equation, Function& function) {
  const Temporarily layer(layer_, layersOfRecursion - 1);
  unfolding_ = nullptr;
  const Scope scope(*this);
  bindParameters(equation);
  std::string body = encode(*equation.body);
  if (!isTrue(*equation.domain))
    body = applied("ite", {encode(*equation.domain), body, unspecified(equation.body->type)});
  const std::string name = script.symbol(definition.decl->as<core::Definition>().values[0]->name.text());
  script.declare(fmt::format("(define-fun {} ({}) {}\n  {})", name, scope.bindings(),
                             script.sortOf(equation.body->type), body));
  function.layers = {name};
}

void Encoder::unfold(Ref definition, const Equation& equation, size_t layer) {
  const Temporarily outer(layer_, layersOfRecursion - 1);
  unfolding_ = layer > 0 ? &natures_.calls.groupOf(definition) : nullptr;
  innerLayer_ = layer - 1;
  const Scope scope(*this);
  bindParameters(equation);
  const Texts& layers = functions_.at(definition).layers;
  const std::string call = applied(layers[layer], scope.names());
  const std::string same =
      layer > 0 ? applied("=", {call, applied(layers[layer - 1], scope.names())}) : "true";
  const std::string domain = encode(*equation.domain);
  script.assertThat(
      scope.quantified("forall",
                       conjunction({same, implication(domain, applied("=", {call, encode(*equation.body)}))}),
                       call),
      fmt::format("The definition of {}", definition.decl->name.text()));
}

// A variant that is met again adds nothing to what its other fields demand.
bool Encoder::restricts(const Type* type) {
  if (type->kind == TypeKind::Nat || type->kind == TypeKind::Subtype ||
      (type->kind == type->structure->kind && type->isCollection()))
    return true;
  if (const auto known = restricting_.find(type); known != restricting_.end()) return known->second;
  bool found = false;
  std::unordered_set<const Type*> seen;
  for (std::vector<const Type*> pending = {type}; !found && !pending.empty();) {
    const Type* next = pending.back();
    pending.pop_back();
    found = next->kind == TypeKind::Nat || next->kind == TypeKind::Subtype || next->isCollection();
    if (found || !seen.insert(next).second) continue;
    pending.insert(pending.end(), next->parts.begin(), next->parts.end());
    if (next->kind != TypeKind::Sort) continue;
    for (const core::Constructor& constructor : next->ref.decl->as<core::Sort>().constructors) {
      for (const core::Field& field : constructor.fields)
        pending.push_back(program_.view(next->ref.place, field.type));
    }
  }
  return restricting_[type] = found;
}

std::string Encoder::isIn(const Type* type, const std::string& value) {
  if (!restricts(type)) return "true";
  const Type* bare = withoutNames(type);
  if (bare->kind == TypeKind::Nat) return applied(">=", {value, "0"});
  if (bare->kind == TypeKind::Product) {
    Texts parts;
    for (size_t i = 0; i < bare->parts.size(); ++i)
      parts.push_back(withStack([&] { return isIn(bare->parts[i], script.select(bare, 0, i, value)); }));
    return conjunction(parts);
  }
  const auto [entry, isNew] = predicates_.try_emplace(bare);
  std::string& predicate = entry->second;
  if (!isNew && predicate.empty())
    throw Unsupported{{}, "it rests on a subtype that is restricted in terms of itself"};
  if (isNew) {
    const std::string name =
        script.symbol(type->ref.decl != nullptr ? "is_" + std::string(type->ref.decl->name.text()) : "is");
    const bool isRecursive = bare->kind == TypeKind::Sort && natures_.uses.isCyclic(bare->ref);
    if (isRecursive) {
      script.markInexact();
      script.declare(fmt::format("(declare-fun {} ({}) Bool)", name, script.sortOf(bare)));
      pending_.emplace_back([=, this] { describeVariant(bare, name); });
      predicate = name;
    } else {
      apart([&] {
        unfolding_ = nullptr;
        bound_.push_back({newName("value"), script.sortOf(bare)});
        const std::string body = describe(bare, std::string(bound_[0].name));
        if (body != "true")
          script.declare(
              fmt::format("(define-fun {} (({} {})) Bool {})", name, bound_[0].name, bound_[0].sort, body));
        predicate = body != "true" ? name : body;
      });
    }
  }
  return predicate == "true" ? predicate : applied(predicate, {value});
}

void Encoder::describeVariant(const Type* type, const std::string& predicate) {
  const std::vector<Script::Constructor>& constructors = script.constructorsOf(type);
  for (size_t number = 0; number < constructors.size(); ++number) {
    if (type->ref.decl->as<core::Sort>().constructors[number].value == nullptr) continue;
    const Scope scope(*this);
    Texts typed;
    for (const Type* field : constructors[number].fields) {
      const std::string name = bound_.emplace_back(Variable{newName("field"), script.sortOf(field)}).name;
      typed.push_back(isIn(field, name));
    }
    const std::string test = applied(predicate, {script.construct(type, number, scope.names())});
    script.assertThat(scope.quantified("forall", applied("=", {test, conjunction(typed)}), test));
  }
}

std::string Encoder::describe(const Type* type, const std::string& value) {
  if (type->kind == TypeKind::Subtype) {
    const core::Local* subject = terms_.local("", type->parts[0]);
    locals_[subject] = value;
    eval::Symbolic symbolic(terms_, natures_, program_.top());
    Term restriction =
        symbolic.closedValue([&] { return symbolic.restrictionOn(terms_.use(subject), type); });
    if (restriction == nullptr)
      throw Unsupported{type->ref.decl->span, "rslc cannot state the restriction of a subtype as a formula"};
    return conjunction({isIn(type->parts[0], value), encode(*restriction)});
  }
  Texts conditions;
  if (type->kind == TypeKind::Sort) {
    const std::vector<Script::Constructor>& constructors = script.constructorsOf(type);
    for (size_t number = 0; number < constructors.size(); ++number) {
      Texts typed;
      for (size_t i = 0; i < constructors[number].fields.size(); ++i)
        typed.push_back(isIn(constructors[number].fields[i], script.select(type, number, i, value)));
      conditions.push_back(implication(script.isMadeBy(type, number, value), conjunction(typed)));
    }
    return conjunction(conditions);
  }
  const Scope scope(*this);
  const bool isList = type->kind == TypeKind::List;
  const std::string index =
      bound_.emplace_back(Variable{newName("index"), isList ? "Int" : script.sortOf(type->parts[0])}).name;
  const std::string entry =
      isList ? script.apply(type, "at", {value, index}) : applied("select", {value, index});
  std::string each;
  if (isList) {
    type->narrow ? conditions.push_back(negation(script.apply(type, "endless", {value})))
                 : script.allowEndlessLists();
    each = implication(script.apply(type, "has", {value, index}), isIn(type->parts[0], entry));
  } else if (type->kind == TypeKind::Set) {
    if (type->narrow) conditions.push_back(script.apply(type, "finite", {value}));
    each = implication(entry, isIn(type->parts[0], index));
  } else if (type->kind == TypeKind::Map) {
    if (type->narrow)
      conditions.push_back(script.apply(type, "keys.finite", {script.apply(type, "dom", {value})}));
    each = implication(
        isSome(type, entry),
        conjunction({isIn(type->parts[0], index), isIn(type->parts[1], script.apply(type, "the", {entry}))}));
  } else {
    const std::string inside = isIn(type->parts[0], index);
    each = implication(inside, isIn(type->parts[1], entry));
    if (type->kind == TypeKind::Array && inside != "true")
      each = conjunction({each, applied("or", {inside, applied("=", {entry, paddingOf(type)})})});
  }
  conditions.push_back(scope.quantified("forall", each));
  return conjunction(conditions);
}

}  // namespace rslc::smt
