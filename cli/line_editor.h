// Reads lines from the terminal, with editing, history and completion.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

struct editline;
struct history;

namespace rslc::cli {

class LineEditor {
public:
  /// From the start of a word to the words that it may become, sorted.
  using Completer = std::function<std::vector<std::string>(const std::string&)>;

  LineEditor(std::string historyFile, Completer complete);
  LineEditor(const LineEditor&) = delete;
  LineEditor& operator=(const LineEditor&) = delete;
  ~LineEditor();

  /// Without its line feed. Nothing at the end of the input, or after a signal.
  std::optional<std::string> read(std::string prompt);
  void remember(const std::string& input);

private:
  static LineEditor& of(editline* editor);
  unsigned char completeWord();

  std::string historyFile_;
  Completer complete_;
  std::string prompt_;
  editline* editor_;
  struct history* history_;
};

}  // namespace rslc::cli
