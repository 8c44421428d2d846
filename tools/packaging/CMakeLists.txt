# What is installed besides the programs and their manual, and the Debian packages.

set_target_properties(prgraph PROPERTIES EXPORT_NAME static)
set_target_properties(prgraph-shared PROPERTIES EXPORT_NAME prgraph)
install(TARGETS prgraph prgraph-shared EXPORT prgraph
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/prgraph TYPE INCLUDE)

include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/prgraph)
write_basic_package_version_file(prgraph-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT prgraph NAMESPACE prgraph:: FILE prgraph-targets.cmake DESTINATION ${package_dir})
install(FILES prgraph-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/prgraph-config-version.cmake
        DESTINATION ${package_dir})

# Its paths are relative, since --prefix and CPack choose the prefix after this has run.
file(RELATIVE_PATH include_from_lib ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
get_target_property(static_flags prgraph PRGRAPH_STATIC_FLAGS)
list(APPEND static_flags -lm -pthread)
list(REMOVE_DUPLICATES static_flags)
list(JOIN static_flags " " static_flags)
configure_file(prgraph.pc.in prgraph.pc @ONLY)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/prgraph.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# bash-completion looks for a file of the command's name.
set(completions ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
foreach(name convert run info)
  install(FILES completion.bash DESTINATION ${completions} RENAME prgraph-${name})
endforeach()
if(TARGET prgraph-run-mpi)
  install(FILES completion.bash DESTINATION ${completions} RENAME prgraph-run-mpi COMPONENT mpi)
endif()

install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC PATTERN CMakeLists.txt EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The prgraph authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
get_cmake_property(CPACK_COMPONENTS_ALL COMPONENTS) # or a lone one would lose its settings
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")

set(CPACK_DEBIAN_MAIN_PACKAGE_NAME prgraph)
set(CPACK_DEBIAN_MAIN_DESCRIPTION
    "Programs and a C library that rank edge lists and Wikipedia within a budget.")
# For prgraph-nightly to use HTTPS, and for linking statically.
set(CPACK_DEBIAN_MAIN_PACKAGE_RECOMMENDS "ca-certificates")
file(STRINGS ../packages.txt libraries REGEX "^build +lib")
list(TRANSFORM libraries REPLACE "^build +([^ ]+).*" "\\1")
list(JOIN libraries ", " CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS)

set(CPACK_DEBIAN_MPI_PACKAGE_NAME prgraph-mpi)
set(CPACK_DEBIAN_MPI_DESCRIPTION "Holds prgraph-run-mpi, which ranks a graph on several machines.")
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "prgraph (= ${PROJECT_VERSION}), mpi-default-bin")
include(CPack)
