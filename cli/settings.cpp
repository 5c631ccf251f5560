#include "cli/settings.h"

#include <toml++/toml.h>

#include <map>
#include <ostream>

#include "base/text.h"
#include "cli/exclusions.h"
#include "cli/report.h"

namespace rslc::cli {
namespace {

namespace fs = std::filesystem;

/// Empty if there is none. The search stops at the top of a repository.
fs::path nearestSettings(const Files& files, const std::string& input) {
  for (fs::path folder = folderAround(files, input);; folder = folder.parent_path()) {
    if (files.status(folder / "rslc.toml").kind == Files::Kind::File) return folder / "rslc.toml";
    if (folder == folder.parent_path() || isRepository(files, folder)) return {};
  }
}

class Reader {
public:
  Reader(const Files& files, const Source& source, const Options& given, Options& options,
         Diagnostics& diagnostics)
      : files_(files),
        source_(source),
        base_(folderAround(files, source.path())),
        given_(given),
        options_(options),
        diagnostics_(diagnostics) {}

  void read() {
    toml::table top;
    try {
      top = toml::parse(source_.text());
    } catch (const toml::parse_error& error) {
      diagnostics_.report(spanOf(error.source()), Message::NotToml, error.description());
      return;
    }
    readTable(top, {{"exclude", [&](const Entry& entry) { readExclusions(entry); }},
                    {"search", [&](const Entry& entry) { readSearchPath(entry); }},
                    {"encoding", [&](const Entry& entry) { readEncoding(entry); }},
                    {"strict", flag(options_.check.strict)},
                    {"allow-unknown", flag(options_.allowUnknown)},
                    {"lint", [&](const Entry& entry) { readLevels(entry); }},
                    {"budgets", table({{"budget", number(options_.proof.budget, 1, UINT32_MAX)},
                                       {"max-steps", number(options_.limits.steps, 1, INT64_MAX)},
                                       {"max-depth", number(options_.limits.depth, 1, UINT32_MAX)},
                                       {"max-memory", number(options_.limits.megabytes, 1, UINT32_MAX)},
                                       {"max-bits", number(options_.limits.bits, 1, UINT32_MAX)},
                                       {"max-states", number(options_.limits.states, 1, INT32_MAX)}})},
                    {"fmt", table({{"width", number(options_.style.width, print::Style::leastWidth,
                                                    print::Style::mostWidth)}})}});
  }

private:
  struct Entry {
    const toml::key& key;
    const toml::node& value;
  };
  using Setter = std::function<void(const Entry&)>;
  using Setters = std::map<std::string_view, Setter>;

  uint32_t offsetOf(toml::source_position position) const {
    const std::string_view text = source_.text();
    size_t at = 0;
    for (size_t line = 1; line < position.line && text.find('\n', at) != std::string_view::npos; ++line)
      at = text.find('\n', at) + 1;
    for (size_t column = 1; column < position.column && at < text.size() && text[at] != '\n'; ++column)
      at += std::max<size_t>(firstCharacter(text.substr(at)).bytes, 1);
    return source_.span().begin + static_cast<uint32_t>(at);
  }

  Span spanOf(const toml::source_region& region) const {
    const uint32_t begin = offsetOf(region.begin);
    return {begin, std::max(begin, offsetOf(region.end))};
  }

  void refuse(const Entry& entry, std::string_view wanted) {
    diagnostics_.report(spanOf(entry.value.source()), Message::SettingValue, entry.key.str(), wanted);
  }

  void refuseKey(const toml::key& key, Message message, std::string_view near) {
    Diagnostic& error = diagnostics_.report(spanOf(key.source()), message, abridged(key.str()));
    if (!near.empty()) error.advise(Note::DidYouMean, near);
  }

  void readTable(const toml::table& entries, const Setters& setters) {
    for (const auto& [key, value] : entries) {
      if (const auto setter = setters.find(key.str()); setter != setters.end()) {
        setter->second({key, value});
        continue;
      }
      NearestName nearest(key.str());
      for (const auto& known : setters) nearest.offer(known.first);
      refuseKey(key, Message::UnknownSetting, nearest.best());
    }
  }

  Setter table(Setters setters) {
    return [this, setters = std::move(setters)](const Entry& entry) {
      entry.value.is_table() ? readTable(*entry.value.as_table(), setters) : refuse(entry, "a table");
    };
  }

  Setter flag(bool& setting) {
    return [this, &setting](const Entry& entry) {
      entry.value.is_boolean() ? void(setting = entry.value.as_boolean()->get())
                               : refuse(entry, "`true` or `false`");
    };
  }

  template <class Number>
  Setter number(Number& setting, int64_t least, int64_t most) {
    return [this, &setting, least, most](const Entry& entry) {
      const int64_t value = entry.value.value_exact<int64_t>().value_or(least - 1);
      if (value < least || value > most)
        return refuse(entry, fmt::format("a whole number from {} to {}", least, most));
      setting = static_cast<Number>(value);
    };
  }

