bison_target(grammar grammar.y ${CMAKE_CURRENT_BINARY_DIR}/grammar.cpp
             DEFINES_FILE ${CMAKE_CURRENT_BINARY_DIR}/grammar.hpp COMPILE_FLAGS "-Wall -Werror")
set_source_files_properties(${BISON_grammar_OUTPUT_SOURCE} PROPERTIES COMPILE_OPTIONS -w)
rslc_library(parser
  SOURCES attempt.cpp builder.cpp files.cpp hints.cpp inputs.cpp keywords.cpp loader.cpp outline.cpp parser.cpp
          recovery.cpp repairs.cpp skipping.cpp syntax_errors.cpp
          print/diff.cpp print/formatted.cpp print/latex.cpp print/layout.cpp print/layout_expressions.cpp
          print/listing.cpp print/typesetter.cpp
          ${BISON_grammar_OUTPUTS}
  USES rslc_lexer)
