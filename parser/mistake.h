// A syntax error, and the three things that recovery can do about it: mend it, put it into words, and skip
// it.
#pragma once

#include "parser/outline.h"

namespace rslc::parser {

struct Mistake {
  const Source& source;
  List<Token> tokens;
  size_t at;  // the first token that the grammar refuses
  Outline outline;

  Tok kind(size_t index) const { return index < tokens.size() ? tokens[index].kind : Tok::EndOfFile; }
  Tok before(size_t distance) const { return distance <= at ? tokens[at - distance].kind : Tok::EndOfFile; }
  std::string_view text(size_t index) const { return source.text(tokens[index].span); }
  /// The keyword of the open declaration, or EndOfFile.
  Tok section() const {
    return outline.innermost().keyword ? kind(*outline.innermost().keyword) : Tok::EndOfFile;
  }
};

/// Replaces `removed` tokens from index `at` by `inserted`.
struct Edit {
  size_t at;
  size_t removed;
  std::vector<Tok> inserted;
  /// The definition around it may not be what its author meant.
  bool guess = true;
};

/// Looks for one of the common slips. If a small edit makes the text parse, reports that and returns it.
std::optional<Edit> repair(const Mistake& mistake, Diagnostics& diagnostics);

/// Reports what was expected.
void describe(const Mistake& mistake, Diagnostics& diagnostics);

/// "`end`", "the name `x`", "the end of the file".
std::string describeToken(const Mistake& mistake, size_t index);

/// The edit that leaves out the definition with the mistake.
Edit skip(const Mistake& mistake);

/// Parses the tokens as `edit` would leave them, up to index `until` of the unedited ones. The result's
/// indices are those of the edited tokens.
Trial tryEdit(const Mistake& mistake, const Edit& edit, size_t until);

}  // namespace rslc::parser
