// Which warnings the user wants, and which of those are to be errors.
#pragma once

#include <unordered_map>

#include "typecheck/specification.h"

namespace rslc::lint {

enum class Action : uint8_t { Allow, Warn, Deny };

class Levels {
public:
  Levels();

  /// Whether it is the code of a warning, `all`, or `warnings`: all but those that are off by default or by
  /// name.
  static bool accepts(std::string_view name);
  static bool isGroup(std::string_view name) { return name == "all" || name == "warnings"; }

  /// A later call overrides an earlier one.
  void set(std::string_view name, Action action);
  Action of(std::string_view code) const { return actions_.at(code); }

  /// Drops the warnings that are allowed, here or by a hint, and makes errors of those that are denied.
  void apply(const Specification& specification, std::vector<Diagnostic>& diagnostics) const;

private:
  std::unordered_map<std::string_view, Action> actions_;
  /// Those that have been set by their own names.
  std::unordered_set<std::string_view> named_;
};

}  // namespace rslc::lint
