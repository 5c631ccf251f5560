// Runs the examples of the manual and of tests/cases, and checks that together they show every message.
#include "support/pages.h"

#include <algorithm>
#include <array>
#include <cstdlib>

#include "cli/explain.h"
#include "support/catch.h"

namespace rslc::test {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> casePages() { return filesIn("tests/cases", ".md"); }

std::vector<fs::path> manualPages() {
  std::vector<fs::path> pages = filesIn("docs", ".md");
  if (fs::exists(repository() / "README.md")) pages.push_back(repository() / "README.md");
  for (const fs::directory_entry& folder : fs::directory_iterator(repository() / "specs")) {
    if (fs::exists(folder.path() / "README.md")) pages.push_back(folder.path() / "README.md");
  }
  return pages;
}

Texts workedExamples() {
  Texts texts;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(repository() / "specs", absent)) {
    if (entry.is_regular_file())
      texts[entry.path().lexically_relative(repository()).string()] = readFile(entry.path());
  }
  return texts;
}

bool isUpdating() {
  const char* setting = std::getenv("RSLC_UPDATE");  // NOLINT(concurrency-mt-unsafe): there is one thread
  return setting != nullptr && std::string_view(setting) == "1";
}

void runPage(const fs::path& path) {
  const Texts specs = workedExamples();
  if (isUpdating()) {
    const std::string before = readFile(path);
    if (const std::string after = updated(readPage(before, specs)); after != before) writeFile(path, after);
  }
  const Page page = readPage(readFile(path), specs);
  for (const Transcript& transcript : page.transcripts) {
    INFO(path.string() << ':' << transcript.begin);
    const std::string actual = replay(transcript);
    CHECK(actual == transcript.text);
  }
  for (const Example& example : page.examples) {
    const Run result = run(example.files, {"check", example.path});
    INFO(path.string() << ':' << example.begin << '\n'
                       << (example.path.empty() ? "this block holds no module" : result.output));
    CHECK(result.status == 0);
  }
}

/// A row of messages.def. That of a code has no wording.
struct Row {
  std::string_view name;
  std::string_view wording;
};

constexpr auto rows = std::to_array<Row>({
#define RSLC_CODE(name, level) Row{name, ""},
#define RSLC_MESSAGE(name, text) Row{#name, text},
#include "base/messages.def"
});

/// What no page can show, because it takes a faulty, huge or non-UTF-8 file, and the test that does.
const std::map<std::string_view, std::string_view>& unitTestsOfMessages() {
  static const std::map<std::string_view, std::string_view> tests = {
      {"Unreadable", "An input that cannot be read is reported with the reason"},
      {"BinaryFile", "A file that is not text is refused"},
      {"WrongEncoding", "A file that is not text is refused"},
      {"LegacyText", "Legacy bytes in a text draw a warning unless their encoding is named"},
      {"SymbolsOutsideEncoding", "Unicode symbols are not put into a file whose encoding lacks them"},
      {"FormattingChangesMeaning", "A text that would be read differently is told from one that would not"},
      {"TooLarge", "A file past the size limit is refused"},
      {"TooDeep", "Nesting past the limit is refused with one error"},
      {"TooManyErrors", "Syntax errors stop at the limit"},
  };
  return tests;
}

/// Whether the line holds the parts of the wording that are not blanks, in order, and ends with the code.
bool shows(std::string_view line, std::string_view wording, std::string_view code) {
  if (!line.ends_with(fmt::format(" [{}]", code))) return false;
  while (!wording.empty()) {
    const std::string_view part = wording.substr(0, wording.find('{'));
    const size_t found = line.find(part);
    if (found == std::string_view::npos) return false;
    line.remove_prefix(found + part.size());
    wording.remove_prefix(std::min(wording.find('}', part.size()), wording.size() - 1) + 1);
  }
  return true;
}

std::vector<std::string> expectedOutput() {
  std::string text;
  for (const std::vector<fs::path>& pages : {casePages(), manualPages()}) {
    for (const fs::path& path : pages) {
      for (const Transcript& transcript : readPage(readFile(path)).transcripts) text += transcript.text;
    }
  }
  return linesOf(text);
}

}  // namespace

TEST_CASE("The file cases give their expected output", "[cases]") {
  REQUIRE_FALSE(casePages().empty());
  for (const fs::path& path : casePages()) runPage(path);
}

TEST_CASE("The examples in the manual give the output that it shows", "[docs]") {
  REQUIRE_FALSE(manualPages().empty());
  for (const fs::path& path : manualPages()) runPage(path);
}

TEST_CASE("Every message is shown by a page or by a unit test", "[messages]") {
  const std::vector<std::string> lines = expectedOutput();
  std::string unitTests;
  for (const fs::path& path : filesIn("tests", ".cpp")) unitTests += readFile(path);
  std::string_view code;
  for (const Row& row : rows) {
    INFO(code << ", " << row.name << ": " << row.wording);
    if (row.wording.empty()) {
      code = row.name;
    } else if (unitTestsOfMessages().contains(row.name)) {
      const std::string heading = fmt::format("TEST_CASE(\"{}\"", unitTestsOfMessages().at(row.name));
      const bool tested = unitTests.find(heading) != std::string::npos;
      CHECK(tested);
    } else {
      const bool shown =
          std::ranges::any_of(lines, [&](const std::string& line) { return shows(line, row.wording, code); });
      CHECK(shown);
    }
  }
}

TEST_CASE("Every code is explained with an example", "[messages]") {
  const Run list = run({}, {"explain"});
  for (const Code& code : allCodes()) {
    INFO(code.name);
    const std::string_view section = cli::explanationOf(code.name);
    const bool hasExample = section.find("```") != std::string_view::npos &&
                            section.find(fmt::format("[{}]", code.name)) != std::string_view::npos;
    CHECK(hasExample);
    const Run explanation = run({}, {"explain", std::string(code.name)});
    CHECK(explanation.status == 0);
    CHECK_FALSE(explanation.says("```"));
    CHECK(list.says(code.name));
  }
}

TEST_CASE("The page on diagnostics has one section for each code and no others", "[messages]") {
  std::vector<std::string> sections;
  for (const std::string& line : linesOf(cli::diagnosticsPage())) {
    if (line.starts_with("### ")) sections.push_back(line.substr(4));
  }
  std::vector<std::string> codes;
  for (const Code& code : allCodes()) codes.emplace_back(code.name);
  std::ranges::sort(sections);
  std::ranges::sort(codes);
  CHECK(sections == codes);
}

TEST_CASE("A heading starts a fresh set of files, and stale output is replaced", "[pages]") {
  const Page page = readPage(
      "# One\n```rsl\nscheme A = class end\n```\n```sh\n# no heading\n```\n"
      "```console\n$ rslc A\nstale\n$ echo $?\n7\n```\n"
      "# Two\n<!-- file: lib/B.rsl -->\n```rsl\nscheme B = class end\n```\n");
  REQUIRE(page.transcripts.size() == 1);
  CHECK(replay(page.transcripts[0]) == "$ rslc A\n1 file checked: no errors\n$ echo $?\n0\n");
  CHECK(readPage(updated(page)).transcripts[0].text == replay(page.transcripts[0]));
  REQUIRE(page.examples.size() == 1);
  CHECK(page.examples[0].files == Texts{{"lib/B.rsl", "scheme B = class end\n"}});
  CHECK_THROWS(readPage("```rsl\n"));
  CHECK_THROWS(updated(readPage("```console\n$ make\n```\n")));
}

}  // namespace rslc::test
