# find_package(rslc) reads this. It gives a target rslc::NAME for each library.
include(CMakeFindDependencyMacro)
find_dependency(Boost 1.74 CONFIG)
find_dependency(fmt CONFIG)
find_dependency(Threads)
find_dependency(PkgConfig)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET gmpxx)
include(${CMAKE_CURRENT_LIST_DIR}/rslcTargets.cmake)
