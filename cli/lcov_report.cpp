// Coverage as an lcov tracefile. A line has the count of the region that starts on it and has run most, and a
// region inside another is also a branch of its line.
#include <map>

#include "base/text.h"
#include "cli/report.h"

namespace rslc::cli {
namespace {

using Region = eval::Coverage::Region;

std::string recordOf(const Sources& sources, const std::string& path,
                     const std::vector<const Region*>& regions) {
  struct Tally {
    size_t found = 0;
    size_t hit = 0;
    std::string rows;

    void add(uint64_t runs, const std::string& row) {
      ++found;
      hit += runs > 0 ? 1 : 0;
      rows += row;
    }
  };
  Tally functions;
  Tally branches;
  Tally lines;
  std::string declarations;
  std::map<uint32_t, uint64_t> runsByLine;
  std::map<uint32_t, size_t> branchesByLine;
  std::map<std::string, size_t> overloads;
  for (const Region* region : regions) {
    const uint32_t line = sources.position(region->span).line;
    runsByLine[line] = std::max(runsByLine[line], region->runs);
    if (!region->function.empty()) {
      const size_t nth = ++overloads[region->function];
      const std::string name = nth == 1 ? region->function : fmt::format("{}#{}", region->function, nth);
      declarations += fmt::format("FN:{},{}\n", line, name);
      functions.add(region->runs, fmt::format("FNDA:{},{}\n", region->runs, name));
    } else if (region->outer != nullptr) {
      branches.add(region->runs, fmt::format("BRDA:{},0,{},{}\n", line, branchesByLine[line]++,
                                             region->outer->runs > 0 ? std::to_string(region->runs) : "-"));
    }
  }
  for (const auto& [line, runs] : runsByLine) lines.add(runs, fmt::format("DA:{},{}\n", line, runs));
  return fmt::format("TN:\nSF:{}\n{}{}FNF:{}\nFNH:{}\n{}BRF:{}\nBRH:{}\n{}LF:{}\nLH:{}\nend_of_record\n",
                     printable(path), declarations, functions.rows, functions.found, functions.hit,
                     branches.rows, branches.found, branches.hit, lines.rows, lines.found, lines.hit);
}

}  // namespace

std::string lcovOf(const Report& report) {
  std::map<std::string, std::vector<const Region*>> byFile;
  for (const Region& region : report.coverage->regions())
    byFile[report.sources.of(region.span).path()].push_back(&region);
  std::string text;
  for (const auto& [path, regions] : byFile) text += recordOf(report.sources, path, regions);
  return text;
}

}  // namespace rslc::cli
