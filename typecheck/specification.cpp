#include "typecheck/specification.h"

#include "lexer/encoding.h"
#include "parser/parser.h"
#include "typecheck/checker.h"
#include "typecheck/prompt.h"

namespace rslc {

struct Specification::FrontEnd {
  FrontEnd(Specification& owner, const Files& files, const std::string& encoding)
      : loader(files, encoding, owner.sources_, owner.symbols_, syntax, owner.diagnostics_),
        checker(owner.sources_, owner.symbols_, owner.program_, owner.diagnostics_) {}

  Arena syntax;
  Loader loader;
  check::Checker checker;
};

Specification::Specification(const Files& files, const std::vector<std::string>& paths,
                             const CheckOptions& options)
    : diagnostics_(options.strict),
      strict_(options.strict),
      frontEnd_(std::make_unique<FrontEnd>(*this, files, options.encoding)) {
  Loader& loader = frontEnd_->loader;
  for (const std::string& path : paths) loader.load(path);
  fileCount_ = loader.files().size();
  inputFailed_ = loader.inputFailed();
  frontEnd_->checker.checkFiles(loader.files());
}

Specification::~Specification() = default;

CheckedInput Specification::checkInput(std::string name, std::string text) {
  Decoded decoded = decode(std::move(text), "");
  const Source* source = sources_.add(std::move(name), std::move(decoded.text));
  if (source == nullptr) throw std::bad_alloc();
  const Temporarily own(diagnostics_, Diagnostics(strict_));
  if (decoded.problem) diagnostics_.report(source->start(), *decoded.problem, decoded.encoding);
  const ast::Input syntax = parseInput(*source, symbols_, frontEnd_->syntax, diagnostics_);
  check::Prompt& prompt = frontEnd_->checker.prompt();
  const core::Expr* expr = diagnostics_.hasErrors() ? nullptr : prompt.check(syntax);
  return {diagnostics_, diagnostics_.hasErrors() ? nullptr : expr, prompt.place(), source->start()};
}

bool Specification::isLastFile(Span span) const {
  return frontEnd_->loader.files().back()->source == &sources_.of(span);
}

std::vector<std::string> Specification::completions(std::string_view start) {
  return frontEnd_->checker.prompt().completions(start);
}

}  // namespace rslc
