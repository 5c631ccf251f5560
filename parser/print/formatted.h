// A file in a new layout or notation. This is the source printer's one entry.
#pragma once

#include <memory>

#include "lexer/encoding.h"
#include "parser/print/typesetter.h"

namespace rslc::print {

class Formatted {
public:
  /// The source is the text of `decoded`. The result is read again, and is refused unless it has the same
  /// tokens and comments. That, like a syntax error, is reported and gives nothing.
  static std::optional<Formatted> of(const Source& source, const Decoded& decoded, const Style& style,
                                     Diagnostics& diagnostics);

  std::string_view text() const { return source_->text(); }
  bool differs() const { return text() != before_.source.text(); }
  std::string diff(std::string_view lineEnd) const;
  std::string latex() const;
  /// As the file was saved. Empty if its encoding lacks one of the new symbols.
  std::optional<std::string> bytes(const Decoded& decoded) const;

private:
  Formatted(Listing before, std::unique_ptr<Source> source, Listing after)
      : before_(std::move(before)), source_(std::move(source)), after_(std::move(after)) {}

  Listing before_;
  std::unique_ptr<Source> source_;
  Listing after_;
};

/// Where the second first departs from the tokens and comments of the first, as a span in the first.
std::optional<Span> firstDifference(const Listing& before, const Listing& after);

}  // namespace rslc::print
