#include "parser/recovery.h"

#include <algorithm>

#include "base/limits.h"
#include "parser/mistake.h"

namespace rslc::parser {
namespace {

/// Repairs reach back this far into the definition before the one with the mistake.
constexpr size_t margin = 5;

/// Repairs are tried by parsing, so they are not looked for in a definition of more tokens than this.
constexpr size_t longestRepaired = 50000;

void splice(std::vector<Token>& tokens, size_t from, size_t to, List<Token> inserted) {
  const auto at = tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(from),
                               tokens.begin() + static_cast<std::ptrdiff_t>(to));
  tokens.insert(at, inserted.begin(), inserted.end());
}

/// Works on two lists with the same tail: the mended tokens, and `live_`, which lacks the definitions that
/// have parsed. Trial parses of `live_` therefore cost only as much as one definition.
class Recovery {
public:
  Recovery(const Source& source, std::vector<Token> tokens, Diagnostics& diagnostics)
      : source_(source), diagnostics_(diagnostics), live_(tokens), result_{std::move(tokens)} {}

  std::optional<Recovered> run() {
    for (size_t errors = 0;; ++errors) {
      const Trial trial = tryParsing(live_);
      if (trial.reach == live_.size()) break;
      if (errors == limits::syntaxErrors) {
        diagnostics_.report(live_[trial.reach].span, Message::TooManyErrors);
        return std::nullopt;
      }
      const size_t at = condense(trial);
      if (!handle({source_, live_, at, outlineAt(source_, live_, at, tryParsing(live_))}))
        return std::nullopt;
    }
    std::sort(result_.guesses.begin(), result_.guesses.end());
    return std::move(result_);
  }

private:
  /// Drops the finished declarations and definitions, and returns the new index of the refused token.
  size_t condense(const Trial& trial) {
    const size_t before = live_.size();
    const Outline outline = outlineAt(source_, live_, trial.reach - std::min(trial.reach, margin), trial);
    for (auto container = outline.containers.rbegin(); container != outline.containers.rend(); ++container) {
      if (!container->keyword) continue;
      splice(live_, container->firstDefinition, container->definition, {});
      const bool inClass = container->body > 0 && live_[container->body - 1].kind == Tok::Class;
      if (inClass) splice(live_, container->body, *container->keyword, {});
    }
    return trial.reach - (before - live_.size());
  }

  /// Returns false if there is no way forward.
  bool handle(const Mistake& mistake) {
    const Token& token = live_[mistake.at];
    // An error just where a skip ended is a consequence of it, and the scanner has spoken of Invalid tokens.
    const bool consequence = resumedAt_ == token.span;
    Diagnostics unheard;
    Diagnostics& diagnostics = consequence ? unheard : diagnostics_;
    if (token.kind != Tok::Invalid) {
      if (mistake.at < longestRepaired) {
        if (const std::optional<Edit> edit = repair(mistake, diagnostics)) {
          if (edit->guess) noteSwallowedNames(mistake);
          apply(*edit);
          return true;
        }
      }
      describe(mistake, diagnostics);
    }
    if (token.kind == Tok::EndOfFile && (consequence || mistake.at == 0)) return false;
    Edit edit = skip(mistake);
    edit.guess = false;
    if (mistake.outline.containers.size() == 1 && mistake.before(1) != Tok::End) result_.lostModule = true;
    noteDoubtfulNames(mistake, edit);
    resumedAt_ = live_[edit.at + edit.removed].span;
    apply(edit);
    return true;
  }

  /// After an open bracket, the definitions that follow can be read as expressions: `x : T = 1`.
  void noteSwallowedNames(const Mistake& mistake) {
    for (size_t i = mistake.outline.innermost().definition + 1; i < mistake.at; ++i) {
      if (live_[i].startsLine && mistake.kind(i + 1) == Tok::Colon)
        result_.doubtful.emplace_back(mistake.text(i));
    }
  }

  /// The names that stand where the skipped text would define them.
  void noteDoubtfulNames(const Mistake& mistake, const Edit& edit) {
    const Tok section = edit.inserted.empty() ? Tok::EndOfFile : mistake.section();
    if (isOneOf(section, Tok::Axiom, Tok::TestCase, Tok::LtlAssertion, Tok::Invariant)) return;
    bool inHead = true;
    for (size_t i = edit.at; i < edit.at + edit.removed; ++i) {
      const Tok next = mistake.kind(i + 1);
      const Tok previous = i > 0 ? mistake.kind(i - 1) : Tok::EndOfFile;
      const bool introduced = isOneOf(next, Tok::Colon, Tok::Equal, Tok::EqualEqual, Tok::ColonColon);
      const bool ofVariant = previous != Tok::LSubtype &&
                             (introduced || isOneOf(previous, Tok::EqualEqual, Tok::Bar, Tok::Reconstructor));
      if (inHead || (introduced && live_[i].startsLine) ||
          (ofVariant && isOneOf(section, Tok::Type, Tok::EndOfFile))) {
        result_.doubtful.emplace_back(mistake.text(i));
        if (section != Tok::Value) result_.doubtful.push_back("mk_" + result_.doubtful.back());
      }
      inHead = inHead && !introduced && i < edit.at + 20 &&
               (mistake.kind(i) != Tok::Id || isOneOf(next, Tok::Comma, Tok::RParen));
    }
  }

  void apply(const Edit& edit) {
    // A new token lies on the text that it replaces, or else on the last byte before it.
    const size_t end = edit.at + edit.removed;
    const Span previous = live_[edit.at > 0 ? edit.at - 1 : 0].span;
    const Span span = edit.removed > 0 ? live_[edit.at].span.to(live_[end - 1].span)
                                       : Span{std::max(previous.begin + 1, previous.end) - 1, previous.end};
    std::vector<Token> inserted;
    for (const Tok kind : edit.inserted) {
      inserted.push_back({inserted.empty() ? span : Span{span.end - 1, span.end}, kind, false});
    }
    if (edit.guess) result_.guesses.push_back(span.begin);

    std::vector<Token>& all = result_.tokens;
    const size_t last = all.size() - (live_.size() - end);
    size_t first = last - edit.removed;
    while (edit.removed > 0 && first > 0 && all[first].span.begin > span.begin) --first;
    splice(all, first, last, inserted);
    splice(live_, edit.at, end, inserted);
  }

  const Source& source_;
  Diagnostics& diagnostics_;
  std::vector<Token> live_;
  Recovered result_;
  Span resumedAt_{};
};

}  // namespace

std::optional<Recovered> recover(const Source& source, std::vector<Token> tokens, Diagnostics& diagnostics) {
  return Recovery(source, std::move(tokens), diagnostics).run();
}

}  // namespace rslc::parser
