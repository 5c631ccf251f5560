#include "eval/symbolic/effects.h"

#include <fmt/core.h>

#include <algorithm>

namespace rslc::eval {

using core::DeclKind;
using core::Place;
using core::Ref;
using core::Type;

// It stands at the top, where nothing is viewed, since its type has been.
Ref Effects::declareValue(const std::string& name, const Type* type, Ref origin) {
  const Place* top = program_.top();
  auto* definition = program_.declare<core::Definition>(DeclKind::Definition, symbols_.intern(name), {}, top);
  auto* value = program_.declare<core::Value>(DeclKind::Value, definition->name, {}, top,
                                              core::Value::Role::Defined, definition);
  definition->type = value->type = type;
  definition->values = program_.arena.copy(std::array<const core::Value*, 1>{value});
  origins_[definition->self()] = origin.decl != nullptr ? origin : definition->self();
  return value->self();
}

Ref Effects::hiddenStateOf(const Place* object) {
  const auto [entry, isNew] = hidden_.try_emplace(object);
  if (!isNew) return entry->second;
  auto* sort = program_.declare<core::Sort>(DeclKind::Sort, symbols_.intern("State"), {}, program_.top());
  sort->type = program_.types.make(core::TypeKind::Sort, {}, false, sort->self());
  const core::Expr* initial = program_.make.reference(core::ExprKind::Value, {}, sort->type,
                                                      declareValue("initial_state", sort->type, {}));
  auto* variable =
      program_.declare<core::Variable>(DeclKind::Variable, symbols_.intern("state"), {}, object, initial);
  variable->type = sort->type;
  return entry->second = origins_[variable->self()] = variable->self();
}

Ref Effects::firstValueOf(Ref variable) {
  if (!firstValues_.contains(variable))
    firstValues_[variable] =
        declareValue(std::string(variable.decl->name.text()), program_.typeOf(variable), variable);
  return firstValues_[variable];
}

void Effects::addVariablesOf(const Place* object, std::vector<Ref>& variables) {
  variables.push_back(hiddenStateOf(object));
  forEachMember(program_, object->site->as<core::Module>(), object, [&](Ref member) {
    if (member.decl->kind == DeclKind::Variable) variables.push_back(member);
    if (member.decl->kind == DeclKind::Object) variables.push_back(hiddenStateOf(program_.placeOf(member)));
    constexpr size_t most = 200;
    return variables.size() <= most || (variables.push_back({}), false);
  });
}

std::optional<Effect> Effects::describe(Ref definition) {
  const auto& own = definition.decl->as<core::Definition>();
  const Type* type = withoutNames(program_.typeOf(definition));
  if (!own.isSignature() || type->kind != core::TypeKind::Function || type->accesses == nullptr ||
      type->parts[1]->has(Type::HasAccess) || !contextOf(definition.place).empty())
    return std::nullopt;
  Effect effect{};
  std::vector<Ref> written;
  for (const core::Access& access : type->accesses->items) {
    if (access.mode == core::Mode::In || access.mode == core::Mode::Out) return std::nullopt;
    std::vector<Ref> variables;
    access.target.decl != nullptr ? variables.push_back(access.target)
                                  : addVariablesOf(objectAround(access.target.place), variables);
    for (const Ref variable : variables) {
      if (variable.decl == nullptr || !contextOf(variable.place).empty()) return std::nullopt;
      if (std::ranges::count(effect.variables, variable) == 0) effect.variables.push_back(variable);
      if (access.mode == core::Mode::Write && std::ranges::count(written, variable) == 0)
        written.push_back(variable);
    }
  }
  std::vector<const Type*> parts = {type->parts[0]};
  for (const Ref variable : effect.variables) parts.push_back(program_.typeOf(variable));
  const auto function = [&](const std::string& name, const Type* result) {
    return declareValue(name,
                        program_.types.function(program_.types.product(parts), result, nullptr, type->narrow),
                        definition);
  };
  const std::string name(own.values[0]->name.text());
  effect.result = function(name, type->parts[1]);
  for (const Ref variable : written)
    effect.writes.emplace_back(
        variable,
        function(fmt::format("{}_after_{}", variable.decl->name.text(), name), program_.typeOf(variable)));
  return effect;
}

const Effect* Effects::of(Ref definition) {
  if (definition.decl->kind != DeclKind::Definition || !definition.decl->type->has(Type::HasAccess))
    return nullptr;
  const auto [entry, isNew] = effects_.try_emplace(definition);
  std::optional<Effect>& effect = entry->second;
  if (isNew) effect = describe(definition);
  return effect ? &*effect : nullptr;
}

Ref Effects::originOf(Ref definition) const {
  const auto found = origins_.find(definition);
  return found != origins_.end() ? found->second : definition;
}

}  // namespace rslc::eval
