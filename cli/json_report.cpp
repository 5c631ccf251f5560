// The report as one JSON object. docs/commands.md lists its fields, which may be added to but never renamed.
#include <nlohmann/json.hpp>
#include <ostream>

#include "cli/report.h"

namespace rslc::cli {
namespace {

using Json = nlohmann::ordered_json;

Json located(const Sources& sources, Span span, Json object) {
  if (!span.known()) return object;
  const Source& source = sources.of(span);
  const Position begin = source.position(span.begin);
  const Position end = source.position(span.end);
  object["file"] = source.path();
  object["line"] = begin.line;
  object["column"] = begin.column;
  object["end_line"] = end.line;
  object["end_column"] = end.column;
  return object;
}

Json toJson(const Sources& sources, const Diagnostic& diagnostic) {
  Json object = located(sources, diagnostic.span,
                        {{"severity", nameOf(diagnostic.severity)},
                         {"code", diagnostic.code},
                         {"message", diagnostic.message}});
  Json& notes = object["notes"] = Json::array();
  for (const Diagnostic::Remark& note : diagnostic.notes)
    notes.push_back(located(sources, note.span, {{"message", note.text}}));
  for (const Diagnostic::Edit& edit : diagnostic.fix)
    object["fix"].push_back(located(sources, edit.span, {{"text", edit.text}}));
  return object;
}

Json toJson(const Sources& sources, const core::Summary& summary) {
  Json object =
      located(sources, summary.span,
              {{"name", summary.name}, {"kind", summary.kind}, {"maximal_type", summary.maximalType}});
  if (summary.accesses) {
    object["declared_accesses"] = summary.accesses->declared;
    object["actual_accesses"] = summary.accesses->made;
  }
  return object;
}

Json toJson(const std::vector<std::pair<std::string, std::string>>& values) {
  Json object = Json::object();
  for (const auto& [name, value] : values) object[name] = value;
  return object;
}

Json toJson(const Sources& sources, const smt::Path& path) {
  Json object = located(sources, path.span, {{"condition", path.condition}, {"status", nameOf(path.end)}});
  object[path.end == smt::Path::End::Value ? "value" : "message"] = path.result;
  object["state"] = toJson(path.state);
  if (!path.doubt.empty()) object["doubt"] = path.doubt;
  if (path.hasExample) object["example"] = toJson(path.example);
  return object;
}

Json toJson(const Sources& sources, const eval::Trace& trace) {
  Json object = {{"processes", trace.processes},
                 {"omitted", trace.omitted},
                 {"events", Json::array()},
                 {"repeating", trace.repeating},
                 {"waits", Json::array()}};
  for (const eval::Trace::Entry& event : trace.events)
    object["events"].push_back(
        located(sources, event.span, {{"from", event.from}, {"to", event.to}, {"text", event.text}}));
  for (const eval::Trace::Entry& wait : trace.waits)
    object["waits"].push_back(located(sources, wait.span, {{"process", wait.from}, {"text", wait.text}}));
  return object;
}

void addMishap(const Sources& sources, const eval::Mishap& mishap, Json& object) {
  object["status"] = nameOf(mishap.status);
  if (mishap.status == eval::Status::Fault) {
    object["message"] = mishap.explanation;
    Json& stack = object["stack"] = Json::array();
    for (const eval::Activation& call : mishap.stack)
      stack.push_back(located(sources, call.span, {{"function", call.name}}));
  }
  if (!mishap.trace.processes.empty()) object["trace"] = toJson(sources, mishap.trace);
  if (mishap.status == eval::Status::Open) object["reason"] = mishap.explanation;
}

Json toJson(const Sources& sources, const eval::TestResult& test) {
  Json object = located(sources, test.span, {{"name", test.name.empty() ? Json() : Json(test.name)}});
  object["status"] = nameOf(test.status);
  if (test.status != eval::Status::Fault || test.states) object["value"] = test.value;
  addMishap(sources, mishapOf(test), object);
  if (test.states) object["states"] = *test.states;
  for (const eval::Mishap& mishap : test.mishaps) addMishap(sources, mishap, object["others"].emplace_back());
  for (const eval::Finding& reason : test.reasons)
    object["why"].push_back(located(sources, reason.span, {{"message", reason.text}}));
  for (const eval::TestResult::InModel& model : test.models)
    object["models"].push_back({{"values", toJson(model.meanings)}, {"value", model.value}});
  if (!test.chosen.empty()) object["chosen"] = test.chosen;
  if (test.approximate) object["approximate"] = true;
  return object;
}

Json toJson(const Sources& sources, const eval::Coverage& coverage) {
  Json unrun = Json::array();
  for (const eval::Coverage::Region* region : coverage.unrun())
    unrun.push_back(located(sources, region->span, Json::object()));
  return {{"expressions", coverage.regions().size()}, {"run", coverage.countRun()}, {"unrun", unrun}};
}

Json toJson(const Sources& sources, const smt::Reading& axiom) {
  Json object = located(sources, axiom.span,
                        {{"name", axiom.name}, {"taken_as", axiom.isClaim ? "claim" : "assumption"}});
  if (!axiom.isClaim) object["consistency"] = nameOf(axiom.consistency);
  return object;
}

Json statementOf(const Sources& sources, const smt::Decision& decision) {
  Json object = located(sources, decision.span, {{"id", decision.id}, {"kind", decision.kind}});
  object["text"] = decision.text;
  object["requirement"] = decision.requirement;
  return object;
}

Json toJson(const Sources& sources, const smt::Decision& decision) {
  Json object = statementOf(sources, decision);
  object["verdict"] = nameOf(decision.verdict);
  if (decision.verdict == smt::Verdict::Refuted) {
    object["counterexample"] = toJson(decision.counterexample.values);
    if (!decision.counterexample.failure.empty()) object["failure"] = decision.counterexample.failure;
    if (!decision.counterexample.replay.empty()) object["replay"] = decision.counterexample.replay;
  } else if (decision.verdict == smt::Verdict::Unknown) {
    object["reason"] = decision.reason;
  }
  object["assumes"] = decision.assumes;
  return object;
}

template <class Item>
Json listOf(const Sources& sources, const std::vector<Item>& items) {
  Json list = Json::array();
  for (const Item& item : items) list.push_back(toJson(sources, item));
  return list;
}

}  // namespace

void writeJson(const Report& report, std::ostream& out) {
  Json object = {{"schema", 1}, {"diagnostics", listOf(report.sources, report.diagnostics)}};
  if (report.definitions) object["definitions"] = listOf(report.sources, *report.definitions);
  if (report.runsTests() || report.command == Command::Eval)
    object["tests"] = listOf(report.sources, report.tests);
  if (report.coverage) object["coverage"] = toJson(report.sources, *report.coverage);
  if (report.paths) {
    object["paths"] = listOf(report.sources, report.paths->paths);
    object["all_paths"] = report.paths->areAll;
  }
  if (report.command != Command::Check && report.command != Command::Eval) {
    for (const Source* source : report.unsound) object["left_out"].push_back(source->path());
  }
  if (report.interrupted) object["interrupted"] = true;
  if (report.proves()) {
    object["obligations"] = listOf(report.sources, report.obligations);
    for (size_t i = 0; report.showsTimes && i < report.obligations.size(); ++i)
      object["obligations"][i]["milliseconds"] = report.obligations[i].took.count();
    object["axioms"] = listOf(report.sources, report.axioms);
  } else if (report.command == Command::Obligations) {
    Json& list = object["obligations"] = Json::array();
    for (const smt::Decision& obligation : report.obligations)
      list.push_back(statementOf(report.sources, obligation));
  }
  // Escaping all that is not ASCII keeps control characters off the terminal. Paths need not be UTF-8.
  out << object.dump(2, ' ', true, Json::error_handler_t::replace) << '\n';
}

}  // namespace rslc::cli
