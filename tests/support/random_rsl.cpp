#include "support/random_rsl.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "support/properties.h"

namespace rslc::test {
namespace {

using Forms = std::vector<std::string>;

constexpr std::string_view types = "BIRPSLMV";

// In a form, `$I` is an operand of that type and `$_` one of the form's own. The names that forms bind are
// those of the leaves, so that one binding hides another.

// clang-format off
const Forms& totalForms(char type) {
  static const std::map<char, Forms> forms = {
      {'B', {"~ $B", "$B /\\ $B", "$B \\/ $B", "$B => $B", "$B = $B", "$P = $P", "$V = $V", "$M = $M", "$L = $L",
             "$S = $S", "$I ~= $I", "$I < $I", "$I <= $I", "$I > $I", "$I >= $I", "$R < $R", "$R <= $R", "$R > $R",
             "$R >= $R", "$S << $S", "$S <<= $S", "$S >> $S", "$S >>= $S", "$I isin $S", "$I isin $L", "$I isin $M",
             "$I ~isin $S", "$I ~isin $L", "$I ~isin $M", "let s = $S in all i : Int :- i isin s => $B end",
             "let s = $S in exists i : Int :- i isin s /\\ $B end", "let s = $S in exists! i : Int :- i isin s /\\ $B end",
             "if $B then \"ab\" else \"b\" end = <.'a'.> ^ \"b\""}},
      {'I', {"$I + $I", "$I - $I", "$I * $I", "- $I", "+ $I", "abs $I", "int $R", "$I / (abs $I + 1)",
             "$I / (-1 - abs $I)", "$I \\ (abs $I + 1)", "$I \\ (-1 - abs $I)", "$I ** 2", "2 ** (abs $I \\ 3)",
             "card $S", "len $L", "hd ($L ^ <.$I.>)", "hd {$I}", "hd [$I +> $I]", "(<.$I.> ^ $L)(1)",
             "($M !! [1 +> $I])(1)", "((-\\ i : Int :- $I) # (-\\ i : Int :- $I))($I)",
             "([| [b : Bool] $I |])[$B]", "case $V of dot -> $I, box(i, b) -> $I end",
             "case $L of <..> -> $I, <.i.> ^ l -> $I end", "width(widen($I, box($I, $B)))"}},
      {'R', {"$R + $R", "$R - $R", "$R * $R", "- $R", "+ $R", "abs $R", "real $I", "$R / (abs $R + 0.5)",
             "(abs $R + 1.0) ** 2.0"}},
      {'P', {"($I, $R)"}},
      {'S', {"{$I, $I}", "{$I \\ 3 .. $I \\ 4}", "$S union $S", "$S inter $S", "$S \\ $S", "elems $L", "inds $L",
             "dom $M", "rng $M", "let s = $S in {$I | i : Int :- i isin s /\\ $B} end"}},
      {'L', {"<.$I, $I.>", "<.$I \\ 3 .. $I \\ 4.>", "$L ^ $L", "tl ($L ^ <.$I.>)", "<.$I | i in $L.>",
             "<.$I | i in $L :- $B.>"}},
      {'M', {"[$I +> $I]", "$M !! $M", "$M \\ $S", "$M / $S", "$M # $M", "($M \\ {1}) union [1 +> $I]",
             "let s = $S in [i +> $I | i : Int :- i isin s] end"}},
      {'V', {"box($I, $B)"}},
      {'_', {"if $B then $_ else $_ end", "if $B then $_ elsif $B then $_ else $_ end", "let i = $I in $_ end",
             "let b = $B, r = $R in $_ end", "let (i, r) = $P in $_ end", "case $I of 0 -> $_, 1 -> $_, _ -> $_ end"}}};
  return forms.at(type);
}

const Forms& partialForms(char type) {
  static const std::map<char, Forms> forms = {
      {'B', {"filled($V)"}},
      {'I', {"$I / $I", "$I \\ $I", "hd $L", "$L($I)", "$M($I)", "width($V)", "case $I of 0 -> $I, 1 -> $I end"}},
      {'R', {"$R / $R"}},
      {'L', {"tl $L"}},
      {'M', {"$M union $M", "[$I +> $I, $I +> $I]"}}};
  return forms.contains(type) ? forms.at(type) : totalForms(type);
}

const Forms& valuesOf(char type) {
  static const std::map<char, Forms> values = {
      {'B', {"true", "false"}},
      {'I', {"0", "1", "2", "3", "(-1)", "(-7)"}},
      {'R', {"0.0", "0.75", "2.5E-3", "(-1.5)"}},
      {'S', {"({} : Int-set)", "{1}", "{0, 2, 3}", "{-1, 1}"}},
      {'L', {"(<..> : Int-list)", "<.1.>", "<.2, 0, 2.>"}},
      {'M', {"([] : Int -m-> Int)", "[1 +> 0]", "[0 +> 1, 2 +> 1]"}},
      {'V', {"dot", "box(0, true)", "box(2, false)"}}};
  return values.at(type);
}
// clang-format on

std::string nameOf(char type) { return {static_cast<char>(type - 'A' + 'a')}; }

std::string leafOf(char type, bool huge) {
  if (type == 'P') return "(i, r)";
  if (huge && type == 'I' && below(3) == 0) return '(' + nearBoundary().get_str() + ')';
  return below(2) == 0 ? nameOf(type) : oneOf(valuesOf(type));
}

}  // namespace

mpz_class nearBoundary() {
  const mpz_class number =
      (mpz_class(1) << oneOf<unsigned>({0, 1, 29, 31, 32, 61, 61, 62, 63, 64, 128})) + below(5) - 2;
  return below(2) == 0 ? number : mpz_class(-number);
}

std::string randomValues() {
  std::string text;
  for (const char type : types) {
    if (type != 'P')
      text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", nameOf(type), oneOf(valuesOf(type)));
  }
  return text;
}

std::string randomExpression(char type, int depth, Faults faults, bool huge) {
  if (type == '?') type = oneOf<char>({'B', 'B', 'B', 'I', 'I', 'I', 'R', 'P', 'S', 'L', 'M', 'V'});
  if (depth == 0) return leafOf(type, huge);
  const size_t kind = below(6);
  const std::string form = oneOf(kind == 0                              ? totalForms('_')
                                 : kind == 1 && faults == Faults::Maybe ? partialForms(type)
                                                                        : totalForms(type));
  std::string text = "(";
  for (size_t at = 0; at < form.size(); ++at) {
    if (form[at] != '$') {
      text += form[at];
    } else {
      const char operand = form[++at];
      text += randomExpression(operand == '_' ? type : operand, depth - 1, faults, huge);
    }
  }
  return text + ')';
}

std::string groundExpression(int depth, bool huge) {
  const std::string values = randomValues();
  std::string text =
      fmt::format("let {} in {} end", values, randomExpression('?', depth, Faults::Never, huge));
  RC_LOG() << text << '\n';
  return text;
}

}  // namespace rslc::test
