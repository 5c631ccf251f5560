#include "parser/print/typesetter.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "lexer/lexer.h"

namespace rslc::print {
namespace {

std::string_view textOf(const Listing& listing, size_t index, Notation notation) {
  const Token& token = listing.tokens[index];
  if (notation == Notation::AsWritten || unicodeSpelling(token.kind).empty())
    return listing.source.text(token.span);
  // `*` is a suffix where it touches its type, which a comment can keep it from.
  const Gap& gap = listing.gaps[index];
  if (token.kind == Tok::ListSuffix && gap.firstComment != gap.endComment) return spelling(token.kind);
  return notation == Notation::Ascii ? spelling(token.kind) : unicodeSpelling(token.kind);
}

/// Whether two tokens are still read as such when they touch. `-` and `list` are not.
bool mayTouch(std::string_view left, std::string_view right) {
  if (left.empty() || right.empty() || left == "(" || right == "(" || right == ")" || right == ",")
    return true;
  const Source both("", fmt::format("{}{}", left, right), 1);
  Diagnostics unheard;
  const std::vector<Token> tokens = lex(both, {}, unheard).tokens;
  return tokens.size() == 3 && both.text(tokens[0].span) == left;
}

bool isSeparator(Tok kind) {
  if (isTypeSuffix(kind) || isOneOf(kind, Tok::Underscore, Tok::Backquote, Tok::Question)) return false;
  return kind >= Tok::Comma || isOneOf(kind, Tok::Union, Tok::Inter, Tok::Isin, Tok::Is);
}

class Typesetter {
public:
  Typesetter(const Listing& listing, Notation notation, size_t width)
      : listing_(listing), gaps_(listing.gaps), width_(width), columns_(gaps_.size()) {
    for (size_t i = 0; i < gaps_.size(); ++i) {
      texts_.push_back(textOf(listing, i, notation));
      if (gaps_[i].isTight && i > 0) gaps_[i].isTight = mayTouch(texts_[i - 1], texts_[i]);
    }
    putSeparatorsBeforeComments();
    measure();
  }

  std::string write() && {
    for (size_t i = 0; i < gaps_.size(); ++i) {
      writeGap(i);
      columns_[i] = column_;
      append(texts_[i]);
    }
    return std::move(out_);
  }

private:
  /// Of a token, if the whole file stood on one line.
  struct Measure {
    size_t start;
    size_t end;
    /// The gaps up to the one before it in which a line must end.
    size_t lineEnds;
    /// The columns from its end to the next gap in which a line may end.
    size_t tail;
  };

  std::string_view text(const Comment& comment) const { return listing_.source.text(comment.span); }
  bool spansLines(const Comment& comment) const { return text(comment).find('\n') != std::string_view::npos; }
  bool needsLineEnd(const Comment& comment) const {
    return text(comment).starts_with("--") || spansLines(comment) || (comment.startsLine && comment.endsLine);
  }
  bool commentsEndLine(const Gap& gap) const {
    return std::ranges::any_of(listing_.commentsIn(gap), [&](const Comment& comment) {
      return comment.startsLine || needsLineEnd(comment);
    });
  }
  bool mustEndLine(const Gap& gap) const {
    return gap.kind == Break::Always || (gap.kind != Break::Never && gap.hasBlankLine) ||
           commentsEndLine(gap);
  }

  /// A comma or an operator that starts a line, as some people write them, goes to the end of the line
  /// before.
  void putSeparatorsBeforeComments() {
    for (size_t i = 0; i + 1 < gaps_.size(); ++i) {
      Gap& gap = gaps_[i];
      Gap& next = gaps_[i + 1];
      if (gap.kind != Break::Never || next.kind == Break::Never || !isSeparator(listing_.tokens[i].kind))
        continue;
      next.hasBlankLine = std::exchange(gap.hasBlankLine, false) || next.hasBlankLine;
      if (commentsEndLine(gap) && next.firstComment == next.endComment)
        next.firstComment = gap.endComment = gap.firstComment;
    }
  }

  void measure() {
    Measure last{};
    for (size_t i = 0; i < gaps_.size(); ++i) {
      const List<Comment> comments = listing_.commentsIn(gaps_[i]);
      last.start = last.end + (gaps_[i].isTight ? 0 : 1);
      for (const Comment& comment : comments) last.start += characterCount(text(comment)) + 1;
      last.end = last.start + characterCount(texts_[i]);
      last.lineEnds += mustEndLine(gaps_[i]) ? 1 : 0;
      measures_.push_back(last);
    }
    for (size_t i = gaps_.size() - 1; i-- > 0;) {
      if (gaps_[i + 1].kind == Break::Never && !mustEndLine(gaps_[i + 1]))
        measures_[i].tail = measures_[i + 1].end - measures_[i].end + measures_[i + 1].tail;
    }
  }

