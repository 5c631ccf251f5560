flex_target(scanner scanner.l ${CMAKE_CURRENT_BINARY_DIR}/scanner.cpp)
set_source_files_properties(${FLEX_scanner_OUTPUTS} PROPERTIES COMPILE_OPTIONS -w)
rslc_library(lexer
  SOURCES encoding.cpp lexer.cpp literals.cpp token.cpp ${FLEX_scanner_OUTPUTS}
  USES rslc_base)
