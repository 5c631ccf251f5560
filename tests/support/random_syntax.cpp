#include "support/random_syntax.h"

#include <map>
#include <sstream>

#include "support/properties.h"

namespace rslc::test {
namespace {

using Strings = std::vector<std::string>;

/// Tokens are parted by blanks, and `$X` is the nonterminal X. The first form of each leads to an end.
// clang-format off
const Strings& formsOf(char symbol) {
  static const std::map<char, Strings> forms = {
      {'S', {"scheme S = class $D $D test_case $E , [ t ] $E end"}},
      {'C', {"B", "class $D end", "extend $C with $C", "hide a , b : $T in $C", "use a for b in $C", "with O in $C", "B ( O , P [ $A ] )"}},
      {'D', {"type $N", "type A = $T , B = A | C", "type V == a | b ( d : $T <-> r , $T ) | _", "type R :: a : $T b : $T",
             "value $N : $T = $E , $N , y : $T", "value f : $T f ( a , ( b , c ) ) is $O pre $O", "value f : $T f ( ) as r post $O",
             "variable v : $T := $E", "channel c , d : $T", "axiom [ a ] $E , $E", "object O [ i : $T ] : $C",
             "transition_system [ s ] local v : $T := $A in [ l ] $O ==> v' = $A , w' [ 1 ] = $A [=] ( [=] i : $T :- $O ==> v' = $A ) end"}},
      {'T', {"Int", "A", "O . A", "$U >< $U", "$U -> $T", "$U -~-> read v , O . any out c $T", "$U -m-> $T", "$U -set", "$U -list", "$U -inflist"}},
      {'U', {"Nat", "A", "( $T )", "{| x : $T :- $E |}"}},
      {'E', {"$O", "$O", "$O", "all x , y : $T :- $E", "exists! x : $T :- $E", "-\\ x : $T :- $E", "$O is $O pre $O", "$O post $O", "always $E"}},
      {'O', {"$A", "$A", "$O + $O", "$O - $O", "$O * $O", "$O \\ $O", "$O union $O", "$A ** $A", "$O /\\ $O", "$O \\/ $O", "$O => $O", "( $A <= $A )",
             "( $A ~isin $A )", "$O ; $O", "$O || $O", "$O |=| $O", "$O ++ $O", "( v := $A )", "( c ! $A )", "- $O", "~ $O", "card $A", "( $A : $T )"}},
      {'A', {"$N", "1", "2.5", "'a'", "\"-- text\"", "( )", "c ?", "v `", "( $E )", "( $E , $E )", "$N ( $E , $E )", "O [ $E ] . f ( $E )", "( + ) ( $E )",
             "{ }", "{ $E , $E }", "{ $E .. $E }", "{ $E | x : $T :- $E }", "<. .>", "<. $E .>", "<. $E | x in $E :- $E .>", "[ $E +> $E , $E +> $E ]",
             "[ $E +> $E | x : $T ]", "|^| { $E | x : $T }", "if $E then $E elsif $E then $E else $E end", "let x = $E , y : $T :- $E in $E end",
             "case $E of $P -> $E , $P -> $E end", "while $E do $E end", "do $E until $E end", "for x in $E do $E end", "local $D in $E end"}},
      {'P', {"_", "1", "a", "b ( x , = a )", "( x , _ )", "<. x .> ^ rest"}},
      {'N', {"x", "list", "set1", "isinside", "m", "`alpha'", "a_rather_long_name"}}};
  return forms.at(symbol);
}
// clang-format on

std::string randomGap() {
  const Strings unusual = {"\n",
                           "\n\n\n",
                           " -- to the end\n",
                           "\n  -- alone\n\n",
                           " /* within */ ",
                           "\n/* ahead */ ",
                           "\n /* two\n lines */\n",
                           " /* and */ /* more */\n"};
  return below(12) == 0 ? oneOf(unusual) : " ";
}

void derive(char symbol, int depth, std::string& text) {
  std::istringstream form(depth > 0 || symbol == 'N' ? oneOf(formsOf(symbol)) : formsOf(symbol)[0]);
  for (std::string word; form >> word;) {
    if (word[0] == '$') {
      derive(word[1], depth - 1, text);
    } else {
      text += word + randomGap();
    }
  }
}

}  // namespace

std::string randomScheme() {
  std::string text;
  derive('S', 7, text);
  return text;
}

}  // namespace rslc::test
