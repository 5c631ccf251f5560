// Lints and proves a specification that is held in memory.
#include <iostream>

#include "lint/lint.h"
#include "smt/prover.h"
#include "smt/z3_process.h"

int main() {
  using namespace rslc;
  MemoryFiles files;
  files.add("S.rsl", "scheme S = class value n : Nat = let unused = 1 in 2 end end");
  Specification specification(files, {"S"});
  Diagnostics diagnostics = specification.diagnostics();
  lint::lint(
      specification, {}, [](const LoadedFile& /*file*/) { return true; }, diagnostics);
  const auto makeSolver = [] { return std::make_unique<smt::Z3Process>("z3", std::chrono::seconds(10)); };
  const smt::Proofs proofs =
      smt::prove(specification.program(), specification.symbols(), makeSolver, {}, diagnostics);
  for (const Diagnostic& diagnostic : diagnostics.sorted()) std::cout << diagnostic.code << ' ';
  std::cout << std::ranges::count(proofs.obligations, smt::Verdict::Proved, &smt::Decision::verdict) << '\n';
}
