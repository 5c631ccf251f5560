#include "typecheck/declarations.h"

#include <algorithm>
#include <array>

#include "base/stack.h"
#include "typecheck/classes.h"
#include "typecheck/lookup.h"
#include "typecheck/operators.h"
#include "typecheck/patterns.h"
#include "typecheck/type_exprs.h"

namespace rslc::check {
namespace {

using ValueRole = core::Value::Role;

class Declarer {
public:
  Declarer(Context& cx, const Scope& scope, core::Module& owner, const ast::Definition& syntax)
      : cx_(cx), scope_(scope), owner_(owner), syntax_(syntax) {}

  void declare(List<const ast::Typing*> forall) {
    switch (syntax_.kind) {
      case ast::DefinitionKind::Scheme: return module(DeclKind::Scheme, Space::Scheme);
      case ast::DefinitionKind::Object: return module(DeclKind::Object, Space::Object);
      case ast::DefinitionKind::Abbreviation:
        member<core::Decl>(DeclKind::Abbreviation, syntax_.name, Space::Type);
        return;
      case ast::DefinitionKind::Sort:
      case ast::DefinitionKind::Variant:
      case ast::DefinitionKind::Record:
      case ast::DefinitionKind::Union: return sort(ast::as<ast::TypeDefinition>(syntax_));
      case ast::DefinitionKind::Value: return values(ast::as<ast::ValueDefinition>(syntax_));
      case ast::DefinitionKind::Variable:
      case ast::DefinitionKind::Channel: return variables(ast::as<ast::VariableDefinition>(syntax_));
      case ast::DefinitionKind::Axiom:
        cx_.origin(member<core::Statement>(DeclKind::Axiom, syntax_.name, Space::Axiom)).forall = forall;
        return;
      case ast::DefinitionKind::TestCase:
        member<core::Statement>(DeclKind::TestCase, syntax_.name, Space::TestCase);
        return;
      case ast::DefinitionKind::System:
        member<core::Decl>(DeclKind::System, syntax_.name, Space::System);
        return;
      case ast::DefinitionKind::Assertion:
        member<core::Decl>(DeclKind::System, syntax_.name, Space::Assertion);
        return;
      case ast::DefinitionKind::Theory:
      case ast::DefinitionKind::Relation:
      case ast::DefinitionKind::Broken: return;
    }
  }

  /// Several index typings are one product binding.
  void indices(List<const ast::Typing*> typings) {
    auto& definition = make<core::Definition>(DeclKind::Definition, {{}, syntax_.name.span});
    std::vector<const ast::Pattern*> bindings;
    for (const ast::Typing* typing : typings)
      bindings.insert(bindings.end(), typing->bindings.begin(), typing->bindings.end());
    for (size_t i = 0; i < bindings.size(); ++i) {
      if (bindings.size() > 1) path_ = {static_cast<uint32_t>(i)};
      bind(definition, *bindings[i], ValueRole::Index);
    }
    definition.values = cx_.arena.copy(values_);
    owner_.index = &definition;
  }

private:
  template <class Derived>
  Derived& make(DeclKind kind, ast::Name name) {
    auto* decl = cx_.program.declare<Derived>(kind, name.symbol, name.span.known() ? name.span : syntax_.span,
                                              scope_.place);
    cx_.origin(*decl) = {decl, &syntax_, &scope_};
    cx_.unit->declarations.push_back(decl);
    return *decl;
  }

  template <class Derived>
  Derived& member(DeclKind kind, ast::Name name, Space space) {
    auto& decl = make<Derived>(kind, name);
    owner_.members.push_back(&decl);
    if (name.symbol) cx_.define(*scope_.table, name.symbol, space, {decl.self()});
    return decl;
  }

  void module(DeclKind kind, Space space) {
    const core::Module& module = declareModule(cx_, scope_, syntax_, kind);
    owner_.members.push_back(&module);
    cx_.define(*scope_.table, module.name, space, {module.self()});
  }

  /// Null for a name that is absent.
  core::Value* value(ast::Name name, ValueRole role, const core::Decl& owner) {
    if (!name.symbol) return nullptr;
    auto* decl = cx_.program.declare<core::Value>(DeclKind::Value, name.symbol, name.span, scope_.place, role,
                                                  &owner, List<uint32_t>(cx_.arena.copy(path_)));
    cx_.origin(*decl).decl = decl;
    cx_.define(*scope_.table, name.symbol, Space::Value, {decl->self()});
    return decl;
  }

  void bind(const core::Definition& definition, const ast::Pattern& binding, ValueRole role) {
    if (binding.kind == ast::PatternKind::Bind) {
      core::Value* decl = value({binding.name, binding.span}, role, definition);
      decl->generic = definition.generic;
      values_.push_back(decl);
    }
    for (size_t i = 0; i < binding.parts.size(); ++i) {
      path_.push_back(static_cast<uint32_t>(i));
      withStack([&] { bind(definition, *binding.parts[i], role); });
      path_.pop_back();
    }
  }

