#include "cli/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>

#include "base/text.h"
#include "cli/explain.h"
#include "lexer/encoding.h"

namespace rslc::cli {
namespace {

constexpr std::array<std::string_view, 4> commandNames = {"check", "test", "prove", "explain"};

constexpr const char* footer =
    "Exit status: 0 all is well; 1 something is wrong with the specification; 2 bad usage, or an input that\n"
    "cannot be opened; 3 nothing wrong was found, but something is open or unknown.";

CLI::App& addCommand(CLI::App& app, Options& options, Command command, const std::string& name,
                     const std::string& description) {
  CLI::App& parser = *app.add_subcommand(name, description);
  parser.callback([&options, command] { options.command = command; });
  parser.add_option("PATH", options.paths, "X.rsl, X, or a folder to search")->required()->type_name("");
  parser
      .add_option_function<std::string>(
          "--format", [&options](const std::string& format) { options.json = format == "json"; },
          "The form of the report (default: text)")
      ->check(CLI::IsMember({"text", "json"}))
      ->type_name("");
  parser.add_flag("--strict", options.check.strict, "Make an error of what only rsltc accepts");
  parser
      .add_option("--encoding", options.check.encoding,
                  "The encoding of files that are not Unicode, such as windows-1251")
      ->type_name("NAME")
      ->check([](const std::string& encoding) {
        return isKnownEncoding(encoding) ? "" : "unknown encoding " + encoding;
      });
  return parser;
}

/// `check` is the default. A near miss of a command that is no file either is taken for a slip.
bool supplyCommand(std::vector<std::string>& arguments, const Environment& environment) {
  const std::string first = arguments.empty() ? "--help" : arguments[0];
  if (std::ranges::count(commandNames, first) > 0 || first == "--help" || first == "-h" ||
      first == "--version")
    return true;
  NearestName nearest(first);
  for (const std::string_view name : commandNames) nearest.offer(name);
  const auto exists = [&](const std::string& path) {
    return environment.files.status(path).kind != Files::Kind::Missing;
  };
  if (!nearest.best().empty() && arguments.size() > 1 && !exists(first) && !exists(first + ".rsl")) {
    environment.err << "rslc: there is no command `" << printable(first) << "`; did you mean `"
                    << nearest.best() << "`?\n";
    return false;
  }
  arguments.insert(arguments.begin(), "check");
  return true;
}

Exit parseAndRun(std::vector<std::string> arguments, const Environment& environment) {
  Options options;
  std::string code;
  CLI::App app("Checks, runs and proves specifications in RSL, the RAISE Specification Language.", "rslc");
  app.footer(footer);
  app.set_version_flag("--version", "rslc " RSLC_VERSION);
  app.require_subcommand(1);
  addCommand(app, options, Command::Check, "check", "Report errors and warnings (the default command)")
      .add_flag("--types", options.types, "Show each definition's maximal type and accesses");
  addCommand(app, options, Command::Test, "test", "Run the test cases")
      .add_option("--max-steps", options.limits.steps, "The work that one test case may take")
      ->type_name("N")
      ->check(CLI::PositiveNumber.description(""))
      ->capture_default_str();
  CLI::App& prove = addCommand(app, options, Command::Prove, "prove", "Decide the proof obligations");
  prove.add_flag("--all", options.all, "Those of the files' contexts too");
  prove.add_option("--z3", options.z3, "The Z3 program (default: z3 on PATH)")->type_name("PROGRAM");
  CLI::App& explainer = *app.add_subcommand("explain", "Describe a diagnostic code, or list them all");
  explainer.add_option("CODE", code, "As in the brackets after a message")->type_name("");

  if (arguments.empty()) {
    environment.err << app.help();
    return Exit::Usage;
  }
  if (!supplyCommand(arguments, environment)) return Exit::Usage;
  try {
    std::reverse(arguments.begin(), arguments.end());
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    app.exit(request, environment.out, environment.err);
    return Exit::Well;
  } catch (const CLI::ParseError& error) {
    environment.err << "rslc: " << printable(error.what())
                    << "\nRun `rslc --help` for the commands, and `rslc COMMAND --help` for their options.\n";
    return Exit::Usage;
  }
  return explainer.parsed() ? explain(code, environment) : runCommand(options, environment);
}

}  // namespace

Exit run(std::vector<std::string> arguments, const Environment& environment) {
  try {
    const Exit status = parseAndRun(std::move(arguments), environment);
    if (environment.out.flush()) return status;
    environment.err << "rslc: cannot write the report\n";
  } catch (const std::bad_alloc&) {
    environment.err << "rslc: out of memory\n";
  }
  return Exit::Usage;
}

}  // namespace rslc::cli
