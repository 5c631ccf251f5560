// The grammar of RSL. It has no error rules: recovery.cpp mends the tokens and parses them again, with a
// Broken token in the place of each definition that it could not mend.

%skeleton "lalr1.cc"
%require "3.8"
%expect 0
%locations
%define lr.type ielr
%define api.namespace {rslc::parser}
%define api.parser.class {Grammar}
%define api.location.type {rslc::Span}
%define api.value.type union
%define api.token.prefix {k}
%define api.token.raw
%param {Feed& feed}
%parse-param {Builder& b}

%code requires {
#include "parser/builder.h"

namespace rslc::parser {
class Feed;
using Definitions = Growing<const ast::Definition*>;
using Exprs = Growing<const ast::Expr*>;
using Patterns = Growing<const ast::Pattern*>;
using Types = Growing<const ast::Type*>;
using Typings = Growing<const ast::Typing*>;
struct Branches { Patterns patterns; Exprs operands; };
struct Guarded { const ast::Expr* guard; Growing<const ast::Update*> updates; };
struct Choices { Growing<const ast::Rule*> parts; Growing<Token> joins; };
}
}

%code {
#include "parser/feed.h"

using namespace rslc::ast;
using D = DefinitionKind;
using E = ExprKind;
using P = PatternKind;
using T = TypeKind;
using rslc::Tok;

#define yylex(value, span, feed) (feed).next(*(span))
#define YYLLOC_DEFAULT(span, parts, n) \
  (span) = (n) > 0 ? YYRHSLOC(parts, 1).to(YYRHSLOC(parts, n)) \
                   : rslc::Span{YYRHSLOC(parts, 0).end, YYRHSLOC(parts, 0).end}
}

%token EndOfFile 0
%token Invalid Broken Id IntLiteral RealLiteral CharLiteral TextLiteral UnitType "Unit" BoolType "Bool"
       IntType "Int" NatType "Nat" RealType "Real" CharType "Char" TextType "Text" Abs "abs" All "all"
       Always "always" Any "any" As "as" Axiom "axiom" Card "card" Case "case" Channel "channel"
       Chaos "chaos" Class "class" DevtRelation "devt_relation" Do "do" Dom "dom" Elems "elems"
       Else "else" Elsif "elsif" End "end" Exists "exists" Extend "extend" False "false" For "for" Hd "hd"
       Hide "hide" If "if" In "in" Inds "inds" Initialise "initialise" Int "int" Inter "inter" Is "is"
       Isin "isin" Len "len" Let "let" Local "local" LtlAssertion "ltl_assertion" Object "object" Of "of"
       Out "out" Post "post" Pre "pre" Read "read" Real "real" Rng "rng" Scheme "scheme" Skip "skip"
       Stop "stop" Swap "swap" TestCase "test_case" Then "then" Theory "theory" Tl "tl"
       TransitionSystem "transition_system" True "true" Type "type" Union "union" Until "until" Use "use"
       Value "value" Variable "variable" Wait "wait" While "while" With "with" Write "write" Array "array"
       Distinct "distinct" Forall "forall" InitConstraint "init_constraint" Invariant "invariant"
       StrengtheningInvariants "strengthening_invariants"
       TransitionRelation "transition_relation" TransitionRules "transition_rules" Where "where"
       LParen "(" RParen ")" LBracket "[" RBracket "]" LBrace "{" RBrace "}" LList "<." RList ".>"
       LSubtype "{|" RSubtype "|}" LArray "[|" RArray "|]" LElements "{." RElements ".}" LIndex "[."
       RIndex ".]" Comma "," Colon ":" ColonColon "::" Semicolon ";" Dot "." DotDot ".." Bar "|"
       Underscore "_" Backquote "`" Question "?" Bang "!" Assign ":=" SuchThat ":-" MapsTo "+>"
       Lambda "-\\" ExistsUnique "exists!" Cross "><" Arrow "->" PartialArrow "-~->" MapArrow "-m->"
       InfiniteMapArrow "-~m->" Reconstructor "<->" SetSuffix "-set" InfsetSuffix "-infset"
       ListSuffix "-list" InflistSuffix "-inflist" Not "~" And "/\\" Or "\\/" Implies "=>" Equal "="
       NotEqual "~=" EqualEqual "==" Less "<" Greater ">" LessEqual "<=" GreaterEqual ">="
       ProperSubset "<<" ProperSuperset ">>" Subset "<<=" Superset ">>=" NotIsin "~isin" Plus "+"
       Minus "-" Backslash "\\" Caret "^" Override "!!" Times "*" Slash "/" Compose "#" Power "**"
       Parallel "||" Interlock "++" ExternalChoice "|=|" InternalChoice "|^|" Turnstile "|-"
       ImplementsClass "{=" ImplementsObject "[=" Guard "==>" RuleChoice "[=]" RulePriority "[>]"
       Prompt Star

