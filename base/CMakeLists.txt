rslc_library(base
  SOURCES arena.cpp diagnostics.cpp sources.cpp stack.cpp symbol.cpp text.cpp
  USES Boost::headers fmt::fmt)
