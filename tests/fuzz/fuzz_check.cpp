// The libFuzzer target for the lexer, the parser, the checker and lint.
#include "base/stack.h"
#include "core/summary.h"
#include "input.h"
#include "lint/lint.h"

namespace {

using namespace rslc;
using fuzz::require;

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
  MemoryFiles files;
  Specification specification(files, {fuzz::addFiles({reinterpret_cast<const char*>(data), size}, files)});
  Diagnostics diagnostics = specification.diagnostics();
  lint::Levels levels;
  levels.set("all", lint::Action::Warn);
  lint::lint(
      specification, levels, [](const LoadedFile& /*file*/) { return true; }, diagnostics);
  for (const Diagnostic& diagnostic : diagnostics.sorted()) {
    require(diagnostic.span.known() && diagnostic.span.begin <= diagnostic.span.end);
    require(specification.sources().of(diagnostic.span).span().contains(diagnostic.span));
  }
  for (const core::Program::TopModule& top : specification.program().modules) requireLowered(*top.module);
  core::summarise(specification.program());
  return 0;
}