// Loosest first. A `*` that could end a type does so.
%precedence WHOLE_TYPE
%right "|=|" "|^|" "||" "++"
%right ";"
%nonassoc ":=" "!"
%right "=>"
%right "\\/"
%right "/\\"
%nonassoc "=" "~=" "==" ">" "<" ">=" "<=" "<<" "<<=" ">>" ">>=" "isin" "~isin"
%left "+" "-" "\\" "^" "union" "!!"
%left "*" Star "/" "#" "inter"
%nonassoc "**"
%precedence ":"
%precedence PREFIX

%type <Tok> op infix_op prefix_op sign word_op quantifier type_literal type_suffix function_arrow map_arrow
%type <Tok> access_mode literal_token basic combinator rule_join comparison additive multiplicative
%type <ast::Name> id id_or_op label constructor reconstructor
%type <Growing<ast::Name>> ids
%type <Growing<Span>> context paths
%type <const ast::Declaration*> module declaration
%type <Growing<const ast::Declaration*>> modules declarations
%type <const ast::Definition*> scheme_def object_def type_def value_def variable_def channel_def axiom_def
%type <const ast::Definition*> test_def system_def assertion_def invariant_def claim_def object broken
%type <Definitions> scheme_defs object_defs type_defs value_defs variable_defs channel_defs axiom_defs
%type <Definitions> test_defs system_defs assertion_defs invariant_defs claim_defs formals formal_defs inputs
%type <const ast::Class*> class
%type <const ast::Item*> item
%type <Growing<const ast::Item*>> items
%type <const ast::Rename*> rename
%type <Growing<const ast::Rename*>> renames
%type <const ast::Variant*> variant
%type <Growing<const ast::Variant*>> variants
%type <const ast::Component*> component
%type <Growing<const ast::Component*>> components record_components
%type <const ast::FormalApplication*> formal
%type <const ast::Postcondition*> post
%type <const ast::Type*> type product_type suffixed_type simple_type member
%type <Types> factors members
%type <const ast::Access*> access
%type <Growing<const ast::Access*>> accesses
%type <Growing<const ast::AccessDescription*>> access_descriptions
%type <const ast::Pattern*> binding pattern inner compound_pattern record_or_list parameters
%type <Patterns> list_pattern bindings inners parameter_lists
%type <const ast::Typing*> typing single_typing
%type <Typings> typings indices lambda_parameter
%type <const ast::Expr*> expr operation postfix primary collection structured literal pre restriction
%type <const ast::Expr*> name path claim form initial value_name operator_name
%type <Exprs> exprs opt_exprs pairs paths_of_objects if_branches constraints
%type <Branches> branches
%type <const ast::LetDefinition*> let_def
%type <Growing<const ast::LetDefinition*>> let_defs
%type <const ast::Rule*> rules rule command
%type <Guarded> guarded
%type <Choices> choices
%type <const ast::Update*> update
%type <Growing<const ast::Update*>> updates
%type <const ast::RuleGroup*> group
%type <Growing<const ast::RuleGroup*>> groups group_list

%%

// ---- Files and modules

file:
  context modules     { b.file.context = $1; b.file.modules = $2; }
| Prompt expr         { b.input.expr = $2; }
| Prompt declarations { b.input.declarations = $2; };

context: %empty { $$ = {}; } | paths;
paths: file_path { $$ = b.one(@1); } | paths "," file_path { $$ = b.add($1, @3); };
file_path: segments | "/" segments;
segments: Id | Id "/" segments | "." "/" segments | ".." "/" segments;

modules: module { $$ = b.one($1); } | modules module { $$ = b.add($1, $2); };

module:
  "scheme" scheme_defs { $$ = b.declaration(Tok::Scheme, @$, $2); }
| "object" object_defs { $$ = b.declaration(Tok::Object, @$, $2); }
| "theory" id ":" "axiom" "end"
    { $$ = b.declaration(Tok::Theory, @$, b.one<const Definition*>(b.make<Theory>(b.head(D::Theory, @$, $2)))); }
| "theory" id ":" "axiom" claim_defs "end"
    { $$ = b.declaration(Tok::Theory, @$, b.one<const Definition*>(b.make<Theory>(b.head(D::Theory, @$, $2), $5))); }
| "devt_relation" id "(" id "for" id ")" ":" claim_def
    { const Definition* relation = b.make<Theory>(b.head(D::Relation, @$, $2), b.one($9), $4, $6);
      $$ = b.declaration(Tok::DevtRelation, @$, b.one(relation)); };

claim_def: claim { $$ = b.statement(D::Axiom, @$, {}, $1); } | label claim { $$ = b.statement(D::Axiom, @$, $1, $2); } | broken;

claim: expr | form;
form:
  "in" class "|-" claim { $$ = b.with<OnClasses>(E::ClassScope, @$, b.one($2), {$4}); }
| "|-" class "{=" class { $$ = b.with<OnClasses>(E::ClassRelation, @$, b.two($2, $4), {}); }
| "|-" path "[=" path   { $$ = b.expr(E::ObjectRelation, @$, {$2, $4}); }
| "(" form ")"          { $$ = b.expr(E::Bracketed, @$, {$2}); };

