// The ranges that the planner finds, against a list comprehension over all values, which has no planner.
#include <fmt/core.h>

#include "support/catch.h"
#include "support/harness.h"
#include "support/properties.h"

namespace rslc::test {
namespace {

using Strings = std::vector<std::string>;

constexpr std::string_view declarations = R"(
  type Near = {| n : Int :- abs n <= 4 |}, Even = {| n : Near :- n \ 2 = 0 |}, Few = {| n : Nat :- n < 4 |},
    Option == none | some(Int), Point :: across : Near  up : Near
  value
    pairs : (Int >< Int)-set = {(1, 2), (2, 2), (-3, 0), (2, 4), (0, 0), (9, 1)},
    row : Int-list = <.3, -1, 3, 0.>,
    table : Int -m-> Int = [0 +> 2, 2 +> -2, -4 +> 1],
    close : Int >< Int -> Bool
    close(a, b) is a >= b - 1 /\ a <= b + 1,
    holds : Option >< Int -> Bool
    holds(o, n) is case o of none -> false, some(m) -> m = n \/ n = 0 - m end
)";

/// `$` stands for a term, `%` for a variable and `?` for another condition. None can fault.
std::string filled(const std::string& form, const Strings& variables, int depth);

std::string anyCondition(const Strings& variables, int depth) {
  const Strings simple = {"$ < $",
                          "$ <= $",
                          "$ > $",
                          "$ >= $",
                          "$ = $",
                          "$ ~= $",
                          "$ isin {$, $}",
                          "$ isin {$ .. $}",
                          "$ ~isin {$ .. $}",
                          "($, $) isin pairs",
                          "{$, $} <<= elems row",
                          "abs ($ - $) <= $",
                          "$ isin elems row",
                          "$ isin inds row",
                          "$ isin rng table",
                          "$ isin table",
                          "close($, $)",
                          "holds(some($), $)",
                          "some($) isin {none, some(2), some(-1)}",
                          "($, $) = ($, $)",
                          "<.$.> ^ tl row = row",
                          "% isin dom table /\\ true",
                          "false"};
  const Strings compound = {"? /\\ ?",
                            "? /\\ ?",
                            "? /\\ ?",
                            "? \\/ ?",
                            "? => ?",
                            "~?",
                            "if ? then ? else ? end",
                            "let z = $ in z = $ \\/ ? end",
                            "exists z : Few :- $ = z + $ /\\ ?",
                            "all z : Few :- z < $ => ?"};
  return '(' + filled(oneOf(depth == 0 || below(4) == 0 ? simple : compound), variables, depth) + ')';
}

std::string filled(const std::string& form, const Strings& variables, int depth) {
  const Strings terms = {"%",       "%",       "%",       "%",       "0",       "1",       "3",    "(-2)",
                         "(% + 1)", "(2 * %)", "(% - %)", "(% + %)", "(abs %)", "(% * %)", "(-%)", "(% / 2)"};
  std::string text;
  for (const char c : form) {
    text += c == '$'   ? filled(oneOf(terms), variables, depth)
            : c == '%' ? oneOf(variables)
            : c == '?' ? anyCondition(variables, depth - 1)
                       : std::string(1, c);
  }
  return text;
}

struct Typings {
  std::string text;
  /// The two integers that they give, and what the types say of those as `x` and `y`.
  Strings variables;
  std::string filter;
};

}  // namespace

TEST_CASE("A search finds each solution, and finds it once", "[properties]") {
  checkProperty(150, [] {
    const auto typings =
        oneOf<Typings>({{"x, y : Near", {"x", "y"}, "true"},
                        {"x : Even, y : Few", {"x", "y"}, R"(x \ 2 = 0 /\ y isin {0 .. 3})"},
                        {"(x, y) : {| (a, b) : Near >< Near :- a <= b |}", {"x", "y"}, "x <= y"},
                        {"p : Point", {"across(p)", "up(p)"}, "true"}});
    const std::string condition = anyCondition(typings.variables, 3);
    const std::string program = fmt::format(
        R"(let every = <.(n / 9 - 4, n \ 9 - 4) | n in <.0 .. 80.>.>,
               wanted = <.(x, y) | (x, y) in every :- {1} /\ let p = mk_Point(x, y) in {2} end.> in
             {{({3}, {4}) | {0} :- {2}}} = elems wanted /\ (exists! {0} :- {2}) = (len wanted = 1) /\
             (all {0} :- ~{2}) = (wanted = <..>) end)",
        typings.text, typings.filter, condition, typings.variables[0], typings.variables[1]);
    RC_LOG() << program;
    RC_ASSERT(valueOf(program, declarations) == "true");
  });
}

}  // namespace rslc::test
