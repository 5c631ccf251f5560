#include "core/summary.h"

#include "base/stack.h"
#include "core/accesses.h"
#include "core/print.h"

namespace rslc::core {
namespace {

class Summariser {
public:
  explicit Summariser(Program& program) : program_(program) {}

  void add(const Decl& decl, const std::string& prefix) {
    switch (decl.kind) {
      case DeclKind::Scheme:
      case DeclKind::Object:
      case DeclKind::Formal:
      case DeclKind::Theory: return withStack([&] { addModule(decl.as<Module>(), prefix); });
      case DeclKind::Abbreviation: return entry("type", &decl, prefix);
      case DeclKind::Variable: return entry("variable", &decl, prefix);
      case DeclKind::Channel: return entry("channel", &decl, prefix);
      case DeclKind::Sort: return addSort(decl.as<Sort>(), prefix);
      case DeclKind::Definition: return addDefinition(decl.as<Definition>(), prefix);
      default: return;
    }
  }

  std::vector<Summary> summaries;

private:
  void entry(std::string_view kind, const Decl* decl, const std::string& prefix) {
    if (decl == nullptr) return;
    constexpr size_t longest = 2000;
    summaries.push_back({kind, prefix + Printer(program_, decl->home).name(decl->self()), decl->span,
                         Printer(program_, decl->home).limitTo(longest).type(decl->type->maximal)});
  }

  void addModule(const Module& module, const std::string& outer) {
    const std::string prefix = module.name ? outer + std::string(module.name.text()) + '.' : outer;
    for (const Module* formal : module.formals) add(*formal, prefix);
    for (const Decl* member : module.members) add(*member, prefix);
  }

  void addSort(const Sort& sort, const std::string& prefix) {
    entry("type", &sort, prefix);
    for (const Constructor& constructor : sort.constructors) {
      entry("value", constructor.value, prefix);
      for (const Field& field : constructor.fields) {
        entry("value", field.destructor, prefix);
        entry("value", field.reconstructor, prefix);
      }
    }
  }

  void addDefinition(const Definition& definition, const std::string& prefix) {
    for (const Value* value : definition.values) entry("value", value, prefix);
    const Expr* body = definition.body;
    size_t arrows = definition.parameters.size();
    for (; definition.parameters.empty() && body != nullptr && body->kind == ExprKind::Lambda; ++arrows)
      body = body->operands[0];
    if (body == nullptr || arrows == 0) return;
    const Accesses* declared = accessesOfArrows(program_.types, definition.type, arrows);
    const Accesses* made = accessesOf(program_.types, *body);
    if (declared == nullptr && made == nullptr) return;
    Printer printer(program_, definition.home);
    summaries.back().accesses = {printer.accesses(itemsOf(declared)), printer.accesses(itemsOf(made))};
  }

  Program& program_;
};

}  // namespace

std::vector<Summary> summarise(Program& program) {
  Summariser summariser(program);
  for (const Program::TopModule& top : program.modules) {
    if (top.named) summariser.add(*top.module, "");
  }
  return std::move(summariser.summaries);
}

}  // namespace rslc::core
