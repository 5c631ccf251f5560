#include "cli/proving.h"

#include <cctype>
#include <ostream>
#include <set>

#include "base/text.h"
#include "smt/z3_process.h"

namespace rslc::cli {
namespace {

constexpr std::string_view clearLine = "\r\x1b[K";

/// Z3 does about this much work in a second at its slowest.
constexpr uint64_t workPerSecond = 100'000;

std::string commented(const std::string& text) { return "; " + printable(text) + '\n'; }

std::string scriptOf(const Sources& sources, const smt::Decision& decision) {
  constexpr size_t longestText = 4000;
  const std::string head = commented(fmt::format("{}: {}", decision.id, decision.requirement)) +
                           commented(placeOf(sources, decision.span));
  if (decision.script.empty())
    return head + commented("rslc cannot state this in SMT-LIB. " + decision.reason);
  std::string notes = commented(abridged(decision.text, longestText)) +
                      commented("It holds if this script is unsatisfiable.");
  if (!decision.assumes.empty())
    notes += commented("It assumes " + joined(decision.assumes, ", ", std::identity()));
  return head + notes + decision.script + "(check-sat)\n";
}

/// Two names that differ only in case would be one file on some systems.
std::string fileNameFor(const std::string& id, std::set<std::string>& taken) {
  constexpr size_t longest = 200;
  const auto safe = [](char c) {
    return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '.' ? c : '_';
  };
  const std::string stem = joined(id.substr(0, longest), "", safe);
  std::string name = stem;
  const auto folded = [&] {
    return joined(name, "",
                  [](char c) { return static_cast<char>(std::tolower(static_cast<unsigned char>(c))); });
  };
  for (size_t count = 2; !taken.insert(folded()).second; ++count) name = fmt::format("{}-{}", stem, count);
  return name + ".smt2";
}

void writeScripts(const Options& options, const Environment& environment, Report& report) {
  std::set<std::string> taken;
  for (const smt::Decision& decision : report.obligations) {
    if (!save(options.scriptFolder + '/' + fileNameFor(decision.id, taken),
              scriptOf(report.sources, decision), environment, report))
      return;
  }
}

}  // namespace

smt::SolverFactory solversFor(const Options& options) {
  const std::chrono::seconds patience(std::max<uint64_t>(options.proof.budget / workPerSecond, 10));
  return [program = options.z3, patience] { return std::make_unique<smt::Z3Process>(program, patience); };
}

void runProver(const Options& options, const Environment& environment, Specification& specification,
               Report& report, Diagnostics& diagnostics) {
  smt::ProofOptions proof = options.proof;
  proof.decides = report.proves();
  proof.keepsScripts = !options.scriptFolder.empty();
  if (!options.filters.empty()) proof.isWanted = [&](const std::string& id) { return options.selects(id); };
  if (environment.showsProgress) {
    proof.progress = [&](size_t done, size_t total) {
      environment.err << clearLine << done << " of " << counted(total, "obligation") << std::flush;
    };
  }
  smt::Proofs proofs =
      smt::prove(specification.program(), specification.symbols(), solversFor(options), proof, diagnostics);
  if (environment.showsProgress) environment.err << clearLine << std::flush;
  report.obligations = std::move(proofs.obligations);
  report.axioms = std::move(proofs.axioms);
  report.allowsUnknown = options.allowUnknown;
  report.showsTimes = options.times;
  if (report.obligations.empty() && !options.filters.empty() && report.unsound.empty()) {
    environment.err << "rslc: no obligation has an id that matches `--filter`\n";
    report.inputFailed = true;
  }
  if (proof.keepsScripts) writeScripts(options, environment, report);
  // A name may be hidden from the outside of its module, or belong to another module of the file.
  for (smt::Decision& decision : report.obligations) {
    std::string& replay = decision.counterexample.replay;
    if (!replay.empty() && specification.isLastFile(decision.span) &&
        specification.checkInput("<replay>", replay).expr == nullptr)
      replay.clear();
  }
}

}  // namespace rslc::cli
