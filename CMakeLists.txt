cmake_minimum_required(VERSION 3.18)

file(STRINGS include/prgraph/status.h version_line REGEX "define PRG_VERSION ")
string(REGEX MATCH "[0-9.]+" version "${version_line}")
project(prgraph VERSION ${version} DESCRIPTION "Out-of-core PageRank" LANGUAGES C)

option(BUILD_TESTING "Build the tests (needs Criterion)" ON)
option(PRGRAPH_BENCHMARKS "Build the graph generator and the baseline solver (needs OpenMP)" OFF)
option(PRGRAPH_WERROR "Treat warnings as errors" OFF)
set(PRGRAPH_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
include(GNUInstallDirs)

add_compile_definitions(_GNU_SOURCE)
# A fused multiply-add rounds differently, and the ranks must not depend on the processor.
add_compile_options(-Wall -Wextra -ffp-contract=off)
if(PRGRAPH_SANITIZE)
  add_compile_options(-fsanitize=${PRGRAPH_SANITIZE} -fno-sanitize-recover=all -g)
  add_link_options(-fsanitize=${PRGRAPH_SANITIZE})
  add_compile_definitions(PRG_SANITIZED)
endif()

# The warnings that the product's own code is held to.
function(prgraph_strict target)
  target_compile_options(${target} PRIVATE -Wconversion -Wshadow -Wmissing-prototypes -Wvla
                         $<$<BOOL:${PRGRAPH_WERROR}>:-Werror>)
endfunction()

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)

add_subdirectory(src)
add_subdirectory(tools)
add_subdirectory(docs/man)
add_subdirectory(tools/packaging)
if(PRGRAPH_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
