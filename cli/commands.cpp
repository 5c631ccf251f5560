#include "cli/commands.h"

#include <ostream>

#include "cli/report.h"
#include "smt/z3_process.h"

namespace rslc::cli {

Exit runCommand(const Options& options, const Environment& environment) {
  Specification specification(environment.files, options.paths, options.check);
  core::Program& program = specification.program();
  Diagnostics diagnostics = specification.diagnostics();
  Report report{specification.sources(), options.command, specification.fileCount(),
                specification.inputFailed()};
  report.checked = !diagnostics.hasErrors();
  if (options.types)
    report.definitions = report.checked ? core::summarise(program) : std::vector<core::Summary>();
  if (report.checked && options.command == Command::Test) {
    report.tests = eval::Runner(program, options.limits).runTests(diagnostics);
  } else if (report.checked && options.command == Command::Prove) {
    smt::Z3Process solver(options.z3);
    report.obligations = smt::prove(program, specification.symbols(), solver, options.all);
  }
  report.diagnostics = diagnostics.sorted();
  if (options.json) {
    writeJson(report, environment.out);
  } else {
    writeText(report, environment);
  }
  return exitStatus(report);
}

}  // namespace rslc::cli
