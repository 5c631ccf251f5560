# What `cmake --install` installs: the component `program`, and the libraries as the component `development`.

install(TARGETS rslc COMPONENT program)
install(FILES README.md LICENSE TYPE DOC COMPONENT program)
install(FILES LICENSE RENAME copyright TYPE DOC COMPONENT program)
install(DIRECTORY docs specs TYPE DOC COMPONENT program)
install(FILES ${RSLC_GENERATED}/rslc.1.gz DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)
install(FILES ${RSLC_GENERATED}/rslc.bash RENAME rslc
        DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT program)
install(FILES ${RSLC_GENERATED}/rslc.zsh RENAME _rslc
        DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions COMPONENT program)
install(FILES ${RSLC_GENERATED}/rslc.fish
        DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d COMPONENT program)

# The entries of the libraries are installed with all that they include. The other headers are private.
set(pending core/print.h core/summary.h eval/tests.h lexer/lexer.h lint/lint.h parser/loader.h parser/parser.h
            parser/print/formatted.h parser/print/latex.h smt/prover.h smt/running/session.h smt/z3_process.h
            typecheck/specification.h)
set(installed "")
while(pending)
  list(POP_FRONT pending header)
  if(NOT header IN_LIST installed)
    list(APPEND installed ${header})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rslc/${folder} COMPONENT development)
    file(STRINGS ${header} includes REGEX "^#include \"")
    list(TRANSFORM includes REPLACE "^#include \"([^\"]*)\".*" "\\1")
    list(APPEND pending ${includes})
  endif()
endwhile()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/rslc)
install(TARGETS rslc_base rslc_lexer rslc_parser rslc_core rslc_typecheck rslc_lint rslc_eval rslc_smt
        EXPORT rslcTargets COMPONENT development)
install(EXPORT rslcTargets NAMESPACE rslc:: DESTINATION ${package_dir} COMPONENT development)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(rslcConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/rslcConfig.cmake ${PROJECT_BINARY_DIR}/rslcConfigVersion.cmake
        DESTINATION ${package_dir} COMPONENT development)
