#include "cli/charts.h"

#include <algorithm>
#include <cctype>

#include "base/text.h"

namespace rslc::cli {
namespace {

using eval::Trace;

constexpr size_t usualGap = 4;
/// Beyond so many processes, lines that far apart are no help, and each event names its processes.
constexpr size_t mostLanes = 32;

std::string trimmed(std::string line) { return line.erase(line.find_last_not_of(' ') + 1); }

std::string lanesOf(size_t count) {
  std::string row;
  for (size_t lane = 0; lane < count; ++lane) row += '|' + std::string(usualGap - 1, ' ');
  return row;
}

std::string rowOf(const Trace& trace, const Trace::Entry& event) {
  const std::string who =
      trace.processes[event.from] + (event.from != event.to ? " -> " + trace.processes[event.to] : "");
  std::string words = printable(fmt::format("{}: {}", who, event.text));
  if (trace.processes.size() > mostLanes) return words;
  std::string row = lanesOf(trace.processes.size());
  const size_t from = event.from * usualGap;
  const size_t to = event.to * usualGap;
  for (size_t at = std::min(from, to) + 1; at < std::max(from, to); ++at) row[at] = '-';
  row[from] = '*';
  if (from != to) row[from < to ? to - 1 : to + 1] = from < to ? '>' : '<';
  return row + words;
}

std::string diagramOf(const eval::Mishap& mishap) {
  const Trace& trace = mishap.trace;
  std::string text = "sequenceDiagram\n";
  const auto addNote = [&](size_t first, size_t last, const std::string& words) {
    text += fmt::format("  Note over p{}{}: {}\n", first, last != first ? fmt::format(",p{}", last) : "",
                        forMermaid(words));
  };
  const size_t last = trace.processes.size() - 1;
  for (size_t lane = 0; lane <= last; ++lane)
    text += fmt::format("  participant p{} as {}\n", lane, forMermaid(trace.processes[lane]));
  if (trace.omitted > 0) addNote(0, last, counted(trace.omitted, "earlier event"));
  for (size_t i = 0; i < trace.events.size(); ++i) {
    const Trace::Entry& event = trace.events[i];
    if (i + trace.repeating == trace.events.size()) text += "  loop for ever\n";
    if (event.from == event.to) {
      addNote(event.from, event.from, event.text);
    } else {
      text += fmt::format("  p{}->>p{}: {}\n", event.from, event.to, forMermaid(event.text));
    }
  }
  if (trace.repeating > 0) text += "  end\n";
  for (const Trace::Entry& wait : trace.waits) addNote(wait.from, wait.from, "waits at " + wait.text);
  addNote(0, last, mishap.explanation);
  return text;
}

}  // namespace

std::string forMermaid(std::string_view text) {
  return joined(printable(text), "", [](char c) {
    const auto byte = static_cast<unsigned char>(c);
    const bool isPlain = byte >= 0x80 || std::isalnum(byte) != 0 ||
                         std::string_view(" _.,!?()[]=/").find(c) != std::string_view::npos;
    return isPlain ? std::string(1, c) : fmt::format("#{};", static_cast<unsigned>(byte));
  });
}

// Each name stands at the top of its line, one below the other, so that the chart is narrow.
std::vector<std::string> chartOf(const Trace& trace) {
  std::vector<std::string> lines;
  if (trace.events.empty()) return lines;
  const size_t lanes = trace.processes.size() <= mostLanes ? trace.processes.size() : 0;
  for (size_t lane = 0; lane < lanes; ++lane)
    lines.push_back(lanesOf(lane) + printable(trace.processes[lane]));
  if (trace.omitted > 0)
    lines.push_back(lanesOf(lanes) + '(' + counted(trace.omitted, "earlier event") + ')');
  for (size_t i = 0; i < trace.events.size(); ++i) {
    if (i + trace.repeating == trace.events.size())
      lines.push_back(lanesOf(lanes) + "(from here on, for ever)");
    lines.push_back(trimmed(rowOf(trace, trace.events[i])));
  }
  return lines;
}

std::string mermaidOf(const std::vector<eval::TestResult>& tests, bool asMarkdown) {
  std::string page;
  for (const eval::TestResult& test : tests) {
    std::vector<eval::Mishap> mishaps = test.mishaps;
    mishaps.insert(mishaps.begin(), mishapOf(test));
    for (const eval::Mishap& mishap : mishaps) {
      if (mishap.trace.processes.empty()) continue;
      if (!asMarkdown) return diagramOf(mishap);
      page += fmt::format("{}## {}\n\n```mermaid\n{}```\n", page.empty() ? "" : "\n",
                          test.name.empty() ? "Trace" : '`' + test.name + '`', diagramOf(mishap));
    }
  }
  return page;
}

}  // namespace rslc::cli
