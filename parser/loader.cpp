#include "parser/loader.h"

#include <algorithm>
#include <filesystem>
#include <limits>

#include "base/limits.h"
#include "base/stack.h"
#include "base/text.h"
#include "lexer/encoding.h"
#include "lexer/lexer.h"
#include "parser/parser.h"

namespace rslc {
namespace {

constexpr size_t stillLoading = std::numeric_limits<size_t>::max();
constexpr std::string_view ending = ".rsl";

bool hasEnding(std::string_view name) {
  return name.size() > ending.size() && equalIgnoringCase(name.substr(name.size() - ending.size()), ending);
}

/// With its final slash, or empty.
std::string folderOf(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

std::string_view stemOf(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  return hasEnding(path) ? path.substr(0, path.size() - ending.size()) : path;
}

/// A path of a context clause, which may have blanks and comments between its tokens.
std::string pathText(std::string_view written) {
  if (written.find_first_of(" \t\n*-\xC2\xE2") == std::string_view::npos) return std::string(written);
  const Source source("", std::string(written), 1);
  Diagnostics unheard;
  return joined(lex(source, {}, unheard).tokens, "",
                [&](const Token& token) { return source.text(token.span); });
}

}  // namespace

Loader::Loader(const Files& files, std::string legacyEncoding, Sources& sources, Symbols& symbols,
               Arena& arena, Diagnostics& diagnostics)
    : files_(files),
      legacyEncoding_(std::move(legacyEncoding)),
      sources_(sources),
      symbols_(symbols),
      arena_(arena),
      diagnostics_(diagnostics) {}

void Loader::load(const std::string& path) {
  const Files::Kind kind = files_.status(path).kind;
  if (kind == Files::Kind::File) return loadNamed(path);
  if (const std::optional<std::string> file = path.ends_with('/') ? std::nullopt : withEnding(path)) {
    return loadNamed(*file);
  }
  if (kind == Files::Kind::Missing) {
    Diagnostic& error = diagnostics_.report(placeFor(path), Message::NoSuchInput);
    const std::optional<std::string> near = ignoringCase(folderOf(path), stemOf(path));
    if (near) error.advise(Note::DidYouMean, *near);
    inputFailed_ = true;
  } else if (std::unordered_set<std::string> visited; loadFolder(path, visited) == 0) {
    diagnostics_.report(placeFor(path), Message::EmptyFolder);
    inputFailed_ = true;
  }
}

/// Returns how many inputs it found. Hidden entries are passed over: they hold version control and editors'
/// lock files.
size_t Loader::loadFolder(const std::string& folder, std::unordered_set<std::string>& visited) {
  if (!visited.insert(files_.status(folder).identity).second) return 0;
  std::string failure;
  const std::vector<std::string> names = files_.list(folder, failure);
  if (!failure.empty()) {
    diagnostics_.report(placeFor(folder), Message::Unreadable, folder, failure);
    inputFailed_ = true;
    return 1;
  }
  const std::string prefix = folder == "." || folder == "./" ? ""
                             : folder.ends_with('/')         ? folder
                                                             : folder + '/';
  size_t count = 0;
  for (const std::string& name : names) {
    if (name.starts_with('.')) continue;
    if (files_.status(prefix + name).kind == Files::Kind::Folder) {
      count += loadFolder(prefix + name, visited);
    } else if (hasEnding(name)) {
      loadNamed(prefix + name);
      ++count;
    }
  }
  return count;
}

void Loader::loadNamed(const std::string& path) {
  firstOfBatch_ = order_.size();
  loadFile(path, files_.status(path).identity, {}).named = true;
}

LoadedFile& Loader::loadFile(const std::string& path, const std::string& identity, Span namedAt) {
  const auto [entry, isNew] = byIdentity_.try_emplace(identity);
  LoadedFile& file = entry->second;
  if (!isNew) return file;
  file.stem = symbols_.intern(stemOf(path));
  file.index = stillLoading;
  file.firstOfBatch = firstOfBatch_;
  file.syntax = read(path, namedAt, file);
  loading_.push_back(&file);
  for (const Span name : file.syntax.context) withStack([&] { loadContext(file, name); });
  loading_.pop_back();
  file.index = order_.size();
  order_.push_back(&file);
  return file;
}

ast::File Loader::read(const std::string& path, Span namedAt, LoadedFile& file) {
  Files::Contents contents = files_.read(path);
  Decoded decoded = decode(std::move(contents.bytes), legacyEncoding_);
  file.source = sources_.add(path, std::move(decoded.text));
  if (file.source == nullptr) {
    contents.tooLarge = true;
    file.source = &sources_.of(placeFor(path));
  }
  if (contents.tooLarge) {
    diagnostics_.report(file.source->start(), Message::TooLarge, limits::fileBytes >> 20U);
  } else if (!contents.failure.empty()) {
    diagnostics_.report(namedAt.known() ? namedAt : file.source->start(), Message::Unreadable, path,
                        contents.failure);
    inputFailed_ = inputFailed_ || !namedAt.known();
  } else if (decoded.problem) {
    diagnostics_.report(file.source->start(), *decoded.problem, decoded.encoding);
  } else {
    return parse(*file.source, decoded.guessed, symbols_, arena_, diagnostics_);
  }
  return {};
}

void Loader::loadContext(LoadedFile& file, Span path) {
  const std::string relative = pathText(file.source->text(path));
  const std::string folder = relative.starts_with('/') ? "" : folderOf(file.source->path());
  std::optional<std::string> found = withEnding(folder + relative);
  if (!found) {
    reportMissing(folder, relative, path);
    file.unloaded.push_back(symbols_.intern(stemOf(relative)));
    return;
  }
  const std::string identity = files_.status(*found).identity;
  if (relative.find("./") != std::string::npos) {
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
  }
}

std::optional<std::string> Loader::withEnding(const std::string& path) const {
  for (const char* candidate : {".rsl", ".RSL", ".Rsl"}) {
    if (files_.status(path + candidate).kind == Files::Kind::File) return path + candidate;
  }
  return std::nullopt;
}

/// The file that `relative` would name where case does not count, as on Windows.
std::optional<std::string> Loader::ignoringCase(const std::string& folder, std::string_view relative) const {
  std::string found = folder;
  while (!relative.empty()) {
    const size_t slash = relative.find('/');
    const bool last = slash == std::string_view::npos;
    std::string wanted = std::string(relative.substr(0, slash)) + std::string(last ? ending : "");
    relative.remove_prefix(last ? relative.size() : slash + 1);
    if (files_.status(found + wanted).kind == Files::Kind::Missing) {
      std::string failure;
      const std::vector<std::string> names = files_.list(found, failure);
      const auto match = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
        return equalIgnoringCase(name, wanted);
      });
      if (match == names.end()) return std::nullopt;
      wanted = *match;
    }
    found += wanted + (last ? "" : "/");
  }
  return found;
}

void Loader::reportMissing(const std::string& folder, const std::string& relative, Span span) {
  if (const std::optional<std::string> other = ignoringCase(folder, relative)) {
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

/// A place for a message about a path that has no text.
Span Loader::placeFor(const std::string& path) {
  const Source* source = sources_.add(path, "");
  if (source == nullptr) throw std::bad_alloc();
  return source->start();
}

}  // namespace rslc
