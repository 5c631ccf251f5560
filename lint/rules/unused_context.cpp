// An entry of a context clause that provides no module which the file uses.
#include <algorithm>
#include <utility>

#include "lint/rules.h"
#include "parser/loader.h"

namespace rslc::lint {
namespace {

/// By index: whether some file uses it and leaves it to another's context to provide it.
std::vector<bool> usedIndirectly(const Subject& subject) {
  std::vector<bool> found(subject.specification.files().size());
  for (const LoadedFile* file : subject.specification.files()) {
    for (const LoadedFile* used : subject.observations.filesUsed[file->index]) {
      if (used != file && std::ranges::count(file->context, used) == 0) found[used->index] = true;
    }
  }
  return found;
}

/// Nothing can name a theory, so it is in a context to be checked.
bool holdsClaims(const LoadedFile& file) {
  return std::ranges::any_of(file.syntax.modules, [](const ast::Declaration* module) {
    return isOneOf(module->keyword, Tok::Theory, Tok::DevtRelation);
  });
}

/// A comma goes too: the one on the side of an entry that stays, so that several such fixes go together.
std::vector<Diagnostic::Edit> removalOf(const Subject& subject, List<Span> paths, Span path,
                                        bool followsOneThatStays) {
  const auto at = std::ranges::find(paths, path);
  if (!followsOneThatStays && at + 1 == paths.end()) return {{path, ""}};
  if (!followsOneThatStays) return {{path, ""}, {subject.tokensBetween(path, at[1], Tok::Comma).at(0), ""}};
  return {{subject.tokensBetween(at[-1], path, Tok::Comma).at(0), ""}, {path, ""}};
}

}  // namespace

void findUnusedContext(Subject& subject) {
  const List<LoadedFile*> files = subject.specification.files();
  const std::vector<bool> passedOn = usedIndirectly(subject);
  std::vector<const LoadedFile*> usedBy(files.size());
  std::vector<const Span*> reachedFrom(files.size());
  for (const LoadedFile* file : files) {
    if (!subject.covers(file->source->start())) continue;
    for (const LoadedFile* used : subject.observations.filesUsed[file->index]) usedBy[used->index] = file;
    bool oneStays = false;
    for (size_t i = 0; i < file->context.size(); ++i) {
      const Span& path = file->contextPaths[i];
      bool isNeeded = false;
      for (std::vector pending = {file->context[i]}; !pending.empty() && !isNeeded;) {
        const LoadedFile* next = pending.back();
        pending.pop_back();
        if (std::exchange(reachedFrom[next->index], &path) == &path) continue;
        isNeeded =
            usedBy[next->index] == file || (file->inContext && passedOn[next->index]) || holdsClaims(*next);
        pending.insert(pending.end(), next->context.begin(), next->context.end());
      }
      if (!isNeeded)
        subject.report(path, Message::UnusedContext, subject.quote(path))
            .advise(Note::RemoveFromContext)
            .fix = removalOf(subject, file->syntax.context, path, oneStays);
      oneStays = oneStays || isNeeded;
    }
  }
}

}  // namespace rslc::lint
