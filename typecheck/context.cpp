#include "typecheck/context.h"

#include "base/text.h"
#include "core/print.h"

namespace rslc::check {
namespace {

constexpr size_t longestType = 240;

}  // namespace

void Context::later(std::function<void()> check) {
  if (unit != nullptr) {
    unit->waiting.push_back(std::move(check));
  } else {
    check();
  }
}

Origin& Context::origin(const core::Decl& decl) {
  while (origins_.size() <= decl.id) origins_.emplace_back();
  return origins_[decl.id];
}

void Context::define(Table& table, Symbol name, Space space, Entity entity) {
  table.add(name, space, entity);
  ++(entity.local != nullptr ? facts(name).bindings : facts(name).definitions);
}

Context::NameFacts& Context::facts(Symbol name) {
  if (name.index() >= facts_.size()) facts_.resize(name.index() * size_t{2} + 1);
  return facts_[name.index()];
}

List<core::BuiltinInfo> Context::builtins(Symbol name) {
  NameFacts& known = facts(name);
  if (!known.knowsBuiltins) {
    known.builtins = core::builtinsSpelled(name.text());
    known.knowsBuiltins = true;
  }
  return known.builtins;
}

std::string Context::show(const Type* type) {
  return core::Printer(program, viewpoint).limitTo(longestType).type(type);
}

std::string Context::show(Ref ref) { return core::Printer(program, viewpoint).name(ref); }

std::string Context::show(core::Access access) {
  return core::Printer(program, viewpoint).accesses({&access, 1});
}

std::string Context::quote(Span span) const { return abridged(sources.text(span)); }

}  // namespace rslc::check
