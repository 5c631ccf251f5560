find_package(Catch2 CONFIG REQUIRED)
find_package(rapidcheck CONFIG REQUIRED)

add_executable(rslc_tests
  support/bundles.cpp support/harness.cpp support/pages.cpp support/properties.cpp support/random_rsl.cpp
  support/random_syntax.cpp
  collections_test.cpp conformance_test.cpp evaluation_test.cpp files_test.cpp formatting_test.cpp front_end_test.cpp
  pages_test.cpp planner_test.cpp processes_test.cpp proofs_test.cpp properties_test.cpp reports_test.cpp
  solver_test.cpp specs_test.cpp unknowns_test.cpp)
target_link_libraries(rslc_tests PRIVATE rslc_cli rslc_options rapidcheck)
target_precompile_headers(rslc_tests PRIVATE support/catch.h support/harness.h support/properties.h <fmt/core.h>
                          <nlohmann/json.hpp>)
target_include_directories(rslc_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(rslc_tests PRIVATE RSLC_ROOT="${PROJECT_SOURCE_DIR}")

if(Catch2_VERSION VERSION_GREATER_EQUAL 3)
  target_compile_definitions(rslc_tests PRIVATE RSLC_CATCH_3)
  target_link_libraries(rslc_tests PRIVATE Catch2::Catch2WithMain)
else()
  # Catch2's own code needs neither our warnings nor the sanitizers, which would double its compile time.
  add_library(rslc_catch_main OBJECT support/catch_main.cpp)
  target_link_libraries(rslc_catch_main PUBLIC Catch2::Catch2)
  target_link_libraries(rslc_tests PRIVATE rslc_catch_main)
endif()

# The last takes whatever has none of the other tags, so that no test can be left out.
set(others "")
foreach(tag specs conformance proofs cvc5 unknowns properties limits cases docs)
  add_test(NAME ${tag} COMMAND rslc_tests --warn NoAssertions "[${tag}]")
  string(APPEND others "~[${tag}]")
endforeach()
add_test(NAME units COMMAND rslc_tests --warn NoAssertions "${others}")
