rslc_library(smt
  SOURCES encoder.cpp model.cpp obligations.cpp prover.cpp recursion.cpp z3_process.cpp
  USES rslc_eval)
