#include "parser/print/latex.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.h"

namespace rslc::print {
namespace {

struct Glyph {
  Tok kind;
  std::string_view unicode;
  std::string_view mathematics;
};

constexpr std::array glyphs = {
#define RSLC_SYMBOL(name, unicode, latex) Glyph{Tok::name, unicode, latex},
#include "lexer/symbols.def"
};

/// pdfLaTeX stops at a character that its fonts lack. It has these without any package.
bool isInPlainLatex(char32_t code) {
  const auto isAmong = [&](std::u32string_view codes) {
    return codes.find(code) != std::u32string_view::npos;
  };
  return isAmong(U"‘’“”–—…€£§°") || (code >= U'À' && code <= U'ž' && !isAmong(U"ÐÞðþ×÷ĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲų"));
}

std::string escaped(char32_t code, std::string_view bytes) {
  if (code == ' ' || code == '\t') return code == ' ' ? R"(\ )" : R"(\ \ \ \ )";
  if (code < 0x80 && std::string_view(R"("#$%&<>\^_{|}~)").find(bytes) != std::string_view::npos)
    return fmt::format(R"(\symbol{{{}}})", static_cast<unsigned>(code));
  if (code == '`' || code == '-') return fmt::format("{{{}}}", bytes);  // they would form ligatures
  if (code > ' ' && code < 0x7F) return std::string(bytes);
  // The typewriter font has other characters in the places of most of these.
  if (isInPlainLatex(code))
    return code >= U'À' && code <= U'ÿ' ? std::string(bytes) : fmt::format(R"(\textrm{{{}}})", bytes);
  const auto* glyph = std::ranges::find(glyphs, bytes, &Glyph::unicode);
  if (glyph != glyphs.end()) return fmt::format("${}$", glyph->mathematics);
  return fmt::format(R"(\rslchar{{{:04X}}})", static_cast<unsigned>(code));
}

class Writer {
public:
  /// Each line is an argument of its own, so a font that is chosen must be chosen again in the next.
  void plain(std::string_view text, std::string_view font = "") {
    const auto inFont = [&](const std::string& part) {
      return font.empty() || part.empty() ? part : fmt::format("{}{{{}}}", font, part);
    };
    std::string part;
    while (!text.empty()) {
      const auto [code, bytes] = firstCharacter(text);
      if (code == '\n') {
        line_ += inFont(std::exchange(part, {}));
        endLine();
      } else {
        part += escaped(code, text.substr(0, bytes));
      }
      text.remove_prefix(std::max<size_t>(bytes, 1));
    }
    line_ += inFont(part);
  }

  void token(Tok kind, std::string_view text) {
    if (const auto* glyph = std::ranges::find(glyphs, kind, &Glyph::kind); glyph != glyphs.end()) {
      line_ += fmt::format("${}$", glyph->mathematics);
    } else if (kind == Tok::Id) {
      name(text);
    } else {
      plain(text, isReservedWord(kind) || isTypeSuffix(kind) ? R"(\rslkeyword)" : "");
    }
  }

  std::string finish() && {
    if (!line_.empty()) endLine();
    return std::move(out_);
  }

private:
  /// RSL and LaTeX have the same names for the Greek letters.
  void name(std::string_view text) {
    for (size_t mark = text.find('`'); mark != std::string_view::npos; mark = text.find('`')) {
      plain(text.substr(0, mark));
      text.remove_prefix(mark + 1);
      const size_t length = greekLength(text);
      line_ += fmt::format(R"($\{}$)", text.substr(0, length));
      text.remove_prefix(length);
    }
    plain(text);
  }

  static size_t greekLength(std::string_view text) {
    for (const std::string_view letter :
         {"alpha", "beta",  "gamma",   "delta", "epsilon", "zeta", "eta",  "theta",
          "iota",  "kappa", "lambda",  "mu",    "nu",      "xi",   "pi",   "rho",
          "sigma", "tau",   "upsilon", "phi",   "chi",     "psi",  "omega"}) {
      if (equalIgnoringCase(text.substr(0, letter.size()), letter)) return letter.size();
    }
    return 0;
  }

  void endLine() { out_ += fmt::format("\\rslline{{{}}}\n", std::exchange(line_, {})); }

  std::string out_;
  std::string line_;
};

}  // namespace

std::string latexOf(const Listing& listing) {
  const Source& source = listing.source;
  Writer writer;
  uint32_t end = source.span().begin;
  const auto advanceOver = [&](Span piece) {
    for (const char blank : source.text({end, piece.begin})) {
      if (!continuesCharacter(blank)) writer.plain(blank == '\n' ? "\n" : blank == '\t' ? "\t" : " ");
    }
    end = piece.end;
    return source.text(piece);
  };
  for (size_t i = 0; i < listing.tokens.size(); ++i) {
    for (const Comment& comment : listing.commentsIn(listing.gaps[i]))
      writer.plain(advanceOver(comment.span), R"(\textit)");
    if (const Token& token = listing.tokens[i]; token.kind != Tok::EndOfFile)
      writer.token(token.kind, advanceOver(token.span));
  }
  return fmt::format(R"(\par\medskip\begingroup\small\ttfamily\frenchspacing\raggedright\parskip=0pt
\providecommand{{\rslline}}[1]{{\hangindent=4em\leavevmode\strut#1\par}}
\providecommand{{\rslkeyword}}[1]{{\textrm{{\bfseries #1}}}}
\providecommand{{\rslchar}}[1]{{<U+#1>}}
{}\endgroup\medskip
)",
                     std::move(writer).finish());
}

std::string latexDocument(std::string_view listings) {
  return fmt::format(R"(\documentclass{{article}}
\usepackage{{amssymb}}
\usepackage[margin=25mm]{{geometry}}
\begin{{document}}
{}\end{{document}}
)",
                     listings);
}

}  // namespace rslc::print
