# The compiler options that all of the project's code shares.
add_library(rslc_options INTERFACE)
target_compile_options(rslc_options INTERFACE -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers
                                              $<$<BOOL:${RSLC_WERROR}>:-Werror>)
if(RSLC_SANITIZE)
  target_compile_options(rslc_options INTERFACE -fsanitize=address,undefined -fno-sanitize-recover=all
                                                -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  target_link_options(rslc_options INTERFACE -fsanitize=address,undefined)
endif()
if(RSLC_FUZZ)
  target_compile_options(rslc_options INTERFACE -fsanitize=fuzzer-no-link)
endif()

# Most of the time for a small file goes into these. They are compiled once, for all of the project.
file(CONFIGURE OUTPUT common.cpp CONTENT "")
add_library(rslc_common OBJECT ${PROJECT_BINARY_DIR}/common.cpp)
target_link_libraries(rslc_common PRIVATE rslc_options fmt::fmt)
target_precompile_headers(rslc_common PRIVATE <algorithm> <boost/container/small_vector.hpp> <deque> <fmt/core.h>
                          <functional> <map> <memory> <memory_resource> <optional> <span> <string> <unordered_map>
                          <unordered_set> <vector>)

# rslc_library(NAME SOURCES file... USES target...) makes the library rslc_NAME of the current folder.
#
# Its headers are reached through an include directory that holds this folder alone, so a layer cannot
# include one that it does not link.
function(rslc_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;USES")
  set(include_dir ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${include_dir})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${include_dir}/${name} SYMBOLIC)
  add_library(rslc_${name} STATIC ${arg_SOURCES})
  target_include_directories(rslc_${name} PUBLIC $<BUILD_INTERFACE:${include_dir}>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/rslc>)
  target_compile_features(rslc_${name} PUBLIC cxx_std_20)
  set_target_properties(rslc_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(rslc_${name} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
  target_link_libraries(rslc_${name} PUBLIC ${arg_USES} PRIVATE $<BUILD_INTERFACE:rslc_options>)
  target_precompile_headers(rslc_${name} REUSE_FROM rslc_common)
endfunction()
