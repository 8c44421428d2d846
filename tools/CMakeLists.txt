# What the programs share. They see the library through its public headers only.
add_library(prgraph-tools STATIC
  common/console.c common/cost.c common/html.c common/json.c common/messages.c common/options.c
  common/program.c common/progress.c common/signals.c common/timeline.c common/units.c
  common/values.c
  run/movers.c run/page.c run/page_facts.c run/page_tables.c run/plots.c run/run.c
  run/run_options.c run/run_results.c run/run_rows.c)
target_include_directories(prgraph-tools PUBLIC .)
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
  add_executable(prgraph-run-mpi prgraph-run-mpi.c run/mpi_cluster.c)
  prgraph_strict(prgraph-run-mpi)
  target_link_libraries(prgraph-run-mpi PRIVATE prgraph-tools MPI::MPI_C)
  install(TARGETS prgraph-run-mpi COMPONENT mpi)
endif()

add_subdirectory(nightly)
