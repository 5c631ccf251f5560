#include "support/pages.h"

#include <algorithm>
#include <utility>

#include <stdexcept>

namespace rslc::test {
namespace {

constexpr std::string_view fence = "```";

class PageReader {
public:
  PageReader(std::string_view markdown, const Texts& alwaysVisible)
      : alwaysVisible_(alwaysVisible), page_{linesOf(markdown)}, files_(alwaysVisible) {}

  Page read() && {
    for (size_t at = 0; at < page_.lines.size(); ++at) {
      if (page_.lines[at].starts_with('#')) endSection();
      if (page_.lines[at].starts_with(fence)) at = readBlock(at);
    }
    endSection();
    return std::move(page_);
  }

private:
  /// Returns the index of the closing fence.
  size_t readBlock(size_t opening) {
    const std::vector<std::string>& lines = page_.lines;
    const std::string closer = lines[opening].substr(0, lines[opening].find_first_not_of('`'));
    std::string text;
    size_t end = opening + 1;
    for (; end < lines.size() && lines[end] != closer; ++end) text += lines[end] + '\n';
    if (end == lines.size())
      throw std::runtime_error("the fence on line " + std::to_string(opening + 1) + " is not closed");
    const std::string language = lines[opening].substr(closer.size());
    if (language == "toml" && opening > 0 && !pathIn(lines[opening - 1]).empty()) {
      files_[pathIn(lines[opening - 1])] = text;
    } else if (language == "rsl") {
      const std::string given = opening > 0 ? pathIn(lines[opening - 1]) : "";
      const std::string path = given.empty() ? fileNameFor(text) : given;
      if (!path.empty()) files_[path] = text;
      unused_.push_back({opening + 1, path, {{path, text}}});
    } else if (language == "console") {
      page_.transcripts.push_back({opening + 1, end, text, files_});
      unused_.clear();
    }
    return end;
  }

  static std::string pathIn(std::string_view line) {
    constexpr std::string_view open = "<!-- file: ";
    constexpr std::string_view close = " -->";
    if (!line.starts_with(open) || !line.ends_with(close)) return "";
    return std::string(line.substr(open.size(), line.size() - open.size() - close.size()));
  }

  void endSection() {
    for (Example& example : unused_) {
      // This keeps the example's own text, even if a later block has the same path.
      example.files.insert(files_.begin(), files_.end());
      page_.examples.push_back(std::move(example));
    }
    unused_.clear();
    files_ = alwaysVisible_;
  }

  const Texts& alwaysVisible_;
  Page page_;
  Texts files_;
  std::vector<Example> unused_;
};

/// Splits at blanks, except between quotes of either kind.
std::vector<std::string> wordsOf(std::string_view command) {
  std::vector<std::string> words;
  bool inWord = false;
  char quote = 0;
  for (const char character : command) {
    if (quote == 0 && character == ' ') {
      inWord = false;
      continue;
    }
    if (!inWord) words.emplace_back();
    inWord = true;
    if (quote == 0 && (character == '"' || character == '\'')) {
      quote = character;
    } else if (character == quote) {
      quote = 0;
    } else {
      words.back() += character;
    }
  }
  return words;
}

}  // namespace

Page readPage(std::string_view markdown, const Texts& alwaysVisible) {
  return PageReader(markdown, alwaysVisible).read();
}

std::string replay(const Transcript& transcript) {
  std::string text;
  Run last{};
  const std::vector<std::string> lines = linesOf(transcript.text);
  const auto isCommand = [](const std::string& line) { return line.starts_with("$ "); };
  for (auto at = lines.begin(); (at = std::find_if(at, lines.end(), isCommand)) != lines.end(); ++at) {
    const std::string& line = *at;
    text += line + '\n';
    const std::vector<std::string> words = wordsOf(line.substr(2));
    if (line == "$ echo $?") {
      text += std::to_string(std::exchange(last.status, 0)) + '\n';
    } else if (words.size() == 2 && words[0] == "cat") {
      text += last.written.at(words[1]);
    } else if (!words.empty() && (words[0] == "rslc" || words[0] == "scripts/rslc")) {
      std::vector<std::string> typed;
      std::copy_if(
          at + 1, std::find_if(at + 1, lines.end(), isCommand), std::back_inserter(typed),
          [](const std::string& other) { return other.starts_with("rsl>") || other.starts_with("...>"); });
      last = runWithInput(TextFiles(transcript.files).files(), {words.begin() + 1, words.end()}, typed);
      text += last.output;
    } else {
      throw std::runtime_error("a console block cannot run `" + line + "`");
    }
  }
  return text;
}

std::string updated(const Page& page) {
  std::string text;
  size_t at = 0;
  for (const Transcript& transcript : page.transcripts) {
    for (; at < transcript.begin; ++at) text += page.lines[at] + '\n';
    text += replay(transcript);
    at = transcript.end;
  }
  for (; at < page.lines.size(); ++at) text += page.lines[at] + '\n';
  return text;
}

}  // namespace rslc::test