  void forEachPath(const Entry& entry, const std::function<void(const Entry&, const std::string&)>& visit) {
    constexpr std::string_view wanted = "a list of paths in quotes";
    if (!entry.value.is_array()) return refuse(entry, wanted);
    for (const toml::node& item : *entry.value.as_array()) {
      const std::string path = item.value_exact<std::string>().value_or("");
      path.empty() ? refuse({entry.key, item}, wanted) : visit({entry.key, item}, path);
    }
  }

  void readExclusions(const Entry& entry) {
    Exclusions exclusions(files_, base_, given_.paths);
    forEachPath(entry, [&](const Entry& /*item*/, const std::string& pattern) { exclusions.add(pattern); });
    options_.check.inputs.isExcluded = std::move(exclusions);
  }

  void readSearchPath(const Entry& entry) {
    forEachPath(entry, [&](const Entry& item, const std::string& path) {
      const fs::path folder = files_.absolute(base_ / path);
      if (files_.status(folder).kind != Files::Kind::Folder)
        return refuse(item, "a list of folders that exist");
      options_.check.inputs.searchPath.push_back(folder.lexically_relative(files_.absolute(".")));
    });
  }

  void readEncoding(const Entry& entry) {
    options_.check.inputs.encoding = entry.value.value_exact<std::string>().value_or("");
    if (!isKnownEncoding(options_.check.inputs.encoding))
      refuse(entry, "the name of an encoding, such as \"windows-1251\"");
  }

  // A table has no order, so the level of a code overrides that of a group.
  void readLevels(const Entry& entry) {
    if (!entry.value.is_table()) return refuse(entry, "a table");
    const std::map<std::string, lint::Action> actions = {
        {"allow", lint::Action::Allow}, {"warn", lint::Action::Warn}, {"deny", lint::Action::Deny}};
    for (const bool groups : {true, false}) {
      for (const auto& [key, value] : *entry.value.as_table()) {
        if (lint::Levels::isGroup(key.str()) != groups) continue;
        const auto action = actions.find(value.value_exact<std::string>().value_or(""));
        if (!lint::Levels::accepts(key.str())) {
          refuseKey(key, Message::UnknownLevel, nearestWarning(key.str()));
        } else if (action == actions.end()) {
          refuse({key, value}, R"("allow", "warn" or "deny")");
        } else {
          options_.levels.set(key.str(), action->second);
        }
      }
    }
  }

  const Files& files_;
  const Source& source_;
  fs::path base_;
  const Options& given_;
  Options& options_;
  Diagnostics& diagnostics_;
};

/// Empty if there is none. Nothing if the paths do not agree, which is said.
std::optional<std::string> findSettings(const Options& given, const Environment& environment) {
  if (given.settingsFile) return given.settingsFile;
  const Files& files = environment.files;
  const fs::path first = nearestSettings(files, given.paths.empty() ? "." : given.paths[0]);
  for (const std::string& path : given.paths) {
    if (nearestSettings(files, path) == first) continue;
    environment.err << printable(fmt::format("rslc: {} and {} are not under the same rslc.toml; give them "
                                             "one at a time, or choose one with `--config`",
                                             given.paths[0], path))
                    << '\n';
    return std::nullopt;
  }
  return first.empty() ? "" : first.lexically_relative(files.absolute(".")).string();
}

}  // namespace

void reportIgnoredSettings(const Options& options, const Files& files, List<const Source*> found,
                           Diagnostics& diagnostics) {
  if (options.settingsFile) return;
  std::unordered_set<std::string> folders;
  std::unordered_set<std::string> known = {"", nearestSettings(files, options.paths[0])};
  for (const Source* source : found) {
    if (!folders.insert(folderOf(source->path())).second) continue;
    const fs::path nearest = nearestSettings(files, source->path());
    if (known.insert(nearest).second)
      diagnostics.report(source->start(), Message::IgnoredSettings,
                         nearest.lexically_relative(files.absolute(".")).string());
  }
}

Settings readSettings(const Options& given, const Environment& environment, Options& options) {
  const std::optional<std::string> path = findSettings(given, environment);
  if (!path || path->empty()) return path ? Settings::None : Settings::Wrong;
  Sources sources;
  Diagnostics diagnostics;
  const Inputs::Text text = Inputs(environment.files, {}, sources, diagnostics).read(*path);
  if (text.decoded) Reader(environment.files, text.source, given, options, diagnostics).read();
  if (!diagnostics.hasErrors()) return Settings::Read;
  if (given.command == Command::Fmt || given.command == Command::Deps) {
    complain(sources, diagnostics, environment);
  } else {
    write(Report{.sources = sources,
                 .command = given.command,
                 .inputFailed = true,
                 .diagnostics = diagnostics.sorted()},
          given, environment);
  }
  return Settings::Wrong;
}

}  // namespace rslc::cli
