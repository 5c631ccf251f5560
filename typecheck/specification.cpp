#include "typecheck/specification.h"

#include "typecheck/checker.h"

namespace rslc {

Specification::Specification(const Files& files, const std::vector<std::string>& paths,
                             const CheckOptions& options)
    : diagnostics_(options.strict) {
  Arena syntax;
  Loader loader(files, options.encoding, sources_, symbols_, syntax, diagnostics_);
  for (const std::string& path : paths) loader.load(path);
  fileCount_ = loader.files().size();
  inputFailed_ = loader.inputFailed();
  check::checkFiles(loader.files(), sources_, symbols_, program_, diagnostics_);
}

}  // namespace rslc
