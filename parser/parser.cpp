#include "parser/parser.h"

#include <algorithm>

#include "base/limits.h"
#include "lexer/lexer.h"
#include "parser/attempt.h"
#include "parser/hints.h"
#include "parser/keywords.h"
#include "parser/mistake.h"
#include "parser/recovery.h"

namespace rslc {
namespace {

bool withinNestingLimit(List<Token> tokens, Diagnostics& diagnostics) {
  size_t depth = 0;
  for (const Token& token : tokens) {
    if (closerOf(token.kind) != Tok::EndOfFile) {
      if (++depth <= limits::nesting) continue;
      diagnostics.report(token.span, Message::TooDeep, limits::nesting);
      return false;
    }
    if (depth > 0 && isCloser(token.kind)) --depth;
  }
  return true;
}

/// Empty if the scanner has given up.
std::vector<Token> tokensOfInput(const Source& source, Diagnostics& diagnostics) {
  Lexed lexed = lex(source, {}, diagnostics);
  if (!lexed.complete || !withinNestingLimit(lexed.tokens, diagnostics)) return {};
  parser::markKeywords(source, lexed.tokens);
  lexed.tokens.insert(lexed.tokens.begin(), {source.start(), Tok::Prompt, true});
  return std::move(lexed.tokens);
}

}  // namespace

ast::File parse(const Source& source, List<uint32_t> guessed, Symbols& symbols, Arena& arena,
                Diagnostics& diagnostics) {
  Lexed lexed = lex(source, guessed, diagnostics);
  if (!lexed.complete || !withinNestingLimit(lexed.tokens, diagnostics)) return {};
  parser::markKeywords(source, lexed.tokens);

  std::vector<Span> extents;
  const auto build = [&](List<Token> tokens, List<uint32_t> guesses) {
    parser::Builder builder(&source, symbols, arena, guesses);
    builder.file.complete = parser::parseInto(builder, tokens);
    if (!builder.file.complete) return ast::File{};
    diagnostics.append(builder.complaints());
    builder.file.comments = arena.copy(lexed.comments);
    extents = std::move(builder.extents);
    return builder.file;
  };
  if (ast::File file = build(lexed.tokens, {}); file.complete) {
    parser::readHints(source, lexed, std::move(extents), symbols, arena, diagnostics, file);
    return file;
  }

  const std::optional<parser::Recovered> recovered =
      parser::recover(source, std::move(lexed.tokens), diagnostics);
  if (!recovered || recovered->lostModule) return {};
  ast::File file = build(recovered->tokens, recovered->guesses);
  std::vector<Symbol> doubtful;
  for (const std::string& name : recovered->doubtful) doubtful.push_back(symbols.intern(name));
  file.doubtful = arena.copy(doubtful);
  return file;
}

ast::Input parseInput(const Source& source, Symbols& symbols, Arena& arena, Diagnostics& diagnostics) {
  const std::vector<Token> tokens = tokensOfInput(source, diagnostics);
  if (tokens.empty()) return {};
  parser::Builder builder(&source, symbols, arena);
  if (parser::parseInto(builder, tokens)) {
    diagnostics.append(builder.complaints());
    return builder.input;
  }
  const parser::Trial trial = parser::tryParsing(tokens);
  const parser::Mistake mistake{source, tokens, trial.reach, outlineAt(source, tokens, trial.reach, trial)};
  if (tokens[trial.reach].kind != Tok::Invalid && !repair(mistake, diagnostics))
    describe(mistake, diagnostics);
  return {};
}

bool isUnfinishedInput(std::string text) {
  const Source source("", std::move(text), 1);
  Diagnostics diagnostics;
  const std::vector<Token> tokens = tokensOfInput(source, diagnostics);
  const std::vector<Diagnostic> errors = diagnostics.sorted();
  if (!errors.empty()) return errors.back().code == "unclosed-comment";
  // The signature of a function may be followed by its definition, and that by a precondition.
  const auto isArrow = [](const Token& token) { return isOneOf(token.kind, Tok::Arrow, Tok::PartialArrow); };
  const bool declaresFunction = startsDeclaration(tokens[1].kind) && std::ranges::any_of(tokens, isArrow);
  const size_t reach = parser::tryParsing(tokens).reach;
  return reach + 1 == tokens.size() || (reach == tokens.size() && declaresFunction);
}

}  // namespace rslc
