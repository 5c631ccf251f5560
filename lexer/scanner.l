/* The tokens of RSL, in ASCII and Unicode, read from UTF-8. What is not a token is handed to the Scan,
   which words the complaint. */

%option reentrant 8bit full batch never-interactive noyywrap nounput noinput nodefault warn
%option prefix="rslc_yy" extra-type="rslc::Scan*"

%top{
#include "lexer/scan.h"
}

%{
#define YY_DECL static int scanTokens(yyscan_t yyscanner)
#define YY_USER_ACTION yyextra->advance(yyleng);
#define YY_FATAL_ERROR(message) throw std::bad_alloc()
#define TOKEN(kind) yyextra->token(rslc::Tok::kind)
#define REFUSE(message) if (!yyextra->refuse(rslc::Message::message)) return 0
%}

%x COMMENT THEIRS

LOWER_GREEK  alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|mu|nu|xi|pi|rho|sigma|tau|upsilon|phi|chi|psi|omega
UPPER_GREEK  Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Upsilon|Phi|Psi|Omega
LETTER       [A-Za-z]|`({LOWER_GREEK}|{UPPER_GREEK})
DIGITS       [0-9]+
NON_ASCII    [\xC0-\xFF][\x80-\xBF]*
ESCAPE       \\([0-7]{1,3}|x[0-9A-Fa-f]{1,2}|[^\n\x80-\xFF])
  /* No-break, typographic and zero-width spaces, and a byte-order mark left inside by joining files. */
WIDE_SPACE   \xC2\xA0|\xE2\x80[\x80-\x8B\xAF]|\xE2\x81\xA0|\xE3\x80\x80|\xEF\xBB\xBF
CURLY_QUOTE  "“"|"”"|"„"
CURLY_SINGLE "‘"|"’"

%%

([ \t\f\v]|{WIDE_SPACE})+  ;
\n[ \t\n]*              yyextra->newLine();

"--".*                  yyextra->lineComment();
"/*"                    { yyextra->openComment(); BEGIN(COMMENT); }
<COMMENT>"/*"           yyextra->openComment();
<COMMENT>"*/"           if (yyextra->closeComment()) BEGIN(INITIAL);
<COMMENT>[^*/]+|.       ;

  /* Of a merge conflict, the first side is read and the second skipped. */
"<<<<<<<".*             if (!yyextra->conflictMarker()) return 0;
("======="|"|||||||").* { if (yyextra->inConflict()) BEGIN(THEIRS); else REFUSE(RuledLine); }
">>>>>>>".*             if (!yyextra->conflictMarker()) return 0;
<THEIRS>[ \t]*">>>>>>>".* { yyextra->closeConflict(); BEGIN(INITIAL); }
<THEIRS>.+|\n           ;

"Unit"                  TOKEN(UnitType);
"Bool"                  TOKEN(BoolType);
"Int"                   TOKEN(IntType);
"Nat"                   TOKEN(NatType);
"Real"                  TOKEN(RealType);
"Char"                  TOKEN(CharType);
"Text"                  TOKEN(TextType);
"abs"                   TOKEN(Abs);
"all"|"∀"               TOKEN(All);
"always"|"□"            TOKEN(Always);
"any"                   TOKEN(Any);
"as"                    TOKEN(As);
"axiom"                 TOKEN(Axiom);
"card"                  TOKEN(Card);
"case"                  TOKEN(Case);
"channel"               TOKEN(Channel);
"chaos"                 TOKEN(Chaos);
"class"                 TOKEN(Class);
"devt_relation"         TOKEN(DevtRelation);
"do"                    TOKEN(Do);
"dom"                   TOKEN(Dom);
"elems"                 TOKEN(Elems);
"else"                  TOKEN(Else);
"elsif"                 TOKEN(Elsif);
"end"                   TOKEN(End);
"exists"|"∃"            TOKEN(Exists);
"extend"                TOKEN(Extend);
"false"                 TOKEN(False);
"for"                   TOKEN(For);
"hd"                    TOKEN(Hd);
"hide"                  TOKEN(Hide);
"if"                    TOKEN(If);
"in"                    TOKEN(In);
"inds"                  TOKEN(Inds);
"initialise"            TOKEN(Initialise);
"int"                   TOKEN(Int);
"inter"|"∩"             TOKEN(Inter);
"is"|"≡"                TOKEN(Is);
"isin"|"∈"              TOKEN(Isin);
"len"                   TOKEN(Len);
"let"                   TOKEN(Let);
"local"                 TOKEN(Local);
"ltl_assertion"         TOKEN(LtlAssertion);
"object"                TOKEN(Object);
"of"                    TOKEN(Of);
"out"                   TOKEN(Out);
"post"                  TOKEN(Post);
"pre"                   TOKEN(Pre);
"read"                  TOKEN(Read);
"real"                  TOKEN(Real);
"rng"                   TOKEN(Rng);
"scheme"                TOKEN(Scheme);
"skip"                  TOKEN(Skip);
"stop"                  TOKEN(Stop);
"swap"                  TOKEN(Swap);
"test_case"             TOKEN(TestCase);
"then"                  TOKEN(Then);
"theory"                TOKEN(Theory);
"tl"                    TOKEN(Tl);
"transition_system"     TOKEN(TransitionSystem);
"true"                  TOKEN(True);
"type"                  TOKEN(Type);
"union"|"∪"             TOKEN(Union);
"until"                 TOKEN(Until);
"use"                   TOKEN(Use);
"value"                 TOKEN(Value);
"variable"              TOKEN(Variable);
"wait"                  TOKEN(Wait);
"while"                 TOKEN(While);
"with"                  TOKEN(With);
"write"                 TOKEN(Write);
"("                     TOKEN(LParen);
")"                     TOKEN(RParen);
"["                     TOKEN(LBracket);
"]"                     TOKEN(RBracket);
"{"                     TOKEN(LBrace);
"}"                     TOKEN(RBrace);
"<."|"⟨"|\xE2\x8C\xA9|\xE3\x80\x88  TOKEN(LList);
".>"|"⟩"|\xE2\x8C\xAA|\xE3\x80\x89  TOKEN(RList);
"{|"                    TOKEN(LSubtype);
"|}"                    TOKEN(RSubtype);
"[|"                    TOKEN(LArray);
"|]"                    TOKEN(RArray);
"{."                    TOKEN(LElements);
".}"                    TOKEN(RElements);
"[."                    TOKEN(LIndex);
".]"                    TOKEN(RIndex);
","                     TOKEN(Comma);
":"                     TOKEN(Colon);
"::"                    TOKEN(ColonColon);
";"                     TOKEN(Semicolon);
"."                     TOKEN(Dot);
".."                    TOKEN(DotDot);
"|"                     TOKEN(Bar);
"_"                     TOKEN(Underscore);
"`"                     TOKEN(Backquote);
"?"                     TOKEN(Question);
"!"                     TOKEN(Bang);
":="                    TOKEN(Assign);
":-"|"•"|"∙"            TOKEN(SuchThat);
"+>"|"↦"                TOKEN(MapsTo);
"-\\"|"λ"               TOKEN(Lambda);
"exists!"|"∃!"          TOKEN(ExistsUnique);
"><"|"×"                TOKEN(Cross);
"->"|"→"                TOKEN(Arrow);
"-~->"|"⥲"|"→̃"         TOKEN(PartialArrow);
"-m->"|"→ₘ"             TOKEN(MapArrow);
"-~m->"|"⥲ₘ"            TOKEN(InfiniteMapArrow);
"<->"|"↔"               TOKEN(Reconstructor);
"-set"                  TOKEN(SetSuffix);
"-infset"               TOKEN(InfsetSuffix);
"-list"                 TOKEN(ListSuffix);
"-inflist"|"ω"          TOKEN(InflistSuffix);
"~"|"¬"                 TOKEN(Not);
"/\\"|"∧"               TOKEN(And);
"\\/"|"∨"               TOKEN(Or);
"=>"|"⇒"                TOKEN(Implies);
"="                     TOKEN(Equal);
"~="|"≠"                TOKEN(NotEqual);
"=="                    TOKEN(EqualEqual);
"<"                     TOKEN(Less);
">"                     TOKEN(Greater);
"<="|"≤"                TOKEN(LessEqual);
">="|"≥"                TOKEN(GreaterEqual);
"<<"|"⊂"                TOKEN(ProperSubset);
">>"|"⊃"                TOKEN(ProperSuperset);
"<<="|"⊆"               TOKEN(Subset);
">>="|"⊇"               TOKEN(Superset);
"~isin"|"∉"             TOKEN(NotIsin);
"+"                     TOKEN(Plus);
"-"                     TOKEN(Minus);
"\\"                    TOKEN(Backslash);
"^"                     TOKEN(Caret);
"!!"|"†"                TOKEN(Override);
"*"                     TOKEN(Times);
"/"                     TOKEN(Slash);
"#"|"∘"                 TOKEN(Compose);
"**"|"↑"                TOKEN(Power);
"||"|"∥"                TOKEN(Parallel);
"++"|"⫲"                TOKEN(Interlock);
"|=|"|"▯"               TOKEN(ExternalChoice);
"|^|"|"⊓"               TOKEN(InternalChoice);
"|-"|"⊢"                TOKEN(Turnstile);
"{="|"⪯"                TOKEN(ImplementsClass);
"[="|"⊑"                TOKEN(ImplementsObject);
"==>"                   TOKEN(Guard);
"[=]"                   TOKEN(RuleChoice);
"[>]"                   TOKEN(RulePriority);

