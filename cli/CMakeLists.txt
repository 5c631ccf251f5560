# `rslc explain` prints the sections of the manual's page on diagnostics, so that page is compiled in.
set(manual ${PROJECT_SOURCE_DIR}/docs/diagnostics.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${manual})
file(READ ${manual} RSLC_DIAGNOSTICS_PAGE)
configure_file(diagnostics_page.cpp.in diagnostics_page.cpp @ONLY)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/diagnostics_page.cpp
                            PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
set_source_files_properties(arguments.cpp PROPERTIES COMPILE_DEFINITIONS RSLC_VERSION="${PROJECT_VERSION}")

rslc_library(cli
  SOURCES arguments.cpp charts.cpp command_line.cpp commands.cpp deps.cpp disk.cpp exclusions.cpp explain.cpp
          findings.cpp formatting.cpp generate.cpp github_report.cpp interruption.cpp json_report.cpp junit_report.cpp
          lcov_report.cpp line_editor.cpp proving.cpp repl.cpp report.cpp repository.cpp running.cpp sarif_report.cpp
          settings.cpp snippet.cpp text_report.cpp ${CMAKE_CURRENT_BINARY_DIR}/diagnostics_page.cpp
  USES rslc_lint rslc_smt CLI11::CLI11 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus PkgConfig::EDIT)

add_executable(rslc main.cpp)
target_link_libraries(rslc PRIVATE rslc_cli rslc_options)

# The program describes itself.
set(generated ${PROJECT_BINARY_DIR}/generated)
set(RSLC_GENERATED ${generated} PARENT_SCOPE)
file(MAKE_DIRECTORY ${generated})
add_custom_command(TARGET rslc POST_BUILD WORKING_DIRECTORY ${generated}
  COMMAND rslc generate man > rslc.1
  COMMAND gzip -9nf rslc.1
  COMMAND rslc generate bash > rslc.bash
  COMMAND rslc generate zsh > rslc.zsh
  COMMAND rslc generate fish > rslc.fish)
