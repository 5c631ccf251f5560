#include "typecheck/prompt.h"

#include <set>

#include "typecheck/classes.h"
#include "typecheck/definitions.h"
#include "typecheck/lookup.h"
#include "typecheck/objects.h"

namespace rslc::check {
namespace {

/// The module that is named after the file, or else its last one.
const core::Module& mainModule(Context& cx) {
  for (const Modules::Entry& entry : cx.modules.named(cx.modules.current().stem)) {
    if (entry.file == &cx.modules.current() && entry.module != nullptr) return *entry.module;
  }
  return *cx.program.modules.back().module;
}

/// Every name that might be visible in the scope.
std::vector<std::pair<Symbol, Space>> namesAround(Context& cx, const Scope* scope) {
  std::vector<std::pair<Symbol, Space>> names;
  const auto add = [&](const Signature& signature) {
    std::ranges::copy(namesIn(signature), std::back_inserter(names));
  };
  for (; scope != nullptr; scope = scope->parent) {
    if (scope->table != nullptr) add({.kind = Signature::Kind::Basic, .table = scope->table});
    if (scope->signature != nullptr) add(*scope->signature);
    for (const Signature* opened : scope->opened != nullptr ? openedBy(cx, *scope) : List<const Signature*>())
      add(*opened);
  }
  for (const Symbol name : cx.modules.names()) names.emplace_back(name, Space::Object);
  return names;
}

}  // namespace

const Scope& Prompt::scope() {
  if (scope_ != nullptr) return *scope_;
  const Origin& origin = cx_.origin(mainModule(cx_));
  module_ = static_cast<core::Module*>(origin.decl);
  const Scope* outer = origin.inside != nullptr ? origin.inside : origin.scope;
  scope_ = origin.signature != nullptr
               ? &cx_.keep(Scope{Scope::Kind::Offered, outer, module_->place, nullptr, origin.signature})
               : &cx_.keep(Scope{Scope::Kind::Class, outer, module_->place, &cx_.newTable()});
  return *scope_;
}

const Expr* Prompt::check(const ast::Input& input) {
  const Temporarily viewpoint(cx_.viewpoint, place());
  if (input.expr != nullptr) return checkTestCase(cx_, scope(), *input.expr);
  for (const ast::Declaration* declaration : input.declarations) {
    if (declaration->keyword == Tok::Axiom) cx_.report(declaration->span, Message::NotAtPrompt);
  }
  const Scope* extended = nullptr;
  const size_t members = module_->members.size();
  checkUnit(cx_, [&] { extended = &declareAll(cx_, scope(), *module_, input.declarations); });
  if (cx_.diagnostics.hasErrors()) {
    module_->members.resize(members);
  } else {
    scope_ = extended;
  }
  return nullptr;
}

std::vector<std::string> Prompt::completions(std::string_view start) {
  const Signature* object = nullptr;
  const auto find = [&](Symbol name, Space space) {
    if (object == nullptr) return lookUp(cx_, scope(), name, space);
    Found found;
    lookUp(cx_, *object, name, space, found);
    return found;
  };
  size_t last = 0;
  for (size_t dot = 0; (dot = start.find('.', last)) != std::string_view::npos; last = dot + 1) {
    const Found found = find(cx_.symbols.intern(start.substr(last, dot - last)), Space::Object);
    if (found.empty()) return {};
    object = viewOf(cx_, found.candidates[0].entity.ref).signature;
  }
  std::set<std::string> names;
  for (const auto& [name, space] : object != nullptr ? namesIn(*object) : namesAround(cx_, &scope())) {
    if (space <= Space::Object && name.text().starts_with(start.substr(last)) && !find(name, space).empty())
      names.insert(std::string(start.substr(0, last)) + std::string(name.text()));
  }
  return {names.begin(), names.end()};
}

}  // namespace rslc::check
