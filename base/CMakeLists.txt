rslc_library(base
  SOURCES diagnostics.cpp sources.cpp stack.cpp symbol.cpp text.cpp
  USES Boost::headers fmt::fmt Threads::Threads)