// ---- Classes

class:
  "class" declarations "end"
    { $$ = b.node(ast::Class{.kind = ClassKind::Basic, .span = @$, .declarations = $2}); }
| "extend" class "with" class
    { $$ = b.node(ast::Class{.kind = ClassKind::Extend, .span = @$, .parts = b.two($2, $4)}); }
| "hide" items "in" class
    { $$ = b.node(ast::Class{.kind = ClassKind::Hide, .span = @$, .parts = b.one($4), .items = $2}); }
| "use" renames "in" class
    { $$ = b.node(ast::Class{.kind = ClassKind::Use, .span = @$, .parts = b.one($4), .renames = $2}); }
| "with" paths_of_objects "in" class
    { $$ = b.node(ast::Class{.kind = ClassKind::With, .span = @$, .parts = b.one($4), .objects = $2}); }
| id
    { $$ = b.node(ast::Class{.kind = ClassKind::Instantiation, .span = @$, .name = $1}); }
| id "(" paths_of_objects ")"
    { $$ = b.node(ast::Class{.kind = ClassKind::Instantiation, .span = @$, .objects = $3, .name = $1}); };

items: item { $$ = b.one($1); } | items "," item { $$ = b.add($1, $3); };
item: id_or_op { $$ = b.make<Item>($1); } | id_or_op ":" type { $$ = b.make<Item>($1, $3); };
renames: rename { $$ = b.one($1); } | renames "," rename { $$ = b.add($1, $3); };
rename: item "for" item { $$ = b.make<Rename>($1, $3); };

paths_of_objects: path { $$ = b.one($1); } | paths_of_objects "," path { $$ = b.add($1, $3); };
path:
  name                      
| path "[" exprs "]"         { $$ = b.applied(E::Index, @$, $1, $3); }
| path "{" renames "}"       { $$ = b.with<Fitting>(E::Fitting, @$, $3, {$1}); }
| "[|" typings ":-" path "|]" { $$ = b.binder(E::ObjectArray, @$, $2, {$4}); };
name:
  id                  { $$ = b.named(@$, nullptr, $1); }
| path "." id         { $$ = b.named(@$, $1, $3); }
| path "." "(" op ")" { $$ = b.named(@$, $1, b.name($4, @4)); };

// ---- Declarations

declarations: %empty { $$ = {}; } | declarations declaration { $$ = b.add($1, $2); };

declaration:
  "scheme" scheme_defs                       { $$ = b.declaration(Tok::Scheme, @$, $2); }
| "object" object_defs                       { $$ = b.declaration(Tok::Object, @$, $2); }
| "type" type_defs                           { $$ = b.declaration(Tok::Type, @$, $2); }
| "value" value_defs                         { $$ = b.declaration(Tok::Value, @$, $2); }
| "variable" variable_defs                   { $$ = b.declaration(Tok::Variable, @$, $2); }
| "channel" channel_defs                     { $$ = b.declaration(Tok::Channel, @$, $2); }
| "axiom" axiom_defs                         { $$ = b.declaration(Tok::Axiom, @$, $2); }
| "axiom" "forall" typings ":-" axiom_defs   { $$ = b.declaration(Tok::Axiom, @$, $5, $3); }
| "test_case" test_defs                      { $$ = b.declaration(Tok::TestCase, @$, $2); }
| "transition_system" system_defs            { $$ = b.declaration(Tok::TransitionSystem, @$, $2); }
| "ltl_assertion" assertion_defs             { $$ = b.declaration(Tok::LtlAssertion, @$, $2); }
| "invariant" assertion_defs                 { $$ = b.declaration(Tok::Invariant, @$, $2); }
| "strengthening_invariants" invariant_defs  { $$ = b.declaration(Tok::StrengtheningInvariants, @$, $2); };

scheme_defs:    scheme_def    { $$ = feed.add(b, {}, $1); } | scheme_defs "," scheme_def       { $$ = feed.add(b, $1, $3); };
object_defs:    object_def    { $$ = feed.add(b, {}, $1); } | object_defs "," object_def       { $$ = feed.add(b, $1, $3); };
type_defs:      type_def      { $$ = feed.add(b, {}, $1); } | type_defs "," type_def           { $$ = feed.add(b, $1, $3); };
value_defs:     value_def     { $$ = feed.add(b, {}, $1); } | value_defs "," value_def         { $$ = feed.add(b, $1, $3); };
variable_defs:  variable_def  { $$ = feed.add(b, {}, $1); } | variable_defs "," variable_def   { $$ = feed.add(b, $1, $3); };
channel_defs:   channel_def   { $$ = feed.add(b, {}, $1); } | channel_defs "," channel_def     { $$ = feed.add(b, $1, $3); };
axiom_defs:     axiom_def     { $$ = feed.add(b, {}, $1); } | axiom_defs "," axiom_def         { $$ = feed.add(b, $1, $3); };
test_defs:      test_def      { $$ = feed.add(b, {}, $1); } | test_defs "," test_def           { $$ = feed.add(b, $1, $3); };
system_defs:    system_def    { $$ = feed.add(b, {}, $1); } | system_defs "," system_def       { $$ = feed.add(b, $1, $3); };
assertion_defs: assertion_def { $$ = feed.add(b, {}, $1); } | assertion_defs "," assertion_def { $$ = feed.add(b, $1, $3); };
invariant_defs: invariant_def { $$ = feed.add(b, {}, $1); } | invariant_defs "," invariant_def { $$ = feed.add(b, $1, $3); };
claim_defs:     claim_def     { $$ = feed.add(b, {}, $1); } | claim_defs "," claim_def         { $$ = feed.add(b, $1, $3); };

