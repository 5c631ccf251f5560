// Files as people save them: encodings, line ends, names, and inputs that cannot be read.
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>

#include "base/limits.h"
#include "base/text.h"
#include "support/catch.h"
#include "support/harness.h"

namespace rslc::test {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;

/// Its report has a value, and a fault with a line, a column and an excerpt.
constexpr std::string_view clean =
    "scheme S = class -- a comment\n"
    "  value half : Int -> Int\n"
    "  half(n) is n / 2 /* another */\n"
    "  test_case [fine] half(8), [faulty] 1 / half(1)\n"
    "end\n";

constexpr std::string_view smallest = "scheme S = class end\n";

std::string replaced(std::string_view text, char old, std::string_view substitute) {
  std::string result;
  for (const char character : text) result += character == old ? substitute : std::string_view(&character, 1);
  return result;
}

/// UTF-16 or UTF-32, for a text within the basic plane.
std::string widened(std::string_view text, size_t width, bool bigEndian) {
  std::string bytes;
  while (!text.empty()) {
    const Character character = firstCharacter(text);
    text.remove_prefix(character.bytes);
    for (size_t i = 0; i < width; ++i)
      bytes += static_cast<char>(character.code >> (8 * (bigEndian ? width - 1 - i : i)));
  }
  return bytes;
}

Run runOnBytes(std::string_view bytes, std::vector<std::string> arguments) {
  arguments.emplace_back("S.rsl");
  return run({{"S.rsl", std::string(bytes)}}, arguments);
}

/// JSON has places but no excerpts, in which tabs and wide spaces may be shown in another way.
std::string reportOn(std::string_view bytes) {
  return runOnBytes(bytes, {"test", "--format", "json"}).output;
}

Run checkOnDisk(const std::string& path) { return runOn(DiskFiles(), {"check", path}); }

bool isSafeForTerminal(const std::string& output) {
  const auto isControl = [](unsigned char byte) { return (byte < 0x20 && byte != '\n') || byte == 0x7F; };
  const auto holds = [&](char32_t code) {
    std::string character;
    appendCharacter(character, code);
    return output.find(character) != std::string::npos;
  };
  return std::ranges::none_of(output, isControl) && !holds(0x9B) && !holds(0x202E);
}

}  // namespace

TEST_CASE("Line ends, marks and wide encodings change nothing in the report", "[files]") {
  const std::string text(clean);
  const std::string mark = "\xEF\xBB\xBF";
  const std::string dos = replaced(clean, '\n', "\r\n");
  const Texts forms = {
      {"CR LF", dos},
      {"CR", replaced(clean, '\n', "\r")},
      {"byte-order mark", mark + text},
      {"UTF-16LE", widened(text, 2, false)},
      {"UTF-16BE", widened(text, 2, true)},
      {"UTF-16LE with a mark and CR LF", widened(mark + dos, 2, false)},
      {"UTF-16BE with a mark", widened(mark + text, 2, true)},
      {"UTF-32LE with a mark", widened(mark + text, 4, false)},
      {"UTF-32BE with a mark", widened(mark + text, 4, true)},
      {"no final line feed", text.substr(0, text.size() - 1)},
      {"Ctrl-Z", dos + '\x1A'},
  };
  const Run expected = runOnBytes(clean, {"test"});
  REQUIRE(expected.says("[fine] 4\n[faulty] fault\nS.rsl:4:"));
  for (const auto& [name, bytes] : forms) {
    INFO(name);
    CHECK(runOnBytes(bytes, {"test"}).output == expected.output);
  }
}

TEST_CASE("A tab or a no-break space is a blank of one column", "[files]") {
  CHECK(reportOn(replaced(clean, ' ', "\t")) == reportOn(clean));
  CHECK(reportOn(replaced(clean, ' ', "\xC2\xA0")) == reportOn(clean));
}

