rslc_library(core
  SOURCES accesses.cpp builtins.cpp decl.cpp dependencies.cpp equated.cpp expr.cpp free_locals.cpp print_expr.cpp
          print_type.cpp program.cpp summary.cpp type.cpp
  USES rslc_base)