broken: Broken { $$ = b.node(b.head(D::Broken, @$)); };

scheme_def: id formals "=" class { $$ = b.make<SchemeDefinition>(b.head(D::Scheme, @$, $1), $2, $4); } | broken;
formals: %empty { $$ = {}; } | "(" formal_defs ")" { $$ = $2; };
formal_defs: object { $$ = b.one($1); } | formal_defs "," object { $$ = b.add($1, $3); };

object_def: object | broken;
object:
  id ":" class         { $$ = b.make<ObjectDefinition>(b.head(D::Object, @$, $1), Typings{}, $3); }
| id indices ":" class { $$ = b.make<ObjectDefinition>(b.head(D::Object, @$, $1), $2, $4); };
indices: "[" typings "]" { $$ = $2; } | "[." typings ".]" { $$ = $2; };

type_def:
  id                        { $$ = b.typeDefinition(D::Sort, @$, $1); }
| id "=" type               { $$ = b.typeDefinition(D::Abbreviation, @$, $1, {.type = $3}); }
| id "=" members            { $$ = b.typeDefinition(D::Union, @$, $1, {.members = $3}); }
| id "==" variants          { $$ = b.typeDefinition(D::Variant, @$, $1, {.variants = $3}); }
| id "::" record_components
    { $$ = b.typeDefinition(D::Record, @$, $1, {.variants = b.one(b.make<Variant>(Name{{}, @1}, $3))}); }
| broken;

members: member "|" member { $$ = b.two($1, $3); } | members "|" member { $$ = b.add($1, $3); };
member: type | "_" { $$ = nullptr; };
variants: variant { $$ = b.one($1); } | variants "|" variant { $$ = b.add($1, $3); };
variant: constructor { $$ = b.make<Variant>($1); } | constructor "(" components ")" { $$ = b.make<Variant>($1, $3); };
constructor: id_or_op | "_" { $$ = {{}, @1}; };
components: component { $$ = b.one($1); } | components "," component { $$ = b.add($1, $3); };
record_components: component { $$ = b.one($1); } | record_components component { $$ = b.add($1, $2); };
component:
  type reconstructor              { $$ = b.make<Component>(Name{}, $1, $2); }
| id_or_op ":" type reconstructor { $$ = b.make<Component>($1, $3, $4); };
reconstructor: %empty { $$ = {}; } | "<->" id_or_op { $$ = $2; };

value_def:
  typing                               { $$ = b.value(@$, {.typing = $1}); }
| typing "=" expr                      { $$ = b.value(@$, {.typing = $1, .body = $3}); }
| typing ":-" expr                     { $$ = b.value(@$, {.typing = $1, .restriction = $3}); }
| typing formal "is" operation pre     { $$ = b.value(@$, {.typing = $1, .formal = $2, .body = $4, .pre = $5}); }
| typing formal "is" operation post pre
    { $$ = b.value(@$, {.typing = $1, .formal = $2, .body = $4, .post = $5, .pre = $6}); }
| typing formal post pre               { $$ = b.value(@$, {.typing = $1, .formal = $2, .post = $3, .pre = $4}); }
| id indices ":" type
    { $$ = b.value(@$, {.typing = b.typing(@$, b.one(b.bind($1)), $4), .indices = $2}); }
| broken;

formal:
  id parameter_lists { $$ = b.make<FormalApplication>(FormalApplication::Form::Applied, @$, $1, $2); }
| prefix_op id       { $$ = b.operatorApplication(@$, b.name($1, @1), b.one($2)); }
| id infix_op id     { $$ = b.operatorApplication(@$, b.name($2, @2), b.two($1, $3)); };
parameter_lists: parameters { $$ = b.one($1); } | parameter_lists parameters { $$ = b.add($1, $2); };
parameters: "(" ")" { $$ = b.pattern(P::Product, @$); } | "(" bindings ")" { $$ = b.pattern(P::Product, @$, $2); };

pre: %empty { $$ = nullptr; } | "pre" operation { $$ = $2; };
post:
  "post" operation              { $$ = b.make<Postcondition>(nullptr, $2); }
| "as" binding "post" operation { $$ = b.make<Postcondition>($2, $4); };

variable_def:
  ids ":" type initial { $$ = b.variable(D::Variable, @$, {.names = $1, .type = $3, .initial = $4}); }
