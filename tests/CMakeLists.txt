pkg_check_modules(criterion REQUIRED IMPORTED_TARGET criterion)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *.c)
add_executable(prgraph-tests ${test_sources})
target_include_directories(prgraph-tests PRIVATE . ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(prgraph-tests PRIVATE prgraph PkgConfig::criterion)
target_compile_definitions(prgraph-tests PRIVATE
  PROGRAM_DIR="${PROJECT_BINARY_DIR}" SOURCE_DIR="${PROJECT_SOURCE_DIR}")
add_test(NAME prgraph-tests COMMAND prgraph-tests)
