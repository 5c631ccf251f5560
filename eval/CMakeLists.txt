rslc_library(eval
  SOURCES compile_checks.cpp compile_quantifiers.cpp compiler.cpp machine.cpp numbers.cpp planner.cpp symbolic.cpp
          symbolic_calls.cpp terms.cpp tests.cpp unsupported.cpp value.cpp
  USES rslc_core PkgConfig::GMP)