| id indices ":" type  { $$ = b.variable(D::Variable, @$, {.names = b.one($1), .indices = $2, .type = $4}); }
| broken;
initial: %empty { $$ = nullptr; } | ":=" expr { $$ = $2; };
channel_def: ids ":" type { $$ = b.variable(D::Channel, @$, {.names = $1, .type = $3}); } | broken;
ids: id { $$ = b.one($1); } | ids "," id { $$ = b.add($1, $3); };

label: "[" id "]" { $$ = $2; };
axiom_def: expr { $$ = b.statement(D::Axiom, @$, {}, $1); } | label expr { $$ = b.statement(D::Axiom, @$, $1, $2); } | broken;
test_def: expr { $$ = b.statement(D::TestCase, @$, {}, $1); } | label expr { $$ = b.statement(D::TestCase, @$, $1, $2); } | broken;

// ---- Transition systems

system_def:
  label inputs state variable_defs constraints rules_word rules groups "end"
    { $$ = b.make<System>(b.head(D::System, @$, $1), $2, $4, $5, $7, $8); }
| label inputs state variable_defs constraints "transition_relation" expr "end"
    { $$ = b.make<System>(b.head(D::System, @$, $1), $2, $4, $5, nullptr, List<const RuleGroup*>(), $7); }
| broken;
inputs: %empty { $$ = {}; } | "in" variable_defs { $$ = $2; };
state: "local" | "variable";
constraints: %empty { $$ = {}; } | "init_constraint" exprs { $$ = $2; };
rules_word: "in" | "transition_rules";
groups: %empty { $$ = {}; } | "where" group_list { $$ = $2; };
group_list: group { $$ = b.one($1); } | group_list "," group { $$ = b.add($1, $3); };
group: label "=" "(" rules ")" { $$ = b.make<RuleGroup>($1, $4); };

rules: rule | choices { $$ = b.choice(@$, $1.parts, $1.joins); };
choices:
  rule rule_join rule    { $$ = {b.two($1, $3), b.one(Token{@2, $2})}; }
| choices rule_join rule { $$ = {b.add($1.parts, $3), b.add($1.joins, Token{@2, $2})}; };
rule_join: "[=]" { $$ = Tok::RuleChoice; } | "[>]" { $$ = Tok::RulePriority; };
rule: command | id { $$ = b.make<Rule>(RuleKind::Group, @$, $1); };
command:
  guarded       { $$ = b.make<Rule>(RuleKind::Guarded, @$, Name{}, $1.guard, $1.updates); }
| label guarded { $$ = b.make<Rule>(RuleKind::Guarded, @$, $1, $2.guard, $2.updates); }
| "(" command ")" { $$ = b.choice(@$, b.one($2), {}); }
| "(" choices ")" { $$ = b.choice(@$, $2.parts, $2.joins); }
| "(" "[=]" typings ":-" rules ")"
    { $$ = b.node(Rule{.kind = RuleKind::Comprehended, .span = @$, .parts = b.one($5), .typings = $3}); };
guarded: expr "==>" updates { $$ = {$1, $3}; } | "else" "==>" updates { $$ = {nullptr, $3}; } | "else" "==>" { $$ = {}; };
updates: update { $$ = b.one($1); } | updates "," update { $$ = b.add($1, $3); };
update:
  postfix "=" operation                    { $$ = b.make<Update>(Typings{}, $1, $3); }
| "all" typings ":-" postfix "=" operation { $$ = b.make<Update>($2, $4, $6); };

assertion_def: label id "|-" expr { $$ = b.statement(D::Assertion, @$, $1, $4, $2); } | broken;
invariant_def: expr { $$ = b.statement(D::Assertion, @$, {}, $1); } | broken;

// ---- Types

type:
  product_type
| product_type map_arrow type { $$ = b.type(T::Map, @$, b.two($1, $3), $2); }
| product_type function_arrow access_descriptions type
    { $$ = b.make<ast::Type>(T::Function, $2, @$, b.two($1, $4), nullptr, $3); }
| "array" type "of" type { $$ = b.type(T::Array, @$, b.two($2, $4)); };
product_type: suffixed_type | factors { $$ = b.type(T::Product, @$, $1); };
factors: suffixed_type "><" suffixed_type { $$ = b.two($1, $3); } | factors "><" suffixed_type { $$ = b.add($1, $3); };
suffixed_type: simple_type %prec WHOLE_TYPE | simple_type type_suffix { $$ = b.type(T::Suffixed, @$, b.one($1), $2); };
simple_type:
  type_literal { $$ = b.type(T::Literal, @$, {}, $1); }
| name         { $$ = b.typeName($1); }
| "(" type ")" { $$ = b.type(T::Bracketed, @$, b.one($2)); }
| "{|" single_typing ":-" expr "|}"
    { $$ = b.node(ast::Type{.kind = T::Subtype, .span = @$, .typing = $2, .restriction = $4}); };

type_literal:
  "Unit" { $$ = Tok::UnitType; } | "Bool" { $$ = Tok::BoolType; } | "Int" { $$ = Tok::IntType; }