TEST_CASE("Unicode symbols and texts survive UTF-16", "[files]") {
  const std::string text = "scheme S = class test_case [t] 1 ≤ 2 ∧ ¬ false, [u] ⟨1⟩ ^ 2 end\n";
  REQUIRE(runOnBytes(text, {"check"}).says("⟨1⟩"));
  CHECK(runOnBytes(widened(text, 2, false), {"check"}).output == runOnBytes(text, {"check"}).output);
}

TEST_CASE("Legacy bytes in comments pass in silence", "[files]") {
  for (const auto& [encoding, bytes] : Texts{{"windows-1251", "\xCC\xE8\xF0"}, {"latin1", "bl\xE5 \xF8l"}}) {
    INFO(encoding);
    const std::string text = fmt::format("{0}-- {1}\n/* {1} */\n", clean, bytes);
    CHECK(reportOn(text) == reportOn(clean));
    CHECK(runOnBytes(text, {"test", "--format", "json", "--encoding", encoding}).output == reportOn(clean));
  }
}

TEST_CASE("Legacy bytes in a text draw a warning unless their encoding is named", "[files]") {
  // The error makes the report quote the text.
  const auto holding = [](const std::string& text) {
    return "scheme S = class value n : Int = \"" + text + "\" end\n";
  };
  const std::string cyrillic = holding("\xCC\xE8\xF0");
  const std::string latin = holding("bl\xE5");
  CHECK(runOnBytes(cyrillic, {"check", "--encoding", "windows-1251"}).output ==
        runOnBytes(holding("Мир"), {"check"}).output);
  CHECK(runOnBytes(latin, {"check", "--encoding", "latin1"}).output ==
        runOnBytes(holding("blå"), {"check"}).output);
  CHECK(runOnBytes(latin, {"check"}).says("\"blå\""));

  const Run guessed = runOnBytes("scheme S = class value t : Text = \"\xCC\xE8\xF0\" end\n", {"check"});
  CHECK(guessed.status == 0);
  CHECK(guessed.says("warning: this text is not UTF-8 and was read as Windows-1252"));
  CHECK(guessed.says("no errors, 1 warning\n"));
}

TEST_CASE("A UTF-8 file is read as such whatever --encoding says", "[files]") {
  CHECK(runOnBytes("scheme S = class axiom 1 ≤ 2 end\n", {"check", "--encoding", "windows-1251"}).status ==
        0);
}

TEST_CASE("A file that is not text is refused", "[files]") {
  const Run binary = runOnBytes("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\1"s, {"check"});
  CHECK(binary.status == 1);
  CHECK(binary.says("S.rsl:1:1: error: this is a binary file, not RSL text [not-text]\n"));
  const Run cutShort = runOnBytes("\xFF\xFE" + widened(smallest, 2, false) + 'x', {"check"});
  CHECK(cutShort.status == 1);
  CHECK(cutShort.says("S.rsl:1:1: error: this file is not valid UTF-16LE text [not-text]\n"));
}

TEST_CASE("An empty file is a syntax error", "[files]") {
  for (const char* bytes : {"", "\n\n", "\xEF\xBB\xBF", "\xFF\xFE", "\x1A", "-- nothing"}) {
    const Run result = runOnBytes(bytes, {"check"});
    INFO(result.output);
    CHECK(result.status == 1);
    CHECK(result.says("this file holds no module"));
  }
}

TEST_CASE("Control characters never reach the output raw", "[files]") {
  for (const char32_t code : {0x07, 0x08, 0x1B, 0x7F, 0x9B, 0x202E}) {
    std::string control;
    appendCharacter(control, code);
    const Texts texts = {
        {"Stray.rsl", "scheme Stray = class " + control + " end\n"},
        {"Quoted.rsl", fmt::format(R"(scheme Quoted = class axiom "{0}"(1, 2) /* {0} */ end)", control)},
        {"Open.rsl", fmt::format(R"(scheme Open = class test_case "{0}" axiom len "{0}" = 1 end)", control)},
        {"N" + control + ".rsl", std::string(smallest)},
    };
    const std::vector<std::vector<std::string>> commands = {
        {"check", "."},       {"check", "--format", "json", "."}, {"test", "Open"},
        {"prove", "Open"},    {"check", "missing" + control},     {"check", "--" + control, "."},
        {"explain", control}, {"chek" + control, "Open"},
    };
    for (const std::vector<std::string>& arguments : commands) {
      const Run result = run(texts, arguments);
      INFO(printable(result.output));
      CHECK_FALSE(result.output.empty());
      CHECK(isSafeForTerminal(result.output));
    }
  }
}

