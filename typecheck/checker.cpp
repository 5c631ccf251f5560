#include "typecheck/checker.h"

#include "typecheck/classes.h"
#include "typecheck/declarations.h"
#include "typecheck/definitions.h"
#include "typecheck/hints.h"
#include "typecheck/implementation.h"
#include "typecheck/prompt.h"

namespace rslc::check {
namespace {

class OnDemand final : public core::Elaborator {
public:
  explicit OnDemand(Context& cx) : cx_(cx) { cx.program.elaborator = this; }
  OnDemand(const OnDemand&) = delete;
  OnDemand& operator=(const OnDemand&) = delete;
  ~OnDemand() override { cx_.program.elaborator = nullptr; }

  const Type* typeOf(const core::Decl& decl) override { return elaborate(cx_, decl); }
  void bind(const core::Instance& instance) override { bindFormals(cx_, instance); }
  void reportCycle(const core::Decl& instance) override {
    cx_.report(instance.span, Message::CyclicParameters);
  }

private:
  Context& cx_;
};

DeclKind kindOfModule(const ast::Definition& syntax) {
  if (syntax.kind == ast::DefinitionKind::Scheme) return DeclKind::Scheme;
  return syntax.kind == ast::DefinitionKind::Object ? DeclKind::Object : DeclKind::Theory;
}

/// Modules in one file see each other, so all are named before any is read.
void declareModules(Context& cx, const Scope& scope, const LoadedFile& file) {
  std::vector<const core::Module*> modules;
  for (const ast::Declaration* declaration : file.syntax.modules) {
    for (const ast::Definition* syntax : declaration->definitions) {
      if (syntax->kind == ast::DefinitionKind::Broken) continue;
      const core::Module& module = declareModule(cx, scope, *syntax, kindOfModule(*syntax));
      const List<Modules::Entry> namesakes = cx.modules.named(module.name);
      if (!namesakes.empty() && namesakes.back().file == &file && namesakes.back().module != nullptr) {
        cx.report(module.span, Message::Duplicate, "a module", module.name)
            .note(namesakes.back().module->span, Note::FirstDefinition, module.name);
      }
      cx.modules.add(module.name, &module);
      cx.program.modules.push_back({&module, file.named, file.inContext});
      modules.push_back(&module);
    }
  }
  if (!modules.empty() &&
      std::ranges::none_of(modules, [&](const auto* module) { return module->name == file.stem; })) {
    cx.report(modules[0]->span, file.inContext ? Message::MisnamedContext : Message::MisnamedFile,
              modules[0]->name, file.stem);
  }
  for (const core::Module* module : modules) {
    if (module->kind != DeclKind::Theory) signatureOf(cx, *module);
  }
}

void checkFile(Context& cx, const LoadedFile& file) {
  cx.modules.enter(file);
  cx.observations.filesUsed.emplace_back();
  for (const Symbol name : file.unloaded) cx.modules.add(name, nullptr);
  if (!file.syntax.complete) cx.modules.add(file.stem, nullptr);
  for (const Symbol name : file.syntax.doubtful) cx.modules.doubt(name);
  const Scope& scope = cx.keep(Scope{Scope::Kind::Modules, nullptr, cx.program.top()});
  checkUnit(cx, [&] { declareModules(cx, scope, file); });
}

}  // namespace

struct Checker::State {
  Context cx;
  OnDemand onDemand{cx};
  Prompt prompt{cx};
};

Checker::Checker(const Sources& sources, Symbols& symbols, core::Program& program, Diagnostics& diagnostics)
    : state_(new State{{sources, symbols, program, diagnostics}}) {
  state_->cx.viewpoint = program.top();
}

Checker::~Checker() = default;

std::vector<bool> Checker::checkFiles(List<LoadedFile*> files) {
  Context& cx = state_->cx;
  std::unordered_set<const Source*> misread;
  for (const Diagnostic& diagnostic : cx.diagnostics.sorted()) {
    if (diagnostic.severity == Severity::Error) misread.insert(&cx.sources.of(diagnostic.span));
  }
  std::vector<bool> sound;
  for (const LoadedFile* file : files) {
    const size_t diagnosticsBefore = cx.diagnostics.size();
    const size_t modulesBefore = cx.program.modules.size();
    checkFile(cx, *file);
    const auto isSound = [&](const LoadedFile* other) { return other == file || sound[other->index]; };
    const bool isWhole = file->syntax.complete && file->unloaded.empty() && !misread.contains(file->source) &&
                         !cx.diagnostics.hasErrors(diagnosticsBefore);
    sound.push_back(isWhole && std::ranges::all_of(file->context, isSound) &&
                    std::ranges::all_of(cx.observations.filesUsed.back(), isSound));
    sound.back() ? reportStrayHints(cx) : cx.program.modules.resize(modulesBefore);
  }
  return sound;
}

const Observations& Checker::observations() const { return state_->cx.observations; }

Prompt& Checker::prompt() { return state_->prompt; }

}  // namespace rslc::check