  void values(const ast::ValueDefinition& syntax) {
    for (const ast::Pattern* binding : syntax.typing->bindings) {
      auto& definition = make<core::Definition>(DeclKind::Definition, {binding->name, binding->span});
      definition.generic = !syntax.indices.empty();
      owner_.members.push_back(&definition);
      values_.clear();
      bind(definition, *binding, ValueRole::Defined);
      definition.values = cx_.arena.copy(values_);
    }
  }

  void variables(const ast::VariableDefinition& syntax) {
    for (const ast::Name name : syntax.names) {
      if (syntax.kind == ast::DefinitionKind::Channel) {
        member<core::Decl>(DeclKind::Channel, name, Space::Channel);
      } else {
        member<core::Variable>(DeclKind::Variable, name, Space::Value).generic = !syntax.indices.empty();
      }
    }
  }

  ast::Name derivedName(std::string_view infix, const ast::Type& member) {
    const ast::Name name = ast::as<ast::Named>(*member.name).name;
    return {cx_.symbols.intern(fmt::format("{}_{}_{}", syntax_.name.symbol, infix, name.symbol)), name.span};
  }

  /// A short record and a union are short for variants.
  void sort(const ast::TypeDefinition& syntax) {
    auto& decl = member<core::Sort>(DeclKind::Sort, syntax.name, Space::Type);
    decl.isUnion = syntax.kind == ast::DefinitionKind::Union;
    const auto constructors =
        cx_.arena.array<core::Constructor>(syntax.variants.size() + syntax.members.size());
    decl.constructors = constructors;
    for (size_t i = 0; i < syntax.variants.size(); ++i) {
      ast::Name name = syntax.variants[i]->constructor;
      if (syntax.kind == ast::DefinitionKind::Record) {
        name.symbol = cx_.symbols.intern(fmt::format("mk_{}", syntax.name.symbol));
      }
      constructors[i] = constructor(decl, i, name, syntax.variants[i]->components);
    }
    for (size_t i = 0; i < syntax.members.size(); ++i) {
      const ast::Type* type = syntax.members[i];
      if (type == nullptr) continue;
      if (type->kind != ast::TypeKind::Named) {
        cx_.report(type->span, Message::UnionOfNames, cx_.quote(type->span));
        continue;
      }
      const ast::Component component{derivedName("to", *type)};
      constructors[i] = constructor(decl, i, derivedName("from", *type), std::array{&component});
    }
    if (decl.isUnion) cx_.unions.push_back(&decl);
  }

  core::Constructor constructor(const core::Sort& decl, size_t index, ast::Name name,
                                List<const ast::Component*> components) {
    path_ = {static_cast<uint32_t>(index)};
    const core::Value* function = value(name, ValueRole::Constructor, decl);
    const auto fields = cx_.arena.array<core::Field>(components.size());
    for (size_t i = 0; i < fields.size(); ++i) {
      path_ = {static_cast<uint32_t>(index), static_cast<uint32_t>(i)};
      fields[i] = {nullptr, value(components[i]->destructor, ValueRole::Destructor, decl),
                   value(components[i]->reconstructor, ValueRole::Reconstructor, decl)};
    }
    return {function, fields};
  }

