// What the lexer, parser and checker hand on to later phases, and the sizes of input that they take.
#include "base/limits.h"
#include "base/text.h"
#include "core/print.h"
#include "lexer/lexer.h"
#include "parser/parser.h"
#include "support/catch.h"
#include "support/harness.h"
#include "typecheck/specification.h"

namespace rslc::test {
namespace {

using Strings = std::vector<std::string>;

Strings tokensOf(const std::string& text) {
  Diagnostics diagnostics;
  Strings spellings;
  for (const Token& token : lex(Source("", text, 1), {}, diagnostics).tokens) {
    if (token.kind != Tok::EndOfFile) spellings.emplace_back(spelling(token.kind));
  }
  return spellings;
}

/// The core of the last definition's body, printed.
std::string coreOf(std::string_view declarations) {
  Specification specification(TextFiles(schemeWith(declarations)).files(), {"S"});
  REQUIRE(specification.diagnostics().size() == 0);
  const core::Module& module = *specification.program().modules.at(0).module;
  const core::Decl& last = *module.members.back();
  REQUIRE(last.kind == core::DeclKind::Definition);
  return core::Printer(specification.program(), module.place).expr(*last.as<core::Definition>().body);
}

std::string checked(std::string_view declarations) {
  return linesOf(run(schemeWith(declarations), {"check", "S"}).output).at(0);
}

std::string nested(std::string_view open, std::string_view inner, std::string_view close, size_t depth) {
  return repeated(open, depth) + std::string(inner) + repeated(close, depth);
}

/// The pattern once for each number from 1 to `count`.
std::string numbered(std::string_view pattern, size_t count) {
  std::string text;
  for (size_t i = 1; i <= count; ++i) text += fmt::vformat(pattern, fmt::make_format_args(i));
  return text;
}

constexpr const char* noErrors = "1 file checked: no errors";

}  // namespace

TEST_CASE("Every Unicode symbol scans as its ASCII twin", "[lexer]") {
  const Texts twins = {
      {"×", "><"},      {"→", "->"},      {"⥲", "-~->"},     {"→\u0303", "-~->"}, {"↔", "<->"},
      {"→ₘ", "-m->"},   {"⥲ₘ", "-~m->"},  {"ω", "-inflist"}, {"∧", "/\\"},        {"∨", "\\/"},
      {"⇒", "=>"},      {"¬", "~"},       {"∀", "all"},      {"∃", "exists"},     {"∃!", "exists!"},
      {"•", ":-"},      {"∙", ":-"},      {"□", "always"},   {"≡", "is"},         {"≠", "~="},
      {"≤", "<="},      {"≥", ">="},      {"∈", "isin"},     {"∉", "~isin"},      {"⊂", "<<"},
      {"⊆", "<<="},     {"⊃", ">>"},      {"⊇", ">>="},      {"∪", "union"},      {"∩", "inter"},
      {"†", "!!"},      {"↑", "**"},      {"⟨", "<."},       {"⟩", ".>"},         {"\u2329", "<."},
      {"\u232A", ".>"}, {"\u3008", "<."}, {"\u3009", ".>"},  {"↦", "+>"},         {"λ", "-\\"},
      {"∘", "#"},       {"∥", "||"},      {"⫲", "++"},       {"▯", "|=|"},        {"⊓", "|^|"},
      {"⊢", "|-"},      {"⪯", "{="},      {"⊑", "[="},
  };
  for (const auto& [unicode, ascii] : twins) {
    INFO(unicode);
    CHECK(tokensOf(ascii) == Strings{ascii});
    CHECK(tokensOf("a" + unicode + "1") == Strings{"a name", ascii, "a number"});
  }
}

TEST_CASE("The longest token wins, whatever the ends of words", "[lexer]") {
  CHECK(tokensOf("<.1..2.>") == Strings{"<.", "a number", "..", "a number", ".>"});
  CHECK(tokensOf("a-lists") == Strings{"a name", "-list", "a name"});
  CHECK(tokensOf("x`alpha' v`") == Strings{"a name", "a name", "`"});
  CHECK(tokensOf("/* /* -- */ */ a -- /*\n\"--\"") == Strings{"a name", "a text"});
}

TEST_CASE("The parser keeps comments and spans", "[parser]") {
  Sources sources;
  const Source& source = *sources.add(
      "S.rsl", "-- first\nlib/BASE\n/* ∀ /* inner */ */ scheme S = class value x : Int /* last */ end\n");
  Symbols symbols;
  Arena arena;
  Diagnostics diagnostics;
  const ast::File file = parse(source, {}, symbols, arena, diagnostics);
  const auto textOf = [&](Span span) { return std::string(source.text(span)); };
  CHECK(diagnostics.size() == 0);
  CHECK(joined(file.comments, "|", textOf) == "-- first|/* ∀ /* inner */ */|/* last */");
  CHECK(joined(file.context, "|", textOf) == "lib/BASE");
  REQUIRE(file.modules.size() == 1);
  CHECK(textOf(file.modules[0]->span) == "scheme S = class value x : Int /* last */ end");
  const ast::Definition& scheme = *file.modules[0]->definitions[0];
  CHECK(textOf(scheme.span) == "S = class value x : Int /* last */ end");
  CHECK(sources.position(scheme.name.span).line == 3);
  CHECK(sources.position(scheme.name.span).column == 28);
}

TEST_CASE("Coercions are explicit in core", "[core]") {
  const std::string types = "type A, B, C, U = A | B, V = U | C value a : A, several : A-set, ";
  CHECK(coreOf(types + "same : A = a") == "a");
  CHECK(coreOf(types + "u : U = a") == "U_from_A(a)");
  CHECK(coreOf(types + "v : V = a") == "V_from_U(U_from_A(a))");
  CHECK(coreOf(types + "members : U-set = several").find("U_from_A(") != std::string::npos);
}

TEST_CASE("Short forms are expanded in core", "[core]") {
  CHECK(coreOf("value n : Int = let a = 1, b = a in b end") == "let a = 1 in let b = a in b end end");
  CHECK(coreOf("value p : Bool, u : Unit = if p then skip end") == "if p then () else () end");
}

TEST_CASE("A thousand levels of nesting are accepted", "[limits]") {
  constexpr size_t depth = 1000;
  CHECK(valueOf(nested("(1 + ", "0", ")", depth)) == "1000");
  CHECK(valueOf(nested("if true then ", "1", " else 0 end", depth)) == "1");
  CHECK(valueOf(nested("let x = x + 1 in ", "x", " end", depth), "value x : Int = 0") == "1000");
  CHECK(checked("axiom card " + nested("{", "1", "}", depth) + " = 1") == noErrors);
  CHECK(checked("type T = " + nested("(", "Int", "-set)", depth)) == noErrors);
  CHECK(checked(nested("object O : class ", "", " end", depth)) == noErrors);
}

TEST_CASE("Nesting past the limit is refused with one error", "[limits]") {
  // The class is the first level.
  CHECK(checked("axiom " + nested("(", "true", ")", limits::nesting - 1)) == noErrors);
  for (const size_t depth : {limits::nesting, 50 * limits::nesting}) {
    const Run result = run(schemeWith("axiom " + nested("(", "true", ")", depth)), {"check", "S"});
    CHECK(result.status == 1);
    CHECK(
        result.says("brackets and blocks are nested too deeply: the limit is 2000 levels [limit-exceeded]"));
    CHECK(result.says(": 1 error\n"));
  }
}

TEST_CASE("Chains are not nesting", "[limits]") {
  constexpr size_t length = 20'000;
  CHECK(valueOf(repeated("1 + ", length) + "0") == "20000");
  CHECK(valueOf(repeated("true /\\ ", length) + "false") == "false");
  CHECK(valueOf(repeated("~ ", length) + "true") == "true");
  CHECK(valueOf("if false then 0 " + repeated("elsif false then 0 ", length) + "else 1 end") == "1");
  CHECK(checked("value f : Unit -> Unit f() is " + repeated("skip ; ", length) + "skip") == noErrors);
}

TEST_CASE("Flat lists are not nesting", "[limits]") {
  constexpr size_t length = 20'000;
  CHECK(checked("value s : Int-set = {" + numbered("{}, ", length) + "0}") == noErrors);
  CHECK(checked("value " + numbered("v{} : Int, ", length) + "last : Int") == noErrors);
  CHECK(checked("type T == " + numbered("c{} | ", length) + "last") == noErrors);
}

TEST_CASE("Syntax errors stop at the limit", "[limits]") {
  const Run result =
      run(schemeWith(numbered("value v{} : Int = * 1\n", 3 * limits::syntaxErrors)), {"check", "S"});
  CHECK(result.says("too many syntax errors: the rest of this file is not checked [limit-exceeded]"));
  CHECK(result.says(fmt::format(": {} errors\n", limits::syntaxErrors + 1)));
}

}  // namespace rslc::test
