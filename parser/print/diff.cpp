#include "parser/print/diff.h"

#include <algorithm>
#include <utility>

namespace rslc::print {
namespace {

constexpr size_t contextLines = 3;

struct Line {
  /// With its line feed, if it has one.
  std::string_view text;
  /// How many tokens and comments begin before it.
  size_t progress;
};

struct Row {
  char mark;
  std::string_view text;
};

std::vector<Line> linesOf(const Listing& listing) {
  const std::vector<Span> pieces = listing.pieces();
  const std::string_view text = listing.source.text();
  std::vector<Line> lines;
  size_t progress = 0;
  for (size_t at = 0; at < text.size(); at += lines.back().text.size()) {
    while (progress < pieces.size() && pieces[progress].begin < listing.source.span().begin + at) ++progress;
    lines.push_back({text.substr(at, std::min(text.find('\n', at), text.size()) + 1 - at), progress});
  }
  return lines;
}

/// Within a change, the lines that go come before those that come.
std::vector<Row> merged(List<Line> before, List<Line> after) {
  std::vector<Row> rows;
  std::vector<Row> added;
  const auto flush = [&] {
    rows.insert(rows.end(), added.begin(), added.end());
    added.clear();
  };
  const auto take = [](List<Line>& lines) { return std::exchange(lines, lines.subspan(1))[0].text; };
  while (!before.empty() || !after.empty()) {
    const bool areLevel = !before.empty() && !after.empty() && before[0].progress == after[0].progress;
    if (areLevel && before[0].text == after[0].text) {
      flush();
      rows.push_back({' ', take(before)});
      take(after);
    } else if (areLevel ? after[0].text != "\n"
                        : after.empty() || (!before.empty() && before[0].progress < after[0].progress)) {
      rows.push_back({'-', take(before)});
    } else {
      added.push_back({'+', take(after)});
    }
  }
  flush();
  return rows;
}

}  // namespace

std::string diff(const Listing& before, const Listing& after, std::string_view lineEnd) {
  const std::vector<Row> rows = merged(linesOf(before), linesOf(after));
  const auto nextChange = [&](size_t from) {
    while (from < rows.size() && rows[from].mark == ' ') ++from;
    return from;
  };
  std::string out = fmt::format("--- {0}\n+++ {0}\n", before.source.path());
  size_t oldLine = 1;
  size_t newLine = 1;
  for (size_t done = 0, change = nextChange(0); change < rows.size(); change = nextChange(done)) {
    const size_t first = change - std::min(change, contextLines);
    for (size_t next = change; next < rows.size() && next <= change + 2 * contextLines + 1;
         next = nextChange(next + 1))
      change = next;
    const List<Row> hunk =
        List<Row>(rows).first(std::min(change + 1 + contextLines, rows.size())).subspan(first);
    const size_t oldCount = hunk.size() - std::ranges::count(hunk, '+', &Row::mark);
    const size_t newCount = hunk.size() - std::ranges::count(hunk, '-', &Row::mark);
    oldLine += first - done;
    newLine += first - done;
    out += fmt::format("@@ -{},{} +{},{} @@\n", oldLine, oldCount, newLine, newCount);
    for (const Row& row : hunk) {
      const bool isEnded = row.text.ends_with('\n');
      out += fmt::format("{}{}{}", row.mark, row.text.substr(0, row.text.size() - (isEnded ? 1 : 0)),
                         isEnded ? lineEnd : "\n\\ No newline at end of file\n");
    }
    oldLine += oldCount;
    newLine += newCount;
    done = first + hunk.size();
  }
  return out;
}

}  // namespace rslc::print
