#include "typecheck/specification.h"

#include "lexer/encoding.h"
#include "parser/parser.h"
#include "typecheck/checker.h"
#include "typecheck/prompt.h"

namespace rslc {

struct Specification::FrontEnd {
  FrontEnd(Specification& owner, const Files& files, const InputOptions& options)
      : loader(files, options, owner.sources_, owner.symbols_, syntax, owner.diagnostics_),
        checker(owner.sources_, owner.symbols_, owner.program_, owner.diagnostics_) {}

  Arena syntax;
  Loader loader;
  check::Checker checker;
  std::vector<bool> sound;
  std::unordered_map<const Source*, const LoadedFile*> bySource;
};

Specification::Specification(const Files& files, const std::vector<std::string>& paths,
                             const CheckOptions& options)
    : diagnostics_(options.strict),
      strict_(options.strict),
      frontEnd_(std::make_unique<FrontEnd>(*this, files, options.inputs)) {
  Loader& loader = frontEnd_->loader;
  for (const std::string& path : paths) loader.load(path);
  inputFailed_ = loader.inputFailed();
  frontEnd_->sound = frontEnd_->checker.checkFiles(loader.files());
  for (const LoadedFile* file : loader.files()) frontEnd_->bySource[file->source] = file;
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

bool Specification::isLastFile(Span span) const { return fileOf(span) == files().back(); }

List<LoadedFile*> Specification::files() const { return frontEnd_->loader.files(); }

bool Specification::isSound(const LoadedFile& file) const { return frontEnd_->sound[file.index]; }

const LoadedFile* Specification::fileOf(Span span) const {
  const auto found = frontEnd_->bySource.find(&sources_.of(span));
  return found != frontEnd_->bySource.end() ? found->second : nullptr;
}

const Observations& Specification::observations() const { return frontEnd_->checker.observations(); }

std::vector<std::string> Specification::completions(std::string_view start) {
  return frontEnd_->checker.prompt().completions(start);
}

}  // namespace rslc
