#include "cli/generate.h"

#include <ostream>

#include "base/text.h"
#include "cli/arguments.h"

namespace rslc::cli {
namespace {

using Commands = List<CommandHelp>;

std::string spaced(const std::vector<std::string>& words) { return joined(words, " ", std::identity()); }

/// The words that a value may be. None for a path, a number or free text.
std::vector<std::string> choicesFor(const OptionHelp& option) {
  if (option.value != "CODE" && option.names[0] != "CODE") return option.choices;
  std::vector<std::string> codes;
  if (!option.isPositional()) codes = {"all", "warnings"};
  for (const Code& code : allCodes()) {
    if (option.isPositional() || code.level != Level::Error) codes.emplace_back(code.name);
  }
  return codes;
}

std::string roff(std::string_view text) {
  return joined(text, "", [](char c) {
    return c == '-' ? "\\-" : c == '\\' ? "\\e" : c == '\'' ? "\\(aq" : c == '`' ? "" : std::string(1, c);
  });
}

std::string manSection(const CommandHelp& command) {
  std::string usage;
  std::string options;
  for (const OptionHelp& option : command.options) {
    const std::string names = roff(joined(option.names, ", ", std::identity()));
    if (option.isPositional())
      usage += fmt::format(fmt::runtime(option.isRequired ? " {}{}" : " [{}{}]"), names,
                           option.repeats ? "..." : "");
    options += fmt::format(".TP\n\\fB{}\\fR{}\n{}.\n", names,
                           option.value.empty() ? "" : " \\fI" + roff(option.value) + "\\fR",
                           roff(option.description));
  }
  return fmt::format(".SS \"rslc {}{}\"\n{}.\n{}", command.name, usage, roff(command.description), options);
}

std::string manPage(Commands commands) {
  return fmt::format(R"(.TH RSLC 1 "" "rslc {}" "User Commands"
.SH NAME
rslc \- check, run and prove specifications in the RAISE Specification Language
.SH SYNOPSIS
\fBrslc\fR [\fICOMMAND\fR] [\fIOPTION\fR]... \fIPATH\fR...
.SH DESCRIPTION
\fBrslc\fR type\-checks RSL specifications, runs their test cases, and decides their proof obligations with Z3.
Without a command, it checks.
.SH COMMANDS
{}.SH "EXIT STATUS"
.IP 0
All is well.
.IP 1
Something is wrong with the specification.
.IP 2
Bad usage, or an input that cannot be opened.
.IP 3
Nothing wrong was found, but something is open or unknown.
.SH FILES
.IP rslc.toml
Settings, in the folder of the specifications or one above it.
.SH "SEE ALSO"
\fBz3\fR(1). The manual is in share/doc/rslc/docs, under the prefix of the installation.
)",
                     version(), joined(commands, "", manSection));
}

std::string bashCases(const CommandHelp& command) {
  std::string cases;
  std::vector<std::string> names = {"--help"};
  std::string positional;
  for (const OptionHelp& option : command.options) {
    const std::string choices = spaced(choicesFor(option));
    if (option.isPositional()) {
      positional += choices;
      continue;
    }
    names.insert(names.end(), option.names.begin(), option.names.end());
    if (option.takesValue) {
      const auto pattern = [&](const std::string& name) { return command.name + ':' + name + ":*"; };
      cases += fmt::format("    {}) words='{}' ;;\n", joined(option.names, " | ", pattern), choices);
    }
  }
  return cases + fmt::format("    {0}:*:-*) words='{1}' ;;\n    {0}:*) words='{2}' ;;\n", command.name,
                             spaced(names), positional);
}

// Where there are no words to offer, the shell completes a path.
std::string bashCompletions(Commands commands) {
  return fmt::format(R"(_rslc() {{
  local words=
  case ${{COMP_WORDS[1]}}:$3:$2 in
{}  esac
  ((COMP_CWORD > 1)) || words='{} --help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}}
complete -o default -F _rslc rslc
)",
                     joined(commands, "", bashCases), joined(commands, " ", std::mem_fn(&CommandHelp::name)));
}

/// A description, without what a shell's quotes or its completion system would read.
std::string harmless(std::string text) {
  std::erase_if(text, [](char c) { return std::string_view("'\"`[]:\\").find(c) != std::string_view::npos; });
  return text;
}

std::string zshCase(const CommandHelp& command) {
  std::string specifications;
  for (const OptionHelp& option : command.options) {
    const std::vector<std::string> choices = choicesFor(option);
    const std::string value = choices.empty() ? ":value:_files" : fmt::format(":value:({})", spaced(choices));
    for (const std::string& name : option.names) {
      specifications += option.isPositional()
                            ? fmt::format(" \\\n    '{}{}'", option.repeats ? "*" : "", value)
                            : fmt::format(" \\\n    '*{}[{}]{}'", name, harmless(option.description),
                                          option.takesValue ? value : "");
    }
  }
  return fmt::format("  {}) _arguments{} ;;\n", command.name, specifications);
}

std::string zshCompletions(Commands commands) {
  const auto described = [](const CommandHelp& command) {
    return fmt::format("'{}:{}'", command.name, harmless(command.description));
  };
  return fmt::format(R"(#compdef rslc
if ((CURRENT == 2)); then
  local -a names=({})
  _describe command names || _files
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}  *) _files ;;
esac
)",
                     joined(commands, " ", described), joined(commands, "", zshCase));
}

std::string fishLines(const CommandHelp& command) {
  std::string lines = fmt::format("complete -c rslc -n __fish_use_subcommand -a {} -d '{}'\n", command.name,
                                  harmless(command.description));
  for (const OptionHelp& option : command.options) {
    const std::vector<std::string> choices = choicesFor(option);
    if (option.isPositional() && choices.empty()) continue;
    lines += fmt::format("complete -c rslc -n '__fish_seen_subcommand_from {}'", command.name);
    for (const std::string& name : option.isPositional() ? std::vector<std::string>() : option.names)
      lines += name.starts_with("--") ? " -l " + name.substr(2) : " -s " + name.substr(1);
    lines += fmt::format("{} -d '{}'\n",
                         !choices.empty()    ? fmt::format(" -x -a '{}'", spaced(choices))
                         : option.takesValue ? " -r"
                                             : "",
                         harmless(option.description));
  }
  return lines;
}

}  // namespace

Exit generate(const std::string& what, const Environment& environment) {
  const std::vector<CommandHelp> commands = describeCommands();
  environment.out << (what == "man"    ? manPage(commands)
                      : what == "bash" ? bashCompletions(commands)
                      : what == "zsh"  ? zshCompletions(commands)
                                       : joined(commands, "", fishLines));
  return Exit::Well;
}

}  // namespace rslc::cli
