#include "parser/outline.h"

#include <algorithm>
#include <unordered_map>

namespace rslc::parser {
namespace {

/// Layout tells nothing this far to the right.
constexpr uint32_t widest = 400;

std::string_view textBefore(const Source& source, const Token& token) {
  const uint32_t start = source.lineAt(token.span.begin).begin;
  return source.text({start, std::min(token.span.begin, start + widest)});
}

size_t width(std::string_view text) {
  constexpr size_t tab = 8;
  size_t result = 0;
  for (const char c : text) result += c == '\t' ? tab - result % tab : 1;
  return result;
}

class Outliner {
public:
  Outliner(const Source& source, List<Token> tokens) : source_(source), tokens_(tokens) {}

  void step(size_t at) {
    const Tok kind = tokens_[at].kind;
    Container& container = outline.containers.back();
    const bool direct = (outline.openers.empty() ? 0 : outline.openers.back() + 1) == container.body;
    const Tok keyword = container.keyword ? tokens_[*container.keyword].kind : Tok::EndOfFile;
    const bool opensSystem = direct && kind == Tok::Variable && keyword == Tok::TransitionSystem &&
                             !isOneOf(tokens_[at - 1].kind, Tok::End, Tok::Broken);
    if (opensSystem || closerOf(kind) != Tok::EndOfFile) {
      outline.openers.push_back(at);
      if (isOneOf(kind, Tok::Class, Tok::Theory)) outline.containers.push_back({at + 1, {}, at + 1, at + 1});
    } else if (isCloser(kind) && !outline.openers.empty()) {
      close(at, direct);
    } else if (direct && (startsDeclaration(kind) || kind == Tok::DevtRelation)) {
      container = {container.body, at, at + 1, at + 1};
    } else if (direct && kind == Tok::SuchThat && tokens_[container.firstDefinition].kind == Tok::Forall) {
      container.firstDefinition = container.definition = at + 1;
    }
  }

  Outline outline{{}, {Container{}}, {}};

private:
  void close(size_t at, bool closesContainer) {
    const size_t opener = outline.openers.back();
    outline.openers.pop_back();
    if (closesContainer) outline.containers.pop_back();
    const Token& closer = tokens_[at];
    if (!closesContainer && closer.kind == Tok::End && closer.startsLine &&
        column(source_, closer) < indentation(source_, tokens_[opener])) {
      outline.outdented.push_back(opener);
    }
  }

  const Source& source_;
  List<Token> tokens_;
};

}  // namespace

Outline outlineAt(const Source& source, List<Token> tokens, size_t at, const Trial& trial) {
  Outliner outliner(source, tokens);
  for (size_t i = 0; i < at; ++i) outliner.step(i);

  std::unordered_map<size_t, size_t> endOf;
  for (const Span definition : trial.definitions) endOf[definition.begin] = definition.end;
  for (Container& container : outliner.outline.containers) {
    for (auto found = endOf.find(container.definition);
         container.keyword && found != endOf.end() && found->second < at &&
         tokens[found->second].kind == Tok::Comma;
         found = endOf.find(container.definition)) {
      container.definition = found->second + 1;
    }
  }
  return std::move(outliner.outline);
}

Tok closerFor(const Token& opener) { return opener.kind == Tok::Variable ? Tok::End : closerOf(opener.kind); }

size_t indentation(const Source& source, const Token& token) {
  const std::string_view before = textBefore(source, token);
  return width(before.substr(0, before.find_first_not_of(" \t")));
}

size_t column(const Source& source, const Token& token) { return width(textBefore(source, token)); }

}  // namespace rslc::parser
