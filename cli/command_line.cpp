#include "cli/command_line.h"

#include <ostream>

#include "cli/arguments.h"
#include "cli/deps.h"
#include "cli/explain.h"
#include "cli/formatting.h"
#include "cli/generate.h"
#include "cli/settings.h"

namespace rslc::cli {
namespace {

// The arguments say where the settings are, and are then read again to override them.
Exit parseAndRun(const std::vector<std::string>& arguments, const Environment& environment) {
  Options given;
  if (const std::optional<Exit> status = readArguments(arguments, environment, given)) return *status;
  if (given.command == Command::Explain) return explain(given.topic, environment);
  if (given.command == Command::Generate) return generate(given.topic, environment);
  Options options;
  switch (readSettings(given, environment, options)) {
    case Settings::None: options = std::move(given); break;
    case Settings::Read: readArguments(arguments, environment, options); break;
    case Settings::Wrong: return Exit::Usage;
  }
  if (options.command == Command::Fmt) return runFormatter(options, environment);
  return options.command == Command::Deps ? runDeps(options, environment) : runCommand(options, environment);
}

}  // namespace

Exit run(const std::vector<std::string>& arguments, const Environment& environment) {
  try {
    const Exit status = parseAndRun(arguments, environment);
    if (environment.out.flush()) return status;
    environment.err << "rslc: cannot write the report\n";
  } catch (const std::bad_alloc&) {
    environment.err << "rslc: out of memory\n";
  }
  return Exit::Usage;
}

}  // namespace rslc::cli
