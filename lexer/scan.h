// The state of one run of the Flex scanner, and its actions.
#pragma once

#include <new>
#include <utility>

#include "lexer/lexer.h"

namespace rslc {

/// The actions that return a `bool` say whether scanning should go on, unless they say otherwise.
class Scan {
public:
  Scan(const Source& source, List<uint32_t> guessed, Diagnostics& diagnostics);

  void advance(int bytes) { match_ = {match_.end, match_.end + static_cast<uint32_t>(bytes)}; }
  void token(Tok kind) { lexed_.tokens.push_back({match_, kind, std::exchange(startsLine_, false)}); }
  void newLine() { startsLine_ = true; }
  void text();

  void lineComment() { lexed_.comments.push_back(match_); }
  void openComment();
  /// Whether that was the outermost one.
  bool closeComment();

  /// If a name ends just here, takes the match's first byte as the backquote of a pre-name.
  bool takePreNameMark();

  bool conflictMarker();
  bool inConflict() const { return inConflict_; }
  void closeConflict() { inConflict_ = false; }

  bool refuse(Message message);
  bool strayCharacter();

  Lexed finish() &&;

private:
  bool countError();

  const Source& source_;
  List<uint32_t> guessed_;
  Diagnostics& diagnostics_;
  Lexed lexed_;
  Span match_;
  Span comment_{};
  size_t commentDepth_ = 0;
  size_t errors_ = 0;
  bool startsLine_ = true;
  bool inConflict_ = false;
};

void runScanner(std::string_view text, Scan& scan);

}  // namespace rslc
