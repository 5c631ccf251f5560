#include "parser/inputs.h"

#include <algorithm>
#include <utility>

#include "base/limits.h"
#include "base/text.h"

namespace rslc {
namespace {

constexpr std::string_view ending = ".rsl";

}  // namespace

bool hasEnding(std::string_view name) {
  return name.size() > ending.size() && equalIgnoringCase(name.substr(name.size() - ending.size()), ending);
}

std::string folderOf(const std::string& path) { return path.substr(0, path.rfind('/') + 1); }

std::string_view stemOf(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  return hasEnding(path) ? path.substr(0, path.size() - ending.size()) : path;
}

void Inputs::find(const std::string& path, const Visit& visit) {
  const Files::Kind kind = files.status(path).kind;
  if (kind == Files::Kind::File) return visit(path);
  if (const std::optional<std::string> file = path.ends_with('/') ? std::nullopt : withEnding(path)) {
    return visit(*file);
  }
  if (kind == Files::Kind::Missing) {
    Diagnostic& error = diagnostics_.report(placeFor(path), Message::NoSuchInput);
    const std::optional<std::string> near = ignoringCase(folderOf(path), stemOf(path));
    if (near) error.advise(Note::DidYouMean, *near);
    failed_ = true;
  } else if (std::unordered_set<std::string> visited; search(path, visited, visit) == 0) {
    Diagnostic& error = diagnostics_.report(placeFor(path), Message::EmptyFolder);
    if (options.isExcluded) error.advise(Note::MayBeExcluded);
    failed_ = true;
  }
}

/// Returns how many inputs it found. Hidden entries are passed over: they hold version control and editors'
/// lock files.
size_t Inputs::search(const std::string& folder, std::unordered_set<std::string>& visited,
                      const Visit& visit) {
  if (!visited.insert(files.status(folder).identity).second) return 0;
  std::string failure;
  const std::vector<std::string> names = files.list(folder, failure);
  if (!failure.empty()) {
    diagnostics_.report(placeFor(folder), Message::Unreadable, folder, failure);
    failed_ = true;
    return 1;
  }
  const std::string prefix = folder == "." || folder == "./" ? ""
                             : folder.ends_with('/')         ? folder
                                                             : folder + '/';
  size_t count = 0;
  for (const std::string& name : names) {
    if (name.starts_with('.')) continue;
    const bool isFolder = files.status(prefix + name).kind == Files::Kind::Folder;
    if ((!isFolder && !hasEnding(name)) || (options.isExcluded && options.isExcluded(prefix + name)))
      continue;
    if (isFolder) {
      count += search(prefix + name, visited, visit);
    } else {
      visit(prefix + name);
      ++count;
    }
  }
  return count;
}

Inputs::Text Inputs::read(const std::string& path, Span namedAt) {
  Files::Contents contents = files.read(path);
  Decoded decoded = decode(std::move(contents.bytes), options.encoding);
  const Source* added = sources_.add(path, std::exchange(decoded.text, {}));
  const Source& source = added != nullptr ? *added : sources_.of(placeFor(path));
  if (contents.tooLarge || added == nullptr) {
    diagnostics_.report(source.start(), Message::TooLarge, limits::fileBytes >> 20U);
  } else if (!contents.failure.empty()) {
    diagnostics_.report(namedAt.known() ? namedAt : source.start(), Message::Unreadable, path,
                        contents.failure);
    failed_ = failed_ || !namedAt.known();
  } else if (decoded.problem) {
    diagnostics_.report(source.start(), *decoded.problem, decoded.encoding);
  } else {
    return {source, std::move(decoded)};
  }
  return {source};
}

std::optional<std::string> Inputs::withEnding(const std::string& path) const {
  for (const char* candidate : {".rsl", ".RSL", ".Rsl"}) {
    if (files.status(path + candidate).kind == Files::Kind::File) return path + candidate;
  }
  return std::nullopt;
}

std::optional<std::string> Inputs::ignoringCase(const std::string& folder, std::string_view relative) const {
  std::string found = folder;
  while (!relative.empty()) {
    const size_t slash = relative.find('/');
    const bool last = slash == std::string_view::npos;
    std::string wanted = std::string(relative.substr(0, slash)) + std::string(last ? ending : "");
    relative.remove_prefix(last ? relative.size() : slash + 1);
    if (files.status(found + wanted).kind == Files::Kind::Missing) {
      std::string failure;
      const std::vector<std::string> names = files.list(found, failure);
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

/// A place for a message about a path that has no text.
Span Inputs::placeFor(const std::string& path) {
  const Source* source = sources_.add(path, "");
  if (source == nullptr) throw std::bad_alloc();
  return source->start();
}

}  // namespace rslc
