#include "cli/deps.h"

#include <map>
#include <ostream>

#include "base/stack.h"
#include "base/text.h"
#include "cli/charts.h"
#include "cli/report.h"
#include "parser/loader.h"

namespace rslc::cli {
namespace {

struct Node {
  /// The modules of a file, each after its keyword.
  std::string label;
  /// Empty for a context that was not loaded.
  std::string path;
  std::vector<size_t> context;
  bool isRoot;
};

std::string labelOf(const LoadedFile& file) {
  std::vector<std::string> modules;
  for (const ast::Declaration* declaration : file.syntax.modules) {
    for (const ast::Definition* module : declaration->definitions) {
      if (module->name.symbol)
        modules.push_back(fmt::format("{} {}", spelling(declaration->keyword), module->name.symbol));
    }
  }
  return modules.empty() ? std::string(file.stem.text()) : joined(modules, ", ", std::identity());
}

std::vector<Node> graphOf(List<LoadedFile*> files) {
  std::vector<Node> nodes;
  for (const LoadedFile* file : files)
    nodes.push_back({labelOf(*file), file->source->path(), {}, !file->inContext});
  std::map<std::string_view, size_t> unloaded;
  for (const LoadedFile* file : files) {
    for (const LoadedFile* other : file->context) nodes[file->index].context.push_back(other->index);
    for (const Symbol name : file->unloaded) {
      const auto [entry, isNew] = unloaded.try_emplace(name.text(), nodes.size());
      if (isNew) nodes.push_back({fmt::format("{} (missing, or in a cycle)", name)});
      nodes[file->index].context.push_back(entry->second);
    }
  }
  return nodes;
}

class TreeWriter {
public:
  TreeWriter(List<Node> nodes, std::ostream& out) : nodes_(nodes), out_(out), isShown_(nodes.size()) {}

  void write(size_t index) {
    const Node& node = nodes_[index];
    const bool repeats = isShown_[index] && !node.context.empty();
    out_ << printable(node.label + (node.path.empty() ? "" : "  " + node.path))
         << (repeats ? "  (see above)\n" : "\n");
    isShown_[index] = true;
    for (size_t i = 0; !repeats && i < node.context.size(); ++i) {
      const bool isLast = i + 1 == node.context.size();
      out_ << margin_ << (isLast ? "`-- " : "|-- ");
      const size_t depth = margin_.size();
      margin_ += isLast ? "    " : "|   ";
      withStack([&] { write(node.context[i]); });
      margin_.resize(depth);
    }
  }

private:
  List<Node> nodes_;
  std::ostream& out_;
  std::vector<bool> isShown_;
  std::string margin_;
};

std::string forDot(std::string_view text) {
  return joined(printable(text), "", [](char c) {
    return c == '&' ? "&amp;" : c == '"' || c == '\\' ? std::string{'\\', c} : std::string(1, c);
  });
}

void writeDiagram(List<Node> nodes, Format format, std::ostream& out) {
  const bool isDot = format == Format::Dot;
  out << (isDot ? "digraph modules {\n  node [shape=box]\n" : "flowchart TD\n");
  for (size_t i = 0; i < nodes.size(); ++i) {
    const Node& node = nodes[i];
    out << (isDot ? fmt::format(R"(  n{} [label="{}\n{}"])", i, forDot(node.label), forDot(node.path))
                  : fmt::format(R"(  n{}["{}<br>{}"])", i, forMermaid(node.label), forMermaid(node.path)))
        << '\n';
  }
  for (size_t i = 0; i < nodes.size(); ++i) {
    for (const size_t other : nodes[i].context)
      out << fmt::format("  n{} {} n{}\n", i, isDot ? "->" : "-->", other);
  }
  if (isDot) out << "}\n";
}

}  // namespace

Exit runDeps(const Options& options, const Environment& environment) {
  Sources sources;
  Symbols symbols;
  Arena arena;
  Diagnostics diagnostics;
  Loader loader(environment.files, options.check.inputs, sources, symbols, arena, diagnostics);
  for (const std::string& path : options.paths) loader.load(path);
  const std::vector<Node> nodes = graphOf(loader.files());
  if (options.format != Format::Text) writeDiagram(nodes, options.format, environment.out);
  TreeWriter tree(nodes, environment.out);
  for (size_t i = 0; options.format == Format::Text && i < nodes.size(); ++i) {
    if (nodes[i].isRoot) tree.write(i);
  }
  diagnostics.dropAfter(0,
                        [](const Diagnostic& diagnostic) { return diagnostic.severity != Severity::Error; });
  complain(sources, diagnostics, environment);
  return loader.inputFailed() ? Exit::Usage : diagnostics.hasErrors() ? Exit::Wrong : Exit::Well;
}

}  // namespace rslc::cli
