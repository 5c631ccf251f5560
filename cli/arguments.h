// The commands and their options: reading them, and describing them.
#pragma once

#include <optional>

#include "cli/commands.h"

namespace rslc::cli {

/// Sets those options that the arguments give, and leaves the others. If they are wrong, or ask for help,
/// this says so and returns the exit status.
std::optional<Exit> readArguments(std::vector<std::string> arguments, const Environment& environment,
                                  Options& options);

struct OptionHelp {
  /// With their dashes. That of a positional argument has none.
  std::vector<std::string> names;
  bool takesValue;
  /// What the value is called, and what it may be if that is a short list.
  std::string value;
  std::vector<std::string> choices;
  std::string description;
  bool isRequired;
  bool repeats;

  bool isPositional() const { return !names[0].starts_with('-'); }
};

struct CommandHelp {
  std::string name;
  std::string description;
  std::vector<OptionHelp> options;
};

std::vector<CommandHelp> describeCommands();
std::string_view version();

}  // namespace rslc::cli
