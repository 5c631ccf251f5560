#include "cli/commands.h"

#include <fnmatch.h>

#include <algorithm>
#include <ostream>

#include "base/text.h"
#include "cli/charts.h"
#include "cli/interruption.h"
#include "cli/proving.h"
#include "cli/repl.h"
#include "cli/running.h"
#include "cli/settings.h"
#include "lint/lint.h"
#include "parser/loader.h"

namespace rslc::cli {
namespace {

/// An excluded file is still read if it is a context, but its warnings are not the user's business.
bool wantsWarnings(const Options& options, const LoadedFile* file) {
  const auto& isExcluded = options.check.inputs.isExcluded;
  return file == nullptr || file->named || !isExcluded || !isExcluded(file->source->path());
}

void runTests(const Options& options, const Environment& environment, Specification& specification,
              Report& report, Diagnostics& diagnostics) {
  if (options.coverage) report.coverage = std::make_unique<eval::Coverage>(specification.program());
  const Interruption interruption;
  const auto isWanted = [&](const std::string& name) { return options.selects(name); };
  Running running(specification, options, interruption.watching(options.limits), report.coverage.get());
  if (!running.narrow(diagnostics)) {
    report.coverage.reset();
    return;
  }
  report.tests = running.runner().runTests(diagnostics, isWanted);
  report.interrupted = interruption.happened();
  if (report.tests.empty() && !options.filters.empty() && !report.interrupted && report.unsound.empty()) {
    environment.err << "rslc: no test case has a name that matches `--filter`\n";
    report.inputFailed = true;
  }
  if (report.coverage) save(options.lcovFile, lcovOf(report), environment, report);
}

void evaluate(const Options& options, const Environment& environment, Specification& specification,
              Report& report, Diagnostics& diagnostics) {
  const Interruption interruption;
  Running running(specification, options, interruption.watching(options.limits));
  // The warnings about the file are for `check` to give.
  diagnostics = Diagnostics(options.check.strict);
  if (!running.narrow(diagnostics)) return;
  const CheckedInput input = specification.checkInput("<expression>", options.expression);
  diagnostics.append(input.diagnostics);
  const auto refuse = [&](std::string_view reason) {
    environment.err << "rslc: " << reason << '\n';
    report.inputFailed = true;
  };
  if (input.expr == nullptr) return diagnostics.hasErrors() ? void() : refuse("`eval` needs an expression");
  if (options.showsPaths || options.asTests) {
    report.paths = running.pathsThrough(input, diagnostics);
  } else {
    report.tests = {running.runner().evaluate(*input.expr, input.at, diagnostics)};
  }
  report.interrupted = interruption.happened();
  if (!options.asTests || diagnostics.hasErrors()) return;
  report.writtenTests = running.testsFor(input, *std::exchange(report.paths, {}));
  if (report.writtenTests.empty()) refuse("`--as-tests` needs a scheme without parameters, or an object");
}

}  // namespace

// A filter with a wildcard must match the whole name, and any other some part of it.
bool Options::selects(const std::string& name) const {
  return filters.empty() || std::ranges::any_of(filters, [&](const std::string& filter) {
           if (filter.find_first_of("*?") == std::string::npos) return name.find(filter) != std::string::npos;
           return fnmatch(filter.c_str(), name.c_str(), 0) == 0;
         });
}

Exit runCommand(const Options& options, const Environment& environment) {
  const bool takesOneFile = options.command == Command::Eval || options.command == Command::Repl;
  const bool narrows = !options.unknowns.empty() || !options.settings.empty() || !options.assumptions.empty();
  if (narrows && options.paths.size() > 1) {
    environment.err << "rslc: `--for`, `--set` and `--assume` are about one file\n";
    return Exit::Usage;
  }
  if ((takesOneFile || narrows) && !options.paths.empty() &&
      environment.files.status(options.paths[0]).kind == Files::Kind::Folder &&
      environment.files.status(options.paths[0] + ".rsl").kind != Files::Kind::File) {
    environment.err << "rslc: " << printable(options.paths[0]) << " is a folder, and "
                    << (takesOneFile ? "this command takes" : "these options take") << " one file\n";
    return Exit::Usage;
  }
  if (options.command == Command::Repl) return runRepl(options, environment);
  Specification specification(environment.files, options.paths, options.check);
  Diagnostics diagnostics = specification.diagnostics();
  Report report{specification.sources(), options.command, specification.files().size(),
                specification.inputFailed()};
  for (const LoadedFile* file : specification.files()) {
    if (file->named) (specification.isSound(*file) ? report.sound : report.unsound).push_back(file->source);
  }
  report.checked = !report.sound.empty() || (options.proof.all && !specification.program().modules.empty());
  if (report.lints()) {
    lint::lint(
        specification, options.levels, [&](const LoadedFile& file) { return wantsWarnings(options, &file); },
        diagnostics);
    reportIgnoredSettings(options, environment.files, report.sound, diagnostics);
  }
  if (options.types) report.definitions = core::summarise(specification.program());
  if (report.checked && report.runsTests())
    runTests(options, environment, specification, report, diagnostics);
  if (report.checked && options.command == Command::Eval)
    evaluate(options, environment, specification, report, diagnostics);
  if (report.checked && !report.interrupted && (report.proves() || options.command == Command::Obligations))
    runProver(options, environment, specification, report, diagnostics);
  if (report.checked && !options.mermaidFile.empty())
    save(options.mermaidFile, mermaidOf(report.tests, !options.mermaidFile.ends_with(".mmd")), environment,
         report);
  diagnostics.dropAfter(0, [&](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Warning &&
           !wantsWarnings(options, specification.fileOf(diagnostic.span));
  });
  report.diagnostics = diagnostics.sorted();
  options.levels.apply(specification, report.diagnostics);
  write(report, options, environment);
  return exitStatus(report);
}

}  // namespace rslc::cli