TEST_CASE("Colour adds escape sequences and nothing else", "[files]") {
  const Texts texts = {{"S.rsl", std::string(clean)}};
  std::string painted = run(texts, {"test", "S"}, true).output;
  REQUIRE_FALSE(isSafeForTerminal(painted));
  for (size_t at = painted.find('\x1B'); at != std::string::npos; at = painted.find('\x1B'))
    painted.erase(at, painted.find('m', at) + 1 - at);
  CHECK(painted == run(texts, {"test", "S"}).output);
}

TEST_CASE("Paths may have spaces and an upper-case ending", "[files]") {
  const TemporaryFolder folder;
  folder.add("my course/BASE.RSL", "scheme BASE = class end\n");
  folder.add("my course/TOP.RSL", "BASE\nscheme TOP = BASE\n");
  for (const char* name : {"my course/TOP.RSL", "my course/TOP", "my course", ""}) {
    INFO(name);
    CHECK(checkOnDisk(folder.path(name)).output == "2 files checked: no errors\n");
  }
}

TEST_CASE("A context that differs from its file only by case is one error", "[files]") {
  const TemporaryFolder folder;
  folder.add("base.rsl", "scheme BASE = class end\n");
  const Run result = checkOnDisk(folder.add("TOP.rsl", "BASE\nscheme TOP = BASE\n"));
  CHECK(result.status == 1);
  CHECK(result.says("base.rsl` only by case; rename one of them [context-case]"));
  CHECK(result.says(": 1 error\n"));
}

TEST_CASE("An input that cannot be read is reported with the reason", "[files]") {
  // Permissions would not stop a privileged user, so these are unreadable in other ways.
  const TemporaryFolder folder;
  fs::create_symlink("LOOP.rsl", folder.path("LOOP.rsl"));
  fs::create_symlink("nowhere", folder.path("DANGLING.rsl"));
  REQUIRE(mkfifo(folder.path("PIPE.rsl").c_str(), S_IRWXU) == 0);
  const Texts reasons = {{"LOOP", std::generic_category().message(ELOOP)},
                         {"DANGLING", std::generic_category().message(ENOENT)},
                         {"PIPE", "it is not a regular file"}};
  for (const auto& [name, reason] : reasons) {
    const std::string path = folder.path(name + ".rsl");
    const Run named = checkOnDisk(path);
    const Run inContext = checkOnDisk(folder.add("S.rsl", name + '\n' + std::string(smallest)));
    INFO(named.output << inContext.output);
    CHECK(named.status == 2);
    CHECK(named.says(reason + " [unreadable-file]"));
    CHECK(inContext.status == 1);
    CHECK(inContext.says(fmt::format("S.rsl:1:1: error: cannot read `{}`: {}", path, reason)));
  }
}

TEST_CASE("Symbolic links lead to each file once, even in a loop", "[files]") {
  const TemporaryFolder folder;
  folder.add("inner/S.rsl", smallest);
  fs::create_directory_symlink("..", folder.path("inner/up"));
  fs::create_directory_symlink("inner", folder.path("twin"));
  CHECK(checkOnDisk(folder.path()).output == "1 file checked: no errors\n");
}

TEST_CASE("A file past the size limit is refused", "[files]") {
  const TemporaryFolder folder;
  const std::string path = folder.add("S.rsl", smallest);
  fs::resize_file(path, limits::fileBytes + 1);
  const Run result = checkOnDisk(path);
  CHECK(result.status == 1);
  CHECK(result.says("this file is too large: the limit is 128 MiB [limit-exceeded]"));
}

}  // namespace rslc::test
