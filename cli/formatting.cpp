#include "cli/formatting.h"

#include <ostream>

#include "base/text.h"
#include "cli/report.h"
#include "parser/print/formatted.h"
#include "parser/print/latex.h"

namespace rslc::cli {
namespace {

class Formatter {
public:
  Formatter(const Options& options, const Environment& environment)
      : options_(options),
        environment_(environment),
        inputs_(environment.files, options.check.inputs, sources_, diagnostics_) {}

  Exit run() {
    const std::vector<std::string> paths = findFiles();
    const bool inPlace = options_.showsDiff || options_.rewrites;
    if (options_.printsLatex ? inPlace : !inPlace && paths.size() > 1) {
      environment_.err
          << (options_.printsLatex
                  ? "rslc: `--to latex` prints a document, and goes with neither `--check` nor `--write`\n"
                  : "rslc: `fmt` prints one file; for several, give `--check` or `--write`\n");
      return Exit::Usage;
    }
    for (const std::string& path : paths) format(path);
    if (options_.printsLatex && !diagnostics_.hasErrors())
      environment_.out << print::latexDocument(listings_);
    complain(sources_, diagnostics_, environment_);
    if (options_.showsDiff && changes_ > 0)
      environment_.err << changes_ << " of " << counted(paths.size(), "file") << " would change\n";
    if (inputs_.failed() || cannotWrite_) return Exit::Usage;
    return diagnostics_.hasErrors() || (options_.showsDiff && changes_ > 0) ? Exit::Wrong : Exit::Well;
  }

private:
  std::vector<std::string> findFiles() {
    std::vector<std::string> paths;
    std::unordered_set<std::string> seen;
    for (const std::string& given : options_.paths) {
      inputs_.find(given, [&](const std::string& path) {
        if (seen.insert(environment_.files.status(path).identity).second) paths.push_back(path);
      });
    }
    return paths;
  }

  void format(const std::string& path) {
    const Inputs::Text input = inputs_.read(path);
    if (!input.decoded) return;
    const auto formatted = print::Formatted::of(input.source, *input.decoded, options_.style, diagnostics_);
    if (!formatted) return;
    if (options_.printsLatex) {
      listings_ += formatted->latex();
    } else if (!options_.showsDiff && !options_.rewrites) {
      show(formatted->text());
    } else if (formatted->differs()) {
      ++changes_;
      const bool keepsLineEnds = input.decoded->lineEnd == "\r\n" && !environment_.isTerminal;
      options_.showsDiff ? show(formatted->diff(keepsLineEnds ? "\r\n" : "\n"))
                         : replace(input.source, *input.decoded, *formatted);
    }
  }

  /// A comment may hold anything, which must reach a file as it is, and a terminal only as text.
  void show(std::string_view text) {
    while (environment_.isTerminal && !text.empty()) {
      const size_t end = std::min(text.find_first_of("\t\n"), text.size());
      environment_.out << printable(text.substr(0, end)) << text.substr(end, 1);
      text.remove_prefix(std::min(end + 1, text.size()));
    }
    environment_.out << text;
  }

  void replace(const Source& source, const Decoded& decoded, const print::Formatted& formatted) {
    const std::optional<std::string> bytes = formatted.bytes(decoded);
    if (!bytes) {
      diagnostics_.report(source.start(), Message::SymbolsOutsideEncoding,
                          decoded.encoding.empty() ? "this file's legacy encoding" : decoded.encoding);
    } else if (const std::string failure = environment_.replace(source.path(), *bytes); !failure.empty()) {
      environment_.err << printable(fmt::format("rslc: cannot write {}: {}", source.path(), failure)) << '\n';
      cannotWrite_ = true;
    } else {
      environment_.out << "rewrote " << printable(source.path()) << '\n';
    }
  }

  const Options& options_;
  const Environment& environment_;
  Sources sources_;
  Diagnostics diagnostics_;
  Inputs inputs_;
  std::string listings_;
  size_t changes_ = 0;
  bool cannotWrite_ = false;
};

}  // namespace

Exit runFormatter(const Options& options, const Environment& environment) {
  return Formatter(options, environment).run();
}

}  // namespace rslc::cli