  bool fits(size_t first, size_t last, size_t column) const {
    return measures_[first].lineEnds == measures_[last].lineEnds &&
           column + measures_[last].end - measures_[first].start + measures_[last].tail <= width_;
  }

  bool itemsFit(size_t first, size_t last) const {
    size_t item = first;
    for (size_t i = first + 1; i <= last; ++i) {
      if (gaps_[i].anchor != first || listing_.tokens[i - 1].kind != Tok::Comma) continue;
      if (!fits(item, i - 1, column_)) return false;
      item = i;
    }
    return fits(item, last, column_);
  }

  /// What is nested deeper than the page is wide is not indented further.
  size_t indentOf(const Gap& gap) const {
    return std::min(gap.kind == Break::Never ? lineIndent_ + 2 : columns_[gap.anchor] + gap.indent, width_);
  }

  bool endsLine(size_t index) const {
    const Gap& gap = gaps_[index];
    constexpr size_t leastGain = 4;
    if (mustEndLine(gap)) return true;
    switch (gap.kind) {
      case Break::Never: return false;
      case Break::Filling: return column_ > indentOf(gap) && !fits(index, gap.last, column_ + 1);
      case Break::Hanging:
        return column_ >= indentOf(gap) + leastGain && !fits(index, gap.last, column_) &&
               !itemsFit(index, gap.last);
      case Break::Together: return !fits(gap.anchor, gap.last, columns_[gap.anchor]);
      case Break::Always: break;
    }
    return true;
  }

  void writeGap(size_t index) {
    const Gap& gap = gaps_[index];
    const size_t indent = index == 0 ? 0 : indentOf(gap);
    const bool ownsLines = commentsEndLine(gap);
    bool pending = endsLine(index);
    // A comment before `end` is the last thing in its block.
    const bool closes = listing_.tokens[index].kind == Tok::End;
    bool lineIsOver = false;
    for (const Comment& comment : listing_.commentsIn(gap)) {
      if (comment.startsLine || lineIsOver) {
        // The later lines of a comment are not moved, so neither is its first.
        startLine(spansLines(comment) ? 0 : indent + (closes ? 2 : 0), comment.followsBlankLine);
        if (spansLines(comment)) append(marginOf(comment));
        pending = false;
      } else {
        append(" ");
      }
      append(text(comment));
      lineIsOver = needsLineEnd(comment);
      pending = pending || (comment.endsLine && ownsLines);
    }
    const bool followsComment =
        gap.firstComment != gap.endComment && listing_.tokens[index].kind != Tok::Comma;
    if (lineIsOver || pending) {
      startLine(indent, gap.hasBlankLine);
      if (gap.kind != Break::Never) lineIndent_ = indent;
    } else if (followsComment || !gap.isTight) {
      append(out_.empty() ? "" : " ");
    }
  }

  std::string_view marginOf(const Comment& comment) const {
    const std::string_view before =
        listing_.source.text({listing_.source.lineAt(comment.span.begin).begin, comment.span.begin});
    return before.find_first_not_of(" \t") == std::string_view::npos ? before : "";
  }

  void startLine(size_t indent, bool afterBlankLine) {
    if (!out_.empty()) out_ += afterBlankLine ? "\n\n" : "\n";
    out_.append(indent, ' ');
    column_ = indent;
  }

  void append(std::string_view text) {
    out_ += text;
    column_ += characterCount(text);
  }

  const Listing& listing_;
  std::vector<Gap> gaps_;
  size_t width_;
  std::vector<std::string_view> texts_;
  std::vector<Measure> measures_;
  /// Where each token that has been written starts.
  std::vector<size_t> columns_;
  std::string out_;
  size_t column_ = 0;
  /// Of the last line that did not start only because of a comment.
  size_t lineIndent_ = 0;
};

}  // namespace

std::string typeset(const Listing& listing, Notation notation, size_t width) {
  return Typesetter(listing, notation, width).write();
}

std::string respell(const Listing& listing, Notation notation) {
  const Source& source = listing.source;
  std::string out;
  std::string_view previous;
  uint32_t end = source.span().begin;
  for (size_t i = 0; i + 1 < listing.tokens.size(); ++i) {
    const Token& token = listing.tokens[i];
    const std::string_view text = textOf(listing, i, notation);
    const std::string_view gap = source.text({end, token.span.begin});
    const bool closesUp = token.kind == Tok::ListSuffix && text != source.text(token.span) && text == "*";
    if (!closesUp) out += gap.empty() && !mayTouch(previous, text) ? " " : gap;
    out += text;
    previous = text;
    end = token.span.end;
  }
  return out += source.text({end, source.span().end});
}

}  // namespace rslc::print
