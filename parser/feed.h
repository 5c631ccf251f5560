// Hands tokens to the Bison parser, and notes how far it gets.
#pragma once

#include <vector>

#include "parser/builder.h"

namespace rslc::parser {

class Feed {
public:
  /// With `definitions`, this is a trial: a token's span is its index, and the ranges of the definitions
  /// that parse are collected there. The end of `tokens` reads as a token that no rule accepts.
  explicit Feed(List<Token> tokens, std::vector<Span>* definitions = nullptr)
      : tokens_(tokens), definitions_(definitions) {}

  int next(Span& span) {
    const uint32_t at = read_++;
    const Tok kind = at < tokens_.size() ? tokens_[at].kind : Tok::Invalid;
    span = definitions_ != nullptr || at >= tokens_.size() ? Span{at, at + 1} : tokens_[at].span;
    return bisonKind(kind);
  }

  /// The grammar declares its tokens in the order of Tok, after the three that Bison keeps for itself.
  static constexpr int bisonKind(Tok kind) { return kind == Tok::EndOfFile ? 0 : static_cast<int>(kind) + 2; }

  using Definitions = Growing<const ast::Definition*>;
  Definitions add(Builder& builder, Definitions list, const ast::Definition* definition) {
    if (definitions_ != nullptr) definitions_->push_back(definition->span);
    return builder.add(list, definition);
  }

  size_t lastRead() const { return read_ - 1; }

private:
  List<Token> tokens_;
  std::vector<Span>* definitions_;
  uint32_t read_ = 0;
};

}  // namespace rslc::parser