| "Nat" { $$ = Tok::NatType; } | "Real" { $$ = Tok::RealType; } | "Char" { $$ = Tok::CharType; }
| "Text" { $$ = Tok::TextType; };
type_suffix:
  "-set" { $$ = Tok::SetSuffix; } | "-infset" { $$ = Tok::InfsetSuffix; } | "-list" { $$ = Tok::ListSuffix; }
| Star { $$ = Tok::ListSuffix; } | "-inflist" { $$ = Tok::InflistSuffix; };
function_arrow: "->" { $$ = Tok::Arrow; } | "-~->" { $$ = Tok::PartialArrow; };
map_arrow: "-m->" { $$ = Tok::MapArrow; } | "-~m->" { $$ = Tok::InfiniteMapArrow; };

access_descriptions:
  %empty { $$ = {}; }
| access_descriptions access_mode accesses { $$ = b.add($1, b.make<AccessDescription>($2, $3)); };
access_mode: "read" { $$ = Tok::Read; } | "write" { $$ = Tok::Write; } | "in" { $$ = Tok::In; } | "out" { $$ = Tok::Out; };
accesses: access { $$ = b.one($1); } | accesses "," access { $$ = b.add($1, $3); };
access:
  name             { $$ = b.make<Access>(AccessKind::Named, @$, $1); }
| "any"            { $$ = b.make<Access>(AccessKind::Any, @$); }
| path "." "any"   { $$ = b.make<Access>(AccessKind::Any, @$, $1); }
| "{" "}"          { $$ = b.make<Access>(AccessKind::Enumerated, @$); }
| "{" accesses "}" { $$ = b.make<Access>(AccessKind::Enumerated, @$, nullptr, $2); }
| "{" access "|" typings restriction "}"
    { $$ = b.make<Access>(AccessKind::Comprehended, @$, nullptr, b.one($2), $4, $5); };

// ---- Bindings, typings and patterns

binding: id_or_op { $$ = b.bind($1); } | "(" bindings "," binding ")" { $$ = b.pattern(P::Product, @$, b.add($2, $4)); };
bindings: binding { $$ = b.one($1); } | bindings "," binding { $$ = b.add($1, $3); };

single_typing: binding ":" type { $$ = b.typing(@$, b.one($1), $3); };
typing:
  single_typing
| bindings "," binding ":" type { $$ = b.typing(@$, b.add($1, $3), $5); }
| "distinct" bindings ":" type  { $$ = b.typing(@$, $2, $4, true); };
typings: typing { $$ = b.one($1); } | typings "," typing { $$ = b.add($1, $3); };

pattern: compound_pattern | value_name { $$ = b.pattern(P::Equal, @$, {}, $1); };
inner: compound_pattern | id_or_op { $$ = b.bind($1); } | "=" value_name { $$ = b.pattern(P::Equal, @$, {}, $2); };
inners: inner { $$ = b.one($1); } | inners "," inner { $$ = b.add($1, $3); };
compound_pattern:
  record_or_list
| literal                  { $$ = b.pattern(P::Equal, @$, {}, $1); }
| "_"                      { $$ = b.pattern(P::Wildcard, @$); }
| "(" inners "," inner ")" { $$ = b.pattern(P::Product, @$, b.add($2, $4)); };
record_or_list:
  value_name "(" inners ")" { $$ = b.pattern(P::Record, @$, $3, $1); }
| list_pattern              { $$ = b.pattern(P::Enumeration, @$, $1); }
| list_pattern "^" inner    { $$ = b.pattern(P::Concatenation, @$, b.add($1, $3)); };
list_pattern: "<." ".>" { $$ = {}; } | "<." inners ".>" { $$ = $2; };
value_name: name | operator_name;
operator_name: "(" op ")" { $$ = b.named(@$, nullptr, b.name($2, @2)); };

// ---- Expressions

expr:
  operation
| quantifier typings ":-" expr     { $$ = b.binder(E::Quantified, @$, $2, {$4}, $1); }
| "-\\" lambda_parameter ":-" expr { $$ = b.binder(E::Lambda, @$, $2, {$4}); }
| "always" expr                    { $$ = b.expr(E::Always, @$, {$2}); }
| operation "is" operation pre     { $$ = b.expr(E::Equivalence, @$, {$1, $3, $4}); }
| operation post pre               { $$ = b.match(E::Post, @$, $2->result, {$1, $2->condition, $3}); };
quantifier: "all" { $$ = Tok::All; } | "exists" { $$ = Tok::Exists; } | "exists!" { $$ = Tok::ExistsUnique; };
lambda_parameter: single_typing { $$ = b.one($1); } | "(" ")" { $$ = {}; } | "(" typings ")" { $$ = $2; };

operation:
  postfix
