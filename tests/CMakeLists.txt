pkg_check_modules(criterion REQUIRED IMPORTED_TARGET criterion)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.c)
if(NOT (PRGRAPH_SANITIZE MATCHES "thread" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64"))
  list(FILTER test_sources EXCLUDE REGEX "/thread_sanitizer\\.c$")
endif()
# released/interface_test.c builds these itself. A sanitized library needs a sanitized program.
list(FILTER test_sources EXCLUDE REGEX "/tests/released/v[0-9]+/")
set(compiler "${CMAKE_C_COMPILER}")
if(PRGRAPH_SANITIZE)
  string(APPEND compiler " -fsanitize=${PRGRAPH_SANITIZE}")
endif()
set_property(SOURCE released/interface_test.c PROPERTY COMPILE_DEFINITIONS COMPILER="${compiler}")
add_executable(prgraph-tests ${test_sources})
target_include_directories(prgraph-tests PRIVATE . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(prgraph-tests PRIVATE prgraph PkgConfig::criterion)
target_compile_definitions(prgraph-tests PRIVATE
  PROGRAM_DIR="${PROJECT_BINARY_DIR}" SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Assertions expand to so much code that optimising further costs more time than it saves.
target_compile_options(prgraph-tests PRIVATE $<$<CONFIG:Release>:-O1>)
# SIMDe emulates the wrapping of vector sums with signed integers.
set_source_files_properties(support/kernels.c PROPERTIES COMPILE_OPTIONS -fwrapv)
add_test(NAME prgraph-tests COMMAND prgraph-tests)

# The tests build it against an installation. This tells the linter and editors its flags.
add_executable(example EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/docs/example.c)
target_link_libraries(example PRIVATE prgraph)

option(PRGRAPH_FUZZ "Build the libFuzzer program, as tools/fuzz.sh does (needs clang)" OFF)
if(PRGRAPH_FUZZ)
  add_executable(prgraph-fuzz fuzz/targets.c support/reseal.c)
  target_include_directories(prgraph-fuzz PRIVATE . ${PROJECT_SOURCE_DIR}/src)
  target_link_libraries(prgraph-fuzz PRIVATE prgraph -fsanitize=fuzzer)
endif()
