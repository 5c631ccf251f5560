// Small operations on UTF-8 text.
#pragma once

#include <string>
#include <string_view>

namespace rslc {

struct Character {
  char32_t code;
  size_t bytes;  // 0 if the text does not start with well-formed UTF-8
};

Character firstCharacter(std::string_view text);
void appendCharacter(std::string& text, char32_t code);
size_t characterCount(std::string_view text);

inline bool continuesCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// Replaces what a terminal would act on (control characters, changes of writing direction, stray bytes)
/// by a visible escape.
std::string printable(std::string_view text);

/// The text on one line, cut with an ellipsis to about `width` bytes.
std::string abridged(std::string_view text, size_t width = 40);

bool equalIgnoringCase(std::string_view a, std::string_view b);

/// Finds, among the names that it is offered, the one that `written` most likely misspells.
class NearestName {
public:
  explicit NearestName(std::string_view written);
  void offer(std::string_view name);
  /// Empty if none is near.
  std::string_view best() const { return best_; }

private:
  std::string_view written_;
  std::string_view best_;
  size_t distance_;
};

/// The items, each as `show` writes it, with `separator` between them.
template <class Range, class Show>
std::string joined(const Range& items, std::string_view separator, Show show) {
  std::string text;
  bool first = true;
  for (const auto& item : items) {
    if (!first) text += separator;
    first = false;
    text += show(item);
  }
  return text;
}

/// "1 error", "2 errors".
std::string counted(size_t count, std::string_view noun);

}  // namespace rslc
