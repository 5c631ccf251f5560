#include "core/decl.h"

namespace rslc::core {

std::vector<const Expr*> textOf(const Decl& decl) {
  std::vector<const Expr*> text;
  if (decl.kind == DeclKind::Axiom) text = {decl.as<Statement>().expr};
  if (decl.kind == DeclKind::Variable) text = {decl.as<Variable>().initial};
  if (decl.kind == DeclKind::Restriction) text = {decl.as<Restriction>().predicate};
  if (decl.kind == DeclKind::Definition) {
    const auto& definition = decl.as<Definition>();
    text = {definition.body, definition.restriction, definition.post, definition.pre};
  }
  std::erase(text, nullptr);
  return text;
}

}  // namespace rslc::core
