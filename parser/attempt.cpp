#include "parser/attempt.h"

#include "grammar.hpp"
#include "parser/feed.h"

namespace rslc::parser {

#define RSLC_TOKEN(name, spelling) static_assert(Feed::bisonKind(Tok::name) == Grammar::token::k##name);
#include "lexer/tokens.def"

bool parseInto(Builder& builder, List<Token> tokens) {
  Feed feed(tokens);
  return Grammar(feed, builder).parse() == 0;
}

Trial tryParsing(List<Token> tokens) {
  Trial trial{};
  Symbols symbols;
  Arena arena;
  Builder builder(nullptr, symbols, arena);
  Feed feed(tokens, &trial.definitions);
  trial.reach = Grammar(feed, builder).parse() == 0 ? tokens.size() : feed.lastRead();
  return trial;
}

}  // namespace rslc::parser
