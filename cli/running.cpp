#include "cli/running.h"

#include <algorithm>

#include "base/text.h"
#include "cli/proving.h"

namespace rslc::cli {
namespace {

smt::SessionOptions sessionOptionsOf(const Options& options, const eval::Limits& limits) {
  smt::SessionOptions session = options.session;
  session.limits = limits;
  session.proof.budget = options.proof.budget;
  return session;
}

bool isSetting(const core::Expr& expr) {
  return expr.kind == core::ExprKind::Builtin && expr.builtin == core::Builtin::Equal &&
         (expr[0].kind == core::ExprKind::Value || expr[0].kind == core::ExprKind::Read);
}

/// A line comment ends at a line's end.
std::string onOneLine(const std::string& text) { return "-- " + printable(text); }

}  // namespace

Running::Running(Specification& specification, const Options& options, const eval::Limits& limits,
                 eval::Coverage* coverage)
    : specification_(specification),
      options_(options),
      session_(specification.program(), specification.symbols(), solversFor(options),
               sessionOptionsOf(options, limits)),
      runner_(specification.program(), limits, session_, coverage, options.session.choosing) {}

bool Running::declare(const std::string& typings, Diagnostics& diagnostics) {
  const auto& members = specification_.checkInput("", "").at->site->as<core::Module>().members;
  const size_t before = members.size();
  const CheckedInput input = specification_.checkInput("<for>", "value " + typings);
  diagnostics.append(input.diagnostics);
  for (const core::Decl* member : List<const core::Decl*>(members).subspan(before)) {
    if (member->kind != core::DeclKind::Definition || member->as<core::Definition>().body != nullptr)
      continue;
    for (const core::Value* value : member->as<core::Definition>().values) unknowns_.push_back(value->self());
  }
  return !input.diagnostics.hasErrors();
}

bool Running::assume(const std::string& name, const std::string& text, Diagnostics& diagnostics,
                     bool mustSet) {
  const CheckedInput input = specification_.checkInput(name, text);
  diagnostics.append(input.diagnostics);
  if (input.diagnostics.hasErrors()) return false;
  if (input.expr == nullptr || (mustSet && !isSetting(*input.expr))) {
    diagnostics.report(input.span, Message::UnusableAssumption,
                       mustSet ? "it is not of the form `NAME = VALUE`" : "it is not an expression");
    return false;
  }
  bool isOfConstants = !input.expr->stateful;
  forEachSubexpression(*input.expr, [&](const core::Expr& part) {
    isOfConstants = isOfConstants && (part.kind != core::ExprKind::Value ||
                                      std::ranges::count(unknowns_, part.as<core::Reference>().ref) == 0);
  });
  if (isOfConstants) axioms_.push_back(text);
  return session_.assume(*input.expr, input.at, runner_.machine(), diagnostics);
}

bool Running::narrow(Diagnostics& diagnostics) {
  return std::ranges::all_of(options_.unknowns,
                             [&](const std::string& text) { return declare(text, diagnostics); }) &&
         std::ranges::all_of(
             options_.settings,
             [&](const std::string& text) { return assume("<set>", text, diagnostics, true); }) &&
         std::ranges::all_of(options_.assumptions,
                             [&](const std::string& text) { return assume("<assume>", text, diagnostics); });
}

smt::Paths Running::pathsThrough(const CheckedInput& input, Diagnostics& diagnostics) {
  return session_.pathsThrough(*input.expr, input.at, runner_.machine(), unknowns_, options_.asTests,
                               diagnostics);
}

std::string Running::testsFor(const CheckedInput& input, const smt::Paths& paths) {
  const auto& module = input.at->site->as<core::Module>();
  if ((module.kind != core::DeclKind::Scheme && module.kind != core::DeclKind::Object) ||
      !module.formals.empty() || module.index != nullptr)
    return "";
  std::string comments;
  std::vector<std::string> tests;
  for (const smt::Path& path : paths.paths) {
    const size_t number = &path - paths.paths.data() + 1;
    std::string text;
    // A postcondition may speak of what is hidden.
    for (const smt::Path::Test& test : path.tests) {
      const std::string candidate =
          test.before + (test.hasExpression ? options_.expression : "") + test.after;
      if (text.empty() && specification_.checkInput("<test>", candidate).expr != nullptr) text = candidate;
    }
    const std::string why = path.tests.empty() ? path.whyNoTest : "its example needs a name that is hidden";
    if (text.empty()) {
      comments += fmt::format("  {}\n", onOneLine(fmt::format("Path {}, where {}, has no test: {}", number,
                                                              abridged(path.condition, 200), why)));
    } else {
      tests.push_back(
          fmt::format("    {}\n    [path_{}] {}", onOneLine(abridged(path.condition, 200)), number, text));
    }
  }
  if (!paths.areAll) comments += "  -- There are more paths; `--max-paths` sets the limit.\n";
  const auto section = [](std::string_view head, const std::vector<std::string>& items,
                          std::string_view separator) {
    return items.empty() ? "" : fmt::format("  {}{}\n", head, joined(items, separator, std::identity()));
  };
  return fmt::format(
      "{0}\nscheme {0}_TESTS = {1} class\n{2}{3}{4}end\n", module.name.text(),
      fmt::format(fmt::runtime(module.kind == core::DeclKind::Scheme ? "extend {} with" : "with {} in"),
                  module.name.text()),
      section("axiom ", axioms_, ", "), comments, section("test_case\n", tests, ",\n"));
}

}  // namespace rslc::cli
