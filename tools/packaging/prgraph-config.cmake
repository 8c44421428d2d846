# Defines prgraph::prgraph, the shared library, and prgraph::static.
include("${CMAKE_CURRENT_LIST_DIR}/prgraph-targets.cmake")
