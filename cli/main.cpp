#include <unistd.h>

#include <cstdlib>
#include <iostream>

#include "cli/command_line.h"

int main(int argc, char** argv) {
  // NOLINTBEGIN(concurrency-mt-unsafe): there is no other thread yet
  const char* noColour = std::getenv("NO_COLOR");
  const char* terminal = std::getenv("TERM");
  // NOLINTEND(concurrency-mt-unsafe)
  const bool colour = isatty(STDOUT_FILENO) == 1 && (noColour == nullptr || *noColour == '\0') &&
                      (terminal == nullptr || std::string_view(terminal) != "dumb");
  const rslc::DiskFiles files;
  return static_cast<int>(rslc::cli::run({argv + 1, argv + argc}, {files, std::cout, std::cerr, colour}));
}
