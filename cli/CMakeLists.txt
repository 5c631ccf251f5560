# `rslc explain` prints the sections of the manual's page on diagnostics, so that page is compiled in.
set(manual ${PROJECT_SOURCE_DIR}/docs/diagnostics.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${manual})
file(READ ${manual} RSLC_DIAGNOSTICS_PAGE)
configure_file(diagnostics_page.cpp.in diagnostics_page.cpp @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/diagnostics_page.cpp
                            PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS RSLC_VERSION="${PROJECT_VERSION}")

rslc_library(cli
  SOURCES charts.cpp command_line.cpp commands.cpp explain.cpp interruption.cpp json_report.cpp junit_report.cpp
          lcov_report.cpp line_editor.cpp proving.cpp repl.cpp report.cpp running.cpp snippet.cpp text_report.cpp
          ${CMAKE_CURRENT_BINARY_DIR}/diagnostics_page.cpp
  USES rslc_typecheck rslc_smt CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::EDIT)

add_executable(rslc main.cpp)
target_link_libraries(rslc PRIVATE rslc_cli rslc_options)
install(TARGETS rslc)
