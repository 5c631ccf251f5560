#include "base/diagnostics.h"

#include <algorithm>
#include <array>

#include "base/text.h"

namespace rslc {
namespace {

constexpr auto codes = std::to_array<Code>({
#define RSLC_CODE(name, level) Code{name, Level::level},
#include "base/messages.def"
});

constexpr auto messages = std::to_array<std::string_view>({
#define RSLC_MESSAGE(name, text) text,
#include "base/messages.def"
});

constexpr auto notes = std::to_array<std::string_view>({
#define RSLC_NOTE(name, text) text,
#include "base/messages.def"
});

/// A message has the code that stands above it in the table.
constexpr auto codeOfMessage = [] {
  constexpr auto rowIsCode = std::to_array<bool>({
#define RSLC_CODE(name, level) true,
#define RSLC_MESSAGE(name, text) false,
#include "base/messages.def"
  });
  std::array<size_t, messages.size()> result{};
  size_t codesSeen = 0;
  size_t messagesSeen = 0;
  for (const bool isCode : rowIsCode) {
    if (isCode) {
      ++codesSeen;
    } else {
      result[messagesSeen++] = codesSeen - 1;
    }
  }
  return result;
}();

}  // namespace

std::span<const Code> allCodes() { return codes; }

const Code* findCode(std::string_view name) {
  const auto* found = std::ranges::find(codes, name, &Code::name);
  return found != codes.end() ? found : nullptr;
}

std::string_view nearestWarning(std::string_view written) {
  NearestName nearest(written);
  for (const Code& code : codes) {
    if (code.level != Level::Error) nearest.offer(code.name);
  }
  return nearest.best();
}

std::string_view wording(Message message) { return messages[static_cast<size_t>(message)]; }
std::string_view wording(Note note) { return notes[static_cast<size_t>(note)]; }

Diagnostic& Diagnostics::add(Span span, Message message, std::string text) {
  const Code& code = codes[codeOfMessage[static_cast<size_t>(message)]];
  const bool error = code.level == Level::Error || (code.level == Level::Lenient && strict_);
  return items_.emplace_back(
      Diagnostic{error ? Severity::Error : Severity::Warning, code.name, span, std::move(text), {}});
}

void Diagnostics::append(const Diagnostics& other) {
  items_.insert(items_.end(), other.items_.begin(), other.items_.end());
}

bool Diagnostics::hasErrors(size_t skip) const {
  return std::any_of(items_.begin() + static_cast<std::ptrdiff_t>(skip), items_.end(),
                     [](const Diagnostic& item) { return item.severity == Severity::Error; });
}

void Diagnostics::dropAfter(size_t keep, const std::function<bool(const Diagnostic&)>& unwanted) {
  const auto first = items_.begin() + static_cast<std::ptrdiff_t>(keep);
  items_.erase(std::remove_if(first, items_.end(), unwanted), items_.end());
}

std::vector<Diagnostic> Diagnostics::sorted() const {
  std::vector<Diagnostic> result(items_.begin(), items_.end());
  std::stable_sort(result.begin(), result.end(),
                   [](const Diagnostic& a, const Diagnostic& b) { return a.span.begin < b.span.begin; });
  const auto same = [](const Diagnostic& a, const Diagnostic& b) {
    return a.span == b.span && a.message == b.message;
  };
  result.erase(std::unique(result.begin(), result.end(), same), result.end());
  return result;
}

}  // namespace rslc
