// What rslc tells the user about a specification. The codes and the wording are in messages.def.
#pragma once

#include <fmt/core.h>

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "base/span.h"
#include "base/symbol.h"

namespace rslc {

enum class Severity : uint8_t { Error, Warning };

/// `Lenient` marks what rsltc accepts and the language does not: a warning, or an error when strict.
/// `Optional` marks a warning that is off unless it is asked for.
enum class Level : uint8_t { Error, Warning, Lenient, Optional };

struct Code {
  std::string_view name;
  Level level;
};

std::span<const Code> allCodes();
/// Null if there is none of that name.
const Code* findCode(std::string_view name);
/// The code of a warning that the text most likely misspells, or nothing.
std::string_view nearestWarning(std::string_view written);

enum class Message : uint16_t {
#define RSLC_MESSAGE(name, text) name,
#include "base/messages.def"
};

enum class Note : uint16_t {
#define RSLC_NOTE(name, text) name,
#include "base/messages.def"
};

std::string_view wording(Message message);
std::string_view wording(Note note);

/// The message or note with its blanks filled in.
template <class Wording, class... Args>
std::string worded(Wording which, const Args&... args) {
  return fmt::vformat(wording(which), fmt::make_format_args(args...));
}

struct Diagnostic {
  struct Remark {
    Span span;  // unknown for advice, which has no place of its own
    std::string text;
  };

  /// Other text for a span. An empty span is an insertion.
  struct Edit {
    Span span;
    std::string text;
  };

  Severity severity;
  std::string_view code;
  Span span;
  std::string message;
  std::vector<Remark> notes;
  /// What the last note advises, where that is clear enough for a program to do. In source order.
  std::vector<Edit> fix;

  template <class... Args>
  Diagnostic& note(Span where, Note which, const Args&... args) {
    notes.push_back({where, worded(which, args...)});
    return *this;
  }

  template <class... Args>
  Diagnostic& advise(Note which, const Args&... args) {
    return note({}, which, args...);
  }
};

class Diagnostics {
public:
  explicit Diagnostics(bool strict = false) : strict_(strict) {}

  /// The result stays valid, so that notes can be added to it.
  template <class... Args>
  Diagnostic& report(Span span, Message message, const Args&... args) {
    return add(span, message, worded(message, args...));
  }

  void append(const Diagnostics& other);
  Diagnostic& last() { return items_.back(); }
  size_t size() const { return items_.size(); }
  /// Among all but the first `skip`.
  bool hasErrors(size_t skip = 0) const;
  /// Drops those that `unwanted` holds of, among all but the first `keep`.
  void dropAfter(size_t keep, const std::function<bool(const Diagnostic&)>& unwanted);

  /// In source order, without repetitions.
  std::vector<Diagnostic> sorted() const;

private:
  Diagnostic& add(Span span, Message message, std::string text);

  bool strict_;
  std::deque<Diagnostic> items_;
};

}  // namespace rslc

template <>
struct fmt::formatter<rslc::Symbol> {
  static constexpr auto parse(fmt::format_parse_context& context) { return context.begin(); }
  static auto format(rslc::Symbol symbol, fmt::format_context& context) {
    auto out = context.out();
    for (const char c : symbol.text()) *out++ = c;
    return out;
  }
};
