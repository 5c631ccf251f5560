#include "parser/loader.h"

#include <algorithm>
#include <filesystem>
#include <limits>

#include "base/stack.h"
#include "base/text.h"
#include "lexer/lexer.h"
#include "parser/parser.h"

namespace rslc {
namespace {

constexpr size_t stillLoading = std::numeric_limits<size_t>::max();

/// A path of a context clause, which may have blanks and comments between its tokens.
std::string pathText(std::string_view written) {
  if (written.find_first_of(" \t\n*-\xC2\xE2") == std::string_view::npos) return std::string(written);
  const Source source("", std::string(written), 1);
  Diagnostics unheard;
  return joined(lex(source, {}, unheard).tokens, "",
                [&](const Token& token) { return source.text(token.span); });
}

}  // namespace

void Loader::load(const std::string& path) {
  inputs_.find(path, [&](const std::string& file) {
    firstOfBatch_ = order_.size();
    loadFile(file, files_.status(file).identity, {}).named = true;
  });
}

LoadedFile& Loader::loadFile(const std::string& path, const std::string& identity, Span namedAt) {
  const auto [entry, isNew] = byIdentity_.try_emplace(identity);
  LoadedFile& file = entry->second;
  if (!isNew) return file;
  file.stem = symbols_.intern(stemOf(path));
  file.index = stillLoading;
  file.firstOfBatch = firstOfBatch_;
  const Inputs::Text text = inputs_.read(path, namedAt);
  file.source = &text.source;
  if (text.decoded) file.syntax = parse(text.source, text.decoded->guessed, symbols_, arena_, diagnostics_);
  loading_.push_back(&file);
  for (const Span name : file.syntax.context) withStack([&] { loadContext(file, name); });
  loading_.pop_back();
  file.index = order_.size();
  order_.push_back(&file);
  return file;
}

void Loader::loadContext(LoadedFile& file, Span path) {
  const std::string relative = pathText(file.source->text(path));
  const std::string folder = relative.starts_with('/') ? "" : folderOf(file.source->path());
  std::optional<std::string> found = inputs_.withEnding(folder + relative);
  // A path that starts with a slash or a dot says where it starts from.
  for (const std::string& other : inputs_.options.searchPath) {
    if (!found && relative[0] != '/' && relative[0] != '.')
      found = inputs_.withEnding(fmt::format("{}/{}", other, relative));
  }
  if (!found) {
    reportMissing(folder, relative, path);
    file.unloaded.push_back(symbols_.intern(stemOf(relative)));
    return;
  }
  const std::string identity = files_.status(*found).identity;
  if (relative.find("./") != std::string::npos || !found->starts_with(folder + relative)) {
    // `..` after a symbolic link is not the folder that the text suggests.
    const std::string shorter = std::filesystem::path(*found).lexically_normal().string();
    if (files_.status(shorter).identity == identity) found = shorter;
  }
  LoadedFile& context = loadFile(*found, identity, path);
  if (&context == &file) {
    diagnostics_.report(path, Message::NamesItself, file.stem);
  } else if (context.index == stillLoading) {
    const auto first = std::find(loading_.begin(), loading_.end(), &context);
    const std::string chain = joined(std::span(first, loading_.end()), " -> ",
                                     [](const LoadedFile* link) { return link->stem.text(); });
    diagnostics_.report(path, Message::CyclicContext, abridged(chain, 200), context.stem);
    file.unloaded.push_back(context.stem);
  } else {
    context.inContext = true;
    file.context.push_back(&context);
    file.contextPaths.push_back(path);
  }
}

void Loader::reportMissing(const std::string& folder, const std::string& relative, Span span) {
  if (const std::optional<std::string> other = inputs_.ignoringCase(folder, relative)) {
    diagnostics_.report(span, Message::ContextCase, relative, *other);
    return;
  }
  Diagnostic& error = diagnostics_.report(span, Message::MissingContext, folder + relative);
  std::string failure;
  const std::vector<std::string> names = files_.list(folderOf(folder + relative), failure);
  NearestName nearest(stemOf(relative));
  for (const std::string& name : names) {
    if (hasEnding(name)) nearest.offer(stemOf(name));
  }
  if (!nearest.best().empty()) error.advise(Note::DidYouMean, nearest.best());
}

}  // namespace rslc
