#include "core/free_locals.h"

#include <unordered_set>

#include "base/stack.h"

namespace rslc::core {

/// Every local is bound in one place, so that scopes need not be followed.
class FreeLocals::Collector {
public:
  explicit Collector(FreeLocals& owner) : owner_(owner) {}

  void add(const Expr& expr) {
    if (expr.kind == ExprKind::Local) return use(expr.as<LocalUse>().local);
    if (isBinder(expr.kind)) add(expr.as<Binder>().typings);
    if (isReference(expr.kind)) add(expr.as<Reference>().subscripts);
    if (expr.kind == ExprKind::Block) useAll(owner_.of(expr.as<BlockExpr>().block->as<Module>()));
    for (const Pattern* pattern : isMatch(expr.kind) ? expr.as<Match>().patterns : List<const Pattern*>())
      add(pattern);
    for (const Expr* operand : expr.operands) {
      // Those of a binder are asked for anyway, and to remember them keeps deep nests linear.
      isBinder(operand->kind) ? useAll(owner_.of(*operand)) : add(operand);
    }
  }

  void add(const Type& type) {
    if (type.kind == TypeKind::Subtype) {
      add(type.ref.decl->as<Restriction>().binding);
      add(type.ref.decl->as<Restriction>().predicate);
    }
    for (const Type* part : type.parts) useAll(owner_.of(part));
  }

  void add(const Module& module) {
    for (const Decl* member : module.members) withStack([&] { addMember(*member); });
  }

  std::vector<const Local*> result() && {
    std::erase_if(used_, [&](const Local* local) { return bound_.contains(local); });
    return std::move(used_);
  }

private:
  void use(const Local* local) {
    if (seen_.insert(local).second) used_.push_back(local);
  }
  void useAll(List<const Local*> locals) {
    for (const Local* local : locals) use(local);
  }

  void add(const Expr* expr) {
    if (expr != nullptr) withStack([&] { add(*expr); });
  }

  void add(const Pattern* pattern) {
    if (pattern == nullptr) return;
    bound_.insert(pattern->local);
    add(pattern->value);
    for (const Pattern* part : pattern->parts) withStack([&] { add(part); });
  }

  void add(List<Typing> typings) {
    for (const Typing& typing : typings) {
      add(typing.binding);
      useAll(owner_.of(typing.type));
    }
  }

  void add(List<Subscript> subscripts) {
    for (const Subscript& subscript : subscripts) {
      add(subscript.typings);
      add(subscript.value);
    }
  }

  void addMember(const Decl& member) {
    if (member.type != nullptr) useAll(owner_.of(member.type));
    if (member.isModule()) return add(member.as<Module>());
    if (member.kind == DeclKind::Variable) return add(member.as<Variable>().initial);
    if (member.kind == DeclKind::Instance) {
      for (const Actual& actual : member.as<Instance>().actuals) add(actual.subscripts);
    } else if (member.kind == DeclKind::Sort) {
      for (const Constructor& constructor : member.as<Sort>().constructors) {
        for (const Field& field : constructor.fields) useAll(owner_.of(field.type));
      }
    } else if (member.kind == DeclKind::Definition) {
      const auto& definition = member.as<Definition>();
      for (const Pattern* parameters : definition.parameters) add(parameters);
      add(definition.result);
      for (const Expr* part : {definition.body, definition.restriction, definition.pre, definition.post})
        add(part);
    }
  }

  FreeLocals& owner_;
  std::vector<const Local*> used_;
  std::unordered_set<const Local*> seen_;
  std::unordered_set<const Local*> bound_;
};

// An item that is met again while it is being looked at, as a subtype in its own restriction is, adds
// nothing.
template <class Item>
List<const Local*> FreeLocals::remembered(const Item& item) {
  const auto [entry, isNew] = known_.try_emplace(&item);
  std::vector<const Local*>& locals = entry->second;
  if (isNew) {
    Collector collector(*this);
    withStack([&] { collector.add(item); });
    locals = std::move(collector).result();
  }
  return locals;
}

List<const Local*> FreeLocals::of(const Expr& expr) { return remembered(expr); }
List<const Local*> FreeLocals::of(const Module& block) { return remembered(block); }
List<const Local*> FreeLocals::of(const Type* type) {
  return type->has(Type::HasSubtype) ? remembered(*type) : List<const Local*>();
}

}  // namespace rslc::core
