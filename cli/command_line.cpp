#include "cli/command_line.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <thread>

#include "base/text.h"
#include "cli/explain.h"
#include "lexer/encoding.h"

namespace rslc::cli {
namespace {

constexpr std::array<std::string_view, 7> commandNames = {"check",       "test",  "eval",   "repl",
                                                          "obligations", "prove", "explain"};

constexpr const char* footer =
    "Exit status: 0 all is well; 1 something is wrong with the specification; 2 bad usage, or an input that\n"
    "cannot be opened; 3 nothing wrong was found, but something is open or unknown.";

std::string refuseSpecification(const std::string& path) {
  return path.ends_with(".rsl") ? "this would overwrite a specification" : "";
}

void addInputs(CLI::App& parser, Options& options, Command command) {
  if (command != Command::Eval && command != Command::Repl) {
    parser.add_option("PATH", options.paths, "X.rsl, X, or a folder to search")->required()->type_name("");
    return;
  }
  parser
      .add_option_function<std::string>(
          "FILE", [&options](const std::string& path) { options.paths = {path}; }, "X.rsl or X")
      ->required(command == Command::Eval)
      ->type_name("");
  if (command == Command::Eval)
    parser.add_option("EXPR", options.expression, "It is read as a test case of that file's module")
        ->required()
        ->type_name("");
}

void addFormats(CLI::App& parser, Options& options, Command command) {
  std::vector<std::string> names = {"text", "json"};
  if (command == Command::Test || command == Command::Prove) names.emplace_back("junit");
  const auto choose = [&options, names](const std::string& name) {
    options.format = static_cast<Format>(std::ranges::find(names, name) - names.begin());
  };
  parser.add_option_function<std::string>("--format", choose, "The form of the report (default: text)")
      ->check(CLI::IsMember(names))
      ->type_name("");
}

template <class Number>
void addLimit(CLI::App& parser, const std::string& name, Number& limit, const std::string& description,
              uint64_t most) {
  parser.add_option(name, limit, description)
      ->type_name("N")
      ->check(CLI::Range(uint64_t{1}, most).description(""))
      ->capture_default_str();
}

void addLimits(CLI::App& parser, eval::Limits& limits) {
  addLimit(parser, "--max-steps", limits.steps, "The work that one evaluation may take", UINT64_MAX);
  addLimit(parser, "--max-depth", limits.depth, "How deep calls may nest", UINT32_MAX);
  addLimit(parser, "--max-memory", limits.megabytes, "The megabytes that values and calls may take",
           UINT32_MAX);
  addLimit(parser, "--max-bits", limits.bits, "The size of one number", UINT32_MAX);
  addLimit(parser, "--max-states", limits.states, "The states of one process that may be explored",
           INT32_MAX);
}

void addProcessOptions(CLI::App& parser, Options& options, Command command) {
  eval::Choosing& choosing = options.session.choosing;
  CLI::Option* all = parser.add_flag("--all-outcomes", choosing.explores,
                                     "Explore every choice and schedule, and list the distinct outcomes");
  parser
      .add_flag_callback(
          "--no-reduction", [&choosing] { choosing.reduces = false; },
          "Try every order even of independent steps")
      ->needs(all);
  parser
      .add_option_function<uint64_t>(
          "--seed", [&choosing](uint64_t seed) { choosing.seed = seed; },
          "Make the choices at random, and the same for the same N")
      ->type_name("N")
      ->check([](const std::string& text) {
        return text.find_first_not_of("0123456789") == std::string::npos
                   ? ""
                   : "this must be a whole number, 0 or more";
      });
  if (command == Command::Repl) return;
  parser.add_option("--mermaid", options.mermaidFile, "Write the traces to this Markdown or .mmd file")
      ->type_name("FILE")
      ->check(refuseSpecification);
}

void addFilter(CLI::App& parser, Options& options, const std::string& what) {
  parser
      .add_option("--filter", options.filters,
                  "Only the " + what + " hold this text, or match it if it has * or ?")
      ->type_name("TEXT")
      ->allow_extra_args(false);
}

void addTestOptions(CLI::App& test, Options& options) {
  addFilter(test, options, "test cases whose names");
  CLI::Option* coverage = test.add_flag("--coverage", options.coverage,
                                        "Show the expressions that never ran, and write an lcov file");
  test.add_option("--lcov", options.lcovFile, "Where to write that file")
      ->type_name("FILE")
      ->needs(coverage)
      ->capture_default_str()
      ->check(refuseSpecification);
}

void addProofOptions(CLI::App& parser, Options& options) {
  constexpr size_t mostJobs = 256;
  options.proof.jobs = std::clamp<size_t>(std::thread::hardware_concurrency(), 1, mostJobs);
  parser.add_flag("--all", options.proof.all, "Those of the files' contexts too");
  addFilter(parser, options, "obligations whose ids");
  parser
      .add_option("-j,--jobs", options.proof.jobs,
                  "How many solvers may run at once (default: one for each core)")
      ->type_name("N")
      ->check(CLI::Range(size_t{1}, mostJobs).description(""));
}

void addSolverOptions(CLI::App& parser, Options& options) {
  addLimit(parser, "--budget", options.proof.budget, "The work that Z3 may spend, in its own units",
           UINT32_MAX);
  parser.add_option("--z3", options.z3, "The Z3 program (default: z3 on PATH)")->type_name("PROGRAM");
}

void addUnknownOptions(CLI::App& parser, Options& options) {
  const auto addTexts = [&](const std::string& name, std::vector<std::string>& texts,
                            const std::string& description, const std::string& form) {
    parser.add_option(name, texts, description)->type_name(form)->allow_extra_args(false);
  };
  addTexts("--for", options.unknowns, "Declare unknowns, as in 'x : Int, s : Stack'", "TYPINGS");
  addTexts("--assume", options.assumptions, "Only the models in which this is true", "EXPR");
  addTexts("--set", options.settings, "The same for an equation, as in 'max = 3'", "NAME=VALUE");
  parser.add_flag("--choose", options.session.chooses,
                  "Take one solution of an implicit definition that has several");
  constexpr size_t mostLevels = 1000;
  parser
      .add_option_function<size_t>(
          "--unroll", [&options](size_t levels) { options.session.unroll = levels; },
          fmt::format(
              "The turns or recursive calls that may depend on unknowns (default: {}, or {} for paths)",
              smt::SessionOptions::unrolledWhenMerging, smt::SessionOptions::unrolledForPaths))
      ->type_name("N")
      ->check(CLI::Range(size_t{0}, mostLevels).description(""));
  addLimit(parser, "--max-rewrites", options.session.mostRewrites,
           "The steps of rewriting by axioms in one evaluation", UINT32_MAX);
}

void addPathOptions(CLI::App& eval, Options& options) {
  eval.add_flag("--paths", options.showsPaths, "List the paths through the expression, each with an example")
      ->excludes("--all-outcomes");
  eval.add_flag("--as-tests", options.asTests, "Print those examples as a scheme of test cases")
      ->excludes("--format")
      ->excludes("--all-outcomes");
  addLimit(eval, "--max-paths", options.session.mostPaths, "How many paths are listed", UINT32_MAX);
}

CLI::App& addCommand(CLI::App& app, Options& options, Command command, const std::string& name,
                     const std::string& description) {
  CLI::App& parser = *app.add_subcommand(name, description);
  parser.callback([&options, command] { options.command = command; });
  addInputs(parser, options, command);
  if (command != Command::Repl) addFormats(parser, options, command);
  if (command == Command::Test || command == Command::Eval || command == Command::Repl) {
    addUnknownOptions(parser, options);
    addProcessOptions(parser, options, command);
    addLimits(parser, options.limits);
  }
  if (command != Command::Check) addSolverOptions(parser, options);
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
  addTestOptions(addCommand(app, options, Command::Test, "test", "Run the test cases"), options);
  addPathOptions(addCommand(app, options, Command::Eval, "eval", "Evaluate one expression"), options);
  addCommand(app, options, Command::Repl, "repl", "Evaluate expressions as they are typed");
  CLI::App& obligations =
      addCommand(app, options, Command::Obligations, "obligations", "List the proof obligations as RSL");
  addProofOptions(obligations, options);
  obligations.add_option("--smt2", options.scriptFolder, "Write an SMT-LIB script for each into this folder")
      ->type_name("DIR")
      ->check([](const std::string& path) { return path.empty() ? "this is no folder" : ""; });
  CLI::App& prove = addCommand(app, options, Command::Prove, "prove", "Decide the proof obligations");
  addProofOptions(prove, options);
  prove.add_flag("--allow-unknown", options.allowUnknown, "Exit with 0 even if some are unknown");
  prove.add_flag("--times", options.times, "Say how long each obligation took");
  CLI::App& explainer = *app.add_subcommand("explain", "Describe a diagnostic code, or list them all");
  explainer.add_option("CODE", code, "As in the brackets after a message")->type_name("");

  if (arguments.empty()) {
    environment.err << app.help();
    return Exit::Usage;
  }
  if (!supplyCommand(arguments, environment)) return Exit::Usage;
  // An expression may start with a minus, as an option does. `eval` has no short option but `-h`.
  for (std::string& argument : arguments) {
    if (arguments[0] == "eval" && argument.starts_with('-') && !argument.starts_with("--") &&
        argument != "-h")
      argument.insert(0, " ");
  }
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
