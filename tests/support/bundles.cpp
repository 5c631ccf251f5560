#include "support/bundles.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace rslc::test {
namespace {

bool startsCase(const std::string& line) { return line.starts_with("=== "); }
bool startsFile(const std::string& line) {
  return startsCase(line) || line == "---" || line.starts_with("--- ");
}

void addFile(Case& owner, std::string path, std::span<const std::string> lines) {
  std::string text;
  std::vector<Mark> marks;
  size_t paragraph = 1;
  for (size_t number = 1; number <= lines.size(); ++number) {
    const std::string& line = lines[number - 1];
    const size_t mark = std::min({line.find("--! "), line.find("--= "), line.find("--? ")});
    text += line.substr(0, mark) + '\n';
    if (mark != std::string::npos) marks.push_back({"", paragraph, number, line.substr(mark + 4)});
    if (mark != std::string::npos || line.empty()) paragraph = number + 1;
  }
  if (path.empty()) path = fileNameFor(text);
  if (path.empty()) path = "NAMELESS.rsl";
  if (owner.entry.empty()) owner.entry = path;
  owner.files[path] = text;
  for (Mark& mark : marks) {
    mark.file = path;
    owner.marks.push_back(std::move(mark));
  }
}

}  // namespace

std::vector<Case> readBundle(const std::filesystem::path& path) {
  const std::vector<std::string> lines = linesOf(readFile(path));
  std::vector<Case> cases;
  for (auto header = std::ranges::find_if(lines, startsCase); header != lines.end();) {
    const auto next = std::find_if(header + 1, lines.end(), startsFile);
    const std::string label = header->substr(std::min<size_t>(header->size(), 4));
    if (startsCase(*header)) cases.push_back({path.stem().string() + '/' + label});
    addFile(cases.back(), startsCase(*header) ? "" : label, {header + 1, next});
    header = next;
  }
  return cases;
}

std::vector<Case> casesIn(const std::string& folder) {
  std::vector<Case> cases;
  for (const std::filesystem::path& path : filesIn("tests/conformance/" + folder, ".cases")) {
    std::ranges::move(readBundle(path), std::back_inserter(cases));
  }
  return cases;
}

std::vector<Case> plainCasesIn(const std::string& folder) {
  std::vector<Case> cases = casesIn(folder);
  std::erase_if(cases, [](const Case& subject) {
    const std::string& text = subject.files.at(subject.entry);
    const std::string name = std::filesystem::path(subject.entry).stem().string();
    return subject.files.size() > 1 || !text.starts_with("scheme " + name + " =") ||
           text.find("hide ") != std::string::npos || text.find("object") != std::string::npos;
  });
  return cases;
}

Run checkInExtension(const Case& subject, const std::string& declarations) {
  const std::string name = std::filesystem::path(subject.entry).stem().string();
  Texts files = subject.files;
  files["AGAIN.rsl"] = fmt::format("{0}\nscheme AGAIN = extend {0} with class\n{1}end\n", name, declarations);
  return run(files, {"check", "AGAIN"});
}

}  // namespace rslc::test
