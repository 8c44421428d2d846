# What the programs share. They see the library through its public headers only.
add_library(prgraph-tools STATIC
  console.c cost.c html.c json.c options.c page.c page_facts.c page_tables.c plots.c program.c
  progress.c run.c run_options.c run_results.c signals.c timeline.c units.c values.c wiki_link.c)
prgraph_strict(prgraph-tools)
target_link_libraries(prgraph-tools PUBLIC prgraph PRIVATE m)

foreach(name convert run info)
  add_executable(prgraph-${name} prgraph-${name}.c)
  prgraph_strict(prgraph-${name})
  target_link_libraries(prgraph-${name} PRIVATE prgraph-tools)
  install(TARGETS prgraph-${name})
endforeach()

# MPI's libraries set off the sanitizers, so under those the tests' own teams stand in for it.
find_package(MPI COMPONENTS C)
if(MPI_C_FOUND AND NOT PRGRAPH_SANITIZE)
  add_executable(prgraph-run-mpi prgraph-run-mpi.c mpi_cluster.c)
  prgraph_strict(prgraph-run-mpi)
  target_link_libraries(prgraph-run-mpi PRIVATE prgraph-tools MPI::MPI_C)
  install(TARGETS prgraph-run-mpi COMPONENT mpi)
endif()

install(PROGRAMS nightly/prgraph-nightly.sh TYPE BIN RENAME prgraph-nightly)
install(FILES nightly/prgraph-nightly@.service nightly/prgraph-nightly@.timer
        DESTINATION lib/systemd/system)