| operation "|=|" operation   { $$ = b.expr(E::Combinator, @$, {$1, $3}, Tok::ExternalChoice); }
| operation "|^|" operation   { $$ = b.expr(E::Combinator, @$, {$1, $3}, Tok::InternalChoice); }
| operation "||" operation    { $$ = b.expr(E::Combinator, @$, {$1, $3}, Tok::Parallel); }
| operation "++" operation    { $$ = b.expr(E::Combinator, @$, {$1, $3}, Tok::Interlock); }
| operation ";" operation     { $$ = b.expr(E::Combinator, @$, {$1, $3}, Tok::Semicolon); }
| operation "=>" operation    { $$ = b.expr(E::Connective, @$, {$1, $3}, Tok::Implies); }
| operation "\\/" operation   { $$ = b.expr(E::Connective, @$, {$1, $3}, Tok::Or); }
| operation "/\\" operation   { $$ = b.expr(E::Connective, @$, {$1, $3}, Tok::And); }
| operation comparison operation %prec "="     { $$ = b.operation(@$, $2, @2, {$1, $3}); }
| operation additive operation %prec "+"       { $$ = b.operation(@$, $2, @2, {$1, $3}); }
| operation multiplicative operation %prec "*" { $$ = b.operation(@$, $2, @2, {$1, $3}); }
| operation "**" operation    { $$ = b.operation(@$, Tok::Power, @2, {$1, $3}); }
| operation ":=" operation    { $$ = b.expr(E::Assignment, @$, {$1, $3}); }
| operation "!" operation     { $$ = b.expr(E::Output, @$, {$1, $3}); }
| operation ":" type          { $$ = b.disambiguation(@$, $1, @2, $3); }
| "~" operation %prec PREFIX       { $$ = b.expr(E::Connective, @$, {$2}, Tok::Not); }
| prefix_op operation %prec PREFIX { $$ = b.operation(@$, $1, @1, {$2}); };

postfix:
  primary
| postfix "(" opt_exprs ")"  { $$ = b.applied(E::Application, @$, $1, $3); }
| postfix "[" exprs "]"      { $$ = b.applied(E::Index, @$, $1, $3); }
| postfix "[." exprs ".]"    { $$ = b.applied(E::Index, @$, $1, $3); }
| postfix "{" renames "}"    { $$ = b.with<Fitting>(E::Fitting, @$, $3, {$1}); }
| postfix "." id             { $$ = b.named(@$, $1, $3); }
| postfix "." "(" op ")"     { $$ = b.named(@$, $1, b.name($4, @4)); }
| postfix "." "initialise"   { $$ = b.expr(E::Initialise, @$, {$1}); }
| postfix "`"                { $$ = b.expr(E::PreName, @$, {$1}); }
| postfix "?"                { $$ = b.expr(E::Input, @$, {$1}); };

primary:
  literal | operator_name | collection | structured
| id                          { $$ = b.named(@$, nullptr, $1); }
| basic                       { $$ = b.expr(E::Basic, @$, {}, $1); }
| "initialise"                { $$ = b.expr(E::Initialise, @$, {}); }
| "(" expr ")"                { $$ = b.expr(E::Bracketed, @$, {$2}); }
| "(" exprs "," expr ")"      { $$ = b.exprOf(E::Product, @$, b.add($2, $4)); }
| "[|" typings ":-" path "|]" { $$ = b.binder(E::ObjectArray, @$, $2, {$4}); }
| combinator "{" expr "|" typings restriction "}" { $$ = b.binder(E::Comprehended, @$, $5, {$3, $6}, $1); };

literal: literal_token { $$ = b.expr(E::Literal, @$, {}, $1); };
literal_token:
  IntLiteral { $$ = Tok::IntLiteral; } | RealLiteral { $$ = Tok::RealLiteral; }
| CharLiteral { $$ = Tok::CharLiteral; } | TextLiteral { $$ = Tok::TextLiteral; }
| "true" { $$ = Tok::True; } | "false" { $$ = Tok::False; } | "(" ")" { $$ = Tok::LParen; };
basic: "chaos" { $$ = Tok::Chaos; } | "skip" { $$ = Tok::Skip; } | "stop" { $$ = Tok::Stop; } | "swap" { $$ = Tok::Swap; };
combinator: "|=|" { $$ = Tok::ExternalChoice; } | "|^|" { $$ = Tok::InternalChoice; } | "||" { $$ = Tok::Parallel; };

collection:
  "{" opt_exprs "}"                                { $$ = b.exprOf(E::Set, @$, $2); }
| "{" expr ".." expr "}"                           { $$ = b.expr(E::SetRange, @$, {$2, $4}); }
| "{" expr "|" typings restriction "}"             { $$ = b.binder(E::SetComprehension, @$, $4, {$2, $5}); }
| "<." opt_exprs ".>"                              { $$ = b.exprOf(E::List, @$, $2); }
| "<." expr ".." expr ".>"                         { $$ = b.expr(E::ListRange, @$, {$2, $4}); }
| "<." expr "|" binding "in" expr restriction ".>" { $$ = b.match(E::ListComprehension, @$, $4, {$6, $2, $7}); }
| "[" "]"                                          { $$ = b.exprOf(E::Map, @$, {}); }
| "[" pairs "]"                                    { $$ = b.exprOf(E::Map, @$, $2); }
| "[" expr "+>" expr "|" typings restriction "]"   { $$ = b.binder(E::MapComprehension, @$, $6, {$2, $4, $7}); }
| "{." exprs ".}"                                  { $$ = b.exprOf(E::Array, @$, $2); }
| "[|" "[" single_typing "]" expr "|]"             { $$ = b.binder(E::ArrayComprehension, @$, b.one($3), {$5}); };
pairs: expr "+>" expr { $$ = b.two($1, $3); } | pairs "," expr "+>" expr { $$ = b.add(b.add($1, $3), $5); };
restriction: %empty { $$ = nullptr; } | ":-" expr { $$ = $2; };
opt_exprs: %empty { $$ = {}; } | exprs;
exprs: expr { $$ = b.one($1); } | exprs "," expr { $$ = b.add($1, $3); };