{LETTER}({LETTER}|[0-9_'])*                   TOKEN(Id);
{DIGITS}(E{DIGITS})?                          TOKEN(IntLiteral);
{DIGITS}"."{DIGITS}(E-?{DIGITS})?             TOKEN(RealLiteral);
'([^\\\n\x80-\xFF]|{ESCAPE})'                 TOKEN(CharLiteral);
\"([^"\\\n]|\\.)*\"                           yyextra->text();

`[A-Za-z]+                                    { if (yyextra->takePreNameMark()) yyless(1); else REFUSE(UnknownGreek); }
{DIGITS}("."{DIGITS})?[eE][-+]?{DIGITS}       REFUSE(BadExponent);
'{NON_ASCII}'                                 REFUSE(NonAsciiCharacter);
'[^'\n]{0,40}'                                REFUSE(BadCharacter);
\"([^"\\\n]|\\.)*                             REFUSE(UnclosedText);
"..."\.*|"…"|"<...>"                          REFUSE(Placeholder);
"*/"                                          REFUSE(UnopenedComment);
{CURLY_QUOTE}[^"\n\xE2]*({CURLY_QUOTE}|\")    |
{CURLY_SINGLE}[^\n\x80-\xFF]({CURLY_SINGLE}|') |
{NON_ASCII}|.                                 if (!yyextra->strayCharacter()) return 0;

%%

void rslc::runScanner(std::string_view text, Scan& scan) {
  struct Scanner {
    yyscan_t state = nullptr;
    ~Scanner() { if (state != nullptr) yylex_destroy(state); }
  } scanner;
  if (yylex_init_extra(&scan, &scanner.state) != 0) throw std::bad_alloc();
  yy_scan_bytes(text.data(), static_cast<int>(text.size()), scanner.state);
  scanTokens(scanner.state);
}
