#include "cli/explain.h"

#include <ostream>

#include "base/text.h"

namespace rslc::cli {
namespace {

/// Markdown as plain text: the examples are indented instead of fenced.
void writePlain(std::string_view markdown, std::ostream& out) {
  bool inExample = false;
  while (!markdown.empty()) {
    const std::string_view line = markdown.substr(0, markdown.find('\n'));
    markdown.remove_prefix(std::min(markdown.size(), line.size() + 1));
    if (line.starts_with("```")) {
      inExample = !inExample;
    } else if (!line.starts_with("<!--")) {
      out << (inExample && !line.empty() ? "    " : "") << line << '\n';
    }
  }
}

std::string_view describe(Level level) {
  switch (level) {
    case Level::Error: return "error";
    case Level::Warning: return "warning";
    case Level::Optional: return "warning, off unless it is asked for";
    case Level::Lenient: break;
  }
  return "warning, or an error with --strict";
}

}  // namespace

std::string_view explanationOf(std::string_view code) {
  const std::string heading = fmt::format("\n### {}\n\n", code);
  const size_t start = diagnosticsPage().find(heading);
  if (start == std::string_view::npos) return {};
  const std::string_view rest = diagnosticsPage().substr(start + heading.size());
  return rest.substr(0, rest.find("\n##"));
}

std::string summaryOf(std::string_view code) {
  const std::string_view text = explanationOf(code);
  return abridged(text.substr(0, std::min(text.find(". "), text.find(".\n"))), 200);
}

Exit explain(const std::string& code, const Environment& environment) {
  NearestName nearest(code);
  for (const Code& known : allCodes()) {
    const std::string_view text = explanationOf(known.name);
    if (code.empty()) {
      environment.out << fmt::format("{:<26}{}\n", known.name, summaryOf(known.name));
    } else if (known.name == code) {
      environment.out << code << " (" << describe(known.level) << ")\n\n";
      writePlain(text, environment.out);
      return Exit::Well;
    }
    nearest.offer(known.name);
  }
  if (code.empty()) return Exit::Well;
  environment.err << "rslc: there is no diagnostic code `" << printable(code) << "`; "
                  << (nearest.best().empty() ? "`rslc explain` lists them"
                                             : worded(Note::DidYouMean, nearest.best()))
                  << '\n';
  return Exit::Usage;
}

}  // namespace rslc::cli
