// Properties that must hold of random inputs. The seed is fixed, so that every run tries the same ones.
#include <gmpxx.h>

#include <algorithm>

#include "base/text.h"
#include "core/print.h"
#include "lexer/lexer.h"
#include "support/bundles.h"
#include "support/catch.h"
#include "support/properties.h"
#include "support/random_rsl.h"
#include "typecheck/specification.h"

namespace rslc::test {
namespace {

using Strings = std::vector<std::string>;

std::string truthOf(bool holds) { return holds ? "true" : "false"; }

/// The tokens of a text, each with the blanks and comments before it.
Strings piecesOf(const std::string& text) {
  const Source source("", text, 1);
  Diagnostics unheard;
  Strings pieces;
  Span piece = source.start();
  for (const Token& token : lex(source, {}, unheard).tokens) {
    piece = {piece.end, std::max(piece.end, token.span.end)};
    pieces.emplace_back(source.text(piece));
  }
  return pieces;
}

void damage(Strings& pieces) {
  std::string& piece = pieces[below(pieces.size())];
  const size_t how = below(4);
  if (how == 0) piece.clear();
  if (how == 1) piece += fmt::format(" {} ", spelling(static_cast<Tok>(below(tokenKinds))));
  if (how == 2) piece += oneOf(pieces);
  if (how == 3) std::swap(piece, pieces[below(pieces.size())]);
}

}  // namespace

TEST_CASE("Integer arithmetic agrees with GMP around the word boundaries", "[properties]") {
  checkProperty(400, [] {
    const mpz_class a = nearBoundary();
    const mpz_class b = nearBoundary();
    const std::string operands = fmt::format("value a : Int = {}, b : Int = {}", a.get_str(), b.get_str());
    RC_LOG() << operands << '\n';
    const mpz_class divisor = b == 0 ? mpz_class(-1) : b;
    const std::vector<mpz_class> numbers = {a + b, a - b,  a * b,     a / divisor, a % divisor,
                                            -a,    abs(a), a * a * a, a + 1,       a - 1};
    RC_ASSERT(valueOf("let d = if b = 0 then -1 else b end in "
                      "((a + b, a - b, a * b, a / d, a \\ d, -a, abs a, a ** 3, a + 1, a - 1), "
                      "a < b, a <= b, a = b, a + b - b = a, int real a = a) end",
                      operands) ==
              fmt::format("(({}), {}, {}, {}, true, true)",
                          joined(numbers, ", ", [](const mpz_class& number) { return number.get_str(); }),
                          truthOf(a < b), truthOf(a <= b), truthOf(a == b)));
  });
}

TEST_CASE("A printed value reads back equal", "[properties]") {
  checkProperty(150, [] {
    const std::string expression = groundExpression(3, true);
    const std::string value = valueOf(expression, declarationsOfRandom);
    RC_ASSERT(valueOf(fmt::format("({}) = ({})", expression, value), declarationsOfRandom) == "true");
  });
}

TEST_CASE("A ground expression printed from core keeps its value", "[properties]") {
  checkProperty(150, [] {
    const std::string expression = groundExpression(3, true);
    Specification specification(
        TextFiles(schemeWith(fmt::format("{}test_case {}", declarationsOfRandom, expression))).files(),
        {"S"});
    RC_ASSERT_FALSE(specification.diagnostics().hasErrors());
    const core::Module& module = *specification.program().modules.at(0).module;
    const core::Expr& expr = *module.members.back()->as<core::Statement>().expr;
    RC_ASSERT(valueOf(core::Printer(specification.program(), module.place).expr(expr),
                      declarationsOfRandom) == valueOf(expression, declarationsOfRandom));
  });
}

TEST_CASE("Pure test cases printed from core check again", "[properties]") {
  // The printer leaves out the declarations of a `local`, and the type that picks an overloaded constant.
  const Strings beyondThePrinter = {"beyond-definitions/use-before-definition", "functions/overloading",
                                    "imperative/local-declarations"};
  for (const Case& subject : plainCasesIn("eval")) {
    if (std::ranges::count(beyondThePrinter, subject.name) > 0) continue;
    Specification specification(TextFiles(subject.files).files(), {subject.entry});
    const core::Module& module = *specification.program().modules.at(0).module;
    std::string declarations;
    for (const core::Decl* member : module.members) {
      if (member->kind != core::DeclKind::TestCase) continue;
      const core::Expr& expr = *member->as<core::Statement>().expr;
      if (!expr.stateful)
        declarations += "test_case " + core::Printer(specification.program(), module.place).expr(expr) + '\n';
    }
    const Run result = checkInExtension(subject, declarations);
    INFO(subject.name << '\n' << result.output);
    CHECK(result.status == 0);
  }
}

TEST_CASE("A specification with damaged tokens gets located diagnostics or none", "[properties]") {
  std::vector<Case> valid = casesIn("check");
  std::erase_if(valid, [](const Case& subject) { return !subject.marks.empty(); });
  for (const char* folder : {"eval", "prove"}) std::ranges::move(casesIn(folder), std::back_inserter(valid));
  checkProperty(1500, [&] {
    const Case& subject = valid[below(valid.size())];
    Strings pieces = piecesOf(subject.files.at(subject.entry));
    for (size_t count = 1 + below(3); count > 0; --count) damage(pieces);
    Texts files = subject.files;
    files[subject.entry] = joined(pieces, "", std::identity());
    RC_LOG() << files[subject.entry] << '\n';
    const Run result = run(files, {"check", subject.entry});
    const Strings lines = linesOf(result.output);
    const bool located = std::ranges::any_of(lines, [](const std::string& line) {
      const size_t label = line.find(": error: ");
      return label != std::string::npos && line.find(".rsl:") < label;
    });
    RC_ASSERT(result.status == (located ? 1 : 0));
    RC_ASSERT(result.says("checked: no errors") == !located);
  });
}

}  // namespace rslc::test