structured:
  "local" declarations "in" expr "end"   { $$ = b.with<ast::Local>(E::Local, @$, $2, {$4}); }
| "let" let_defs "in" expr "end"         { $$ = b.with<ast::Let>(E::Let, @$, $2, {$4}); }
| "if" if_branches "end"                 { $$ = b.exprOf(E::If, @$, $2); }
| "if" if_branches "else" expr "end"     { $$ = b.exprOf(E::If, @$, b.add($2, $4)); }
| "case" branches "end"                  { $$ = b.make<Match>(Expr{E::Case, {}, @$, $2.operands}, $2.patterns); }
| "while" expr "do" expr "end"           { $$ = b.expr(E::While, @$, {$2, $4}); }
| "do" expr "until" expr "end"           { $$ = b.expr(E::Until, @$, {$2, $4}); }
| "for" binding "in" expr restriction "do" expr "end" { $$ = b.match(E::For, @$, $2, {$4, $7, $5}); };
if_branches: expr "then" expr { $$ = b.two($1, $3); } | if_branches "elsif" expr "then" expr { $$ = b.add(b.add($1, $3), $5); };
branches:
  expr "of" pattern "->" expr    { $$ = {b.one($3), b.two($1, $5)}; }
| branches "," pattern "->" expr { $$ = {b.add($1.patterns, $3), b.add($1.operands, $5)}; };

let_defs: let_def { $$ = b.one($1); } | let_defs "," let_def { $$ = b.add($1, $3); };
let_def:
  typing                  { $$ = b.make<LetDefinition>(@$, nullptr, $1); }
| single_typing ":-" expr { $$ = b.make<LetDefinition>(@$, nullptr, $1, $3); }
| binding "=" expr        { $$ = b.make<LetDefinition>(@$, $1, nullptr, $3); }
| record_or_list "=" expr { $$ = b.make<LetDefinition>(@$, $1, nullptr, $3); };

// ---- Names

id: Id { $$ = b.name(@1); };
id_or_op: id | op { $$ = b.name($1, @1); };
op: infix_op | word_op;
prefix_op: sign | word_op;
sign: "+" { $$ = Tok::Plus; } | "-" { $$ = Tok::Minus; };
infix_op: comparison | additive | multiplicative | "**" { $$ = Tok::Power; };
comparison:
  "=" { $$ = Tok::Equal; } | "~=" { $$ = Tok::NotEqual; } | "==" { $$ = Tok::EqualEqual; }
| ">" { $$ = Tok::Greater; } | "<" { $$ = Tok::Less; } | ">=" { $$ = Tok::GreaterEqual; }
| "<=" { $$ = Tok::LessEqual; } | "<<" { $$ = Tok::ProperSubset; } | "<<=" { $$ = Tok::Subset; }
| ">>" { $$ = Tok::ProperSuperset; } | ">>=" { $$ = Tok::Superset; } | "isin" { $$ = Tok::Isin; }
| "~isin" { $$ = Tok::NotIsin; };
additive:
  "+" { $$ = Tok::Plus; } | "-" { $$ = Tok::Minus; } | "\\" { $$ = Tok::Backslash; }
| "^" { $$ = Tok::Caret; } | "union" { $$ = Tok::Union; } | "!!" { $$ = Tok::Override; };
multiplicative:
  "*" { $$ = Tok::Times; } | Star { $$ = Tok::Times; } | "/" { $$ = Tok::Slash; }
| "#" { $$ = Tok::Compose; } | "inter" { $$ = Tok::Inter; };
word_op:
  "abs" { $$ = Tok::Abs; } | "int" { $$ = Tok::Int; } | "real" { $$ = Tok::Real; }
| "card" { $$ = Tok::Card; } | "len" { $$ = Tok::Len; } | "inds" { $$ = Tok::Inds; }
| "elems" { $$ = Tok::Elems; } | "hd" { $$ = Tok::Hd; } | "tl" { $$ = Tok::Tl; }
| "dom" { $$ = Tok::Dom; } | "rng" { $$ = Tok::Rng; } | "wait" { $$ = Tok::Wait; };

%%

// Feed knows where the parser stopped, and syntax_errors.cpp finds the words for it.
void rslc::parser::Grammar::error(const location_type&, const std::string&) {}
