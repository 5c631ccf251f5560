// Markdown pages whose examples can be run. tests/README.md describes the format.
#pragma once

#include "support/harness.h"

namespace rslc::test {

/// A console block, with the files that it can see.
struct Transcript {
  /// The index of the block's first line among the page's, and that of its closing fence.
  size_t begin;
  size_t end;
  std::string text;
  Texts files;
};

/// An rsl block that no console block in its section follows, with the files of that section.
struct Example {
  size_t begin;
  /// Empty if it has no module, and no path was given for it.
  std::string path;
  Texts files;
};

struct Page {
  std::vector<std::string> lines;
  std::vector<Transcript> transcripts;
  std::vector<Example> examples;
};

/// Throws if a fence is not closed.
Page readPage(std::string_view markdown, const Texts& alwaysVisible = {});

/// Runs the commands, and returns the block as it should be. Throws on a command that it does not know.
std::string replay(const Transcript& transcript);

/// The page with each of its console blocks replayed.
std::string updated(const Page& page);

}  // namespace rslc::test
