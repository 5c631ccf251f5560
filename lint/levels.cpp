#include "lint/levels.h"

#include <algorithm>

#include "parser/loader.h"

namespace rslc::lint {
namespace {

bool isAllowedByHint(const Specification& specification, const Diagnostic& warning) {
  const LoadedFile* file = specification.fileOf(warning.span);
  return file != nullptr &&
         std::ranges::any_of(file->syntax.allowances, [&](const ast::Allowance& allowance) {
           return allowance.extent.contains(warning.span) && allowance.code == warning.code;
         });
}

}  // namespace

Levels::Levels() {
  for (const Code& code : allCodes()) {
    if (code.level != Level::Error)
      actions_[code.name] = code.level == Level::Optional ? Action::Allow : Action::Warn;
  }
}

bool Levels::accepts(std::string_view name) {
  const Code* code = findCode(name);
  return code != nullptr ? code->level != Level::Error : isGroup(name);
}

void Levels::set(std::string_view name, Action action) {
  for (auto& [code, current] : actions_) {
    const bool isOn =
        current != Action::Allow || (findCode(code)->level != Level::Optional && !named_.contains(code));
    if (name == code || name == "all" || (name == "warnings" && isOn)) current = action;
    if (name == code) named_.insert(code);
  }
}

void Levels::apply(const Specification& specification, std::vector<Diagnostic>& diagnostics) const {
  std::erase_if(diagnostics, [&](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Warning &&
           (of(diagnostic.code) == Action::Allow || isAllowedByHint(specification, diagnostic));
  });
  for (Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity == Severity::Warning && of(diagnostic.code) == Action::Deny)
      diagnostic.severity = Severity::Error;
  }
}

}  // namespace rslc::lint
