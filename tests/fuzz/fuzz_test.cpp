// The libFuzzer target for running test cases: the machine, processes and the symbolic evaluator.
#include "input.h"
#include "smt/running/session.h"
#include "typecheck/specification.h"

namespace {

using namespace rslc;

/// A real one would take nearly all of the time. The scripts are still written.
class Agnostic final : public smt::Solver {
public:
  smt::Answer check(const std::string& /*script*/, smt::Effort /*effort*/) override {
    return {smt::Answer::Kind::Unknown};
  }
  std::optional<std::string> valueOf(const std::string& /*term*/) override { return std::nullopt; }
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  MemoryFiles files;
  Specification specification(files, {fuzz::addFiles({reinterpret_cast<const char*>(data), size}, files)});
  if (specification.diagnostics().hasErrors()) return 0;
  const smt::SessionOptions options{
      .limits = {.steps = 20'000, .depth = 500, .bits = 4096, .megabytes = 32, .states = 200},
      .proof = {.budget = 1000},
      .choosing = {.explores = size % 2 == 0},
      .unroll = 3,
      .mostRewrites = 100};
  smt::Session session(
      specification.program(), specification.symbols(), [] { return std::make_unique<Agnostic>(); }, options);
  eval::Runner runner(specification.program(), options.limits, session, nullptr, options.choosing);
  Diagnostics diagnostics;
  for (const eval::TestResult& test : runner.runTests(diagnostics)) {
    const bool hasValue = test.status == eval::Status::Ok || test.status == eval::Status::False;
    fuzz::require(hasValue ? !test.value.empty() : !test.explanation.empty() && !test.stack.empty());
  }
  return 0;
}
