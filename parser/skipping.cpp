// Finds where parsing can go on after a definition that cannot be mended. The brackets in such a definition
// may be wrong, so the layout has a say too.
#include <algorithm>

#include "parser/mistake.h"

namespace rslc::parser {
namespace {

class Skipper {
public:
  explicit Skipper(const Mistake& mistake) : m_(mistake), container_(mistake.outline.innermost()) {
    inFile_ = mistake.outline.containers.size() == 1;
    // What follows a finished module is not part of it.
    const bool afterModule = inFile_ && m_.before(1) == Tok::End && m_.outline.openers.empty();
    inDefinition_ = container_.keyword && !afterModule && m_.section() != Tok::DevtRelation;
    start_ = inDefinition_             ? container_.definition
             : afterModule || !inFile_ ? m_.at
                                       : container_.keyword.value_or(0);
  }

  Edit run() {
    for (size_t at = start_;; ++at) {
      const size_t count = at - start_;
      const bool moved = at > m_.at || (at == m_.at && inDefinition_);
      if (m_.kind(at) == Tok::EndOfFile || (moved && (startsNextDeclaration(at) || endsContainer(at)))) {
        return {start_, count, inDefinition_ ? std::vector{Tok::Broken} : std::vector<Tok>()};
      }
      if (inDefinition_ && at > start_ && startsNextDefinition(at))
        return {start_, count, {Tok::Broken, Tok::Comma}};
      track(m_.kind(at));
    }
  }

private:
  /// Typings count as brackets, because their commas separate no definitions.
  void track(Tok kind) {
    if (isOneOf(kind, Tok::All, Tok::Exists, Tok::ExistsUnique)) {
      open_.push_back(Tok::SuchThat);
    } else if (closerOf(kind) != Tok::EndOfFile) {
      open_.push_back(closerOf(kind));
      if (isOneOf(kind, Tok::Local, Tok::Class)) declarationsAt_.push_back(open_.size());
    } else if (kind == Tok::Variable && m_.section() == Tok::TransitionSystem) {
      open_.push_back(Tok::End);
    } else if (isCloser(kind) || kind == Tok::SuchThat) {
      const auto last = kind == Tok::SuchThat && !open_.empty() ? open_.rbegin() + 1 : open_.rend();
      if (const auto match = std::find(open_.rbegin(), last, kind); match != last) {
        open_.erase(match.base() - 1, open_.end());
      }
      while (!declarationsAt_.empty() && declarationsAt_.back() > open_.size()) declarationsAt_.pop_back();
    }
  }

  bool beginsLineBy(size_t at, size_t reference) const {
    const Token& token = m_.tokens[at];
    return token.startsLine && column(m_.source, token) <= column(m_.source, m_.tokens[reference]);
  }

  bool startsNextDeclaration(size_t at) const {
    const Tok kind = m_.kind(at);
    if (inFile_)
      return isOneOf(kind, Tok::Scheme, Tok::Theory, Tok::DevtRelation) ||
             (kind == Tok::Object && beginsLineBy(at, 0));
    if (!startsDeclaration(kind)) return false;
    if (!container_.keyword) return true;
    if (kind == Tok::Variable && m_.section() == Tok::TransitionSystem && m_.kind(at - 1) != Tok::End)
      return false;
    return declarationsAt_.empty() || beginsLineBy(at, *container_.keyword);
  }

  bool endsContainer(size_t at) const {
    if (inFile_ || m_.kind(at) != Tok::End) return false;
    if (m_.kind(at + 1) == Tok::EndOfFile) return true;
    const Token& token = m_.tokens[at];
    const bool aligned = token.startsLine &&
                         column(m_.source, token) <= indentation(m_.source, m_.tokens[container_.body - 1]);
    if (!aligned && (token.startsLine || std::find(open_.begin(), open_.end(), Tok::End) != open_.end()))
      return false;
    const Edit edit{start_, at - start_, inDefinition_ ? std::vector{Tok::Broken} : std::vector<Tok>()};
    const size_t until = std::min(at + 4, m_.tokens.size());
    return tryEdit(m_, edit, until).reach >= until - edit.removed + edit.inserted.size();
  }

  bool labelAt(size_t at) const {
    return m_.kind(at) == Tok::LBracket && m_.kind(at + 1) == Tok::Id && m_.kind(at + 2) == Tok::RBracket;
  }

  bool looksLikeDefinition(size_t at) const {
    const Tok next = m_.kind(at + 1);
    switch (m_.section()) {
      case Tok::Type:
        return m_.kind(at) == Tok::Id && (isOneOf(next, Tok::Equal, Tok::EqualEqual, Tok::ColonColon) ||
                                          (m_.kind(at - 1) == Tok::Comma && next == Tok::Comma));
      case Tok::Scheme: return m_.kind(at) == Tok::Id && next == Tok::Equal && !inFile_;
      case Tok::Axiom:
      case Tok::StrengtheningInvariants:
      case Tok::TestCase: return labelAt(at) || (m_.kind(at - 1) == Tok::Comma && !labelAt(start_));
      case Tok::TransitionSystem:
        return labelAt(at) && isOneOf(m_.kind(at + 3), Tok::In, Tok::Local, Tok::Variable);
      case Tok::LtlAssertion:
      case Tok::Invariant: return labelAt(at);
      default:
        return !inFile_ && (next == Tok::Colon ||
                            (m_.kind(at) == Tok::Id && next == Tok::Comma && m_.kind(at + 3) == Tok::Colon));
    }
  }

  bool startsNextDefinition(size_t at) const {
    if (!looksLikeDefinition(at)) return false;
    const bool afterComma = m_.kind(at - 1) == Tok::Comma;
    if (afterComma && at > m_.at && open_.empty()) return true;
    return beginsLineBy(at, start_) && (afterComma || at >= m_.at) && declarationsAt_.empty();
  }

  const Mistake& m_;
  const Container& container_;
  bool inFile_;
  bool inDefinition_;
  size_t start_;
  std::vector<Tok> open_;               // the closers that are due
  std::vector<size_t> declarationsAt_;  // the depths of the open blocks that hold declarations
};

}  // namespace

Edit skip(const Mistake& mistake) { return Skipper(mistake).run(); }

}  // namespace rslc::parser
