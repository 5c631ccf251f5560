// The report in SARIF 2.1.0, which code scanning and editors read. What has passed is left out.
#include <cctype>
#include <nlohmann/json.hpp>
#include <ostream>

#include "base/text.h"
#include "cli/arguments.h"
#include "cli/explain.h"
#include "cli/findings.h"

namespace rslc::cli {
namespace {

using Json = nlohmann::ordered_json;

/// In a message, a brace starts a placeholder unless it is doubled, and `[a](b)` is a link.
std::string plain(std::string_view text) {
  const bool mayLink = text.find("](") != std::string_view::npos;
  return joined(printable(text), "", [&](char c) {
    if (mayLink && (c == '[' || c == ']' || c == '\\')) return std::string{'\\', c};
    return std::string(c == '{' || c == '}' ? 2 : 1, c);
  });
}

std::string uriOf(std::string_view path) {
  return joined(path, "", [](char c) {
    const auto byte = static_cast<unsigned char>(c);
    const bool isPlain =
        std::isalnum(byte) != 0 || std::string_view("/-._~").find(c) != std::string_view::npos;
    return isPlain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  });
}

class Writer {
public:
  Writer(const Report& report, const Repository& repository) : report_(report), repository_(repository) {}

  Json log() {
    Json results = Json::array();
    for (const Finding& finding : findingsOf(report_, repository_)) {
      if (finding.kind != Finding::Kind::Passed) results.push_back(resultOf(finding));
    }
    const Json driver = {{"name", "rslc"}, {"version", version()}, {"rules", rules_}};
    const Json invocation = {{"executionSuccessful", !report_.inputFailed && !report_.interrupted}};
    const Json run = {{"tool", {{"driver", driver}}},
                      {"invocations", Json::array({invocation})},
                      {"columnKind", "unicodeCodePoints"},
                      {"results", results}};
    return {{"$schema",
             "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"},
            {"version", "2.1.0"},
            {"runs", Json::array({run})}};
  }

private:
  Json artifactOf(Span span) const {
    const std::string& path = repository_.pathOf(report_.sources.of(span));
    if (path.starts_with("../"))
      return {{"uri", "file://" + uriOf((repository_.root() / path).lexically_normal().string())}};
    return {{"uri", uriOf(path)}, {"uriBaseId", "%SRCROOT%"}};
  }

  Json regionOf(Span span) const {
    const Position begin = report_.sources.position(span);
    const Position end = report_.sources.of(span).position(span.end);
    return {{"startLine", begin.line},
            {"startColumn", begin.column},
            {"endLine", end.line},
            {"endColumn", end.column}};
  }

  Json locationOf(Span span) const {
    return {{"physicalLocation", {{"artifactLocation", artifactOf(span)}, {"region", regionOf(span)}}}};
  }

  size_t indexOf(std::string_view rule) {
    const auto [entry, isNew] = indices_.try_emplace(rule, rules_.size());
    if (!isNew) return entry->second;
    rules_.push_back({{"id", rule}});
    if (findCode(rule) != nullptr) {
      rules_.back()["shortDescription"]["text"] = plain(summaryOf(rule));
      rules_.back()["help"]["text"] = fmt::format("`rslc explain {}` describes this, with an example.", rule);
    }
    return entry->second;
  }

  Json fixOf(const Finding& finding) const {
    Json replacements;
    for (const Diagnostic::Edit& edit : finding.fix)
      replacements.push_back(
          {{"deletedRegion", regionOf(edit.span)}, {"insertedContent", {{"text", edit.text}}}});
    const Json change = {{"artifactLocation", artifactOf(finding.span)}, {"replacements", replacements}};
    return {{"description", {{"text", plain(finding.notes.back().text)}}},
            {"artifactChanges", Json::array({change})}};
  }

  Json resultOf(const Finding& finding) {
    std::string text = plain(finding.headline());
    Json related;
    for (const Diagnostic::Remark& note : finding.notes) {
      text += '\n' + plain(lineOf(repository_, report_.sources, note));
      if (!note.span.known() || note.span == finding.span) continue;
      Json location = locationOf(note.span);
      location["id"] = related.size();
      if (!note.text.empty()) location["message"]["text"] = plain(note.text);
      related.push_back(std::move(location));
    }
    Json result = {{"ruleId", finding.rule},
                   {"ruleIndex", indexOf(finding.rule)},
                   {"level", finding.isWrong() ? "error" : "warning"},
                   {"message", {{"text", text}}},
                   {"locations", Json::array({locationOf(finding.span)})}};
    if (!related.empty()) result["relatedLocations"] = related;
    if (!finding.fix.empty()) result["fixes"] = Json::array({fixOf(finding)});
    return result;
  }

  const Report& report_;
  const Repository& repository_;
  Json rules_ = Json::array();
  std::unordered_map<std::string_view, size_t> indices_;
};

}  // namespace

void writeSarif(const Report& report, const Repository& repository, std::ostream& out) {
  out << Writer(report, repository).log().dump(2, ' ', true, Json::error_handler_t::replace) << '\n';
}

}  // namespace rslc::cli
