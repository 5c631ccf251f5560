// Traces as sequence charts.
#pragma once

#include "eval/tests.h"

namespace rslc::cli {

/// The lines of a chart for the terminal, fit to print. None if there are no events.
std::vector<std::string> chartOf(const eval::Trace& trace);

/// Mermaid gives a meaning to most punctuation, but reads any character as `#` and its number.
std::string forMermaid(std::string_view text);

/// A Markdown page with a Mermaid diagram for each trace of the tests; or else the first diagram alone.
std::string mermaidOf(const std::vector<eval::TestResult>& tests, bool asMarkdown);

}  // namespace rslc::cli