  Context& cx_;
  const Scope& scope_;
  core::Module& owner_;
  const ast::Definition& syntax_;
  SmallVector<uint32_t> path_;
  SmallVector<const core::Value*> values_;
};

void setType(Context& cx, const core::Value* value, const Type* type) {
  if (value == nullptr) return;
  cx.origin(*value).decl->type = type;
  checkOperatorType(cx, {value->name, value->span}, type);
}

/// `Colour = red | green` was meant as a variant. Its names are then expected to be used as values.
void checkNotMeantAsVariant(Context& cx, const Scope& scope, const ast::TypeDefinition& syntax) {
  std::vector<Symbol> names;
  for (const ast::Type* member : syntax.members) {
    if (member == nullptr) continue;
    if (member->kind != ast::TypeKind::Named) return;
    const Found found = lookUp(cx, scope, *member->name, Space::Type);
    if (!found.empty() || found.uncertain) return;
    names.push_back(ast::as<ast::Named>(*member->name).name.symbol);
  }
  if (names.size() < 2) return;
  for (const Symbol name : names) cx.modules.doubt(name);
  cx.report(syntax.span, Message::VariantAsUnion, syntax.name.symbol);
}

const Type* elaborateSort(Context& cx, const Origin& origin, const core::Sort& sort) {
  const auto& syntax = ast::as<ast::TypeDefinition>(*origin.syntax);
  const Type* self = cx.program.typeOf(sort.self());
  if (sort.isUnion) checkNotMeantAsVariant(cx, *origin.scope, syntax);
  for (size_t i = 0; i < sort.constructors.size(); ++i) {
    const core::Constructor& constructor = sort.constructors[i];
    SmallVector<const Type*> parameters;
    for (core::Field& field : constructor.fields) {
      const Type* type = checkType(
          cx, *origin.scope,
          sort.isUnion ? *syntax.members[i] : *syntax.variants[i]->components[parameters.size()]->type);
      field.type = type;
      parameters.push_back(type);
      const bool total = sort.constructors.size() == 1;
      if (field.destructor != nullptr)
        setType(cx, field.destructor, cx.types.function(self, type, nullptr, total));
      if (field.reconstructor == nullptr) continue;
      setType(cx, field.reconstructor,
              cx.types.function(cx.types.product(std::array{type, self}), self, nullptr, total));
    }
    setType(cx, constructor.value,
            parameters.empty()
                ? self
                : cx.types.function(cx.types.tupleOf(asList(parameters)), self, nullptr, true));
  }
  return self;
}

/// Gives the names in a binding their types. `values` are those that are left, in the binding's order.
void distribute(Context& cx, const ast::Pattern& binding, const Type* type,
                List<const core::Value*>& values) {
  if (binding.kind == ast::PatternKind::Bind) {
    setType(cx, values[0], type);
    values = values.subspan(1);
    return;
  }
  const List<const Type*> parts = componentTypes(cx, binding, type);
  for (size_t i = 0; i < parts.size(); ++i)
    withStack([&] { distribute(cx, *binding.parts[i], parts[i], values); });
}

const Type* elaborateIndices(Context& cx, const Origin& origin, const core::Definition& definition) {
  List<const core::Value*> values = definition.values;
  SmallVector<const Type*> types;
  for (const ast::Typing* typing : ast::as<ast::ObjectDefinition>(*origin.syntax).indices) {
    const Type* type = checkType(cx, *origin.scope, *typing->type);
    for (const ast::Pattern* binding : typing->bindings) {
      distribute(cx, *binding, type, values);
      types.push_back(type);
    }
  }
  return cx.types.tupleOf(asList(types));
}

const Type* elaborateValues(Context& cx, const Origin& origin, const core::Definition& definition) {
  const auto& syntax = ast::as<ast::ValueDefinition>(*origin.syntax);
  const List<const ast::Pattern*> bindings = syntax.typing->bindings;
  const auto binding = std::partition_point(bindings.begin(), bindings.end(), [&](const ast::Pattern* item) {
    return item->span.begin < definition.span.begin;
  });
  const Type* type = checkGenericType(cx, *origin.scope, syntax.indices, *syntax.typing->type);
  List<const core::Value*> values = definition.values;
  distribute(cx, **binding, type, values);
  return type;
}

const Type* computeType(Context& cx, const Origin& origin) {
  const core::Decl& decl = *origin.decl;
  switch (decl.kind) {
    case DeclKind::Abbreviation:
      return checkType(cx, *origin.scope, *ast::as<ast::TypeDefinition>(*origin.syntax).type);
    case DeclKind::Sort: return elaborateSort(cx, origin, decl.as<core::Sort>());
    case DeclKind::Definition:
      return (origin.syntax->kind == ast::DefinitionKind::Object ? elaborateIndices : elaborateValues)(
          cx, origin, decl.as<core::Definition>());
    case DeclKind::Variable:
    case DeclKind::Channel: {
      const auto& syntax = ast::as<ast::VariableDefinition>(*origin.syntax);
      return checkGenericType(cx, *origin.scope, syntax.indices, *syntax.type);
    }
    case DeclKind::Object:
    case DeclKind::Formal: {
      const core::Decl* index = decl.as<core::Module>().index;
      return index != nullptr ? elaborate(cx, *index) : nullptr;
    }
    default: return nullptr;
  }
}

const Type* reportCycle(Context& cx, const Origin& origin) {
  const core::Decl& decl = *origin.decl;
  if (decl.kind == DeclKind::Abbreviation && cx.arrows > origin.arrowsAtStart) {
    cx.report(decl.span, Message::CyclicThroughFunction, decl.name);
    return cx.types.make(TypeKind::Recursive, {}, false, decl.self());
  }
  Diagnostic& error = cx.report(decl.span, Message::CyclicType, cx.quote(decl.span));
  if (decl.kind == DeclKind::Abbreviation) error.advise(Note::RecursionNeedsVariant);
  return cx.types.error;
}

}  // namespace

void declareDefinition(Context& cx, const Scope& scope, core::Module& owner, const ast::Definition& syntax,
                       List<const ast::Typing*> forall) {
  Declarer(cx, scope, owner, syntax).declare(forall);
}

void declareIndices(Context& cx, const Scope& scope, core::Module& object,
                    const ast::ObjectDefinition& syntax) {
  Declarer(cx, scope, object, syntax).indices(syntax.indices);
}

const Type* elaborate(Context& cx, const core::Decl& decl) {
  if (decl.type != nullptr) return decl.type;
  if (decl.kind == DeclKind::Value) {
    elaborate(cx, *decl.as<core::Value>().owner);
    return decl.type != nullptr ? decl.type : cx.types.error;
  }
  Origin& origin = cx.origin(decl);
  if (origin.typed == Progress::Running) return reportCycle(cx, origin);
  origin.typed = Progress::Running;
  origin.arrowsAtStart = cx.arrows;
  const Temporarily viewpoint(cx.viewpoint, decl.home);
  origin.decl->type = withStack([&] { return computeType(cx, origin); });
  origin.typed = Progress::Done;
  return decl.type;
}

}  // namespace rslc::check
