find_package(OpenMP REQUIRED COMPONENTS C)

add_executable(mkgraph mkgraph.c)
prgraph_strict(mkgraph)
target_link_libraries(mkgraph PRIVATE m)

# The yardstick is fully optimised whatever the build type.
add_executable(baseline baseline.c)
prgraph_strict(baseline)
target_compile_options(baseline PRIVATE -O3)
target_link_libraries(baseline PRIVATE OpenMP::OpenMP_C m)

add_executable(
  mkwiki wikipedia_dumps/languages.c wikipedia_dumps/links.c wikipedia_dumps/mkwiki.c
  wikipedia_dumps/model.c wikipedia_dumps/properties.c wikipedia_dumps/sql.c wikipedia_dumps/xml.c)
prgraph_strict(mkwiki)
target_link_libraries(mkwiki PRIVATE m)
