#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>

#include "cli/command_line.h"
#include "cli/disk.h"

namespace {

std::string setting(const char* name) {
  const char* value = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): there is no other thread
  return value != nullptr ? value : "";
}

std::string historyFile() {
  if (const std::string state = setting("XDG_STATE_HOME"); !state.empty()) return state + "/rslc/history";
  const std::string home = setting("HOME");
  return home.empty() ? "" : home + "/.local/state/rslc/history";
}

}  // namespace

int main(int argc, char** argv) {
  const bool terminal = isatty(STDOUT_FILENO) == 1;
  const bool colour = terminal && setting("NO_COLOR").empty() && setting("TERM") != "dumb";
  const rslc::DiskFiles files;
  const rslc::cli::Exit status =
      rslc::cli::run({argv + 1, argv + argc}, {files, rslc::cli::writeFile, std::cin, std::cout, std::cerr,
                                               colour, terminal && isatty(STDIN_FILENO) == 1, historyFile(),
                                               isatty(STDERR_FILENO) == 1 && setting("TERM") != "dumb",
                                               terminal, rslc::cli::replaceFile});
  // To die of the signal is what stops a shell's loop as well.
  if (status == rslc::cli::Exit::Interrupted) std::raise(SIGINT);
  return static_cast<int>(status);
}
