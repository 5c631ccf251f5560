// Properties that must hold of random inputs. The seed is fixed, so that every run tries the same ones.
#include <gmpxx.h>

#include <algorithm>

#include "base/text.h"
#include "core/print.h"
#include "lexer/lexer.h"
#include "smt/prover.h"
#include "smt/z3_process.h"
#include "support/bundles.h"
#include "support/catch.h"
#include "support/properties.h"
#include "typecheck/specification.h"

namespace rslc::test {
namespace {

using Strings = std::vector<std::string>;

/// Near a power of two at which a half word, a tagged word, a word or a pair of words overflows.
mpz_class nearBoundary() {
  const mpz_class number =
      (mpz_class(1) << oneOf<unsigned>({0, 1, 29, 31, 32, 61, 61, 62, 63, 64, 128})) + below(5) - 2;
  return below(2) == 0 ? number : mpz_class(-number);
}

std::string truthOf(bool holds) { return holds ? "true" : "false"; }

enum class Sort : uint8_t { Bool, Int, Real, Pair };

Sort anySort() { return oneOf<Sort>({Sort::Bool, Sort::Int, Sort::Real, Sort::Pair}); }

/// The ways to write an expression. `$B`, `$I`, `$R` and `$P` stand for operands of each sort. No form can
/// fault, and the names that they bind are those of the leaves, so that one binding hides another.
Strings formsOf(Sort sort) {
  switch (sort) {
    case Sort::Bool:
      return {"~ $B",     "$B /\\ $B", "$B \\/ $B", "$B => $B", "$B = $B", "$I < $I",
              "$I >= $I", "$I ~= $I",  "$R <= $R",  "$R > $R",  "$P = $P"};
    case Sort::Int:
      return {"$I + $I",
              "$I - $I",
              "$I * $I",
              "- $I",
              "abs $I",
              "int $R",
              "$I / (abs $I + 1)",
              "$I / (-1 - abs $I)",
              "$I \\ (abs $I + 1)",
              "$I \\ (-1 - abs $I)",
              "$I ** 2",
              "$I ** 3"};
    case Sort::Real:
      return {"$R + $R", "$R - $R", "$R * $R", "- $R", "abs $R", "real $I", "$R / (abs $R + 0.5)"};
    case Sort::Pair: break;
  }
  return {"($I, $R)"};
}

std::string leafOf(Sort sort) {
  switch (sort) {
    case Sort::Bool: return oneOf<std::string>({"true", "false", "b"});
    case Sort::Int:
      return oneOf<std::string>({"i", std::to_string(below(20)), '(' + nearBoundary().get_str() + ')'});
    case Sort::Real:
      return oneOf<std::string>({"r", fmt::format("{}.{}", below(20), below(100)), "2.5E-3", "1.0E20"});
    case Sort::Pair: break;
  }
  return "(i, r)";
}

/// `$_` is an operand of the expression's own sort.
std::string expressionOf(Sort sort, int depth) {
  if (depth == 0) return leafOf(sort);
  const Strings general = {"if $B then $_ else $_ end", "if $B then $_ elsif $B then $_ else $_ end",
                           "let i = $I in $_ end", "let b = $B, r = $R in $_ end",
                           "let (i, r) = $P in $_ end"};
  const std::string form = oneOf(below(4) == 0 ? general : formsOf(sort));
  std::string text = "(";
  for (size_t at = 0; at < form.size(); ++at) {
    if (form[at] == '$') {
      const size_t letter = std::string_view("BIRP").find(form[++at]);
      text += expressionOf(letter == std::string_view::npos ? sort : static_cast<Sort>(letter), depth - 1);
    } else {
      text += form[at];
    }
  }
  return text + ')';
}

std::string groundExpression() {
  std::string text = "let b = true, i = -7, r = 0.75 in " + expressionOf(anySort(), 3) + " end";
  RC_LOG() << text << '\n';
  return text;
}

/// For tests that need the obligations but not their verdicts.
class SilentSolver final : public smt::Solver {
public:
  smt::Answer check(const std::string& /*script*/, const Strings& /*symbols*/) override {
    return {smt::Answer::Kind::Unknown, "not asked"};
  }
};

/// The declarations of a scheme that extends the case's must check. This is for cases of one plain scheme.
void checkInExtension(const Case& subject, const std::string& declarations) {
  const std::string name = std::filesystem::path(subject.entry).stem().string();
  Texts files = subject.files;
  files["AGAIN.rsl"] = fmt::format("{0}\nscheme AGAIN = extend {0} with class\n{1}end\n", name, declarations);
  const Run result = run(files, {"check", "AGAIN"});
  INFO(subject.name << '\n' << result.output);
  CHECK(result.status == 0);
}

/// Those in which every name can be seen from an extension of the first module.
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
    const std::string expression = groundExpression();
    const std::string value = valueOf(expression);
    RC_ASSERT(valueOf(value) == value);
    RC_ASSERT(valueOf(fmt::format("({}) = ({})", expression, value)) == "true");
  });
}

TEST_CASE("The machine and Z3 give a ground expression the same value", "[properties]") {
  smt::Z3Process z3("z3");
  checkProperty(150, [&] {
    const std::string expression = groundExpression();
    const std::string claims =
        fmt::format("axiom [same] ({0}) = ({1}), [other] ({0}) ~= ({1})", expression, valueOf(expression));
    Specification specification(TextFiles(schemeWith(claims)).files(), {"S"});
    RC_ASSERT_FALSE(specification.diagnostics().hasErrors());
    size_t refuted = 0;
    for (const smt::Decision& decision :
         smt::prove(specification.program(), specification.symbols(), z3, false)) {
      RC_LOG() << decision.id << ": " << decision.reason << '\n';
      if (decision.verdict == smt::Verdict::Proved) continue;
      RC_ASSERT(decision.verdict == smt::Verdict::Refuted);
      RC_ASSERT(decision.id.starts_with("S.other."));
      ++refuted;
    }
    RC_ASSERT(refuted == size_t{1});
  });
}

TEST_CASE("A ground expression printed from core keeps its value", "[properties]") {
  checkProperty(150, [] {
    const std::string expression = groundExpression();
    Specification specification(TextFiles(schemeWith("test_case " + expression)).files(), {"S"});
    RC_ASSERT_FALSE(specification.diagnostics().hasErrors());
    const core::Module& module = *specification.program().modules.at(0).module;
    const core::Expr& expr = *module.members.at(0)->as<core::Statement>().expr;
    RC_ASSERT(valueOf(core::Printer(specification.program(), module.place).expr(expr)) ==
              valueOf(expression));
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
    checkInExtension(subject, declarations);
  }
}

TEST_CASE("The text of each obligation checks again", "[properties]") {
  SilentSolver solver;
  for (const Case& subject : plainCasesIn("prove")) {
    Specification specification(TextFiles(subject.files).files(), {subject.entry});
    std::string declarations;
    for (const smt::Decision& decision :
         smt::prove(specification.program(), specification.symbols(), solver, false)) {
      if (!decision.text.empty()) declarations += "axiom " + decision.text + '\n';
    }
    checkInExtension(subject, declarations);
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
