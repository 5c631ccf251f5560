// The libFuzzer target for the lexer, the parser and the checker. A line `---` in the input starts another
// file.
#include <cstdlib>

#include "base/stack.h"
#include "core/summary.h"
#include "typecheck/specification.h"

namespace {

using namespace rslc;

void require(bool holds) {
  if (!holds) std::abort();
}

/// A file is named after its first module, so that context clauses find it.
std::string nameOf(std::string_view text) {
  const size_t keyword = std::min(text.find("scheme "), text.find("object "));
  if (keyword == std::string_view::npos) return "X.rsl";
  text.remove_prefix(text.find(' ', keyword) + 1);
  return std::string(text.substr(0, text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_"))) + ".rsl";
}

void requireLowered(const core::Expr* expr) {
  if (expr == nullptr) return;
  require(expr->kind != core::ExprKind::Unresolved && !expr->draft);
  require(!expr->type->has(core::Type::HasError | core::Type::HasOneOf));
  for (const core::Expr* operand : expr->operands) withStack([&] { requireLowered(operand); });
}

/// What the checker accepts, it must have lowered in full.
void requireLowered(const core::Decl& decl) {
  require(decl.type == nullptr || !decl.type->has(core::Type::HasError));
  if (decl.isModule()) {
    for (const core::Decl* member : decl.as<core::Module>().members)
      withStack([&] { requireLowered(*member); });
  } else if (decl.kind == core::DeclKind::Definition) {
    const auto& definition = decl.as<core::Definition>();
    for (const core::Expr* part : {definition.body, definition.restriction, definition.pre, definition.post})
      requireLowered(part);
  } else if (decl.kind == core::DeclKind::Axiom || decl.kind == core::DeclKind::TestCase) {
    require(decl.as<core::Statement>().expr != nullptr);
    requireLowered(decl.as<core::Statement>().expr);
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  constexpr std::string_view separator = "\n---\n";
  MemoryFiles files;
  std::string_view rest(reinterpret_cast<const char*>(data), size);
  const std::string entry = nameOf(rest.substr(0, rest.find(separator)));
  do {
    const std::string_view text = rest.substr(0, rest.find(separator));
    files.add(nameOf(text), std::string(text));
    rest.remove_prefix(std::min(rest.size(), text.size() + separator.size()));
  } while (!rest.empty());

  Specification specification(files, {entry});
  for (const Diagnostic& diagnostic : specification.diagnostics().sorted()) {
    require(diagnostic.span.known() && diagnostic.span.begin <= diagnostic.span.end);
    require(specification.sources().of(diagnostic.span).span().contains(diagnostic.span));
  }
  if (specification.diagnostics().hasErrors()) return 0;
  for (const core::Program::TopModule& top : specification.program().modules) requireLowered(*top.module);
  core::summarise(specification.program());
  return 0;
}
