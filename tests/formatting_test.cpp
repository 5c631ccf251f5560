// The source printer: random syntax trees, all the conformance cases, and files as people save them.
#include <algorithm>

#include "base/text.h"
#include "parser/parser.h"
#include "parser/print/formatted.h"
#include "support/bundles.h"
#include "support/catch.h"
#include "support/harness.h"
#include "support/properties.h"
#include "support/random_syntax.h"

namespace rslc::test {
namespace {

namespace fs = std::filesystem;
using print::Notation;

/// Empty if it is refused.
std::string formatted(const std::string& text, print::Style style = {}) {
  const Source source("", text, 1);
  Diagnostics unheard;
  const std::optional<print::Formatted> result = print::Formatted::of(source, {}, style, unheard);
  return result ? std::string(result->text()) : "";
}

std::string treeOf(const ast::Expr& expr) {
  const bool isNamed = expr.kind == ast::ExprKind::Name || expr.kind == ast::ExprKind::Operator;
  return fmt::format("({} {} {}{})", static_cast<int>(expr.kind), static_cast<int>(expr.token),
                     isNamed ? ast::as<ast::Named>(expr).name.symbol.text() : "",
                     joined(expr.operands, " ", [](const ast::Expr* operand) { return treeOf(*operand); }));
}

/// The trees of the test cases of a scheme, and its comments. Empty if it has a syntax error.
std::string contentsOf(const std::string& text) {
  const Source source("", text, 1);
  Symbols symbols;
  Arena arena;
  Diagnostics diagnostics;
  const ast::File file = parse(source, {}, symbols, arena, diagnostics);
  if (diagnostics.hasErrors()) return "";
  const ast::Class& body = *ast::as<ast::SchemeDefinition>(*file.modules[0]->definitions[0]).body;
  const auto treeOfTest = [](const ast::Definition* test) {
    return treeOf(*ast::as<ast::Statement>(*test).expr);
  };
  return joined(body.declarations.back()->definitions, "\n", treeOfTest) +
         joined(file.comments, "\n", [&](Span comment) { return source.text(comment); });
}

std::string rewritten(const std::string& bytes, std::vector<std::string> options = {}) {
  options.insert(options.begin(), {"fmt", "--write", "S.rsl"});
  const Run result = run({{"S.rsl", bytes}}, options);
  return result.written.empty() ? result.output : result.written.at("S.rsl");
}

std::string inUtf16(std::string_view ascii) {
  return "\xFF\xFE" + joined(ascii, "", [](char c) { return std::string{c, '\0'}; });
}

}  // namespace

TEST_CASE("A random tree is printed as text that parses to the same tree", "[properties]") {
  checkProperty(300, [] {
    const std::string text = randomScheme();
    RC_LOG() << text;
    const std::string contents = contentsOf(text);
    RC_PRE(!contents.empty());
    const print::Style style{.width = 20 + below(80)};
    const std::string printed = formatted(text, style);
    RC_ASSERT(contentsOf(printed) == contents);
    RC_ASSERT(formatted(printed, style) == printed);
    const std::string unicode = formatted(printed, {style.width, Notation::Unicode});
    RC_ASSERT(contentsOf(unicode) == contents);
    RC_ASSERT(formatted(unicode, {style.width, Notation::Ascii}) == printed);
  });
}

TEST_CASE("Formatting a conformance case twice changes nothing more", "[properties]") {
  size_t count = 0;
  for (const Case& each : casesIn("check")) {
    for (const auto& [name, text] : each.files) {
      INFO(text);
      const std::string once = formatted(text, {.width = 40});
      if (once.empty()) {
        CHECK_FALSE(run({{name, text}}, {"fmt", name}).says("cannot-format"));
        continue;
      }
      CHECK(formatted(once, {.width = 40}) == once);
      ++count;
    }
  }
  CHECK(count > 500);
}

TEST_CASE("A text that would be read differently is told from one that would not", "[formatting]") {
  const Source original("", "scheme S = class value x : Int = y : Int * 2 end -- c", 1);
  const auto differenceFrom = [&](const std::string& text) -> std::string {
    const Source other("", text, 1);
    Diagnostics unheard;
    const auto before = print::listingOf(original, {}, unheard);
    const auto after = print::listingOf(other, {}, unheard);
    if (!before || !after) return "a syntax error";
    const std::optional<Span> place = firstDifference(*before, *after);
    return place ? std::string(original.text(*place)) : "none";
  };
  CHECK(differenceFrom("scheme S=class value x:Int=y:Int *2 end-- c") == "none");
  CHECK(differenceFrom("scheme S = class value x : Int = y : Int* end -- c") == "*");
  CHECK(differenceFrom("scheme S = class value x : Int = z : Int * 2 end -- c") == "y");
  CHECK(differenceFrom("scheme S = class value x : Int = y : Int * 2 end") == "-- c");
}

TEST_CASE("A file is written back as it was saved", "[files]") {
  CHECK(rewritten("scheme S=class end\r\n-- a\r\n-- b\n") == "scheme S =\r\n  class end\r\n-- a\r\n-- b\r\n");
  CHECK(rewritten("scheme S=class end\r") == "scheme S =\r  class end\r");
  CHECK(rewritten("\xEF\xBB\xBFscheme S=class end") == "\xEF\xBB\xBFscheme S =\n  class end\n");
  CHECK(rewritten(inUtf16("scheme S=class end\r\n")) == inUtf16("scheme S =\r\n  class end\r\n"));
  // 0x81 is no character of Windows-1252, and the second comment is UTF-8.
  CHECK(rewritten("scheme S=class end/*\xE6\x81*/--\xC3\xA6") ==
        "scheme S =\n  class end /*\xE6\x81*/ --\xC3\xA6\n");
  CHECK(rewritten("scheme S=class\xA0type T=Int\xD7Int end--\xE6", {"--keep-layout", "--to", "ascii"}) ==
        "scheme S=class\xA0type T=Int><Int end--\xE6");
  CHECK(run({{"S.rsl", "scheme S=class end\r\n"}}, {"fmt", "--check", "S"})
            .says("@@\n-scheme S=class end\r\n"));
  CHECK(rewritten("scheme S=class end--\xC6", {"--encoding", "windows-1251"}) ==
        "scheme S =\n  class end --\xC6\n");
}

TEST_CASE("Unicode symbols are not put into a file whose encoding lacks them", "[files]") {
  const std::string text = "scheme S = class axiom true /\\ true end -- \xC6";
  CHECK(rewritten(text, {"--to", "unicode"}).find("legacy encoding") != std::string::npos);
  CHECK(rewritten(text, {"--to", "unicode", "--encoding", "koi8-r"}).find("saved in koi8-r") !=
        std::string::npos);
}

TEST_CASE("A file that is replaced keeps its permissions, and a link to it stays one", "[files]") {
  const TemporaryFolder folder;
  const std::string path = folder.add("real/S.rsl", "scheme S=class end");
  fs::permissions(path, fs::perms::owner_all | fs::perms::group_read);
  fs::create_symlink(path, folder.path("S.rsl"));
  CHECK(runOn(DiskFiles(), {"fmt", "--write", folder.path("S.rsl")}).status == 0);
  CHECK(readFile(path) == "scheme S =\n  class end\n");
  CHECK(fs::status(path).permissions() == (fs::perms::owner_all | fs::perms::group_read));
  CHECK(fs::is_symlink(folder.path("S.rsl")));
  CHECK(std::distance(fs::directory_iterator(folder.path("real")), {}) == 1);
}

TEST_CASE("A comment reaches a terminal only as text", "[files]") {
  const Texts files = {{"S.rsl", "scheme S = class end -- \x1B[2J"}};
  CHECK(run(files, {"fmt", "S"}, true).says("<U+001B>[2J\n"));
  CHECK(run(files, {"fmt", "S"}).says("\x1B[2J\n"));
}

TEST_CASE("A long chain and deep brackets are formatted and linted", "[limits]") {
  const Texts files = schemeWith("value x : Int = 1" + repeated(" + 1", 20'000) +
                                 ", y : Int = " + repeated("-(", 900) + "1" + repeated(")", 900));
  CHECK(run(files, {"fmt", "S"}).status == 0);
  CHECK(run(files, {"check", "--deny", "all", "S"}).status == 0);
}

}  // namespace rslc::test
