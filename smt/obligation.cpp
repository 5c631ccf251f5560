#include "smt/obligation.h"

#include <algorithm>

namespace rslc::smt {
namespace {

template <class Item>
void addMissing(std::vector<Item>& items, const std::vector<Item>& more) {
  for (const Item& item : more) {
    if (std::ranges::count(items, item) == 0) items.push_back(item);
  }
}

}  // namespace

void Support::add(const Support& more) {
  addMissing(assumes, more.assumes);
  addMissing(assumptions, more.assumptions);
}

size_t listsOf(core::Program& program, core::Ref definition) {
  const auto& own = definition.decl->as<core::Definition>();
  size_t lists = own.parameters.size();
  for (const core::Type* type = program.typeOf(definition);
       own.isSignature() && withoutNames(type)->kind == core::TypeKind::Function; type = type->part(1))
    ++lists;
  return lists;
}

std::string pathOf(const core::Decl& decl) {
  const bool nameless =
      !decl.name && decl.kind == core::DeclKind::Definition && !decl.as<core::Definition>().values.empty();
  std::string path(nameless ? decl.as<core::Definition>().values[0]->name.text() : decl.name.text());
  if (path.empty()) path = decl.kind == core::DeclKind::Relation ? "relation" : "axiom";
  for (const core::Place* place = decl.home; place->site != nullptr; place = place->parent) {
    if (place->site->name) path.insert(0, std::string(place->site->name.text()) + '.');
  }
  return path;
}

std::string_view nameOf(core::Ref definition) {
  return definition.decl->as<core::Definition>().values[0]->name.text();
}

}  // namespace rslc::smt
