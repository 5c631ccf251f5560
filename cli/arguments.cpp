#include "cli/arguments.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <map>
#include <thread>

#include "base/text.h"

namespace rslc::cli {
namespace {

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
  static const std::map<std::string, Format> formats = {
      {"text", Format::Text},   {"json", Format::Json},      {"junit", Format::Junit},
      {"sarif", Format::Sarif}, {"github", Format::Github},  {"tree", Format::Text},
      {"dot", Format::Dot},     {"mermaid", Format::Mermaid}};
  std::vector<std::string> names = {"text", "json", "junit", "sarif", "github"};
  if (command == Command::Eval || command == Command::Obligations) names = {"text", "json"};
  if (command == Command::Deps) names = {"tree", "dot", "mermaid"};
  parser
      .add_option_function<std::string>(
          "--format", [&options](const std::string& name) { options.format = formats.at(name); },
          fmt::format("The form of the report (default: {})", names[0]))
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

void addProofOptions(CLI::App& parser, Options& options, Command command) {
  constexpr size_t mostJobs = 256;
  options.proof.jobs = std::clamp<size_t>(std::thread::hardware_concurrency(), 1, mostJobs);
  parser.add_flag("--all", options.proof.all, "The obligations of the files' contexts too");
  if (command != Command::Ci) addFilter(parser, options, "obligations whose ids");
  if (command != Command::Obligations)
    parser.add_flag("--allow-unknown", options.allowUnknown,
                    "Exit with 0 even if some obligations are unknown");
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

std::string refuseUnknownCodes(const std::string& codes) {
  for (const std::string& code : CLI::detail::split(codes, ',')) {
    if (lint::Levels::accepts(code)) continue;
    const std::string_view near = nearestWarning(code);
    return worded(Message::UnknownAllowance, code) +
           (near.empty() ? "" : "; " + worded(Note::DidYouMean, near));
  }
  return "";
}

void addLevelOptions(CLI::App& parser) {
  const auto add = [&](const std::string& name, const std::string& description) {
    parser.add_option(name, description)
        ->type_name("CODE")
        ->take_all()
        ->allow_extra_args(false)
        ->check(refuseUnknownCodes);
  };
  add("--allow", "Turn a warning off; CODE may be `all`, or `warnings` for those that are on");
  add("--warn", "Turn it on");
  add("--deny", "Make an error of it");
}

void addReadingOptions(CLI::App& parser, Options& options) {
  parser
      .add_option("--encoding", options.check.inputs.encoding,
                  "The encoding of files that are not Unicode, such as windows-1251")
      ->type_name("NAME")
      ->check([](const std::string& encoding) {
        return isKnownEncoding(encoding) ? "" : "unknown encoding " + encoding;
      });
  parser
      .add_option_function<std::string>(
          "--config", [&options](const std::string& path) { options.settingsFile = path; },
          "The settings (default: the nearest rslc.toml)")
      ->type_name("FILE");
  parser
      .add_flag_callback(
          "--no-config", [&options] { options.settingsFile = ""; }, "Read no settings")
      ->excludes("--config");
}

/// Those that several commands have.
void addSharedOptions(CLI::App& parser, Options& options, Command command) {
  const auto isAmong = [&](std::initializer_list<Command> commands) {
    return std::ranges::count(commands, command) > 0;
  };
  addInputs(parser, options, command);
  if (!isAmong({Command::Repl, Command::Fmt})) addFormats(parser, options, command);
  if (isAmong({Command::Test, Command::Eval, Command::Repl})) addUnknownOptions(parser, options);
  if (isAmong({Command::Test, Command::Eval, Command::Repl, Command::Ci})) {
    addProcessOptions(parser, options, command);
    addLimits(parser, options.limits);
  }
  if (isAmong({Command::Obligations, Command::Prove, Command::Ci})) addProofOptions(parser, options, command);
  if (!isAmong({Command::Check, Command::Fmt, Command::Deps})) addSolverOptions(parser, options);
  if (!isAmong({Command::Fmt, Command::Deps}))
    parser.add_flag("--strict", options.check.strict, "Make an error of what only rsltc accepts");
  if (isAmong({Command::Check, Command::Test, Command::Obligations, Command::Prove, Command::Ci}))
    addLevelOptions(parser);
  addReadingOptions(parser, options);
}

/// The later of two that disagree wins, so they are taken in the order in which they were given.
void setLevels(const CLI::App& parser, lint::Levels& levels) {
  const std::map<std::string, lint::Action> actions = {
      {"--allow", lint::Action::Allow}, {"--warn", lint::Action::Warn}, {"--deny", lint::Action::Deny}};
  std::map<const CLI::Option*, size_t> taken;
  for (const CLI::Option* option : parser.parse_order()) {
    const auto action = actions.find(option->get_name());
    if (action == actions.end()) continue;
    for (const std::string& code : CLI::detail::split(option->results().at(taken[option]++), ','))
      levels.set(code, action->second);
  }
}

void addFormatterOptions(CLI::App& parser, Options& options) {
  parser.add_option("--width", options.style.width, "The columns that a line should keep within")
      ->type_name("N")
      ->check(CLI::Range(print::Style::leastWidth, print::Style::mostWidth).description(""))
      ->capture_default_str();
  const auto convert = [&options](const std::string& name) {
    options.style.notation = name == "ascii" ? print::Notation::Ascii : print::Notation::Unicode;
    options.printsLatex = name == "latex";
  };
  parser.add_option_function<std::string>("--to", convert, "Write the symbols in this notation")
      ->check(CLI::IsMember({"ascii", "unicode", "latex"}))
      ->type_name("");
  parser.add_flag("--keep-layout", options.style.keepsLayout, "Change only the symbols")->excludes("--width");
  parser.add_flag("--check", options.showsDiff, "Show what would change, and exit with 1 if anything would");
  parser.add_flag("--write", options.rewrites, "Replace the files")->excludes("--check");
}

void addCommands(CLI::App& app, Options& options) {
  const auto add = [&](Command command, const std::string& name,
                       const std::string& description) -> CLI::App& {
    CLI::App& parser = *app.add_subcommand(name, description);
    parser.callback([&options, &parser, command] {
      options.command = command;
      setLevels(parser, options.levels);
    });
    if (command != Command::Explain && command != Command::Generate)
      addSharedOptions(parser, options, command);
    return parser;
  };
  add(Command::Check, "check", "Report errors and warnings (the default command)")
      .add_flag("--types", options.types, "Show each definition's maximal type and accesses");
  addTestOptions(add(Command::Test, "test", "Run the test cases"), options);
  addPathOptions(add(Command::Eval, "eval", "Evaluate one expression"), options);
  add(Command::Repl, "repl", "Evaluate expressions as they are typed");
  CLI::App& obligations = add(Command::Obligations, "obligations", "List the proof obligations as RSL");
  obligations.add_option("--smt2", options.scriptFolder, "Write an SMT-LIB script for each into this folder")
      ->type_name("DIR")
      ->check([](const std::string& path) { return path.empty() ? "this is no folder" : ""; });
  add(Command::Prove, "prove", "Decide the proof obligations")
      .add_flag("--times", options.times, "Say how long each obligation took");
  add(Command::Ci, "ci", "Check, test and prove, with one report and one exit status");
  addFormatterOptions(add(Command::Fmt, "fmt", "Lay specifications out, or convert their symbols"), options);
  add(Command::Deps, "deps", "Show which modules are in the context of which");
  add(Command::Explain, "explain", "Describe a diagnostic code, or list them all")
      .add_option("CODE", options.topic, "As in the brackets after a message")
      ->type_name("");
  add(Command::Generate, "generate", "Print the man page, or a shell's completions")
      .add_option("WHAT", options.topic, "The man page, or the name of the shell")
      ->required()
      ->check(CLI::IsMember({"man", "bash", "zsh", "fish"}))
      ->type_name("");
}

/// `check` is the default. A near miss of a command that is no file either is taken for a slip.
bool supplyCommand(const CLI::App& app, std::vector<std::string>& arguments, const Environment& environment) {
  const std::string first = arguments.empty() ? "--help" : arguments[0];
  std::vector<std::string> commandNames;
  for (const CLI::App* command : app.get_subcommands({})) commandNames.push_back(command->get_name());
  if (std::ranges::count(commandNames, first) > 0 || first == "--help" || first == "-h" ||
      first == "--version")
    return true;
  NearestName nearest(first);
  for (const std::string& name : commandNames) nearest.offer(name);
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

OptionHelp describe(const CLI::Option& option) {
  OptionHelp help{.takesValue = option.get_items_expected_max() > 0,
                  .value = option.get_type_name(),
                  .description = option.get_description(),
                  .isRequired = option.get_required(),
                  .repeats = option.get_items_expected_max() > 1};
  for (const std::string& name : option.get_snames()) help.names.push_back("-" + name);
  for (const std::string& name : option.get_lnames()) help.names.push_back("--" + name);
  if (help.names.empty()) help.names = {option.get_name()};
  if (const size_t open = help.value.find('{'); open != std::string::npos) {
    help.choices = CLI::detail::split(help.value.substr(open + 1, help.value.size() - open - 2), ',');
    help.value = joined(help.choices, "|", std::identity());
  }
  if (!option.get_default_str().empty()) help.description += " (default: " + option.get_default_str() + ')';
  return help;
}

}  // namespace

std::optional<Exit> readArguments(std::vector<std::string> arguments, const Environment& environment,
                                  Options& options) {
  CLI::App app("Checks, runs and proves specifications in RSL, the RAISE Specification Language.", "rslc");
  app.footer(footer);
  app.set_version_flag("--version", fmt::format("rslc {}", version()));
  app.require_subcommand(1);
  addCommands(app, options);
  if (arguments.empty()) {
    environment.err << app.help();
    return Exit::Usage;
  }
  if (!supplyCommand(app, arguments, environment)) return Exit::Usage;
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
  return std::nullopt;
}

std::vector<CommandHelp> describeCommands() {
  Options options;
  CLI::App app;
  addCommands(app, options);
  std::vector<CommandHelp> commands;
  for (const CLI::App* command : std::as_const(app).get_subcommands({})) {
    commands.push_back({command->get_name(), command->get_description()});
    for (const CLI::Option* option : command->get_options()) {
      if (option != command->get_help_ptr()) commands.back().options.push_back(describe(*option));
    }
  }
  return commands;
}

std::string_view version() { return RSLC_VERSION; }

}  // namespace rslc::cli
