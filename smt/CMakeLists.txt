rslc_library(smt
  SOURCES candidate.cpp contracts.cpp dependencies.cpp encoder.cpp model.cpp obligations.cpp prover.cpp z3_process.cpp
  USES rslc_eval)
