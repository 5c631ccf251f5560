// The cases under tests/conformance. tests/README.md describes the format.
#pragma once

#include "support/harness.h"

namespace rslc::test {

/// The answer that is written beside a line.
struct Mark {
  std::string file;
  /// The paragraph that it closes. The mark stands on the last of these lines, which count from 1.
  size_t firstLine;
  size_t lastLine;
  std::string answer;
};

struct Case {
  std::string name;
  /// The file to give to rslc.
  std::string entry;
  /// Without their marks.
  Texts files;
  std::vector<Mark> marks;
};

std::vector<Case> readBundle(const std::filesystem::path& path);

/// Those of every bundle in a folder of tests/conformance.
std::vector<Case> casesIn(const std::string& folder);

/// Those of one plain scheme, in which every name can be seen from an extension.
std::vector<Case> plainCasesIn(const std::string& folder);
/// Checks a scheme that extends that of a plain case with the declarations.
Run checkInExtension(const Case& subject, const std::string& declarations);

}  // namespace rslc::test
