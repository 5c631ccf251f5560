#include "lint/subject.h"

#include "base/stack.h"
#include "base/text.h"
#include "lexer/lexer.h"
#include "parser/loader.h"

namespace rslc::lint {

using core::DeclKind;

Subject::Subject(Specification& checked, const FileFilter& isWanted, Diagnostics& diagnostics)
    : specification(checked),
      observations(checked.observations()),
      program(checked.program()),
      diagnostics_(diagnostics) {
  for (const LoadedFile* file : checked.files())
    isLinted_.push_back(checked.isSound(*file) && isWanted(*file));
  for (const core::Program::TopModule& top : program.modules) {
    if (covers(top.module->span)) add(*top.module);
  }
  // A subtype in a transition system is checked again for each assertion, and its warnings then coincide.
  for (const Expr* text : observations.looseTexts) {
    if (covers(text->span)) add(*text, nullptr, nullptr);
  }
}

bool Subject::covers(Span span) const {
  const LoadedFile* file = specification.fileOf(span);
  return file != nullptr && isLinted_[file->index];
}

void Subject::add(const core::Decl& decl) {
  if (decl.isModule()) {
    for (const core::Module* formal : decl.as<core::Module>().formals) add(*formal);
    for (const core::Decl* member : decl.as<core::Module>().members) withStack([&] { add(*member); });
  } else if (decl.kind == DeclKind::TestCase) {
    add(*decl.as<core::Statement>().expr, nullptr, &decl);
  } else if (decl.kind == DeclKind::Definition && !decl.as<core::Definition>().parameters.empty()) {
    functions_.push_back(&decl.as<core::Definition>());
  }
  for (const Expr* text : textOf(decl)) add(*text, nullptr, &decl);
}

void Subject::add(const Expr& expr, const Node* parent, const core::Decl* owner) {
  if (expr.operands.empty()) return;
  const Node& node = nodes_.emplace_back(Node{expr, parent, owner});
  byKind_[static_cast<size_t>(expr.kind)].push_back(&node);
  withStack([&] {
    if (expr.kind == ExprKind::Block) add(*expr.as<core::BlockExpr>().block);
    for (const Expr* operand : expr.operands) add(*operand, &node, owner);
  });
}

std::string Subject::quote(Span span) const { return abridged(specification.sources().text(span)); }

std::vector<Span> Subject::tokensBetween(Span before, Span after, Tok kind) const {
  std::vector<Span> found;
  if (after.begin < before.end) return found;
  const Source between("", std::string(specification.sources().text({before.end, after.begin})), before.end);
  Diagnostics unheard;
  for (const Token& token : lex(between, {}, unheard).tokens) {
    if (token.kind == kind) found.push_back(token.span);
  }
  return found;
}

Diagnostic::Edit Subject::respelled(Span symbol, Tok kind) const {
  const std::string_view old = specification.sources().text(symbol);
  return {symbol, std::string(characterCount(old) < old.size() ? unicodeSpelling(kind) : spelling(kind))};
}

bool mentionsBound(const Expr& expr, const Expr& binder) {
  bool found = false;
  forEachSubexpression(expr, [&](const Expr& part) {
    if (part.kind != ExprKind::Local) return;
    for (const core::Typing& typing : binder.as<core::Binder>().typings) {
      forEachLocal(*typing.binding, [&](const core::Local* local) {
        found = found || local == part.as<core::LocalUse>().local;
      });
    }
  });
  return found;
}

bool isDeclaredTotal(core::Program& program, const core::Definition& function) {
  const core::Type* type = function.type;
  for (size_t i = 0; i < function.parameters.size(); ++i, type = type->part(1)) {
    type = program.unfold(type);
    if (!type->structure->narrow) return false;
  }
  return true;
}

}  // namespace rslc::lint
