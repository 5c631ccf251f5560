#include "cli/line_editor.h"

#include <histedit.h>

#include <algorithm>
#include <clocale>
#include <cstdio>
#include <filesystem>

#include "base/text.h"

namespace rslc::cli {
namespace {

constexpr int rememberedInputs = 1000;
constexpr size_t listedWords = 100;

editline* openEditor() {
  // The editor takes the terminal's encoding from the locale.
  std::setlocale(LC_CTYPE, "");  // NOLINT(concurrency-mt-unsafe): there is one thread
  return el_init("rslc", stdin, stdout, stderr);
}

bool isInWord(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '\'' || c == '.';
}

}  // namespace

LineEditor::LineEditor(std::string historyFile, Completer complete)
    : historyFile_(std::move(historyFile)),
      complete_(std::move(complete)),
      editor_(openEditor()),
      history_(history_init()) {
  if (editor_ == nullptr || history_ == nullptr) throw std::bad_alloc();
  HistEvent event;
  history(history_, &event, H_SETSIZE, rememberedInputs);
  history(history_, &event, H_SETUNIQUE, 1);
  if (!historyFile_.empty()) history(history_, &event, H_LOAD, historyFile_.c_str());
  el_set(editor_, EL_CLIENTDATA, this);
  el_set(editor_, EL_EDITOR, "emacs");
  el_set(editor_, EL_SIGNAL, 1);
  el_set(editor_, EL_HIST, history, history_);
  el_set(
      editor_, EL_PROMPT, +[](editline* editor) { return of(editor).prompt_.c_str(); });
  el_set(
      editor_, EL_ADDFN, "complete", "Complete a name",
      +[](editline* editor, int /*key*/) { return of(editor).completeWord(); });
  el_set(editor_, EL_BIND, "^I", "complete", nullptr);
  el_set(editor_, EL_BIND, "^R", "em-inc-search-prev", nullptr);
  el_set(editor_, EL_BIND, "^W", "ed-delete-prev-word", nullptr);
  el_set(editor_, EL_BIND, "\\e[3~", "ed-delete-next-char", nullptr);
  el_source(editor_, nullptr);
}

LineEditor::~LineEditor() {
  el_end(editor_);
  history_end(history_);
}

LineEditor& LineEditor::of(editline* editor) {
  void* self = nullptr;
  el_get(editor, EL_CLIENTDATA, &self);
  return *static_cast<LineEditor*>(self);
}

std::optional<std::string> LineEditor::read(std::string prompt) {
  prompt_ = std::move(prompt);
  int count = 0;
  const char* line = el_gets(editor_, &count);
  if (line == nullptr || count <= 0) return std::nullopt;
  std::string text = line;
  if (text.ends_with('\n')) text.pop_back();
  return text;
}

// A history that cannot be kept is no reason to stop.
void LineEditor::remember(const std::string& input) {
  HistEvent event;
  history(history_, &event, H_ENTER, input.c_str());
  if (historyFile_.empty()) return;
  std::error_code ignored;
  std::filesystem::create_directories(std::filesystem::path(historyFile_).parent_path(), ignored);
  history(history_, &event, H_SAVE, historyFile_.c_str());
}

unsigned char LineEditor::completeWord() {
  const LineInfo* line = el_line(editor_);
  const char* start = line->cursor;
  while (start > line->buffer && isInWord(start[-1])) --start;
  while (start < line->cursor && std::isalpha(static_cast<unsigned char>(*start)) == 0) ++start;
  if (start == line->buffer + 1 && *line->buffer == ':') --start;
  const std::string typed(start, line->cursor);
  // At the start of a line, a tab is indentation, as in text that is pasted.
  if (typed.empty()) return el_insertstr(editor_, "  ") == 0 ? CC_REFRESH : CC_ERROR;
  std::vector<std::string> words = complete_(typed);
  if (words.empty()) return CC_ERROR;
  const std::string shared(words.front().begin(), std::ranges::mismatch(words.front(), words.back()).in1);
  if (shared.size() > typed.size())
    return el_insertstr(editor_, shared.c_str() + typed.size()) == 0 ? CC_REFRESH : CC_ERROR;
  if (words.size() == 1) return CC_NORM;
  if (words.size() > listedWords) {
    words.resize(listedWords);
    words.emplace_back("...");
  }
  std::printf("\n%s\n", joined(words, "  ", std::identity()).c_str());
  return CC_REDISPLAY;
}

}  // namespace rslc::cli
