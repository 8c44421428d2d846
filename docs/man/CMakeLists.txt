find_program(SCDOC scdoc)
if(NOT SCDOC)
  message(STATUS "There is no scdoc, so the man pages are left out")
  return()
endif()

# Makes man/man1/NAME.1 in the build directory from NAME.1.scd and the other files given.
function(prgraph_man_page name)
  set(page ${PROJECT_BINARY_DIR}/man/man1/${name}.1)
  add_custom_command(OUTPUT ${page} DEPENDS ${name}.1.scd ${ARGN} VERBATIM
    COMMAND cat ${name}.1.scd ${ARGN} | ${SCDOC} > ${page}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR} COMMENT "Making the man page of ${name}")
  add_custom_target(man-${name} ALL DEPENDS ${page})
  install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
endfunction()

file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/man/man1)
foreach(name convert run info)
  prgraph_man_page(prgraph-${name} common.scd)
endforeach()
prgraph_man_page(prgraph-nightly)

if(TARGET prgraph-run-mpi)
  set(link ${PROJECT_BINARY_DIR}/man/man1/prgraph-run-mpi.1)
  file(WRITE ${link} ".so man1/prgraph-run.1\n")
  install(FILES ${link} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT mpi)
endif()
